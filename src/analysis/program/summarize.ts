/** Boils a module down to its summary. */
import { addTo, firstOfEach } from "../../common/collections.js";
import { nameOf } from "../../syntax/terms/term.js";
import { BEHAVIOUR_INFO, MODULE_INFO } from "../built-ins.js";
import type { ExpandedForm } from "../form/form-facts.js";
import { type FunctionId, functionIdsIn, isDynamic } from "../ids.js";
import { readDeprecated } from "../interface.js";
import type { Build } from "../module/build.js";
import { packId, usesIn } from "../module/declarations.js";
import { OF_WHOLE_MODULES, SURE_NAMES } from "../module/knowledge.js";
import { type Module, moduleNameOf } from "../module/module.js";
import { requiredCallbacksOf } from "./behaviours.js";
import { documentedFunctionsOf } from "./function-marks.js";
import { impliedCallsOf } from "./implied-calls.js";
import { nativeRecordsOf, remoteRecordUsesOf } from "./native-records.js";
import { packNumbers } from "./packed-numbers.js";
import { ATOM_SEPARATOR, CallFlag, type PackedSummary, TARGET_WIDTH } from "./summary.js";

/** Numbers its items in the order in which it meets them. */
class Numbering<Item> {
  private readonly numbers = new Map<Item, number>();

  readonly of = (item: Item): number => {
    let number = this.numbers.get(item);
    if (number === undefined) {
      number = this.numbers.size;
      this.numbers.set(item, number);
    }
    return number;
  };

  get items(): Item[] {
    return [...this.numbers.keys()];
  }
}

/** The functions that a module calls, as the rows of its summary. */
class Targets {
  readonly rows: number[] = [];
  readonly modules = new Numbering<string>();
  /** By module, then by function. */
  private readonly numbers: Map<number, number>[] = [];

  numberOf(home: string, id: number, isRemote: boolean): number {
    const module = this.modules.of(home);
    this.numbers[module] ??= new Map();
    let number = this.numbers[module].get(id);
    if (number === undefined) {
      number = this.rows.length / TARGET_WIDTH;
      this.numbers[module].set(id, number);
      this.rows.push(module, id, 0);
    }
    if (isRemote) this.rows[number * TARGET_WIDTH + 2] = 1;
    return number;
  }
}

export function summarize(module: Module): PackedSummary {
  const { file, files, host } = module;
  const ids = new Numbering<FunctionId>();
  const targets = new Targets();
  const functionRows = (list?: readonly FunctionId[]) => list && packNumbers(list.map(ids.of));
  const definitionRows = (forms: Iterable<ExpandedForm>) => {
    const rows: number[] = [];
    for (const { id, source, position } of forms)
      rows.push(ids.of(id), files.indexOf(source.file), position.line, position.column);
    return packNumbers(rows);
  };
  const callbacks = new Map(module.ofKind("callback").map((form) => [form.id, form]));
  const headers = files.filter((each) => each !== file && host.isOwn(each));
  const exports = exportsOf(module);
  const documented = documentedFunctionsOf(module);
  const numbered = {
    definitions: definitionRows(Array.from(module.functions.values(), ([first]) => first)),
    callbackDefinitions: definitionRows(callbacks.values()),
    exports: functionRows(exports) ?? "",
    types: functionRows(exportedTypesOf(module)),
    requiredCallbacks: functionRows(requiredCallbacksOf(module)),
    remoteTypes: packNumbers(remoteTypeRows(module, ids, targets.modules)),
    behaviourUses: behaviourUsesOf(module, exports, ids),
    callbacks: functionRows(hasPlainCallbacks(module) ? [...callbacks.keys()] : undefined),
    roots: functionRows(functionIdsIn([module.values("on_load"), module.values("nifs")])) ?? "",
    onLoad: functionRows(functionIdsIn(module.values("on_load"))) ?? "",
    shownInDocs: functionRows(documented.shown) ?? "",
    hiddenInDocs: functionRows(documented.hidden) ?? "",
    calls: packNumbers([
      ...callRows(module, ids, targets),
      ...impliedCallRows(module, ids, targets),
    ]),
    targets: packNumbers(targets.rows),
  };
  return {
    name: module.name,
    lacks: [...new Set(module.gaps.flatMap(({ lacks }) => lacks))].filter((each) =>
      OF_WHOLE_MODULES.includes(each),
    ),
    behaviours: [...module.values("behaviour"), ...module.values("behavior")].map(nameOf),
    deprecated: readDeprecated(module.values("deprecated")),
    unsafe: readDeprecated(module.values("unsafe")),
    paths: files.map(({ path }) => path),
    names: ids.items.map(({ name }) => name),
    arities: packNumbers(ids.items.map(({ arity }) => arity + 1)),
    modules: targets.modules.items,
    ...numbered,
    mayExportMore: mayExportMore(module),
    records: nativeRecordsOf(module),
    remoteRecords: remoteRecordUsesOf(module),
    atoms: [...atomsOf(module)].join(ATOM_SEPARATOR),
    uses: Array.from(usesIn(module, headers), packId),
  };
}

