/** Generates a small project from its number, and writes out its files. */
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Tape } from "../properties/tape.js";
import { SWITCHES } from "./branches.js";
import { CATCHES } from "./catches.js";
import { DECLARATIONS } from "./declarations.js";
import { ENTANGLED } from "./entangled.js";
import { NAMESAKES } from "./namesakes.js";
import { anyOf, joined, type Kinds, lines, type Parts, type Piece } from "./piece.js";
import { surroundedTarget } from "./surroundings.js";
import { TRANSFORMED } from "./transforms.js";

export interface Project {
  index: number;
  /** The arguments for Platen. */
  command: string;
  pieces: Piece[];
}

const EVERY_FIX = "lint --fix --select all";
const COMMANDS = [EVERY_FIX, EVERY_FIX, EVERY_FIX, EVERY_FIX, "upgrade", "lint --fix"];
const MOST_PIECES = 3;
const TAPE_LENGTH = 512;

export const DEPENDENCIES = "_build/default/lib";

/** The same seed and index give the same project, whatever else is in the run. */
export function generate(seed: number, index: number): Project {
  const bytes = createHash("shake256", { outputLength: 2 * TAPE_LENGTH })
    .update(`${seed} ${index}`)
    .digest();
  const tape = new Tape(Array.from({ length: TAPE_LENGTH }, (_, at) => bytes.readUInt16LE(2 * at)));
  const command = tape.pick(COMMANDS);
  const pieces = Array.from({ length: 1 + tape.below(MOST_PIECES) }, (_, at) =>
    numbered(anyPiece(tape, command), at + 1),
  );
  return { index, command, pieces };
}

function anyPiece(tape: Tape, command: string): Piece {
  const of = (kinds: Kinds<Parts>) => {
    const { kind, made } = anyOf(kinds, tape);
    return { kind, ...made };
  };
  // Transforms are slow to compile.
  if (tape.oneIn(30)) return of(TRANSFORMED);
  if (command === "lint --fix" || (command === EVERY_FIX && tape.oneIn(4))) return of(DECLARATIONS);
  if (tape.oneIn(16)) return of(NAMESAKES);
  if (tape.oneIn(6)) return of(CATCHES);
  return tape.oneIn(6) ? of(ENTANGLED) : surroundedTarget(tape);
}

function numbered(piece: Piece, number: number): Piece {
  return JSON.parse(JSON.stringify(piece).replaceAll("~", `${number}`));
}

/** The text of each file, by its path in the project. */
export function filesOf({ pieces }: Project): Record<string, string> {
  const all = pieces.reduce<Parts>(joined, { functions: "" });
  const moduleOf = (name: string, functions: string, own: Partial<Parts>) => {
    const entries = new Set(functions.match(/^t\d+(?=\(A, B\))/gm));
    return lines(
      `-module(${name}).`,
      `-export([${[...entries].map((each) => `${each}/2`).join(", ")}]).`,
      own.prelude,
      all.foreign && '-include_lib("dep/include/dep.hrl").',
      ...(own.libraries ?? []).map((path) => `-include_lib("${path}").`),
      all.header && '-include("own.hrl").',
      own.module,
      functions,
    );
  };
  const files = {
    "rebar.config": lines('{minimum_otp_vsn, "25"}.', all.foreign && "{deps, [dep]}."),
    "src/main.erl": moduleOf("main", all.functions, all),
    "src/neighbour.erl": all.neighbour && moduleOf("neighbour", all.neighbour, {}),
    "src/callee.erl": all.callee && lines("-module(callee).", "-compile(export_all).", all.callee),
    "src/own.hrl": all.header,
    [`${DEPENDENCIES}/dep/include/dep.hrl`]: all.foreign,
    [`${DEPENDENCIES}/dep/src/dep.app.src`]: all.foreign && "{application, dep, []}.",
  };
  return Object.fromEntries(
    Object.entries(files).flatMap(([path, text]) => (text ? [[path, `${text}\n`]] : [])),
  );
}

/** The macros that the project's builds differ in. */
export function switchesOf(project: Project): string[] {
  const text = Object.values(filesOf(project)).join("");
  const implied = /(assert|eunit)\.hrl/.test(text) ? ["NOASSERT"] : [];
  if (text.includes("eunit.hrl")) implied.push("TEST");
  return SWITCHES.filter((name) => implied.includes(name) || RegExp(`\\b${name}\\b`).test(text));
}

export function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}
