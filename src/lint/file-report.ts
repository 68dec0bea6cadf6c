/** All that is learnt from one file, whichever rules are selected. The cache keeps it. */
import { isSupposed } from "../analysis/build-view.js";
import {
  type Declaration,
  declarationsIn,
  type ModuleFacts,
  moduleFacts,
  type Place,
  placeIn,
  usesIn,
} from "../analysis/file-facts.js";
import type { Module } from "../analysis/module.js";
import { ANY_HEADER } from "../analysis/project.js";
import type { IgnoreComment } from "../analysis/source-file.js";
import type { DiagnosticCode } from "../syntax/diagnostic.js";
import type { Finding } from "./rule.js";
import { RULES } from "./rules.js";
import { fromHank, fromOptions, fromXrefIgnores, type Silencer } from "./silencers.js";

export interface Fault extends Place {
  code: DiagnosticCode | "io";
  message: string;
}

export interface FileReport {
  /** Absent for a header. */
  module?: ModuleFacts;
  declarations: Declaration[];
  lostIncludes: string[];
  /** By rule. */
  findings: Record<string, Finding[]>;
  /** What is wrong with the file, and is no rule's business. */
  faults: Fault[];
  /** What could not be checked. */
  doubts: string[];
  ignores: IgnoreComment[];
  silencers: Silencer[];
  /** Those that hold for the whole project. */
  xrefSilencers: Silencer[];
}

/** `module` is the file read as if it were compiled, even if it is a header. */
export function reportOn(module: Module): FileReport {
  const { file, builds, forms, host } = module;
  const isHeader = file.kind === "header";
  const usedHere = usesIn(module, [file]);
  const isUsed = ({ key }: Declaration) => usedHere.has(key);
  const own = declarationsIn(file, forms);
  const compiled = module.values("compile").flat(9);
  const common = {
    lostIncludes: [...module.lostIncludes],
    ignores: file.ignores,
    silencers: [
      ...fromOptions([...module.compilation.options, ...compiled]),
      ...fromHank(module.values("hank")),
    ],
    xrefSilencers: isHeader ? [] : fromXrefIgnores(module.values("ignore_xref"), module.name),
  };
  if (isHeader) {
    const declarations = own.map((each) =>
      isUsed(each) ? { ...each, isUsedInHeader: true } : each,
    );
    return { ...common, declarations, findings: {}, faults: [], doubts: [] };
  }
  const headers = [...module.files].filter((each) => each !== file && host.isOwn(each));
  const facts = moduleFacts(module, [...usesIn(module, headers)]);
  // The rest of a grammar's module is generated, and uses what it likes.
  if (file.kind === "yecc" || file.kind === "leex") {
    const generated = { ...facts, exports: undefined, isBlind: true };
    return {
      ...common,
      module: generated,
      declarations: [],
      findings: {},
      faults: [],
      doubts: ["it is a grammar"],
    };
  }
  return {
    ...common,
    module: facts,
    declarations: module.blindness ? [] : own.filter((each) => !isUsed(each)),
    findings: Object.fromEntries(
      RULES.flatMap(({ name, inModule }) => (inModule ? [[name, inModule(module)]] : [])),
    ),
    faults: faultsOf(module),
    doubts: [
      module.blindness ?? module.openness,
      ...builds[0].build.missing.flatMap(({ name }) =>
        module.blindness ? [] : `the header ${name} is not found`,
      ),
      builds[0].build.doubt,
      ...module.unreadLines.slice(0, 3).map((line) => `the form on line ${line} was not read`),
    ].filter((doubt) => doubt !== undefined),
  };
}

/** For a file that cannot be read at all. Without a `fault`, that is no error. */
export function unreadReport(path: string, fault?: Omit<Fault, "path">): FileReport {
  const [, name, extension] = /([^\\/]*?)(\.\w+)?$/.exec(path) as RegExpExecArray;
  const module: ModuleFacts = {
    name,
    deprecated: [],
    behaviours: [],
    functions: [],
    roots: [],
    callbackPlaces: [],
    paths: [path],
    targets: [],
    calls: [],
    atoms: [],
    uses: [],
    isBlind: true,
    exportsAll: false,
  };
  return {
    module: extension === ".hrl" ? undefined : module,
    declarations: [],
    lostIncludes: fault ? [ANY_HEADER] : [],
    findings: {},
    faults: fault ? [{ ...fault, path }] : [],
    doubts: ["it cannot be read as source"],
    ignores: [],
    silencers: [],
    xrefSilencers: [],
  };
}

function faultsOf({ builds }: Module): FileReport["faults"] {
  const endless = builds.flatMap(({ build, failed, when }): FileReport["faults"] => [
    ...build.circular.map((form) => ({
      ...placeIn(form, form.position),
      code: "limit" as const,
      message: `the includes are circular${when}`,
    })),
    ...failed.flatMap(({ form, failure }) =>
      failure?.reason === "endless"
        ? {
            ...placeIn(form, failure.position),
            code: "limit" as const,
            message: `macro ?${failure.name} expands without end${when}`,
          }
        : [],
    ),
  ]);
  const [own] = builds;
  const syntax = own.failed.flatMap((reading) => {
    const { form, failure, lookups } = reading;
    if (failure?.reason !== "syntax" || isSupposed(reading) || (lookups.length > 0 && !own.isSure))
      return [];
    return {
      ...placeIn(form, failure.position),
      code: "syntax" as const,
      message: `syntax error before: ${failure.name.slice(0, 40)}`,
    };
  });
  return [
    ...endless.filter(
      (fault, at) =>
        endless.findIndex(({ path, line }) => path === fault.path && line === fault.line) === at,
    ),
    ...syntax,
  ];
}