/** For a file that cannot be read. */
export function unknownSummary(path: string): PackedSummary {
  return {
    name: moduleNameOf(path),
    lacks: ["everyUse"],
    behaviours: [],
    deprecated: [],
    unsafe: [],
    paths: [path],
    names: [],
    arities: "",
    modules: [],
    exports: "",
    mayExportMore: true,
    remoteRecords: [],
    roots: "",
    onLoad: "",
    shownInDocs: "",
    hiddenInDocs: "",
    definitions: "",
    callbackDefinitions: "",
    targets: "",
    calls: "",
    remoteTypes: "",
    behaviourUses: [],
    atoms: "",
    uses: [],
  };
}

/** Those of one build, or else of any. */
function exportsOf(module: Module, build?: Build): FunctionId[] {
  const forms = build ?? module;
  return [
    ...functionIdsIn(forms.values("export")),
    ...(build ? [build] : module.builds).flatMap(({ implicitExports }) => implicitExports),
    ...(module.knows(["everyExport"]) ? [] : forms.functions.keys()),
    ...MODULE_INFO,
    ...(forms.ofKind("callback").length > 0 ? [BEHAVIOUR_INFO] : []),
  ];
}

/** Those of any build. Nothing if there may be others. */
function exportedTypesOf(module: Module): FunctionId[] | undefined {
  const isKnown =
    module.builds[0].knows(["everyType"]) && !module.possibleUses.inUnreadForms.has("export_type");
  return isKnown ? functionIdsIn(module.values("export_type")) : undefined;
}

function remoteTypeRows(
  module: Module,
  ids: Numbering<FunctionId>,
  modules: Numbering<string>,
): number[] {
  const rows: number[] = [];
  const seen = new Set<ExpandedForm>();
  for (const build of module.builds) {
    for (const form of build.forms) {
      if (form.remoteTypes.length === 0 || seen.has(form)) continue;
      const { file } = form.source;
      const isOwn = file === module.file || module.host.isOwn(file);
      if (!isOwn || !build.knows(SURE_NAMES, form)) continue;
      seen.add(form);
      const [path, isInOtherBranch] = [module.files.indexOf(file), build !== module.builds[0]];
      for (const { module: home, id, position } of form.remoteTypes) {
        if (home === module.name || isDynamic(home, id)) continue;
        const { line, column } = position;
        rows.push(modules.of(home), ids.of(id), path, line, column, Number(isInOtherBranch));
      }
    }
  }
  return rows;
}

/** `exports` are those of any build. Of the builds that export the same, the first stands for all. */
function behaviourUsesOf(
  module: Module,
  exports: readonly FunctionId[],
  ids: Numbering<FunctionId>,
): PackedSummary["behaviourUses"] {
  const uses = module.builds.flatMap((build) => {
    const attributes = [...build.attributes("behaviour"), ...build.attributes("behavior")].filter(
      (form) => build.knows([...SURE_NAMES, "everyCallback"], form),
    );
    if (attributes.length === 0) return [];
    if (build.failed.length > 0 && !module.knows(["everyExport"])) return [];
    const own = new Set(exportsOf(module, build));
    const unexported = packNumbers(exports.filter((id) => !own.has(id)).map(ids.of));
    return attributes.map(({ values, source, position }) => ({
      behaviour: nameOf(values[0]),
      when: build.when,
      place: packNumbers([module.files.indexOf(source.file), position.line, position.column]),
      unexported,
    }));
  });
  return firstOfEach(uses, ({ when: _, ...use }) => JSON.stringify(use));
}

