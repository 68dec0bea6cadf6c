/** What the rest of a project needs to know of a file. Plain data, for threads and for the cache. */
import { memoized } from "../common/memoized.js";
import { type Term, Tuple } from "../common/term.js";
import type { Position } from "../tree/nodes.js";
import { isSupposed, type Understood } from "./build-view.js";
import { GENERATED } from "./built-ins.js";
import { DYNAMIC, keysIn, membersOf } from "./form-facts.js";
import { arityOf, type Macro } from "./macros.js";
import type { Module } from "./module.js";
import type { SourceFile, SourceForm } from "./source-file.js";

export interface Place {
  path: string;
  line: number;
  column: number;
}

/** From and to an offset in a file's text. */
export type Span = [start: number, end: number];

/** What a module shows to others. Its source and its `.beam` tell the same. */
export interface Interface {
  /** Absent if they cannot be told. */
  exports?: string[];
  /** Each a name and an arity, either of which may be `_`, and a reason. */
  deprecated: [string, string, string][];
  /** Absent if they cannot be told. */
  callbacks?: string[];
}

/** A macro, a record or a record's field. */
export interface Declaration extends Place {
  /** `?NAME/none`, `?NAME/2`, `#record` or `#record.field`. */
  key: string;
  kind: "macro" | "record" | "field";
  name: string;
  /** A macro's arity, or the name of a field. */
  detail?: string;
  removal?: Span;
  /** Whether a header needs it for its other declarations. */
  isUsedInHeader?: boolean;
}

export interface ModuleFacts extends Interface {
  name: string;
  behaviours: string[];
  /** Each function's key, path, line and column, the path as an index into `paths`. */
  functions: [string, number, number, number][];
  /** What runs without a call that we can see, such as `on_load`. */
  roots: string[];
  callbackPlaces: (Place & { key: string })[];
  /** Its own, then those that it includes in any branch. */
  paths: string[];
  /** Each a module and a key. */
  targets: [string, string][];
  /** For each call: its function or -1, its target, its path, its line and column, and `CallFlag`s. */
  calls: number[];
  atoms: string[];
  /** The keys of the declarations that it uses, of those in the project's files. */
  uses: string[];
  /** Whether what it includes may be used in ways that we cannot see. */
  isBlind: boolean;
  exportsAll: boolean;
}

export const CALL_WIDTH = 6;

export enum CallFlag {
  Local = 1,
  /** It is made only in a build that may be meant for other libraries than those on disk. */
  Elsewhere = 2,
  /** A transform may replace it, or no build that can be compiled makes it. */
  Doubtful = 4,
}

export function placeIn({ file }: SourceForm, { line, column }: Position): Place {
  return { path: file.path, line, column };
}

/** A form with the comments directly above it. Nothing for one that a macro writes. */
export function removalOf({ file, commentsStart, position }: SourceForm): Span | undefined {
  return file.text[position.start] === "?" ? undefined : [commentsStart, position.end];
}

/** Records whose definitions need macros are among `readings`. */
export function declarationsIn(file: SourceFile, readings: readonly Understood[]): Declaration[] {
  const declarations: Declaration[] = [];
  for (const form of file.forms) {
    if (form.macro === undefined) continue;
    const { name } = form.macro;
    const detail = String(arityOf(form.macro));
    declarations.push({
      key: macroKey(form.macro),
      kind: "macro",
      name,
      detail,
      ...placeIn(form, form.position),
      removal: removalOf(form),
    });
  }
  for (const { form, facts } of readings) {
    const { kind, name, fields, position } = facts;
    if (kind !== "record" || form.file !== file) continue;
    declarations.push({
      key: `#${name}`,
      kind,
      name,
      ...placeIn(form, position),
      removal: removalOf(form),
    });
    for (const field of fields) {
      declarations.push({
        key: `#${name}.${field.name}`,
        kind: "field",
        name,
        detail: field.name,
        ...placeIn(form, field.position),
      });
    }
  }
  return declarations;
}

function macroKey(macro: Macro): string {
  return `?${macro.name}/${arityOf(macro)}`;
}

/** The keys of the declarations in `files` that a module uses, in any branch. */
export function usesIn(module: Module, files: readonly SourceFile[]): Set<string> {
  return new Set([...macroUses(module, files), ...recordUses(module, new Set(files))]);
}

function* macroUses(module: Module, files: readonly SourceFile[]): Generator<string> {
  for (const user of module.files) {
    for (const { macros } of files) {
      for (const name of (user.passesMacroNames ? macros : user.macroUses).keys()) {
        for (const macro of macros.get(name) ?? []) {
          const arities = user.macroUses.get(name);
          const fits = !macro.parameters || arities?.has("none") || arities?.has(arityOf(macro));
          if (fits || user.passesMacroNames) yield macroKey(macro);
        }
      }
    }
  }
}

