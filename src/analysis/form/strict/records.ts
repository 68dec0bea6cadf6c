/** What is written with a `#`: records and maps. */
import { Token } from "../../../syntax/token.js";
import type * as Tree from "../../../tree/nodes.js";
import type { Expression, Node } from "../../../tree/nodes.js";
import { recordNameOf } from "../expressions.js";
import { notInGuard } from "./guards.js";
import type { Refusals } from "./refusals.js";
import { type CodeWalk, type Limit, spellingOf } from "./walk.js";

export function checkMap(
  walk: CodeWalk,
  { base, associations }: Tree.MapExpression,
  limit: Limit,
): void {
  if (base) checkBase(walk, base, base.type === "Map", limit);
  for (const each of associations) checkAssociation(walk, each, !base, limit);
}

export function checkAssociation(walk: CodeWalk, node: Node, isNew: boolean, limit: Limit): void {
  const { found } = walk;
  if (node.type !== "Association") {
    found.unexpected(found.after(node), "a key needs => or := and a value");
    return;
  }
  if (isNew && node.operator === ":=")
    found.add("illegal_expr", found.placeOf(node), "a new map takes =>, and not :=");
  walk.expression(node.key, limit);
  walk.expression(node.value, limit);
}

/** What stands before a `#`. `isAlike` says that it is of the same kind, map or record. */
function checkBase(walk: CodeWalk, node: Expression, isAlike: boolean, limit: Limit): void {
  const { type } = node;
  const needsParentheses =
    type === "Call" || type === "Map" || type === "Record" || type === "RecordAccess";
  if (needsParentheses && !isAlike)
    walk.found.unexpected(walk.found.after(node), "what is before it needs parentheses");
  walk.expression(node, limit);
}

/** After a `#`, our parser takes keywords and variables for any name. */
function checkPlainAtom(found: Refusals, node: Node, hint: string): void {
  const { reader } = found;
  const kind = reader.tokens.kinds[reader.firstTokenOf(node)];
  if (kind !== Token.Atom && kind !== Token.Maybe && kind !== Token.Else)
    found.unexpected(node, hint);
}

export function checkAccess(walk: CodeWalk, node: Tree.RecordAccess, limit: Limit): void {
  const { base, module, name, field } = node;
  const { found } = walk;
  if (module) checkPlainAtom(found, module, "a module is named by an atom");
  checkPlainAtom(found, field, "a field is named by an atom");
  if (base) checkBase(walk, base, base.type === "Record" || base.type === "RecordAccess", limit);
  else if (module) found.unexpected(found.after(name), "a native record has no indexes");
  else if (name.type !== "Atom")
    found.unexpected(found.after(name), "an atom must name the record");
  else
    walk.found.add("illegal_expr", node, "a native record has no indexes", {
      isNative: name.value,
    });
}

export function checkRecord(walk: CodeWalk, node: Tree.RecordExpression, limit: Limit): void {
  const { base, module } = node;
  const name = recordNameOf(node.name);
  if (base && limit) {
    notInGuard(walk, node, limit);
    return;
  }
  if (base) checkBase(walk, base, base.type === "Record" || base.type === "RecordAccess", limit);
  else if (name === undefined && !module)
    walk.found.add("illegal_expr", node, "a new record needs a name");
  else if (limit && name !== undefined) {
    const message = `${limit} cannot build a native record`;
    walk.found.add("illegal_guard_expr", node, message, module ? undefined : { isNative: name });
  }
  checkFieldNames(walk, node, false);
  for (const field of node.fields)
    if (field.type === "RecordField") walk.expression(field.value, limit);
}

const NO_WILDCARD = "a native record takes no _ for its other fields";

/** Checks the names of the fields, and not their values. */
export function checkFieldNames(
  { found }: CodeWalk,
  node: Tree.RecordExpression,
  isPattern: boolean,
): void {
  const { base, module, fields } = node;
  if (module) checkPlainAtom(found, module, "a module is named by an atom");
  const record = module ? undefined : recordNameOf(node.name);
  const kind = isPattern ? "illegal_pattern" : "illegal_expr";
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at];
    if (field.type !== "RecordField") {
      const isName = field.type === "Atom" || field.type === "Variable";
      found.unexpected(isName ? found.after(field) : field, "a field needs = and a value");
      return;
    }
    // In an update, erl_lint looks only at the fields of the module's own records.
    if (base && record === undefined) continue;
    const place = field.name;
    const name = spellingOf(place);
    const isAtom = place.type !== "Variable";
    let earlier = at - 1;
    while (earlier >= 0 && !isFieldNamed(fields[earlier], place.type, name)) earlier--;
    if (isAtom && earlier < 0) continue;
    const proviso = base && record !== undefined ? { record } : undefined;
    if (!isAtom && name !== "_")
      found.add(kind, place, `a field is named by an atom, and ${name} is a variable`, proviso);
    else if (earlier >= 0)
      found.add("redefinition", place, `field ${name} is given twice`, proviso);
    else if (base) found.add(kind, place, "an update takes no _ for the other fields", proviso);
    else if (record === undefined) found.add(kind, place, NO_WILDCARD);
    else {
      found.add(kind, place, NO_WILDCARD, { isNative: record });
      const mostFields = fields.length - 1;
      if (isPattern)
        found.add(kind, place, `#${record} has no field left for _`, { record, mostFields });
    }
  }
}

function isFieldNamed(field: Node, type: Node["type"], name: string): boolean {
  return (
    field.type === "RecordField" && field.name.type === type && spellingOf(field.name) === name
  );
}
