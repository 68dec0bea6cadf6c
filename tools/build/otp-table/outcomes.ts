/**
 * Writes src/host/otp/otp-outcomes-data.ts from one installation of each release, with its sources.
 *
 *     npm run otp-outcomes -- otp-25/bin/erl otp-26/bin/erl ...
 *
 * The linter's own analysis reads what each function of erts, kernel and stdlib may throw and return. Where
 * no source shows what a function returns, its spec is believed: for the built-in functions, which check
 * their arguments, and for those that can be probed and then return no `{'EXIT', _}`.
 */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  ANY_VALUE,
  bitsOf,
  namesIn,
  THROWS,
  UNSEEN,
  VALUES,
} from "../../../src/analysis/code/outcome-bits.js";
import { outcomesOfFunction } from "../../../src/analysis/code/outcomes.js";
import { functionId, RemoteId } from "../../../src/analysis/ids.js";
import { plainCompilation } from "../../../src/analysis/module/compilation.js";
import { Module, type ModuleHost } from "../../../src/analysis/module/module.js";
import { Preprocessor } from "../../../src/analysis/preprocess/preprocessor.js";
import { moduleNameOf, SourceFile } from "../../../src/analysis/preprocess/source-file.js";
import { indexBy } from "../../../src/common/collections.js";
import { memoized } from "../../../src/common/memoized.js";
import { OTP_FACTS } from "../../../src/host/otp/otp-facts.js";
import { OTP_RELEASES, writeEntry } from "../../../src/host/otp/otp-table-format.js";
import { HeaderFinder } from "../../../src/host/project/headers.js";
import { sourceOf } from "../../../src/syntax/source/kind.js";
import { releaseOf } from "../../erlang-releases.js";
import { PROJECT_ROOT } from "../../project.js";
import { canProbe, probe, surprisesIn } from "./probe.js";
import { valuesBySpec } from "./specs.js";

/** The code server lets no project replace their modules. */
const APPLICATIONS = ["erts", "kernel", "stdlib"];
/** The built-in functions that run code, or raise what they are told to. No other throws or exits. */
const UNRULY = /^erlang:(apply|raise|throw|hibernate|nif_error)\/|^erlang:exit\/[13]$|^erts_debug:/;

/** Prints the library's folder, and a line for each exported function of the modules that it is given. */
const LIST_EXPORTS = `io:format("~s~n", [code:lib_dir()]),
  [io:format("~s\\t~s\\t~b\\t~s~n", [M, F, A, erlang:is_builtin(M, F, A)])
   || Name <- init:get_plain_arguments(), M <- [list_to_atom(Name)], {module, _} <- [code:ensure_loaded(M)],
      {F, A} <- M:module_info(exports), F =/= module_info],
  halt().`;

type Outcomes = Map<RemoteId, number>;

function listExports(erl: string, modules: readonly string[]) {
  const output = execFileSync(erl, ["-noshell", "-eval", LIST_EXPORTS, "-extra", ...modules]);
  const [library, ...lines] = output.toString().trimEnd().split("\n");
  const functions = lines.map((line) => {
    const [module, name, arity, isBuiltIn] = line.split("\t");
    return { id: RemoteId.of(module, functionId(name, +arity)), isBuiltIn: isBuiltIn === "true" };
  });
  return { library, functions };
}

/** Gives the modules at `paths` by name, as they are if `known` is the table. */
function readerOf(
  paths: ReadonlyMap<string, string>,
  folders: ReadonlyMap<string, string>,
  release: number,
  known: Outcomes,
) {
  const finder = new HeaderFinder(folders, release);
  const includePath = [...folders.values()].map((folder) => join(folder, "include"));
  const fileAt = memoized(
    (path: string) =>
      new SourceFile(path, sourceOf(finder.standIn(path) ?? readFileSync(path, "utf8"), path)),
  );
  const preprocessor = new Preprocessor();
  const read = memoized((name: string): Module | undefined => {
    const path = paths.get(name);
    return path
      ? new Module(fileAt(path), plainCompilation(release), preprocessor, host)
      : undefined;
  });
  const host: ModuleHost = {
    include(include, from) {
      const path = finder.find(include, dirname(from.path), includePath);
      return path === undefined ? undefined : fileAt(path);
    },
    isOwn: () => true,
    otp: { ...OTP_FACTS, outcomesOf: (id) => known.get(id) },
    modules: { has: (name) => paths.has(name), rivalsOtp: () => false, read },
  };
  return read;
}

