/** What the compiler of one release says about the modules of a project. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Unit } from "../../../src/host/project/project-files.js";
import { pathWithRelease } from "../../erlang-releases.js";
import { scratchFolder } from "../../otp.js";
import { judgeCommand, type Subject } from "../lint/judge.js";

export interface Message {
  isError: boolean;
  /** The module's own file, or a header. */
  path: string;
  line: number;
  /** The module of the compiler that gives it. */
  pass: string;
  kind: string;
}

export interface Compiled {
  compiles: boolean;
  messages: Message[];
}

/** By the path of a module. */
export type Compilations = Map<string, Compiled>;

/** In milliseconds. A parse transform may wait for ever. */
const PATIENCE = 30 * 60 * 1000;

function runCompiler(
  release: number,
  extent: string,
  subject: Subject,
  modules: Unit[],
  ebin: string,
): string {
  const PATH = pathWithRelease(release);
  if (PATH === undefined) throw new Error(`OTP ${release} is not on the PATH`);
  const jobs = judgeCommand("", subject, { modules, options: /^(export_all|nowarn_\w+)$/ }).at(-2);
  return execFileSync(
    "escript",
    [join(import.meta.dirname, "messages.escript"), jobs as string, extent, ebin],
    { env: { ...process.env, PATH }, encoding: "utf8", maxBuffer: Infinity, timeout: PATIENCE },
  );
}

/** A folder for the code path. If a module is a parse transform, it has all that `release` can compile. */
export function buildTransforms(release: number, subject: Subject): string {
  const ebin = scratchFolder();
  const isTransform = ({ path }: Unit) => /^parse_transform\(/m.test(readFileSync(path, "latin1"));
  // A test may use a transform before all that it calls is built.
  const modules = subject.modules.filter(
    ({ path }) => !subject.projectFiles.factsAt(path).isForProfiles,
  );
  if (modules.some(isTransform)) runCompiler(release, "build", subject, modules, ebin);
  return ebin;
}

/** `checks` leaves out the passes after the last that warns. `ebin` is from `buildTransforms`. */
export function compile(
  release: number,
  extent: "whole" | "checks",
  subject: Subject,
  modules: Unit[],
  ebin: string,
): Compilations {
  const output = runCompiler(release, extent, subject, modules, ebin);
  const all: Compilations = new Map();
  for (const text of output.split("\n")) {
    const [module, what, path, line, pass, kind] = text.split("\t");
    if (what === "compiled" || what === "failed")
      all.set(module, { compiles: what === "compiled", messages: [] });
    else if (kind !== undefined) {
      const place = { path: resolve(path), line: Number(line) };
      all.get(module)?.messages.push({ isError: what === "error", ...place, pass, kind });
    }
  }
  if (all.size !== new Set(modules.map(({ path }) => path)).size)
    throw new Error(`OTP ${release} has not answered for every module`);
  return all;
}
