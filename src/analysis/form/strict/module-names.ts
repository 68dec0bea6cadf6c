/** What may name a module. */
import type { Expression } from "../../../tree/nodes.js";
import type { Place, Refusals } from "./refusals.js";

const LEGAL_NAME = /^[ \xa0\xad]*[!-~\xa1-\xac\xae-\xff][ -~\xa0-\xff]*$/;

export function checkModuleName(name: Expression, place: Place, found: Refusals): void {
  if (name.type !== "Atom") return;
  // This runs for every remote call, and an atom without quotes is always legal.
  const isQuoted = found.reader.text(found.reader.firstTokenOf(name))[0] === "'";
  if (isQuoted && !LEGAL_NAME.test(name.value))
    found.add("module_name", place, "the name of a module must be visible, and in Latin-1");
}
