/** A `.beam` as a tree: its abstract code, and the attributes that the compiler moved to other chunks. */

import { properties, type Term } from "../../syntax/terms/term.js";
import { atom, list, open } from "../../tree/abstract/abstract.js";
import { form } from "../../tree/abstract/abstract-form.js";
import { Documentation } from "../../tree/abstract/documentation.js";
import type { File, Form } from "../../tree/nodes.js";
import { abstractCode, type Chunks, termIn } from "./beam-file.js";

/** The compiler of OTP 27, from which on `maybe_expr` needs no attribute. */
const COMPILER_WITH_MAYBE = [8, 5];

export function treeOfModule(chunks: Chunks): File {
  const terms = list(abstractCode(chunks));
  const documentation = new Documentation(termIn(chunks, "Docs"), terms);
  const forms: Form[] = [];
  for (const term of terms) {
    const node = form(term);
    if (node === undefined) continue;
    const previous = forms.at(-1);
    const hasSpecAbove =
      node.type === "FunctionDeclaration" &&
      previous?.type === "Specification" &&
      previous.keyword === "spec";
    forms.splice(forms.length - (hasSpecAbove ? 1 : 0), 0, ...documentation.above(term));
    forms.push(node);
    if (isModuleAttribute(term))
      forms.push(...featureAttributes(chunks), ...documentation.ofModule());
  }
  return { type: "File", forms };
}

function isModuleAttribute(term: Term): boolean {
  const [shape, name] = open(term);
  return shape === "attribute/2" && name === "module";
}

/** One for each feature that was enabled, unless the module's compiler enables it anyway. */
function featureAttributes(chunks: Chunks): Form[] {
  const enabled = list(properties(termIn(chunks, "Meta")).get("enabled_features") ?? []);
  return enabled
    .filter((feature) => feature !== "maybe_expr" || !hasMaybeByDefault(chunks))
    .map((feature) => ({
      type: "Attribute",
      name: atom("feature"),
      arguments: [atom(feature), atom("enable")],
    }));
}

function hasMaybeByDefault(chunks: Chunks): boolean {
  const version = properties(termIn(chunks, "CInf")).get("version");
  if (!Array.isArray(version)) return false;
  const [major, minor] = String.fromCharCode(...version.slice(0, 20).map(Number))
    .split(".")
    .map(Number);
  return (major - COMPILER_WITH_MAYBE[0] || minor - COMPILER_WITH_MAYBE[1]) >= 0;
}
