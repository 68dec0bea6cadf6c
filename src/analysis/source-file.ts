/** A file as the preprocessor needs it, read once however many modules and builds include it. */
import type { FileKind, Source } from "../source/kind.js";
import { Preamble } from "../source/preamble.js";
import { scanForm } from "../syntax/scanner.js";
import { Token } from "../syntax/token.js";
import { Tokens } from "../syntax/tokens.js";
import { type FoundComment, readComments } from "../tree/attach-comments.js";
import type { Position } from "../tree/nodes.js";
import { preambleEnd } from "../tree/parse.js";
import { Places } from "../tree/places.js";
import { type FormFacts, factsOf } from "./form-facts.js";
import { type Arity, type Lookup, type Macro, readArguments, readDefinition } from "./macros.js";
import { nameIn, readPlaced, type Word, wordsOf } from "./words.js";

export interface SourceForm {
  file: SourceFile;
  position: Position;
  /** Where the comments directly above it start, or else the form itself. */
  commentsStart: number;
  /** The name of a directive, `define` and `file` among them. */
  directive?: string;
  /** Absent if the form has no macro, and parses. */
  words?: Word[];
  macro?: Macro;
  /** The ways in which it has been read. A form without `words` has one. */
  readings: Reading[];
}

/** A form under some definitions of its macros. */
export interface Reading {
  form: SourceForm;
  lookups: readonly Lookup[];
  /** Absent if it cannot be expanded or parsed. */
  facts?: FormFacts;
  failure?: Failure;
}

export interface Failure {
  reason: "undefined" | "endless" | "syntax";
  position: Position;
  /** The macro, or the token that the parser stopped at. */
  name: string;
  arity?: Arity;
}

/** A `% platen:ignore-lint` comment. */
export interface IgnoreComment {
  rules: string[];
  line: number;
  column: number;
  /** The lines that it covers. */
  from: number;
  to: number;
}

const DIRECTIVES = new Set(
  "define undef include include_lib ifdef ifndef if elif else endif error warning file feature".split(
    " ",
  ),
);
const IGNORE = /^%+\s*platen:ignore-lint(?![\w-])[ \t]*((?:\w+(?:\s*,\s*\w+)*)?)/;
/** A comment with one of these speaks of more than the form below it. */
const ABOUT_FILE = /coding *[:=]|%%!|@(no)?format|ignore-(begin|start|end)|@efmt|copyright|SPDX/i;

export class SourceFile {
  readonly text: string;
  readonly kind: FileKind;
  readonly forms: SourceForm[] = [];
  readonly ignores: IgnoreComment[] = [];
  /** The macros that the file uses or tests, in any branch, each with the arities that it is given. */
  readonly macroUses = new Map<string, Set<Arity>>();
  /** Its definitions by name, in any branch. */
  readonly macros = new Map<string, Macro[]>();
  /** Its forms but for the `-define`s, of which a header may have thousands. */
  readonly otherForms: SourceForm[] = [];
  /** Whether a macro takes the name of another as its argument. */
  passesMacroNames = false;

  constructor(
    readonly path: string,
    readonly digest: string,
    { source, kind }: Source,
    /** For a tool that wants the words of every form. */
    private readonly keepsWords = false,
  ) {
    this.kind = kind;
    this.text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(source);
    const tokens = new Tokens();
    const places = new Places(tokens, this.text);
    const hasIgnores = this.text.includes("platen:ignore-lint");
    for (let at = preambleEnd(source, new Preamble(source, kind)); ; ) {
      at = scanForm(source, at, tokens);
      places.follow();
      const comments = readComments(places);
      if (hasIgnores) this.readIgnores(comments, places);
      if (tokens.count === 0) break;
      const form = this.readForm(places, comments);
      this.forms.push(form);
      const { macro } = form;
      if (macro) this.macros.set(macro.name, [...(this.macros.get(macro.name) ?? []), macro]);
      else this.otherForms.push(form);
    }
    for (const ignore of this.ignores) ignore.to = this.endOfDefinition(ignore);
  }

  private readForm(places: Places, comments: FoundComment[]): SourceForm {
    const { kinds, count } = places.tokens;
    const position = places.position(0, count - 1);
    const above = comments.findLast(({ next }) => next === 0)?.comment;
    const isOwn = above?.ownLine && !above.blankLineBelow && !ABOUT_FILE.test(above.text);
    const commentsStart = isOwn ? above.position.start : position.start;
    const form: SourceForm = { file: this, position, commentsStart, readings: [] };
    const name = kinds[0] === Token.Minus && count > 1 ? places.text(1).replaceAll("'", "") : "";
    if (DIRECTIVES.has(name)) form.directive = name;
    else if (!this.keepsWords && !kinds.subarray(0, count).includes(Token.Question)) {
      const tree = readPlaced(places);
      if (typeof tree !== "number") {
        form.readings.push({ form, lookups: [], facts: factsOf(tree) });
        return form;
      }
    }
    form.words = wordsOf(places);
    if (name === "define") form.macro = readDefinition(form.words);
    this.noteMacroUses(form, form.words);
    return form;
  }

  private noteMacroUses({ directive = "", macro }: SourceForm, words: readonly Word[]): void {
    const isCondition = /^(if|elif|ifdef|ifndef|undef)$/.test(directive);
    for (let at = 1; at < words.length; at++) {
      const isUse = words[at - 1].kind === Token.Question && words[at - 2]?.kind !== Token.Question;
      const name = isUse || (isCondition && at > 2) ? nameIn(words[at]) : undefined;
      if (name === undefined) continue;
      if (macro?.parameters?.includes(name)) this.passesMacroNames = true;
      const arity = readArguments((index) => words[at + 1 + index])?.values.length ?? "none";
      this.macroUses.set(name, (this.macroUses.get(name) ?? new Set()).add(arity));
    }
  }

  private readIgnores(comments: FoundComment[], places: Places): void {
    const { count } = places.tokens;
    for (const { comment, next } of comments) {
      comment.text.split("\n").forEach((text, index) => {
        const rules = IGNORE.exec(text)?.[1].split(/\s*,\s*/);
        if (rules === undefined) return;
        const { line, column } = comment.position;
        const from = comment.ownLine && next < count ? places.position(next, next).line : line;
        const to = comment.ownLine && next === 0 && count > 0 ? -1 : from;
        this.ignores.push({ rules, line: line + index, column, from, to });
      });
    }
  }

  /** Above a spec or a doc, a comment covers what they describe too. */
  private endOfDefinition({ from, to }: IgnoreComment): number {
    if (to >= 0) return to;
    const last = this.forms.find((form) => form.position.line >= from && !isPrelude(form));
    return last?.position.endLine ?? from;
  }
}

/** Whether `form` is a doc, or a macro that by its name stands for one. */
export function isDoc({ file, position }: SourceForm): boolean {
  return /^(-\s*doc\b|\?DOC\b)/i.test(file.text.slice(position.start, position.start + 12));
}

function isPrelude(form: SourceForm): boolean {
  return (
    isDoc(form) ||
    /^-\s*spec\b/.test(form.file.text.slice(form.position.start, form.position.start + 12))
  );
}
