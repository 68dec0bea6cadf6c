/**
 * What each release of OTP has, whatever is installed. A release outside the table counts as the
 * nearest one in it. Where a function takes `oldest`, it answers for that release and all later
 * ones together.
 */
import { BEHAVIOUR_INFO } from "../../analysis/built-ins.js";
import { type FunctionId, functionId } from "../../analysis/ids.js";
import type { Contract, Deprecation, Interface } from "../../analysis/interface.js";
import type { Objection } from "../../analysis/releases.js";
import { APPLICATIONS, MODULES } from "./otp-table-data.js";
import {
  type Fact,
  factsOf,
  type ModuleKind,
  nearestRelease,
  OTP_RELEASES,
  Table,
} from "./otp-table-format.js";

export { namesInOtpHeader, otpHeader } from "./otp-table-headers.js";
export { OTP_RELEASES };

const modules = new Table<ModuleKind>(MODULES);

/** Nothing if no release from `oldest` on has the module. Each call builds a new one. */
export function otpInterface(
  module: string,
  oldest: number,
  deprecatedIn: number,
): Interface | undefined {
  const facts = factsIfPresent(module, oldest);
  if (facts === undefined) return undefined;
  const callbacks = idsOf(facts, "required", "optional");
  return {
    exports: idsOf(facts, "export"),
    deprecated: notesOf(module, "deprecated")
      .filter(({ releases }) => releases.includes(nearestRelease(deprecatedIn)))
      .map(readNote),
    callbacks: callbacks.size > 0 ? [...callbacks] : undefined,
  };
}

/** For a module that has moved, the latest. */
export function otpApplicationOf(module: string): string | undefined {
  return factsOf(modules.facts(module), "application")[0]?.parts[0];
}

export function isOtpApplication(name: string): boolean {
  return APPLICATIONS.split("\n").includes(name);
}

/** In rising order. */
export function releasesWithModule(module: string): number[] {
  const homes = factsOf(modules.facts(module), "application");
  return OTP_RELEASES.filter((each) => homes.some(({ releases }) => releases.includes(each)));
}

/** The releases that export the function or the type, in rising order. */
export function releasesWith(
  module: string,
  { name, arity }: FunctionId,
  wanted: "export" | "type" = "export",
): number[] {
  const fact = modules
    .facts(module)
    .find(({ kind, parts }) => kind === wanted && parts[0] === name && parts[1] === `${arity}`);
  return [...(fact?.releases ?? [])];
}

/** What that release's compiler has this objection to, in one module. */
export function otpObjections(
  module: string,
  objection: Objection,
  release: number,
): Deprecation[] {
  return notesOf(module, objection)
    .filter(({ releases }) => releases.includes(nearestRelease(release)))
    .map(readNote);
}

/**
 * For a function that OTP declares removed: the first release without it, where the oldest in the
 * table also stands for any before. The reason may be empty.
 */
export function otpRemoval(
  module: string,
  id: FunctionId,
): { release: number; reason: string } | undefined {
  const notes = notesOf(module, "removed").filter((fact) => {
    const { name = id.name, arity = id.arity } = readNote(fact);
    return name === id.name && arity === id.arity;
  });
  if (notes.length === 0) return undefined;
  const last = releasesWith(module, id).at(-1);
  const release =
    last === undefined
      ? Math.min(...notes.flatMap(({ releases }) => releases))
      : OTP_RELEASES.find((each) => each > last);
  return release === undefined ? undefined : { release, reason: readNote(notes[0]).reason };
}

/** The exported types. Nothing if no release from `oldest` on has the module. */
export function otpTypes(module: string, oldest: number): ReadonlySet<FunctionId> | undefined {
  const facts = factsIfPresent(module, oldest);
  return facts && idsOf(facts, "type");
}

/** Those that every release of the behaviour from `oldest` on requires. Nothing if it is none. */
export function requiredCallbacks(module: string, oldest: number): FunctionId[] | undefined {
  const facts = modules.facts(module, oldest);
  const releases = factsOf(facts, "required", "optional")
    .flatMap((fact) => fact.releases)
    .filter((release) => release >= nearestRelease(oldest));
  if (releases.length === 0) return undefined;
  const constant = facts.filter((fact) => releases.every((each) => fact.releases.includes(each)));
  return [...idsOf(constant, "required")];
}

/** Nothing if no release from `oldest` on has the module. */
export function otpContract(module: string, oldest: number): Contract | undefined {
  const types = otpTypes(module, oldest);
  const isBehaviour = releasesWith(module, BEHAVIOUR_INFO).length > 0;
  return (
    types && { types, requiredCallbacks: isBehaviour ? requiredCallbacks(module, oldest) : [] }
  );
}

/** A module that is gone may still have an entry, for its removal. */
function factsIfPresent(module: string, oldest: number): Fact<ModuleKind>[] | undefined {
  const facts = modules.facts(module, oldest);
  return facts.some(({ kind }) => kind === "application") ? facts : undefined;
}

function idsOf(facts: readonly Fact<ModuleKind>[], ...kinds: ModuleKind[]): Set<FunctionId> {
  return new Set(
    factsOf(facts, ...kinds).map(({ parts: [name, arity] }) => functionId(name, Number(arity))),
  );
}

/** The note on one function comes before that on its whole module. */
function notesOf(module: string, kind: "deprecated" | "removed" | Objection): Fact<ModuleKind>[] {
  const breadth = ({ parts }: Fact<ModuleKind>) => parts.filter((part) => part === "_").length;
  return factsOf(modules.facts(module), kind).sort((a, b) => breadth(a) - breadth(b));
}

function readNote({ parts: [name, arity, ...successors] }: Fact<ModuleKind>): Deprecation {
  return {
    name: name === "_" ? undefined : name,
    arity: arity === "_" ? undefined : Number(arity),
    reason: adviceFor(successors),
  };
}

/** The table does not tell whether several successors are alternatives or go together. */
function adviceFor(successors: readonly string[]): string {
  const names = successors.map((each) => (each.includes(":") ? each : `the module ${each}`));
  if (names.length === 0) return "";
  return names.length === 1 ? `use ${names[0]} instead` : `see ${names.join(", ")}`;
}