function* recordUses(module: Module, files: ReadonlySet<SourceFile>): Generator<string> {
  const records = module.forms.filter(
    ({ form, facts }) => facts.kind === "record" && files.has(form.file),
  );
  if (records.length === 0) return;
  const named = new Set<string>();
  const fieldsUsed = new Set<string>();
  const takenWhole = new Set<string>();
  const vague = new Set(module.mentions);
  for (const reading of module.forms) {
    const { kind, name: own, records, tags } = reading.facts;
    for (const { name, fields, takesAll } of records) {
      if (kind !== "record" || own !== name) named.add(name);
      if (takesAll) takenWhole.add(name);
      for (const field of fields) fieldsUsed.add(`#${name}.${field.name}`);
    }
    for (const tag of tags) takenWhole.add(tag);
    for (const name of module.otherNames(reading)) vague.add(name);
  }
  for (const name of membersOf(module.values("export_record"))) vague.add(String(name));
  for (const {
    facts: { name, fields },
  } of records) {
    if (named.has(name) || vague.has(name)) yield `#${name}`;
    for (const field of fields) {
      const key = `#${name}.${field.name}`;
      if (fieldsUsed.has(key) || takenWhole.has(name) || vague.has(field.name) || vague.has(name))
        yield key;
    }
  }
}

export function readDeprecated(values: readonly Term[]): Interface["deprecated"] {
  return membersOf([...values]).flatMap((term): Interface["deprecated"] => {
    if (!(term instanceof Tuple)) return term === "module" ? [["_", "_", ""]] : [];
    const [name, arity, note = ""] = term.items;
    const reason = Array.isArray(note)
      ? note.map((code) => String.fromCodePoint(Number(code) || 32)).join("")
      : String(note);
    return [[String(name), String(arity), reason.includes(" ") ? reason : ""]];
  });
}

export function moduleFacts(module: Module, uses: string[]): ModuleFacts {
  const { forms, builds } = module;
  const paths = [...module.files].map(({ path }) => path);
  const functions = new Map<string, ModuleFacts["functions"][number]>();
  const callbackPlaces = new Map<string, Place & { key: string }>();
  const atoms = new Set(module.mentions);
  for (const { form, facts } of forms) {
    const { kind, key, position } = facts;
    if (kind === "function" && !functions.has(key)) {
      functions.set(key, [key, paths.indexOf(form.file.path), position.line, position.column]);
    } else if (kind === "callback") callbackPlaces.set(key, { key, ...placeIn(form, position) });
    if (kind === "function" || kind === "record") for (const atom of facts.atoms) atoms.add(atom);
  }
  const exports = new Set(keysIn(module.values("export")));
  for (const build of builds) for (const key of build.exports) exports.add(key);
  const exportsAll = module.openness === "it has export_all";
  const hasOldCallbacks = functions.has("behaviour_info/1");
  const isBlind = module.blindness !== undefined;
  const implicit = GENERATED.slice(0, callbackPlaces.size > 0 ? 3 : 2);
  return {
    name: module.name,
    exports: builds[0].blindness
      ? undefined
      : [...exports, ...(exportsAll ? functions.keys() : []), ...implicit],
    deprecated: readDeprecated(module.values("deprecated")),
    callbacks:
      hasOldCallbacks || module.mentions.has("callback") || builds[0].blindness
        ? undefined
        : [...callbackPlaces.keys()],
    behaviours: [...module.values("behaviour"), ...module.values("behavior")].map(String),
    functions: [...functions.values()],
    roots: keysIn([module.values("on_load"), module.values("nifs")]),
    callbackPlaces: [...callbackPlaces.values()],
    paths,
    ...callsOf(module, [...functions.keys()], paths),
    atoms: [...atoms],
    uses,
    isBlind,
    exportsAll,
  };
}

function callsOf(
  module: Module,
  functions: string[],
  paths: string[],
): Pick<ModuleFacts, "targets" | "calls"> {
  const targets: ModuleFacts["targets"] = [];
  const targetIndexes = memoized((_module: string) => new Map<string, number>());
  const functionIndexes = new Map(functions.map((key, index) => [key, index]));
  const calls: number[] = [];
  const viewOf = new Map<Understood, Module["builds"][number]>();
  for (const view of module.builds.toReversed())
    for (const form of view.forms) viewOf.set(form, view);
  const seen = new Set<string>();
  for (const reading of module.forms) {
    const { form, facts } = reading;
    if (facts.calls.length === 0) continue;
    const view = viewOf.get(reading);
    const caller = facts.kind === "function" ? (functionIndexes.get(facts.key) as number) : -1;
    const path = paths.indexOf(form.file.path);
    const isDoubtful = !view?.isSure || isSupposed(reading);
    const flags =
      (view === module.builds[0] ? 0 : CallFlag.Elsewhere) | (isDoubtful ? CallFlag.Doubtful : 0);
    for (const call of facts.calls) {
      const home = (view ?? module.builds[0]).moduleOf(call, module.name) ?? module.name;
      const { key } = call;
      const indexes = targetIndexes(home);
      let target = indexes.get(key);
      if (target === undefined) {
        target = targets.push([home, key]) - 1;
        indexes.set(key, target);
      }
      const { line, column, start } = call.position;
      // The readings of one form have most calls in common, and a macro may repeat an argument.
      if (form.words && seen.size === seen.add(`${path} ${start} ${target}`).size) continue;
      const isLocal = call.module === undefined && home === module.name;
      const isReplaced =
        home === "lager" || home === DYNAMIC || call.name === DYNAMIC || call.arity < 0;
      const own = (isLocal ? CallFlag.Local : 0) | (isReplaced ? CallFlag.Doubtful : 0);
      calls.push(caller, target, path, line, column, flags | own);
    }
  }
  return { targets, calls };
}