/** Under `export_all`, so is a function that could not be read. */
function mayExportMore(module: Module): boolean {
  const hasUnread = module.builds.some(({ failed }) => failed.length > 0);
  return (
    !module.builds[0].knows(["everyFunction"]) || (hasUnread && !module.knows(["everyExport"]))
  );
}

/** Whether its `-callback` attributes tell all of its callbacks. */
function hasPlainCallbacks(module: Module): boolean {
  return (
    module.builds[0].knows(["everyFunction"]) &&
    !module.functions.has(BEHAVIOUR_INFO) &&
    !module.possibleUses.inUnreadForms.has("callback")
  );
}

function atomsOf(module: Module): Set<string> {
  const atoms = new Set(module.possibleUses.inUnreadForms);
  for (const form of module.forms) {
    if (form.kind === "function" || form.kind === "record")
      for (const atom of form.atoms) atoms.add(atom);
  }
  return atoms;
}

function callRows(module: Module, ids: Numbering<FunctionId>, targets: Targets): number[] {
  const [ownBuild] = module.builds;
  const firstBuilds = new Map<ExpandedForm, Build>();
  for (const build of module.builds.toReversed())
    for (const form of build.forms) if (form.calls.length > 0) firstBuilds.set(form, build);
  const rows: number[] = [];
  // The expansions of one form have most calls in common, and a macro may repeat an argument.
  const seen = module.files.map(() => new Map<number, number[]>());
  for (const form of module.forms) {
    if (form.calls.length === 0) continue;
    const build = firstBuilds.get(form);
    const caller = form.kind === "function" ? ids.of(form.id) + 1 : 0;
    const path = module.files.indexOf(form.source.file);
    const isSure = build?.knows(SURE_NAMES, form);
    const flags =
      (build === ownBuild ? 0 : CallFlag.InOtherBranch) | (isSure ? 0 : CallFlag.Doubtful);
    for (const call of form.calls) {
      const home = (build ?? ownBuild).moduleOf(call, module.name) ?? module.name;
      const isLocal = call.module === undefined && home === module.name;
      const target = targets.numberOf(home, ids.of(call.id), !isLocal);
      const { line, column, start } = call.position;
      if (form.source.plain === undefined) {
        if (seen[path].get(start)?.includes(target)) continue;
        addTo(seen[path], start, target);
      }
      const isReplaced =
        (build ?? ownBuild).replacedModules.includes(home) || isDynamic(home, call.id);
      const own =
        (isLocal ? CallFlag.Local : 0) |
        (isReplaced ? CallFlag.Doubtful : 0) |
        (call.isBeyondXref ? CallFlag.BeyondXref : 0);
      rows.push(caller, target, path, line, column, flags | own);
    }
  }
  return rows;
}

/** Their targets are not marked as remote, so that no rule follows them. */
function impliedCallRows(module: Module, ids: Numbering<FunctionId>, targets: Targets): number[] {
  return impliedCallsOf(module).flatMap(([form, calls]) =>
    calls.flatMap((call) => {
      const home = module.builds[0].moduleOf(call, module.name) ?? module.name;
      const isLocal = call.module === undefined && home === module.name;
      const flags =
        CallFlag.Implied |
        (isLocal ? CallFlag.Local : 0) |
        (call.isBeyondXref ? CallFlag.BeyondXref : 0);
      const { line, column } = call.position;
      const path = module.files.indexOf(form.source.file);
      return [
        ids.of(form.id) + 1,
        targets.numberOf(home, ids.of(call.id), false),
        path,
        line,
        column,
        flags,
      ];
    }),
  );
}
