/** The attributes to which a release after OTP 25 has given a meaning. */
import {
  isKind,
  isTuple,
  membersOf,
  properties,
  type Term,
  tagged,
} from "../../syntax/terms/term.js";
import { functionId } from "../ids.js";
import type { ExpandedForm } from "../preprocess/source-file.js";
import { isSupposed } from "./build-gaps.js";
import type { Module } from "./module.js";

interface Meaning {
  since: number;
  takes(form: ExpandedForm, module: Module): boolean;
}

/** The attributes that were free for any use in OTP 25. */
const MEANINGS: Record<string, Meaning> = {
  doc: { since: 27, takes: isDoc },
  moduledoc: { since: 27, takes: isDoc },
  // One that defines a type is no attribute to us.
  nominal: { since: 28, takes: () => false },
  unsafe: {
    since: 29,
    takes: ({ values }, module) => membersOf(values[0]).every((each) => marksUnsafe(each, module)),
  },
  export_record: {
    since: 29,
    takes: ({ values: [names] }, module) =>
      Array.isArray(names) &&
      names.every((name) =>
        module.ofKind("record").some((each) => each.isNative && each.name === name),
      ),
  },
  import_record: { since: 29, takes: ({ values }) => values.length === 2 },
  native_record: { since: 29, takes: () => false },
};

/** Those of any branch that `release` refuses. */
export function misusedAttributes(
  module: Module,
  release: number,
): { form: ExpandedForm; message: string }[] {
  const withBadValues = Object.entries(MEANINGS).flatMap(([name, { since, takes }]) =>
    (since <= release ? module.attributes(name) : [])
      .filter((form) => !takes(form, module) && !isSupposed(form))
      .map((form) => ({
        form,
        message: `from OTP ${since} on, -${name} is the compiler's, and cannot have this value`,
      })),
  );
  const seconds = [...(release >= MEANINGS.doc.since ? secondDocsIn(module) : [])].map((form) => ({
    form,
    message: `from OTP 27 on, the compiler refuses a second -${form.name} for the same thing`,
  }));
  return [...withBadValues, ...seconds];
}

const FLAGS: Term[] = ["true", "false", "hidden"];

function isText(value: Term | undefined): boolean {
  return isKind(value, "string") || isKind(value, "bits");
}

/** What cannot be read as a term may be a sigil, or a map with a call in it. */
function isDoc({ values: [value] }: ExpandedForm): boolean {
  if (isKind(value, "map"))
    return ["since", "deprecated"].every(
      (key) => typeof (properties(value).get(key) ?? []) === "object",
    );
  return (
    isText(value) ||
    FLAGS.includes(value) ||
    isKind(value, "code") ||
    isText(tagged(value, "file")?.[0])
  );
}

function marksUnsafe(entry: Term, { functions, name: own, host }: Module): boolean {
  if (!isTuple(entry)) return entry === "module";
  const [name, arity, note = "possibly"] = entry.items;
  if (typeof name !== "string" || (note !== "possibly" && !isKind(note, "string"))) return false;
  // The runtime defines functions for OTP's own modules.
  return (
    arity === "_" ||
    (typeof arity === "number" &&
      (functions.has(functionId(name, arity)) || !!host.otp?.homeOf(own)))
  );
}

/** A `-doc` waits for the next function, type or callback. */
function secondDocsIn(module: Module): Set<ExpandedForm> {
  const seconds = new Set<ExpandedForm>();
  if (module.attributes("doc").length < 2 && module.attributes("moduledoc").length < 2)
    return seconds;
  // A form that cannot be expanded may be what the first is for.
  for (const { forms } of module.builds.filter(({ failed }) => failed.length === 0)) {
    const waiting = new Set<string>();
    for (const form of forms) {
      const { kind, name, values } = form;
      if (kind === "function" || kind === "type" || kind === "callback") waiting.delete("doc");
      if (kind !== "attribute" || (name !== "doc" && name !== "moduledoc")) continue;
      if (!isText(values[0]) && values[0] !== "false" && values[0] !== "hidden") continue;
      if (waiting.has(name)) seconds.add(form);
      waiting.add(name);
    }
  }
  return seconds;
}
