/** A file as the preprocessor needs it, read once however many modules and builds include it. */

import { continuesPrevious } from "../../format/comments/place.js";
import { Byte } from "../../syntax/characters.js";
import { ParseFailure } from "../../syntax/cursor.js";
import { stringValue } from "../../syntax/literals.js";
import type { FileKind, Source } from "../../syntax/source/kind.js";
import { Preamble } from "../../syntax/source/preamble.js";
import { Flag, Token } from "../../syntax/token.js";
import type { Tokens } from "../../syntax/tokens.js";
import type { Form } from "../../tree/nodes.js";
import { preambleEnd } from "../../tree/parse.js";
import {
  type FormFacts,
  factsOf,
  NONE,
  type ParsedForm,
  parsedForm,
  resolutionOf,
} from "../form/form-facts.js";
import { type Encoded, FormReader, textLength } from "../form/form-reader.js";
import { nameOfToken, type Word } from "../form/words.js";
import type { MacroArity } from "../ids.js";
import { Lines, type Location, type Span } from "../locations.js";
import type { ExpansionFailure, Lookup, Traced } from "./expander.js";
import { argumentEnds, type Macro, type MacrosByName, readDefinition } from "./macros.js";

/** A form as the compiler gets it, under the macros in `lookups`. */
export interface ExpandedForm extends FormFacts {
  source: SourceForm;
  lookups: readonly Lookup[];
  /** Its tree, from when it was read if its file keeps trees, or else once something has asked for it. */
  parsed: ParsedForm | undefined;
  /** The words of that tree, if it has macros. */
  traced: Traced | undefined;
}

/** A form that cannot be expanded or parsed under the macros in `lookups`. Its span is that of the fault. */
export interface FailedForm extends Span {
  source: SourceForm;
  lookups: readonly Lookup[];
  kind: "failed";
  reason: ExpansionFailure["reason"] | ParseFailure["reason"];
  /** The macro, or the token that the parser stopped at. */
  name: string;
  arity?: MacroArity;
}

export type Expansion = ExpandedForm | FailedForm;

export interface Include {
  name: string;
  isLibrary: boolean;
}

/** `-define`s that follow each other. */
export interface Definitions {
  first: SourceForm;
  macros: Macro[];
  /** Only for a long run in which no name comes twice. */
  byName?: MacrosByName;
}

const DIRECTIVES = new Set(
  "define undef include include_lib ifdef ifndef if elif else endif error warning file feature".split(
    " ",
  ),
);
const CONDITIONS = new Set(["if", "elif", "ifdef", "ifndef", "undef"]);
/** A comment with one of these speaks of more than the form below it. */
const ABOUT_FILE = /coding *[:=]|%%!|@(no)?format|ignore-(begin|start|end)|@efmt|copyright|SPDX/i;
/** With fewer definitions, adding each to a table costs less than one more place to look in. */
const LONG_RUN = 48;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
/** A file and a form are each read to their end before another is begun. */
const [readerOfFiles, readerOfForms] = [FormReader.reused(), FormReader.reused()];

/** A form as it is written. */
export class SourceForm implements Span {
  /** The name of a directive, `define` and `file` among them. */
  directive: string | undefined = undefined;
  /** What a `-define` defines, if it is well formed. */
  macro: Macro | undefined = undefined;
  /** The macro that an `-ifdef`, an `-ifndef` or an `-undef` names. */
  macroName: string | undefined = undefined;
  include: Include | undefined = undefined;
  /** What it is in every build, if it has no macro and parses. */
  plain: ExpandedForm | undefined = undefined;
  /** Otherwise, the latest ways in which builds have expanded it. */
  expansions: Expansion[] | undefined = undefined;

  constructor(
    readonly file: SourceFile,
    /** Among the forms of its file. */
    readonly index: number,
    readonly start: number,
    readonly end: number,
    private readonly firstByte: number,
    /** Where the comments directly above it start, or else the form itself. */
    readonly commentsStart: number,
  ) {}

