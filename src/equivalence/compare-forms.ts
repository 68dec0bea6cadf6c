import { AttributeKind, attributeKind } from "../syntax/attributes.js";
import { ParseFailure } from "../syntax/cursor.js";
import { parseForm } from "../syntax/parse-form.js";
import { hasOptionalParens, isModuleWithoutMacro } from "../syntax/preprocessor.js";
import { Token } from "../syntax/token.js";
import type { Tokens } from "../syntax/tokens.js";
import { type Form, Kind } from "../syntax/tree.js";
import { identicalTokens } from "./identical.js";
import { type Group, type NormalForm, normalise } from "./normal-form.js";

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
