/** Compares two forms: byte for byte if that is enough, and otherwise by their normal forms. */

import { sameBytes } from "../../common/byte-buffer.js";
import { AttributeKind, attributeKind } from "../../syntax/attributes.js";
import { Byte, NAME_BYTES } from "../../syntax/characters.js";
import { ParseFailure } from "../../syntax/cursor.js";
import { parseForm } from "../../syntax/parse-form.js";
import type { Form } from "../../syntax/parse-tree.js";
import { Kind } from "../../syntax/parse-tree.js";
import { startsAnyRecord } from "../../syntax/record-name.js";
import { scanForm } from "../../syntax/scanner.js";
import { Token } from "../../syntax/token.js";
import { hasOptionalParens, isModuleWithoutMacro } from "../../syntax/token-sensitive.js";
import type { Comments } from "../../syntax/tokens.js";
import { Tokens } from "../../syntax/tokens.js";
import type { Group, NormalForm } from "./normal-form.js";
import { normalise } from "./normal-form.js";

/**
 * Whether `output`, read afresh from `from` to its end, holds the code and the comments of `before`
 * and nothing else. Either may have comments after the dot. Overwrites `after`.
 */
export function checkForm(
  before: Tokens,
  output: Uint8Array,
  after = new Tokens(),
  from = 0,
): boolean {
  const end = scanForm(output, from, after);
  if (!commentsMatchAt(before.comments, 0, after.comments)) return false;
  if (compareForms(before, after) !== undefined) return false;
  const touching = countTouchingLiterals(after);
  if (touching > 0 && touching > countTouchingLiterals(before)) return false;
  const matched = after.comments.count;
  if (end === output.length) return matched === before.comments.count;
  scanForm(output, end, after);
  return (
    after.count === 0 &&
    matched + after.comments.count === before.comments.count &&
    commentsMatchAt(before.comments, matched, after.comments)
  );
}

/**
 * The scanner splits `"" "a"` and `1 div` alike with and without the space, as old releases of
 * Erlang do, and `# _Name` too. New ones need the space, so an output must not lose it.
 */
function countTouchingLiterals({ kinds, ends, source, count }: Tokens): number {
  let touching = 0;
  for (let i = 0; i < count - 1; i++) {
    const kind = kinds[i];
    if (kind === Token.String) {
      if (source[ends[i]] === Byte.Quote) touching++;
    } else if (kind === Token.Integer || kind === Token.Float) {
      touching += NAME_BYTES[source[ends[i]]];
    } else if (kind === Token.Hash && source[ends[i]] === Byte.Underscore) touching++;
  }
  return touching;
}

/** Where two forms part, as a token index in each. An index may be the form's `count`. */
export interface Mismatch {
  /** `unparsed` and `nesting` are differences of spelling in forms that cannot be compared by meaning. */
  reason: "token" | "grouping" | "unparsed" | "nesting";
  left: number;
  right: number;
}

/** The index of an attribute's opening parenthesis, after `-` and the name. */
const OPEN = 2;

/** Compares the code of two forms, and not their comments. Allocates nothing if it is identical. */
export function compareForms(left: Tokens, right: Tokens): Mismatch | undefined {
  const shared = identicalTokens(left, 0, right, 0);
  if (shared === left.count && shared === right.count) return undefined;
  const leftForm = parseForm(left);
  if (leftForm instanceof ParseFailure) return spellingMismatch(leftForm, shared);
  const isModule = leftForm.kind === Kind.Attribute && attributeKind(left) === AttributeKind.Module;
  if (!isModule && shared === OPEN && onlyAttributeParensDiffer(leftForm, left, right))
    return undefined;
  const rightForm = parseForm(right);
  if (rightForm instanceof ParseFailure) return spellingMismatch(rightForm, shared);
  if (isModuleWithoutMacro(leftForm, left) !== isModuleWithoutMacro(rightForm, right)) {
    return { reason: "token", left: shared, right: shared };
  }
  return compareNormalForms(normalise(leftForm, left), normalise(rightForm, right));
}

