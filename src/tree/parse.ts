/** Reads a text into the public tree, a form at a time. */
import { hasDirective } from "../format/comments/directives.js";
import { checkFilepath } from "../format/options/options.js";
import { isFormatIgnore } from "../format/pipeline/chunk-reader.js";
import { textRefusal } from "../format/pipeline/format-file.js";
import { reasonToLeave } from "../format/pipeline/refusal.js";
import { Byte } from "../syntax/characters.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { Locator, lineEnd, usesCrlf } from "../syntax/positions.js";
import { type Fault, faultAt, readForm, Unparsed } from "../syntax/read-form.js";
import { scanForm } from "../syntax/scanner.js";
import { BYTE_ORDER_MARK_WARNING } from "../syntax/source/encoding.js";
import { type Source, sourceOf } from "../syntax/source/kind.js";
import { Preamble } from "../syntax/source/preamble.js";
import { Flag } from "../syntax/token.js";
import { Tokens } from "../syntax/tokens.js";
import { addComment, attachComments, type FoundComment, readComments } from "./attach-comments.js";
import { NoNode } from "./lower.js";
import { lowerForm } from "./lower-form.js";
import type { File, Form, Position } from "./nodes.js";
import { MAX_OPERATORS, Places, span } from "./places.js";

export interface ParseOptions {
  /** The file's name, which tells a module from a grammar, an escript or a file of terms. */
  filepath?: string;
}

export interface ParseResult {
  tree: File;
  diagnostics: Diagnostic[];
}

/** Bad source never throws: it becomes an `UnparsedForm`, with a diagnostic. */
export function parse(text: string, options: ParseOptions = {}): ParseResult {
  if (typeof text !== "string") throw new TypeError("parse takes the source as a string");
  checkFilepath(options.filepath);
  const marks = Number(text.startsWith("\uFEFF"));
  const body = text.slice(marks);
  const refusal = textRefusal(body);
  if (refusal !== undefined) {
    return {
      tree: { type: "File", forms: [{ type: "UnparsedForm", text }] },
      diagnostics: [refusal],
    };
  }
  const result = parseSource(sourceOf(body, options.filepath), text, marks);
  if (marks > 0) result.diagnostics.unshift({ ...BYTE_ORDER_MARK_WARNING });
  return result;
}

/** `file` holds the bytes of `text` from `offset` on. */
export function parseSource(file: Source, text: string, offset = 0): ParseResult {
  const { source, kind } = file;
  const tokens = new Tokens();
  tokens.reset(source);
  const reader = new FileReader(file, new Places(tokens, text, offset));
  const preamble = new Preamble(source, kind);
  const refusal = reasonToLeave(file, preamble);
  const tree: File = { type: "File", kind, forms: reader.forms };
  const whole = reader.places.pass(0, 0);
  const codeStart = kind === "archive" ? source.length : preambleEnd(source, preamble);
  if (preamble.code !== source || codeStart > 0) {
    tree.preamble = text.slice(offset, reader.places.pass(0, codeStart).end);
  }
  if (usesCrlf(source)) tree.crlf = true;
  reader.read(codeStart);
  if (tree.preamble !== undefined && tree.forms.length === 0) tree.preamble = text.slice(offset);
  for (const form of reader.optsOut ? tree.forms : []) {
    if (form.type === "Comment" || form.type === "UnparsedForm") continue;
    form.spelling = text.slice(form.position?.start, form.position?.end);
  }
  tree.position = span(whole, reader.places.pass(source.length, source.length));
  // One reason for the whole file says more than one for each of its forms.
  return { tree, diagnostics: refusal ? [refusal] : reader.diagnostics };
}

/** Where the Erlang code starts. */
export function preambleEnd(source: Uint8Array, { bytes, code }: Preamble): number {
  if (code !== source || source[0] !== Byte.Hash || source[1] !== Byte.Bang) return bytes.length;
  const end = lineEnd(source, 0);
  return source[end - 1] === Byte.Return ? end - 1 : end;
}

class FileReader {
  readonly forms: File["forms"] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** Whether anything asks a formatter to keep its hands off. */
  optsOut = false;

  constructor(
    private readonly file: Source,
    readonly places: Places,
  ) {}

  read(start: number): void {
    const { places } = this;
    const { tokens } = places;
    for (let from = start; ; ) {
      let end = scanForm(this.file.source, from, tokens);
      const syntax = tokens.count > 0 ? readForm(tokens, from) : undefined;
      places.follow();
      this.optsOut ||= hasDirective(tokens.comments) || isFormatIgnore(tokens);
      const comments = readComments(places);
      const leading = this.addLooseComments(comments);
      if (syntax === undefined) return;
      let form: Form;
      if (syntax instanceof Unparsed) {
        end = Math.max(syntax.end, tokens.ends[tokens.count - 1]);
        form = this.unparsed(end, syntax.fault);
      } else {
        const lowered = this.holdsTag() ? undefined : lowerForm(syntax, places);
        if (lowered === undefined) form = this.unparsed(end, undefined);
        else if (lowered instanceof NoNode) form = this.unparsed(end, describe(lowered, tokens));
        else {
          form = lowered;
          const inner = comments.filter(({ next }) => next > 0);
          if (inner.length > 0) attachComments(form, inner, places);
        }
      }
      if (tokens.flags[0] & Flag.BlankLineAbove) form.blankLineAbove = true;
      for (const { comment } of leading) addComment(form, "leadingComments", comment);
      this.forms.push(form);
      from = end;
    }
  }

  /** Of the comments above a form, takes those that are not its own, and returns the others. */
  private addLooseComments(comments: FoundComment[]): FoundComment[] {
    const { tokens } = this.places;
    const above = comments.filter(({ next }) => next === 0);
    const last = this.forms.at(-1);
    if (last && above[0]?.comment.ownLine === false) {
      addComment(last, "trailingComments", (above.shift() as FoundComment).comment);
    }
    const firstOwn =
      tokens.count === 0
        ? above.length
        : above.findLastIndex(({ comment }) => comment.blankLineBelow) + 1;
    for (const { comment } of above.splice(0, firstOwn)) this.forms.push(comment);
    return above;
  }

  /** A tag is text to a release tool, whatever it is to Erlang. */
  private holdsTag(): boolean {
    if (this.file.kind !== "template") return false;
    const { start, end } = this.places.position(0, this.places.tokens.count - 1);
    return this.places.whole.slice(start, end).includes("{{");
  }

  private unparsed(end: number, fault: Fault | undefined): Form {
    const { places } = this;
    const { tokens } = places;
    const position = span(places.position(0, 0), places.pass(end, end));
    if (fault !== undefined) {
      const { offset, ...diagnostic } = fault;
      this.diagnostics.push({ ...diagnostic, ...this.placeOf(offset, position, tokens) });
    }
    return {
      type: "UnparsedForm",
      text: places.whole.slice(position.start, position.end),
      position,
    };
  }

  /** Counts from the start of the form, so that many faults cost no more than their forms. */
  private placeOf(offset: number, form: Position, tokens: Tokens) {
    const start = tokens.starts[0];
    const { line, column } = new Locator(tokens.source.subarray(start)).locate(offset - start);
    return { line: form.line + line - 1, column: line === 1 ? form.column + column - 1 : column };
  }
}

function describe({ token, reason }: NoNode, tokens: Tokens): Fault | undefined {
  if (reason === "syntax") return faultAt(tokens, token);
  const message = `more operators in a row than the limit of ${MAX_OPERATORS}`;
  return { severity: "error", code: "limit", message, offset: tokens.starts[token] };
}
