/** Which of a module's functions have a `-doc`, for xref's queries. */
import { isKind } from "../../syntax/terms/term.js";
import type { FunctionId } from "../ids.js";
import type { Module } from "../module/module.js";

/** The functions with a `-doc` that shows them, and those with one that hides them. */
export function documentedFunctionsOf({ forms }: Module): {
  shown: FunctionId[];
  hidden: FunctionId[];
} {
  const documented = { shown: [] as FunctionId[], hidden: [] as FunctionId[] };
  let pending: FunctionId[] | undefined;
  for (const { kind, name, id, values } of forms) {
    // A map only adds facts to a doc, unless it points to another function's.
    if (
      kind === "attribute" &&
      name === "doc" &&
      (!isKind(values[0], "map") || values[0].items.includes("equiv"))
    ) {
      const hides = values[0] === "false" || values[0] === "hidden";
      pending = hides ? documented.hidden : (pending ?? documented.shown);
    }
    if (kind === "function") pending?.push(id);
    if (kind === "function" || kind === "type" || kind === "callback") pending = undefined;
  }
  return documented;
}
