/** What generated projects are made of. */
import type { Tape } from "../properties/tape.js";

/**
 * Code that stands on its own, so that any piece of a project can be dropped. In each text, `~`
 * stands for the piece's number, which keeps its names apart from those of the others.
 */
export interface Parts {
  /** Forms of the module that come before its includes. */
  prelude?: string;
  /** Headers of OTP, as `-include_lib` names them. */
  libraries?: string[];
  /** Forms of a dependency's header. */
  foreign?: string;
  /** Forms of the project's own header. */
  header?: string;
  /** Forms of the module that come before any function. */
  module?: string;
  /** Forms among the module's functions. They define `t~/2`, which is exported and called. */
  functions: string;
  /** The same for a second module, which includes the same headers. */
  neighbour?: string;
  /** Functions of one argument, in a module `callee` that exports them all and is loaded for the others. */
  callee?: string;
  /** Whether it has `maybe` or `else` as an atom, and so is read without these keywords. */
  hasOldAtoms?: boolean;
}

export interface Piece extends Parts {
  kind: string;
  /** The same target with nothing round it, to tell which of the two is at fault. */
  bare?: Piece;
}

/** Makers, by the kind of what they make. */
export type Kinds<Made> = Record<string, (tape: Tape) => Made>;

export function anyOf<Made>(kinds: Kinds<Made>, tape: Tape): { kind: string; made: Made } {
  const kind = tape.pick(Object.keys(kinds));
  return { kind, made: kinds[kind](tape) };
}

export const PLACES = ["module", "header", "foreign"] as const;

export const lines = (...texts: (string | undefined)[]) => texts.filter(Boolean).join("\n");

/** The function that the judge calls. */
export const entry = (body: string) => `t~(A, B) ->\n    ${body}.`;

/** Puts forms in the module or in either header. */
export function anywhere(tape: Tape, forms: string): Partial<Parts> {
  return { [tape.pick(PLACES)]: forms };
}

/** Both sets of parts, with the texts of the first in front. */
export function joined(first: Partial<Parts>, second: Partial<Parts>): Parts {
  return {
    prelude: lines(first.prelude, second.prelude),
    libraries: [...new Set([...(first.libraries ?? []), ...(second.libraries ?? [])])],
    foreign: lines(first.foreign, second.foreign),
    header: lines(first.header, second.header),
    module: lines(first.module, second.module),
    functions: lines(first.functions, second.functions),
    neighbour: lines(first.neighbour, second.neighbour),
    callee: lines(first.callee, second.callee),
    hasOldAtoms: first.hasOldAtoms || second.hasOldAtoms,
  };
}
