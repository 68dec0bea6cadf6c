/** Conditional compilation: the ways in which a definition can depend on the build. */
import type { Tape } from "../properties/tape.js";
import { anyOf, anywhere, joined, type Kinds, lines, type Parts } from "./piece.js";

/** The judge tries every combination of those that a project names. Each is defined as 2. */
export const SWITCHES = ["ONE", "TWO", "LEVEL", "TEST", "NOASSERT"];

/** More than the builds that Platen tries for one module. */
const CROWD = 34;

const branch = (opening: string, yes: string, no: string) =>
  lines(opening, yes, no && "-else.", no, "-endif.");

/** `rare` in some builds, and `usual` in the others. */
export function either(tape: Tape, rare: string, usual = ""): string {
  const name = tape.pick(["ONE", "TWO", "ONE", "TWO", "TEST"]);
  return tape.pick([
    branch(`-ifdef(${name}).`, rare, usual),
    branch(`-ifdef(${name}).`, rare, usual),
    branch(`-ifndef(${name}).`, usual, rare),
    branch(`-if(defined(${name})).`, rare, usual),
    branch("-ifdef(ONE).", branch("-ifndef(TWO).", rare, usual), usual),
    branch("-if(defined(ONE) andalso defined(TWO)).", rare, usual),
    lines("-if(defined(ONE)).", usual, branch("-elif(defined(TWO)).", rare, usual)),
    lines(
      branch("-ifndef(LEVEL).", "-define(LEVEL, 0).", ""),
      branch("-if(?LEVEL > 1).", rare, usual),
    ),
  ]);
}

/** Branches on macros that the judge never defines. They only use up the builds that Platen tries. */
function crowd(): string {
  const each = (at: number) => branch(`-ifdef(IDLE~_${at}).`, `-idle(${at}).`, "");
  return lines(...Array.from({ length: CROWD }, (_, at) => each(at)));
}

/**
 * Defines `?M~(X)` as `rare` in some builds and as `usual` in the others. The kind says what hides
 * the rare definition.
 */
export function varyingMacro(
  tape: Tape,
  rare: string,
  usual: string,
): { kind: string; made: Partial<Parts> } {
  const define = (name: string, body: string) => `-define(${name}~(X), ${body}).`;
  const both = () => either(tape, define("M", rare), define("M", usual));
  const ways: Kinds<Partial<Parts>> = {
    "own branch": () => ({ [tape.pick(["module", "header"])]: both() }),
    "foreign branch": () => ({ foreign: both() }),
    "two branches": () =>
      joined(
        anywhere(tape, branch("-ifdef(ONE).", define("M", "?INNER~(X)"), define("M", usual))),
        anywhere(tape, branch("-ifdef(TWO).", define("INNER", rare), define("INNER", usual))),
      ),
  };
  return tape.oneIn(16)
    ? { kind: "past the limit of builds", made: { module: lines(crowd(), both()) } }
    : anyOf(ways, tape);
}
