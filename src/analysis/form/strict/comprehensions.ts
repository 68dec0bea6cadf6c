/** The templates and the generators of comprehensions. */
import type * as Tree from "../../../tree/nodes.js";
import { atomIn, bare } from "../expressions.js";
import { checkPattern } from "./patterns.js";
import { checkAssociation } from "./records.js";
import type { CodeWalk } from "./walk.js";

const BINARY_TYPES: unknown[] = ["binary", "bytes", "bits", "bitstring"];

export function checkComprehension(walk: CodeWalk, node: Tree.Comprehension): void {
  const { found, isDefault } = walk;
  const { kind, templates } = node;
  walk.isDefault = false;
  if (templates.length === 0)
    found.unexpected(found.reader.firstTokenOf(node.qualifiers[0]) - 1, "the template is missing");
  if (kind === "bitstring" && (templates.length > 1 || templates[0]?.type === "UnaryOperation"))
    found.unexpected(
      found.after(templates[templates.length - 1]),
      "a binary has one plain template",
    );
  for (const template of templates) {
    if (kind === "map") checkAssociation(walk, template, true, undefined);
    else walk.expression(template, undefined);
  }
  for (const qualifier of node.qualifiers) {
    if (qualifier.type === "Generator") checkGenerator(walk, qualifier);
    else if (qualifier.type !== "ZipGenerator") checkFilter(walk, qualifier);
    else {
      for (const each of qualifier.generators) {
        if (each.type === "Generator") checkGenerator(walk, each);
        else {
          found.add("illegal_expr", found.placeOf(each), "&& joins only generators");
          walk.grammarOf(each);
        }
      }
    }
  }
  walk.isDefault = isDefault;
}

function checkFilter(walk: CodeWalk, filter: Tree.Expression): void {
  const node = bare(filter);
  if (node.type === "Match") {
    const message = "a match cannot be a filter; compare with ==, or bind with Pattern <- [Value]";
    walk.found.add("illegal_expr", node, message, { since: 29, rule: "compr_assign" });
  }
  walk.expression(node, undefined);
}

function checkGenerator(walk: CodeWalk, { operator, pattern, source }: Tree.Generator): void {
  const { found } = walk;
  const isOfBits = operator.endsWith("=");
  if (isOfBits && pattern.type !== "Bitstring")
    found.unexpected(found.after(pattern), "it needs a binary pattern; a comparison is =<");
  if (pattern.type !== "Association") checkPattern(walk, pattern, false);
  else {
    if (pattern.operator === "=>")
      found.unexpected(found.after(pattern.key), "a map generator takes :=");
    checkPattern(walk, pattern.key, false);
    checkPattern(walk, pattern.value, false);
  }
  const last = isOfBits && pattern.type === "Bitstring" ? pattern.segments.at(-1) : undefined;
  if (
    last &&
    !last.size &&
    last.specifiers?.some(({ name }) => BINARY_TYPES.includes(atomIn(name)))
  )
    found.add("bad_segment", last, "a binary segment in a generator needs a size");
  walk.expression(source, undefined);
}
