/** The uses of native records in other modules, each with the record that it reaches. */
import type { NativeRecord } from "../analysis/interface.js";
import { perProject } from "../analysis/program/project.js";
import type { RemoteRecordUse } from "../analysis/program/summary.js";

/** Only those into modules whose records are all known. A record with several definitions has the fields of all. */
export const remoteRecordUses = perProject((project) =>
  project.modules.flatMap((from) =>
    from.read("remoteRecords").flatMap((use): [RemoteRecordUse, NativeRecord | undefined][] => {
      const interfaces = project.interfacesOf(use.module);
      if (interfaces.length === 0 || interfaces.some(({ records }) => !records)) return [];
      const named = interfaces
        .flatMap(({ records = [] }) => records)
        .filter(({ name }) => name === use.name);
      const fields = named.flatMap((each) => each.fields);
      const isExported = use.module === from.name || named.some((each) => each.isExported);
      return [[use, named.length > 0 ? { name: use.name, fields, isExported } : undefined]];
    }),
  ),
);
