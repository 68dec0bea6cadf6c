/** A file as the preprocessor needs it, read once however many modules and builds include it. */

import { stringValue } from "../../syntax/literals.js";
import { scanForm } from "../../syntax/scanner.js";
import type { FileKind, Source } from "../../syntax/source/kind.js";
import { Preamble } from "../../syntax/source/preamble.js";
import { Token } from "../../syntax/token.js";
import { Tokens } from "../../syntax/tokens.js";
import { readComments } from "../../tree/attach-comments.js";
import type { Position } from "../../tree/nodes.js";
import { preambleEnd } from "../../tree/parse.js";
import type { Places } from "../../tree/places.js";
import { type ExpandedForm, factsOf } from "../form/form-facts.js";
import { nameOfToken, readPlaced, scratch, type Word, wordsOf } from "../form/words.js";
import type { MacroArity } from "../ids.js";
import type { Lookup } from "./expander.js";
import { argumentEnds, type Macro, type MacrosByName, readDefinition } from "./macros.js";
import { SharingPlaces } from "./sharing-places.js";

/** A point in a file, as a report shows it. */
export interface Location {
  path: string;
  line: number;
  column: number;
}

/** From and to an offset in a file's text. */
export type Span = [start: number, end: number];

/** A form that cannot be expanded or parsed under the macros in `lookups`. */
export interface FailedForm {
  source: SourceForm;
  lookups: readonly Lookup[];
  kind: "failed";
  reason: "undefined" | "endless" | "syntax";
  position: Position;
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

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
/** A file and a form are each read to their end before another is begun. */
const [scratchOfFiles, scratchOfForms] = [1, 2].map(() =>
  scratch(() => new SharingPlaces(new Tokens(), "")),
);

/** A form as it is written. */
export class SourceForm {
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
    readonly position: Position,
    /** Where the comments directly above it start, or else the form itself. */
    readonly commentsStart: number,
  ) {}

  get text(): string {
    return this.file.text.slice(this.position.start, this.position.end);
  }

  /** Whether it is a `-doc`, or a macro that by its name stands for one. */
  get isDoc(): boolean {
    return /^(-\s*doc\b|\?DOC\b)/i.test(this.text);
  }

  /** With the comments directly above it. Nothing for a form that a macro writes. */
  get extent(): Span | undefined {
    return this.text[0] === "?" ? undefined : [this.commentsStart, this.position.end];
  }

  locate({ line, column }: Position = this.position): Location {
    return { path: this.file.path, line, column };
  }

  /** The macros that an `-if` uses, or asks for with `defined`. */
  macrosInCondition(): string[] {
    return Array.from(this.text.matchAll(/(?:\?|\bdefined\s*\()\s*'?(\w+)/g), ([, name]) => name);
  }

  /** Scans it again: words take many times the room of their text. */
  readWords(): Word[] {
    const { text } = this;
    const source = encoder.encode(text);
    const formPlaces = scratchOfForms();
    scanForm(source, 0, formPlaces.tokens);
    formPlaces.restart(this.file.text, source.length === text.length, this.position);
    formPlaces.follow();
    return wordsOf(formPlaces);
  }
}

export class SourceFile {
  readonly text: string;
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

  constructor(
    readonly path: string,
    { source, kind }: Source,
  ) {
    this.kind = kind;
    this.text = decoder.decode(source);
    this.codeStart = preambleEnd(source, new Preamble(source, kind));
    const places = scratchOfFiles();
    places.restart(this.text, source.length === this.text.length);
    for (let at = scanForm(source, this.codeStart, places.tokens); places.tokens.count > 0; ) {
      places.follow();
      this.add(this.readForm(places));
      at = scanForm(source, at, places.tokens);
    }
    for (const step of this.steps) {
      if (step instanceof SourceForm || step.macros.length < LONG_RUN) continue;
      const byName = new Map(step.macros.map((macro) => [macro.name, [macro]]));
      if (byName.size === step.macros.length) step.byName = byName;
    }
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

  private readForm(places: Places): SourceForm {
    const { kinds, count } = places.tokens;
    const position = places.position(0, count - 1);
    const form = new SourceForm(this, position, commentsAbove(places) ?? position.start);
    const name = kinds[0] === Token.Minus && count > 1 ? places.text(1).replaceAll("'", "") : "";
    if (DIRECTIVES.has(name)) readDirective(form, name, places);
    const hasMacro = kinds.subarray(0, count).includes(Token.Question);
    if (hasMacro || CONDITIONS.has(name)) this.noteMacroUses(form, places);
    else if (form.directive === undefined) {
      const tree = readPlaced(places);
      if (typeof tree !== "number") form.plain = factsOf(tree, places, form);
    }
    return form;
  }

  private noteMacroUses({ directive = "", macro }: SourceForm, places: Places): void {
    const { kinds, count } = places.tokens;
    const isCondition = CONDITIONS.has(directive);
    for (let at = 1; at < count; at++) {
      const isUse = kinds[at - 1] === Token.Question && kinds[at - 2] !== Token.Question;
      if (!isUse && !(isCondition && at > 2)) continue;
      const name = nameOfToken(kinds[at], places.text(at));
      if (name === undefined) continue;
      if (macro?.parameters?.includes(name)) this.passesMacroNames = true;
      const ends = argumentEnds((index) =>
        at + 1 + index < count ? kinds[at + 1 + index] : undefined,
      );
      const arities = this.macroUses.get(name) ?? new Set();
      this.macroUses.set(name, arities.add(ends?.length ?? "none"));
    }
  }
}

function readDirective(form: SourceForm, name: string, places: Places): void {
  const { kinds, count } = places.tokens;
  form.directive = name;
  if (name === "define") form.macro = readDefinition(places, form);
  else if (name.startsWith("include")) {
    let path = "";
    for (let at = 0; at < count; at++)
      if (kinds[at] === Token.String) path += stringValue(places.text(at));
    form.include = { name: path, isLibrary: name === "include_lib" };
  } else if (count > 3) form.macroName = nameOfToken(kinds[3], places.text(3));
}

/** Where the comment starts that belongs to the form below it, if there is one. */
function commentsAbove(places: Places): number | undefined {
  const { comments } = places.tokens;
  if (comments.count === 0 || comments.nextTokens[0] !== 0) return undefined;
  const above = readComments(places).findLast(({ next }) => next === 0)?.comment;
  const isOwn = above?.ownLine && !above.blankLineBelow && !ABOUT_FILE.test(above.text);
  return isOwn ? above.position.start : undefined;
}
