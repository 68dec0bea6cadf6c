/** Boils a module down to its summary. */
import { addTo, firstOfEach } from "../../common/collections.js";
import { nameOf } from "../../syntax/terms/term.js";
import { BEHAVIOUR_INFO, MODULE_INFO } from "../built-ins.js";
import type { Call } from "../form/uses.js";
import {
  DYNAMIC_ARITY,
  type FunctionId,
  functionId,
  functionIdsIn,
  isDynamic,
  RemoteId,
} from "../ids.js";
import { readDeprecated } from "../interface.js";
import type { Build } from "../module/build.js";
import { usesIn } from "../module/declarations.js";
import { OF_WHOLE_MODULES, SURE_NAMES } from "../module/knowledge.js";
import { type Module, perModule } from "../module/module.js";
import { type ExpandedForm, moduleNameOf } from "../preprocess/source-file.js";
import { requiredCallbacksOf } from "./behaviours.js";
import { guardsOf } from "./call-guards.js";
import { documentedFunctionsOf } from "./function-marks.js";
import { impliedCallsOf } from "./implied-calls.js";
import { nativeRecordsOf, remoteRecordUsesOf } from "./native-records.js";
import {
  type BehaviourUse,
  CallFlag,
  type CallRow,
  type Definition,
  EMPTY_SUMMARY,
  type RemoteTypeUse,
  type Summary,
} from "./summary.js";

/** `isForGraph` adds the local and the implied calls. */
export function summarize(module: Module, isForGraph: boolean): Summary {
  const { file, files, ownFiles } = module;
  const callbacks = new Map(module.ofKind("callback").map((form) => [form.id, form]));
  const exports = exportsOf(module);
  const documented = documentedFunctionsOf(module);
  const calls = callsOf(module, isForGraph);
  const remoteTargets = new Set<RemoteId>();
  for (const { callee, flags } of calls) if (!(flags & CallFlag.Local)) remoteTargets.add(callee);
  return {
    name: module.name,
    paths: files.map(({ path }) => path),
    lacks: [...new Set(module.gaps.flatMap(({ lacks }) => lacks))].filter((each) =>
      OF_WHOLE_MODULES.includes(each),
    ),
    behaviours: module.behaviours.flatMap(({ values }) => values.slice(0, 1)).map(nameOf),
    behaviourUses: behaviourUsesOf(module, exports),
    deprecated: readDeprecated(module.values("deprecated")),
    unsafe: readDeprecated(module.values("unsafe")),
    exports,
    mayExportMore: mayExportMore(module),
    types: exportedTypesOf(module),
    callbacks: hasPlainCallbacks(module) ? [...callbacks.keys()] : undefined,
    requiredCallbacks: requiredCallbacksOf(module),
    records: nativeRecordsOf(module),
    roots: functionIdsIn([module.values("on_load"), module.values("nifs")]),
    onLoad: functionIdsIn(module.values("on_load")),
    shownInDocs: documented.shown,
    hiddenInDocs: documented.hidden,
    definitions: Array.from(module.functions.values(), (forms) => definitionBy(forms[0])),
    callbackDefinitions: Array.from(callbacks.values(), definitionBy),
    isForGraph,
    calls: isForGraph ? calls.concat(impliedCallRows(module)) : calls,
    guards: guardsOf(module),
    remoteTargets: [...remoteTargets],
    remoteTypes: remoteTypesOf(module),
    remoteRecords: remoteRecordUsesOf(module),
    atoms: [...atomsOf(module)],
    uses: [
      ...usesIn(
        module,
        ownFiles.filter((each) => each !== file),
      ),
    ],
  };
}

/** For a file that cannot be read. */
export function unknownSummary(path: string): Summary {
  return {
    ...EMPTY_SUMMARY,
    name: moduleNameOf(path),
    paths: [path],
    lacks: ["everyUse"],
    mayExportMore: true,
  };
}

