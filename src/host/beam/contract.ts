/** The types and the callbacks of a compiled module. Only its debug information has them. */

import { BEHAVIOUR_INFO } from "../../analysis/built-ins.js";
import { functionIdsIn } from "../../analysis/ids.js";
import type { Contract } from "../../analysis/interface.js";
import { requiredByBehaviourInfo } from "../../analysis/program/behaviours.js";
import { isTuple, tagged } from "../../syntax/terms/term.js";
import { list } from "../../tree/abstract/abstract.js";
import { form } from "../../tree/abstract/abstract-form.js";
import { abstractCode, readChunks } from "./beam-file.js";

/** Throws a `BadInput`, also for a module without debug information. */
export function readContract(bytes: Uint8Array): Contract {
  const forms = list(abstractCode(readChunks(bytes)));
  const valuesOf = (attribute: string) =>
    forms.flatMap((each) => {
      const [, name, value] = tagged(each, "attribute") ?? [];
      return name === attribute ? [value] : [];
    });
  const types = new Set(functionIdsIn(valuesOf("export_type")));
  const info = forms.find((each) => {
    const [, name, arity] = tagged(each, "function") ?? [];
    return name === BEHAVIOUR_INFO.name && arity === BEHAVIOUR_INFO.arity;
  });
  const definition = info && form(info);
  if (definition) return { types, requiredCallbacks: requiredByBehaviourInfo(definition) };
  const optional = functionIdsIn(valuesOf("optional_callbacks"));
  const callbacks = functionIdsIn(
    valuesOf("callback").flatMap((value) => (isTuple(value) ? value.items.slice(0, 1) : [])),
  );
  return { types, requiredCallbacks: callbacks.filter((id) => !optional.includes(id)) };
}