function outcomesIn(erl: string): Outcomes {
  const { library } = listExports(erl, []);
  const folders = new Map(
    readdirSync(library).flatMap((name) =>
      APPLICATIONS.includes(name.split("-")[0]) ? [[name.split("-")[0], join(library, name)]] : [],
    ),
  );
  const paths = new Map(
    [...folders.values()].flatMap((folder) =>
      readdirSync(join(folder, "src"))
        .filter((name) => name.endsWith(".erl"))
        .map((name) => [moduleNameOf(name), join(folder, "src", name)]),
    ),
  );
  const { functions } = listExports(erl, [...paths.keys()]);
  const reader = (known: Outcomes) => readerOf(paths, folders, releaseOf(erl), known);
  const specs = reader(new Map());
  const probed = functions.map(({ id }) => id).filter(canProbe);
  const seen = new Map(
    probe(join(dirname(erl), "escript"), probed).map((names, at) => [probed[at], names]),
  );
  const believed = (id: RemoteId, isBuiltIn: boolean) => {
    const checksArguments = (isBuiltIn && id.module !== "erts_internal") || id.module === "erlang";
    const values = checksArguments || seen.has(id) ? valuesBySpec(id, specs) : ANY_VALUE;
    const surprises = bitsOf(...surprisesIn(seen.get(id) ?? [], values)) & VALUES;
    if ((values | surprises) & ANY_VALUE) return ANY_VALUE;
    return surprises ? bitsOf("other") : values;
  };

  const builtIn: Outcomes = new Map(
    functions.flatMap(({ id, isBuiltIn }) =>
      isBuiltIn ? [[id, UNRULY.test(`${id}`) ? UNSEEN : believed(id, true)]] : [],
    ),
  );
  /** What is believed of one function reaches its callers in the next pass. */
  const pass = (known: Outcomes): Outcomes => {
    const read = reader(known);
    return new Map(
      functions.map(({ id }) => {
        const bits = builtIn.get(id) ?? outcomesOfFunction(read(id.module) as Module, id.local);
        const isOpen = !builtIn.has(id) && bits & ANY_VALUE;
        return [id, isOpen ? (bits & ~VALUES) | believed(id, false) : bits];
      }),
    );
  };
  const outcomes = pass(pass(builtIn));
  for (const [id, names] of seen) {
    const bits = outcomes.get(id) as number;
    const surprises = bits & THROWS ? [] : surprisesIn(names, bits);
    if (surprises.length > 0) throw new Error(`${id} of ${erl} surprises: ${surprises.join(", ")}`);
  }
  return outcomes;
}

const erls = process.argv.slice(2).sort((a, b) => releaseOf(a) - releaseOf(b));
if (erls.map((erl) => releaseOf(erl)).join() !== OTP_RELEASES.join()) {
  console.error(`Give the path of one erl for each of OTP ${OTP_RELEASES.join(", ")}.`);
  process.exit(2);
}

const releases = erls.map(outcomesIn);
const merged: Outcomes = new Map();
for (const [id, bits] of releases.flatMap((outcomes) => [...outcomes]))
  merged.set(id, bits | (merged.get(id) ?? 0));
// A project may have a module of its own with a name that only some releases take.
const modules = releases.map((outcomes) => new Set([...outcomes.keys()].map((id) => id.module)));
const quiet = [...merged].filter(
  ([id, bits]) => !(bits & THROWS) && modules.every((each) => each.has(id.module)),
);
const entries = [...indexBy(quiet, ([{ module }]) => [module])].map(([module, functions]) =>
  writeEntry(
    module,
    functions.map(([{ local }, bits]) => ({
      kind: namesIn(bits & ANY_VALUE ? (bits & ~VALUES) | ANY_VALUE : bits).join("+") || "never",
      parts: [local.name, `${local.arity}`],
      releases: OTP_RELEASES,
    })),
  ),
);
writeFileSync(
  join(PROJECT_ROOT, "src/host/otp/otp-outcomes-data.ts"),
  `// Written by \`npm run otp-outcomes\`. otp-outcomes.ts says how to read it.

export const OUTCOMES: string = \`${entries.sort().join("\n")}\`;
`,
);
const count = quiet.filter(([, bits]) => !(bits & ANY_VALUE)).length;
console.log(`${quiet.length} functions cannot throw, and ${count} of them return no {'EXIT', _}`);
