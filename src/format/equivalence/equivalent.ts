/** Compares whole files. */

import { equalBytes } from "../../common/byte-buffer.js";
import { MAX_NESTING } from "../../syntax/cursor.js";
import { isTextTooLarge, TOO_LARGE } from "../../syntax/diagnostic.js";
import { Locator, type Position } from "../../syntax/positions.js";
import { scanForm } from "../../syntax/scanner.js";
import { declaredEncoding, emulatorArguments } from "../../syntax/source/header.js";
import type { FileKind, Source } from "../../syntax/source/kind.js";
import { sourceOf } from "../../syntax/source/kind.js";
import { Preamble } from "../../syntax/source/preamble.js";
import { hasSameTags } from "../../syntax/source/template.js";
import { Tokens } from "../../syntax/tokens.js";
import { compareForms, type Mismatch } from "./compare-forms.js";

export interface Difference {
  message: string;
  left: Position;
  right: Position;
}

/** A piece of one file. Without a text, it is the end of the file. */
interface Excerpt {
  text?: string;
  offset: number;
}

const TOP: Position = { line: 1, column: 1 };
const LONGEST_QUOTE = 40;
const QUOTED_BEFORE_DIFFERENCE = 15;

/**
 * Whether two texts are the same program with the same comments in the same order. Layout,
 * redundant parentheses and the spelling of literals do not count. `filepath` tells their kind, as
 * it does for `format`. Throws a `RangeError` for a text over the size limit.
 */
export function equivalent(a: string, b: string, options: { filepath?: string } = {}): boolean {
  if (isTextTooLarge(a) || isTextTooLarge(b)) throw new RangeError(`a text is ${TOO_LARGE}`);
  const [left, right] = [a, b].map((text) =>
    sourceOf(text.replace(/^\uFEFF/, ""), options.filepath),
  );
  return differenceBetween(left, right) === undefined;
}

/** The first difference outside the code of two files, or else in it, or else in their comments. */
export function differenceBetween(a: Source, b: Source): Difference | undefined {
  const outside = differenceOutsideCode(a, b);
  if (outside !== undefined) return { message: outside, left: TOP, right: TOP };
  if (a.kind === "archive") return undefined;
  const [left, right] = [a, b].map(({ source, kind }) => new Preamble(source, kind));
  const found = firstDifference(left.code, right.code);
  return found && { ...found, left: left.place(found.left), right: right.place(found.right) };
}

/** What differs in the parts that Erlang, or a tool before it, reads by position. */
export function differenceOutsideCode(a: Source, b: Source): string | undefined {
  const either = (kind: FileKind) => a.kind === kind || b.kind === kind;
  if (either("archive")) return equalBytes(a.source, b.source) ? undefined : "the archives differ";
  const [left, right] = [a, b].map(({ source, kind }) => new Preamble(source, kind));
  if (!equalBytes(left.bytes, right.bytes)) {
    return either("escript") ? "the first lines differ" : "the text before the Erlang code differs";
  }
  const encodingOf = ({ source, kind }: Source) => declaredEncoding(source, kind) ?? "utf-8";
  if (encodingOf(a) !== encodingOf(b)) return "Erlang reads them in different encodings";
  if (either("escript") && emulatorArguments(a.source) !== emulatorArguments(b.source)) {
    return "escript finds different %%! arguments on lines 2 and 3";
  }
  if (either("template") && !hasSameTags(a.source, b.source)) return "the {{tags}} differ";
  return undefined;
}

export function firstDifference(a: Uint8Array, b: Uint8Array): Difference | undefined {
  const left = new FormWalker(a);
  const right = new FormWalker(b);
  const report = (subject: string, inLeft: Excerpt, inRight: Excerpt): Difference => ({
    message: `${subject}: ${quote(inLeft, inRight)} against ${quote(inRight, inLeft)}`,
    left: left.locate(inLeft),
    right: right.locate(inRight),
  });
  do {
    left.readForm();
    right.readForm();
    const mismatch = compareForms(left.tokens, right.tokens);
    if (mismatch === undefined) continue;
    const inLeft = left.token(mismatch.left);
    const inRight = right.token(mismatch.right);
    if (mismatch.reason !== "grouping") {
      return report(subjectOf(mismatch, left.tokens, right.tokens), inLeft, inRight);
    }
    const message = "the code differs: parentheses group the operands differently";
    return { message, left: left.locate(inLeft), right: right.locate(inRight) };
  } while (left.tokens.count > 0);
  for (let i = 0; i < Math.max(left.comments.length, right.comments.length); i++) {
    const inLeft = left.comment(i);
    const inRight = right.comment(i);
    if (inLeft.text !== inRight.text) return report("the comments differ", inLeft, inRight);
  }
  return undefined;
}

function subjectOf(mismatch: Mismatch, left: Tokens, right: Tokens): string {
  if (mismatch.reason === "nesting") {
    return `the code differs, in a form nested deeper than the limit of ${MAX_NESTING} levels`;
  }
  const isUnparsed = mismatch.reason === "unparsed" && left.count > 0 && right.count > 0;
  return isUnparsed ? "the code differs, in a form that cannot be parsed" : "the code differs";
}

/** The text on one line. A long one is cut down to where it parts from the other. */
function quote({ text }: Excerpt, other: Excerpt): string {
  if (text === undefined) return "the end of the file";
  const characters = [...text];
  const others = [...(other.text ?? "")];
  let shared = 0;
  while (shared < characters.length && characters[shared] === others[shared]) shared++;
  const isLong = Math.max(characters.length, others.length) > LONGEST_QUOTE;
  const start = isLong ? Math.max(0, shared - QUOTED_BEFORE_DIFFERENCE) : 0;
  const end = start + LONGEST_QUOTE;
  const shown = characters.slice(start, end).join("").replaceAll("\r", "␍").replaceAll("\n", "␊");
  return `\`${start > 0 ? "…" : ""}${shown}${end < characters.length ? "…" : ""}\``;
}

/** Reads a file form by form, and keeps the comments that it has passed. */
class FormWalker {
  readonly tokens = new Tokens();
  readonly comments: Excerpt[] = [];
  private offset = 0;

  constructor(private readonly source: Uint8Array) {}

  readForm(): void {
    this.offset = scanForm(this.source, this.offset, this.tokens);
    const { comments } = this.tokens;
    for (let i = 0; i < comments.count; i++) {
      this.comments.push({ text: comments.text(i), offset: comments.starts[i] });
    }
  }

  token(index: number): Excerpt {
    if (index === this.tokens.count) return { offset: this.offset };
    return { text: this.tokens.text(index), offset: this.tokens.starts[index] };
  }

  comment(index: number): Excerpt {
    return this.comments[index] ?? { offset: this.offset };
  }

  locate({ offset }: Excerpt): Position {
    return new Locator(this.source).locate(offset);
  }
}
