/** The native records (OTP 29) that a module defines, and its uses of those of others. */
import { membersOf, nameOf } from "../../syntax/terms/term.js";
import type { NativeRecord } from "../interface.js";
import { SURE_NAMES } from "../module/knowledge.js";
import type { Module } from "../module/module.js";
import type { RemoteRecordUse } from "./summary.js";

/** In any branch. Nothing if there may be others. */
export function nativeRecordsOf(module: Module): NativeRecord[] | undefined {
  const mayBeUnread = module.possibleUses.inUnreadForms.has("record");
  if (mayBeUnread || !module.builds[0].knows(["everyRecord"])) return undefined;
  const exported = membersOf(module.values("export_record"));
  return module
    .ofKind("record")
    .filter(({ isNative }) => isNative)
    .map(({ name, fields }) => ({
      name,
      fields: fields.map((field) => field.name),
      isExported: exported.includes(name),
    }));
}

/** Those that the project's own build surely makes, by a module's name or through `-import_record`. */
export function remoteRecordUsesOf({ builds: [build] }: Module): RemoteRecordUse[] {
  const homes = new Map<string, string>();
  for (const { values } of build.attributes("import_record"))
    for (const name of membersOf(values[1])) homes.set(nameOf(name), nameOf(values[0]));
  const uses: RemoteRecordUse[] = [];
  for (const form of build.forms) {
    for (const use of form.records) {
      const { name, module = homes.get(name), fields } = use;
      if (!module || !build.knows(SURE_NAMES, form)) continue;
      uses.push({ ...form.source.locate(use), module, name });
      for (const field of fields)
        uses.push({ ...form.source.locate(field), module, name, field: field.name });
    }
  }
  return uses;
}