/** Byte for byte, whatever stands between them. */
export function hasSameTokens(left: Tokens, right: Tokens): boolean {
  return left.count === right.count && identicalTokens(left, 0, right, 0) === left.count;
}

function spellingMismatch({ reason }: ParseFailure, token: number): Mismatch {
  return { reason: reason === "nesting" ? reason : "unparsed", left: token, right: token };
}

/** A short cut for `-spec(f() -> ok).` against `-spec f() -> ok.`, either way round. */
function onlyAttributeParensDiffer(form: Form, left: Tokens, right: Tokens): boolean {
  if (form.kind !== Kind.Attribute || !hasOptionalParens(form, left)) return false;
  const [enclosed, bare] = form.mark === OPEN ? [left, right] : [right, left];
  // Bare, the value's own parentheses would be the attribute's.
  if (bare.kinds[OPEN] === Token.OpenParen) return false;
  const valueLength = bare.count - OPEN - 1;
  return (
    enclosed.count === bare.count + 2 &&
    enclosed.kinds[OPEN] === Token.OpenParen &&
    enclosed.kinds[enclosed.count - 2] === Token.CloseParen &&
    right.kinds[right.count - 1] === Token.Dot &&
    identicalTokens(enclosed, OPEN + 1, bare, OPEN) === valueLength
  );
}

/** Both end with their only dot, so neither list of words is a proper prefix of the other. */
function compareNormalForms(left: NormalForm, right: NormalForm): Mismatch | undefined {
  for (let i = 0; i < left.words.length; i++) {
    const a = left.words[i];
    const b = right.words[i];
    if (a.kind !== b.kind || a.value !== b.value) {
      return { reason: "token", left: a.token, right: b.token };
    }
  }
  for (let i = 0; i < Math.max(left.groups.length, right.groups.length); i++) {
    const a = left.groups.at(i);
    const b = right.groups.at(i);
    if (a !== undefined && b !== undefined && isSameGroup(a, b)) continue;
    const word = Math.min(a?.start ?? Infinity, b?.start ?? Infinity);
    return { reason: "grouping", left: left.words[word].token, right: right.words[word].token };
  }
  return undefined;
}

function isSameGroup(a: Group, b: Group): boolean {
  return a.kind === b.kind && a.start === b.start && a.end === b.end;
}

/** How many tokens match pairwise, from `aFrom` in `a` and `bFrom` in `b`. */
function identicalTokens(a: Tokens, aFrom: number, b: Tokens, bFrom: number): number {
  const most = Math.min(a.count - aFrom, b.count - bFrom);
  const { kinds: aKinds, starts: aStarts, ends: aEnds, source: aSource } = a;
  const { kinds: bKinds, starts: bStarts, ends: bEnds, source: bSource } = b;
  for (let count = 0; count < most; count++) {
    const i = (aFrom + count) | 0;
    const j = (bFrom + count) | 0;
    const end = aEnds[i];
    let left = aStarts[i];
    let right = bStarts[j];
    if (aKinds[i] !== bKinds[j] || end - left !== bEnds[j] - right) return count;
    while (left < end) if (aSource[left++] !== bSource[right++]) return count;
    if (aKinds[i] === Token.Hash && startsAnyRecord(a, i) !== startsAnyRecord(b, j)) return count;
  }
  return most;
}

/** Whether all of `part` appears in `whole`, in a row that starts at `from`. */
function commentsMatchAt(whole: Comments, from: number, part: Comments): boolean {
  if (from + part.count > whole.count) return false;
  const { source, starts, ends } = whole;
  for (let i = 0, j = from; i < part.count; i++, j++) {
    if (!sameBytes(source, starts[j], ends[j], part.source, part.starts[i], part.ends[i])) {
      return false;
    }
  }
  return true;
}
