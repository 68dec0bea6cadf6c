/** Where epp sees tokens and not a tree, so that a parenthesis or the end of a string counts. */
import { AttributeKind, attributeKind } from "./attributes.js";
import { type Attribute, type Call, type Form, Kind, type Node } from "./parse-tree.js";
import { Token } from "./token.js";
import type { Tokens } from "./tokens.js";

/**
 * Whether a macro may get the call's arguments: `?M(…)`, `?G()(…)` where `?G()` ends in a macro's
 * name, and in a definition `Parameter(…)`.
 */
export function mayCallMacro({ left }: Call, kinds: Uint8Array, isInDefinition: boolean): boolean {
  let callee: Node | null = left;
  while (callee !== null) {
    if (kinds[callee.last - 1] === Token.Question) return true;
    if (kinds[callee.last] === Token.Variable) return isInDefinition;
    // A field's name may be a macro with arguments.
    if (callee.kind === Kind.Field) return kinds[callee.last] === Token.CloseParen;
    if (callee.kind === Kind.Call) callee = callee.left;
    else if (callee.kind === Kind.Joined || callee.kind === Kind.Adjacent) {
      callee = callee.items[callee.items.length - 1];
    } else callee = callee.kind === Kind.Prefix ? callee.right : null;
  }
  return false;
}

/** Whether an attribute means the same with and without its parentheses, but for the case below. */
export function hasOptionalParens({ left, items }: Attribute, tokens: Tokens): boolean {
  // After `-?NAME` they may hold the macro's arguments.
  if (items.length === 0 || left.kind === Kind.Macro) return false;
  const kind = attributeKind(tokens);
  if (kind === AttributeKind.Define || kind === AttributeKind.Directive) return false;
  if (
    kind !== AttributeKind.Other &&
    kind !== AttributeKind.FunctionList &&
    kind !== AttributeKind.Record
  )
    return true;
  // A macro may stand for `(a, b)`, which cannot go between another pair.
  return items.length > 1 || tokens.kinds[items[0].first] !== Token.Question;
}

/** `-module m.` defines no `?MODULE`, and `-module(m).` does. That shows only if the file asks. */
export function isModuleWithoutMacro(form: Form, tokens: Tokens): boolean {
  return (
    form.kind === Kind.Attribute &&
    form.mark < 0 &&
    attributeKind(tokens) === AttributeKind.Module &&
    new TextDecoder().decode(tokens.source).includes("MODULE")
  );
}