  get text(): string {
    return this.file.text.slice(this.start, this.end);
  }

  get line(): number {
    return this.file.lines.lineOf(this.start);
  }

  /** Whether it is the Erlang in a rule of a grammar. */
  get isAction(): boolean {
    return this.index < 0;
  }

  /** Whether it is a `-doc`, or a macro that by its name stands for one. */
  get isDoc(): boolean {
    return /^(-\s*doc\b|\?DOC\b)/i.test(this.text);
  }

  /** With the comments directly above it. Nothing for a form that a macro writes. */
  get extent(): Span | undefined {
    return this.file.text[this.start] === "?"
      ? undefined
      : { start: this.commentsStart, end: this.end };
  }

  locate(span: Span = this): Location {
    return this.file.lines.locate(span);
  }

  /** The macros that an `-if` uses, or asks for with `defined`. */
  macrosInCondition(): string[] {
    return Array.from(this.text.matchAll(/(?:\?|\bdefined\s*\()\s*'?(\w+)/g), ([, name]) => name);
  }

  /** Scans it again: words take many times the room of their text. */
  readWords(): Word[] {
    return this.scan().toWords();
  }

  /** The reader holds it until the next form is scanned. */
  scan(): FormReader {
    const reader = readerOfForms();
    reader.scan(this.file, this.firstByte, this.start);
    return reader;
  }

  /** `reader` has just parsed `root` from this form. Only a form with macros has the last two. */
  expandedAs(
    root: Form,
    reader: FormReader,
    lookups: readonly Lookup[] = NONE,
    traced?: Traced,
  ): ExpandedForm {
    const resolution = resolutionOf(root);
    const facts = factsOf(root, reader, resolution);
    const isCode = facts.kind === "function" || facts.kind === "record";
    const parsed =
      isCode && this.file.keepsTrees ? parsedForm(root, reader, resolution) : undefined;
    return Object.assign(facts, { source: this, lookups, parsed, traced: parsed && traced });
  }
}

export class SourceFile implements Encoded {
  readonly text: string;
  readonly bytes: Uint8Array;
  readonly kind: FileKind;
  /** Where its forms start, after any preamble, as an offset in its bytes. */
  readonly codeStart: number;
  readonly forms: SourceForm[] = [];
  /** The same, with each run of `-define`s as one. A header may have thousands. */
  readonly steps: (SourceForm | Definitions)[] = [];
  readonly includes: SourceForm[] = [];
  /** Its definitions by name, in any branch. */
  readonly macros = new Map<string, Macro[]>();
  /** The macros that the file uses or tests, in any branch, each with the arities that it is given. */
  readonly macroUses = new Map<string, Set<MacroArity>>();
  /** Whether a macro takes the name of another as its argument. */
  passesMacroNames = false;
  private knownLines: Lines | undefined = undefined;

  constructor(
    readonly path: string,
    { source, kind }: Source,
    /** Whether its functions and records keep their trees, for rules that read syntax. */
    readonly keepsTrees = false,
  ) {
    this.kind = kind;
    this.text = decoder.decode(source);
    this.codeStart = preambleEnd(source, new Preamble(source, kind));
    this.bytes = new Uint8Array(source);
    const reader = readerOfFiles();
    reader.scan(this, this.codeStart, textLength(source, 0, this.codeStart));
    while (reader.tokens.count > 0) {
      const form = this.readForm(reader);
      this.add(form);
      reader.scan(this, reader.tokens.ends[reader.tokens.count - 1], form.end);
    }
    for (const step of this.steps) {
      if (step instanceof SourceForm || step.macros.length < LONG_RUN) continue;
      const byName = new Map(step.macros.map((macro) => [macro.name, [macro]]));
      if (byName.size === step.macros.length) step.byName = byName;
    }
  }

  get lines(): Lines {
    this.knownLines ??= new Lines(this.path, this.text, this.text.length === this.bytes.length);
    return this.knownLines;
  }

  private add(form: SourceForm): void {
    const { macro } = form;
    const previous = this.steps.at(-1);
    this.forms.push(form);
    if (form.include) this.includes.push(form);
    if (macro === undefined) {
      this.steps.push(form);
      return;
    }
    if (this.macros.get(macro.name)?.push(macro) === undefined)
      this.macros.set(macro.name, [macro]);
    if (previous && !(previous instanceof SourceForm)) previous.macros.push(macro);
    else this.steps.push({ first: form, macros: [macro] });
  }

  private readForm(reader: FormReader): SourceForm {
    const { kinds, count } = reader.tokens;
    const { start, end } = reader.spanOfTokens(0, count - 1);
    const above = commentsAbove(reader, this.text, start);
    const form = new SourceForm(
      this,
      this.forms.length,
      start,
      end,
      reader.tokens.starts[0],
      above,
    );
    const name = kinds[0] === Token.Minus && count > 1 ? reader.text(1).replaceAll("'", "") : "";
    if (DIRECTIVES.has(name)) readDirective(form, name, reader);
    let hasMacro = false;
    for (let at = 0; at < count && !hasMacro; at++) hasMacro = kinds[at] === Token.Question;
    if (hasMacro || CONDITIONS.has(name)) this.noteMacroUses(form, reader);
    else if (form.directive === undefined) {
      const root = reader.parse();
      if (!(root instanceof ParseFailure)) form.plain = form.expandedAs(root, reader);
    }
    return form;
  }

  private noteMacroUses({ directive = "", macro }: SourceForm, reader: FormReader): void {
    const { kinds, count } = reader.tokens;
    const isCondition = CONDITIONS.has(directive);
    for (let at = 1; at < count; at++) {
      const isUse = kinds[at - 1] === Token.Question && kinds[at - 2] !== Token.Question;
      if (!isUse && !(isCondition && at > 2)) continue;
      const name = nameOfToken(kinds[at], reader.text(at));
      if (name === undefined) continue;
      if (macro?.parameters?.includes(name)) this.passesMacroNames = true;
      const arities = this.macroUses.get(name) ?? new Set();
      this.macroUses.set(name, arities.add(arityOfUse(reader.tokens, at)));
    }
  }
}

function arityOfUse({ kinds, count }: Tokens, name: number): MacroArity {
  const first = name + 1;
  const ends = argumentEnds((index) => (first + index < count ? kinds[first + index] : undefined));
  return ends?.length ?? "none";
}

function readDirective(form: SourceForm, name: string, reader: FormReader): void {
  const { kinds, count } = reader.tokens;
  form.directive = name;
  if (name === "define") form.macro = readDefinition(reader, form);
  else if (name.startsWith("include")) {
    let path = "";
    for (let at = 0; at < count; at++)
      if (kinds[at] === Token.String) path += stringValue(reader.text(at));
    form.include = { name: path, isLibrary: name === "include_lib" };
  } else if (count > 3) form.macroName = nameOfToken(kinds[3], reader.text(3));
}

/** Where the comment starts that belongs to the form at `start` of `text`, or else the form. */
function commentsAbove({ tokens }: FormReader, text: string, start: number): number {
  const { comments, source } = tokens;
  let first = -1;
  while (first + 1 < comments.count && comments.nextTokens[first + 1] === 0) first++;
  if (first < 0 || tokens.flags[0] & Flag.BlankLineAbove) return start;
  // The `#!` line is scanned as a comment.
  const isComment = (index: number) => source[comments.starts[index]] === Byte.Percent;
  while (first > 0 && isComment(first - 1) && continuesPrevious(comments, first)) first--;
  if (!isComment(first) || !(comments.flags[first] & Flag.StartsLine)) return start;
  const above = start - textLength(source, comments.starts[first], tokens.starts[0]);
  return ABOUT_FILE.test(text.slice(above, start)) ? start : above;
}

/** The name that the compiler expects of the module in a file. */
export function moduleNameOf(path: string): string {
  return (/([^\\/]*?)(\.\w+)?$/.exec(path) as RegExpExecArray)[1];
}