function definitionBy(form: ExpandedForm): Definition {
  const { path, line, column, endLine, endColumn } = form.source.locate(form);
  return { id: form.id, path, line, column, endLine, endColumn };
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

function remoteTypesOf(module: Module): RemoteTypeUse[] {
  const uses: RemoteTypeUse[] = [];
  const seen = new Set<ExpandedForm>();
  for (const build of module.builds) {
    for (const form of build.forms) {
      if (form.remoteTypes.length === 0 || seen.has(form)) continue;
      if (!module.ownFiles.includes(form.source.file) || !build.knows(SURE_NAMES, form)) continue;
      seen.add(form);
      const isInOtherBranch = build !== module.builds[0];
      for (const use of form.remoteTypes) {
        if (use.module === module.name || isDynamic(use.module, use.id)) continue;
        const type = RemoteId.of(use.module, use.id);
        uses.push({ type, isInOtherBranch, ...form.source.locate(use) });
      }
    }
  }
  return uses;
}

/** `exports` are those of any build. Of the builds that export the same, the first stands for all. */
function behaviourUsesOf(module: Module, exports: readonly FunctionId[]): BehaviourUse[] {
  const uses = module.builds.flatMap((build) => {
    const attributes = build.behaviours.filter((form) =>
      build.knows([...SURE_NAMES, "everyCallback"], form),
    );
    if (attributes.length === 0) return [];
    if (build.failed.length > 0 && !module.knows(["everyExport"])) return [];
    const own = new Set(exportsOf(module, build));
    const unexported = exports.filter((id) => !own.has(id)).map(String);
    return attributes.map((form) => ({
      ...form.source.locate(form),
      behaviour: nameOf(form.values[0]),
      when: build.when,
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

function callsOf(module: Module, takesLocal: boolean): CallRow[] {
  const [ownBuild] = module.builds;
  const rows: CallRow[] = [];
  // The expansions of one form have most calls in common, and a macro may repeat an argument.
  const seen = module.files.map(() => new Map<number, RemoteId[]>());
  for (const form of module.forms) {
    if (form.calls.length === 0) continue;
    const build = module.builds.find((each) => each.has(form));
    const { replacedModules } = build ?? ownBuild;
    const flags =
      (build === ownBuild ? 0 : CallFlag.InOtherBranch) |
      (build?.knows(SURE_NAMES, form) ? 0 : CallFlag.Doubtful);
    const seenHere = form.source.plain ? undefined : seen[module.files.indexOf(form.source.file)];
    for (const call of form.calls) {
      if (!takesLocal && call.module === undefined && (build ?? ownBuild).functions.has(call.id))
        continue;
      const row = rowOf(call, form, build ?? ownBuild, module, flags);
      if (seenHere?.get(call.start)?.includes(row.callee)) continue;
      if (seenHere) addTo(seenHere, call.start, row.callee);
      const home = row.callee.module;
      const isOpen = isDynamic(home, call.id) && !(row.flags & CallFlag.Handed);
      if (replacedModules.includes(home) || isOpen) row.flags |= CallFlag.Doubtful;
      rows.push(row);
    }
  }
  return rows;
}

function impliedCallRows(module: Module): CallRow[] {
  return impliedCallsOf(module).flatMap(([form, calls]) =>
    calls.map((call) => rowOf(call, form, module.builds[0], module, CallFlag.Implied)),
  );
}

const FLAGS_OF_CALLS: Record<Call["how"], number> = {
  call: 0,
  fun: 0,
  apply: 0,
  handed: CallFlag.Handed,
  child: CallFlag.Handed,
  sent: CallFlag.Handed | CallFlag.OnOtherNode,
};

const FIXED_STRATEGIES = ["one_for_one", "one_for_all", "rest_for_one"];

/** Under `simple_one_for_one` a child gets more arguments, and a module that is no supervisor may serve such a one. */
const startsChildrenAsWritten = perModule((module) => {
  const atoms = [...atomsOf(module)];
  const isSupervisor =
    module.behaviours.some(({ values }) => values[0] === "supervisor") ||
    atoms.some((atom) => FIXED_STRATEGIES.includes(atom));
  return isSupervisor && !atoms.some((atom) => atom.startsWith("simple_one_for_one"));
});

function rowOf(
  call: Call,
  form: ExpandedForm,
  build: Build,
  module: Module,
  flags: number,
): CallRow {
  const own = module.name;
  const mayGetMore = call.how === "child" && !startsChildrenAsWritten(module);
  const home = build.moduleOf(call, own) ?? own;
  const isLocal = call.module === undefined && home === own;
  const { path, line, column, endLine, endColumn } = form.source.locate(call);
  return {
    caller: form.kind === "function" ? form.id : undefined,
    callee: RemoteId.of(home, mayGetMore ? functionId(call.id.name, DYNAMIC_ARITY) : call.id),
    flags:
      flags |
      FLAGS_OF_CALLS[call.how] |
      (isLocal ? CallFlag.Local : 0) |
      (call.isBeyondXref ? CallFlag.BeyondXref : 0),
    path,
    line,
    column,
    endLine,
    endColumn,
  };
}
