/** The macros, records and fields that a file declares, and which of them a module uses. */
import { membersOf } from "../../syntax/terms/term.js";
import { FieldId, type MacroArity, type MacroId, macroId, RecordId } from "../ids.js";
import type { Location, Span } from "../locations.js";
import type { SourceFile } from "../preprocess/source-file.js";
import type { Module } from "./module.js";

export type DeclarationId = MacroId | RecordId | FieldId;

export interface Declaration<Id extends DeclarationId = DeclarationId> extends Location {
  id: Id;
  /** Its text with the comments above, if that can be deleted alone. */
  extent: Span | undefined;
  /** Whether the file that declares it uses it too. */
  isUsedAtHome: boolean;
}

/** Those of the module's own file. */
export function declarationsIn(module: Module): Declaration[] {
  const { file } = module;
  const used = usesIn(module, [file]);
  const declarations: Declaration[] = [];
  const add = (id: DeclarationId, location: Location, extent?: Span) =>
    declarations.push({ id, extent, isUsedAtHome: used.has(id), ...location });
  for (const form of file.forms)
    if (form.macro) add(macroId(form.macro.name, form.macro.arity), form.locate(), form.extent);
  for (const form of module.ofKind("record")) {
    const { source, name, fields } = form;
    if (source.file !== file) continue;
    const record = RecordId.of(name);
    add(record, source.locate(form), source.extent);
    for (const field of fields) add(FieldId.of(record, field.name), source.locate(field));
  }
  return declarations;
}

/**
 * What a module uses, in any branch, of the declarations in `files`. The macros that a header uses
 * of its own are left out: they are the same for every includer, and marked as used at home.
 */
export function usesIn(module: Module, files: readonly SourceFile[]): Set<DeclarationId> {
  const used = new Set<DeclarationId>();
  for (const user of module.files) {
    for (const file of files)
      if (user !== file || user === module.file) addMacroUses(user, file, used);
  }
  addRecordUses(module, files, used);
  return used;
}

function addMacroUses(user: SourceFile, { macros }: SourceFile, used: Set<DeclarationId>): void {
  const { macroUses, passesMacroNames } = user;
  const names = passesMacroNames || macros.size < macroUses.size ? macros.keys() : macroUses.keys();
  for (const name of names) {
    const arities = macroUses.get(name);
    if (arities === undefined && !passesMacroNames) continue;
    for (const { arity } of macros.get(name) ?? []) {
      const fits = arity === "none" || arities?.has("none") || arities?.has(arity);
      if (fits || passesMacroNames) used.add(macroId(name, arity));
    }
  }
}

function addRecordUses(
  module: Module,
  files: readonly SourceFile[],
  used: Set<DeclarationId>,
): void {
  const definitions = module.ofKind("record").filter(({ source }) => files.includes(source.file));
  if (definitions.length === 0) return;
  const defined = new Set(definitions.map(({ name }) => name));
  const named = new Map<string, Set<string>>();
  const usedOutside = new Set<string>();
  const takenWhole = new Set<string>();
  for (const form of module.forms) {
    for (const { name, module: home = module.name, fields, takesAll } of form.records) {
      if (home !== module.name || !defined.has(name)) continue;
      if (form.kind !== "record" || form.name !== name) usedOutside.add(name);
      if (takesAll) takenWhole.add(name);
      const fieldNames = named.get(name) ?? new Set();
      named.set(name, fieldNames);
      for (const field of fields) fieldNames.add(field.name);
    }
    for (const tag of form.tags) if (defined.has(tag)) takenWhole.add(tag);
  }
  const exported = membersOf(module.values("export_record"));
  const mayUse = (name: string) => module.mayUse(name) || exported.includes(name);
  for (const { name, fields } of definitions) {
    const record = RecordId.of(name);
    if (usedOutside.has(name) || mayUse(name)) used.add(record);
    const isWhole = takenWhole.has(name) || mayUse(name);
    const fieldNames = named.get(name);
    for (const field of fields) {
      if (isWhole || fieldNames?.has(field.name) || mayUse(field.name))
        used.add(FieldId.of(record, field.name));
    }
  }
}

/** An id as plain data, for a thread or the cache. */
export type PackedId =
  ["macro", string, MacroArity] | ["record", string] | ["field", string, string];

export function packId(id: DeclarationId): PackedId {
  if (id.kind === "macro") return [id.kind, id.name, id.arity];
  return id.kind === "record" ? [id.kind, id.name] : [id.kind, id.record.name, id.name];
}

export function unpackId(packed: PackedId): DeclarationId {
  if (packed[0] === "macro") return macroId(packed[1], packed[2]);
  const record = RecordId.of(packed[1]);
  return packed[0] === "record" ? record : FieldId.of(record, packed[2]);
}

export type PackedDeclaration = [
  id: PackedId,
  line: number,
  column: number,
  endLine: number,
  endColumn: number,
  isUsedAtHome: boolean,
  start?: number,
  end?: number,
];

export function packDeclaration(each: Declaration): PackedDeclaration {
  const { line, column, endLine, endColumn, isUsedAtHome, extent } = each;
  const packed: PackedDeclaration = [
    packId(each.id),
    line,
    column,
    endLine,
    endColumn,
    isUsedAtHome,
  ];
  if (extent) packed.push(extent.start, extent.end);
  return packed;
}

export function unpackDeclaration(packed: PackedDeclaration, path: string): Declaration {
  const [id, line, column, endLine, endColumn, isUsedAtHome, start, end] = packed;
  const extent = start === undefined || end === undefined ? undefined : { start, end };
  return { id: unpackId(id), extent, isUsedAtHome, path, line, column, endLine, endColumn };
}
