/** Which paper and indent a project without a formatter wants. */
import type { Clue, Clues, OnPassedOver } from "./clues.js";
import { editorconfigClues } from "./editorconfig.js";
import { elvisPaper } from "./elvis.js";
import { measureCode } from "./measure-code.js";
import type { SampleFile } from "./sample.js";

/** Stands in for the modules of a project that has none yet. */
const FIRST_MODULE = "src/first.erl";

export interface Sizes extends Clues {
  /** Whether something states the paper, so that no other is worth a trial. */
  isPaperStated: boolean;
}

/** Each is what is `told`, or else configured, or else measured. Absent if nothing tells. */
export function chooseSizes(
  files: readonly SampleFile[],
  told: Clues,
  onPassedOver: OnPassedOver,
): Sizes {
  const modules = files.map(({ path }) => path).filter((path) => path.endsWith(".erl"));
  if (modules.length === 0) modules.push(FIRST_MODULE);
  const editors = told.paper && told.indent ? {} : editorconfigClues(modules, onPassedOver);
  const stated = told.paper ?? narrower(editors.paper, elvisPaper(modules, onPassedOver));
  const measured = measureCode(files);
  return {
    paper: stated ?? measured.paper,
    indent: told.indent ?? besideCode(editors.indent, measured.indent),
    isPaperStated: stated !== undefined,
  };
}

/** A setting for all of a repository's files may not have been meant for its Erlang. */
function besideCode(stated: Clue | undefined, measured: Clue | undefined): Clue | undefined {
  if (!stated || !measured || stated.value === measured.value) return stated ?? measured;
  return { ...stated, origin: `${stated.origin}, although the code has ${measured.value}` };
}

/** It keeps to both limits. */
function narrower(one: Clue | undefined, other: Clue | undefined): Clue | undefined {
  if (one === undefined || other === undefined || one.value === other.value) return one ?? other;
  const [narrow, wide] = one.value < other.value ? [one, other] : [other, one];
  return { ...narrow, origin: `${narrow.origin}, narrower than the ${wide.value} ${wide.origin}` };
}
