/**
 * What a change to the text of a site must take on trust, whatever the rule. Each function gives words
 * that follow "assumes that", or nothing where it has proved that they hold.
 */

import { scopeOf } from "../../analysis/code/contexts.js";
import type { FormTree } from "../../analysis/code/form-tree.js";
import { ModuleReadings, type Readings } from "../../analysis/code/readings.js";
import { namedBy } from "../../analysis/form/expressions.js";
import type { Word } from "../../analysis/form/words.js";
import { countBelow } from "../../analysis/locations.js";
import type { Module } from "../../analysis/module/module.js";
import { effectsOf } from "../../analysis/module/transforms.js";
import { asWritten, type ExpandedWord } from "../../analysis/preprocess/expander.js";
import type { Macro } from "../../analysis/preprocess/macros.js";
import type { SourceForm } from "../../analysis/preprocess/source-file.js";
import { memoizedWeakly } from "../../common/memoized.js";
import type { Node } from "../../tree/nodes.js";
import type { Fix } from "../findings/fix.js";
import type { Site } from "./site.js";

/** Where a word is written: in a form or a `-define`, at an offset in that file. */
export interface WrittenAt {
  home: SourceForm | undefined;
  start: number;
}

function isFrom(home: SourceForm | undefined, word: ExpandedWord, tree: FormTree): boolean {
  return word.origin ? word.origin.macro === home?.macro : tree.source === home;
}

/** `users` are the forms that may hold the site. */
export function aboutUnreadMacros(site: Site, users: readonly Readings[]): string[] {
  const { lack } = users.find((each) => each.lack) ?? {};
  if (lack) return [`it is right under all macros, though its form ${lack}`];
  // A written tree has no copy of what a macro's body holds.
  return site.isInMacroBody && users.some(({ hasUnseenMacro }) => hasUnseenMacro)
    ? ["the forms that cannot be expanded use the macro as the others do"]
    : [];
}

/** A macro may put one argument in a pattern and in an expression, or in a guard and in a body. */
export function aboutOtherCopies({ copies, readings }: Site, { home, start }: WrittenAt): string[] {
  const hasOthers = readings.some((tree) => {
    const found = copies.filter((copy) => copy.tree === tree).length;
    const starts = writtenStartsIn(tree);
    // This counts the words of other files too, so it can only rule out.
    if (countBelow(starts, start + 1) - countBelow(starts, start) <= found) return false;
    const isCopy = (word: ExpandedWord) =>
      asWritten(word).start === start && isFrom(home, word, tree);
    return tree.words.filter(isCopy).length > found;
  });
  return hasOthers ? ["the change is right wherever else a macro puts this text"] : [];
}

const writtenStartsIn = memoizedWeakly(({ words }: FormTree) =>
  new Int32Array(words.map((word) => asWritten(word).start)).sort(),
);

/** Those of `assert.hrl` and EUnit use an argument's text only to say what failed, or what is shown. */
const SHOWS_TEXT_TO_PEOPLE = /^_?(assert|debug)\w*$/;
const HEADERS_OF_TESTS =
  /(stdlib[^/\\]*[/\\]include[/\\]assert|eunit[^/\\]*[/\\]include[/\\]eunit)\.hrl$/;

/** `??X` makes a string of an argument's words. */
export function aboutStrings(site: Site, fix: Fix, module: Module): string[] {
  const isChanged = ({ start, end }: Word) =>
    [fix, fix.shorter].some((each) =>
      each?.edits.some((edit) => edit.start <= end && start <= edit.end),
    );
  const isOfTests = (macro: Macro) =>
    SHOWS_TEXT_TO_PEOPLE.test(macro.name) &&
    module.files.some(
      ({ path, macros }) => HEADERS_OF_TESTS.test(path) && macros.get(macro.name)?.includes(macro),
    );
  const names = site.readings.flatMap((tree) =>
    tree.stringified
      .filter(({ word }) => isFrom(site.tree.source, word, tree) && isChanged(asWritten(word)))
      .flatMap(({ macro }) => (isOfTests(macro) ? [] : macro.name)),
  );
  return [...new Set(names)].map(
    (name) => `nothing depends on the string that ?${name} makes of it`,
  );
}

export function aboutTransforms({ copies }: Pick<Site, "copies">, module: Module): string[] {
  const isUnknown =
    module.transforms.some((name) => effectsOf(name) === undefined) ||
    module.builds.some(({ gaps }) =>
      gaps.some(({ reason }) => reason?.cause === "unknownTransform"),
    );
  if (isUnknown) return ["the module's parse transform treats both versions alike"];
  const mayChangeIt = (name: string) => {
    const { changesVariables, onlyWith, rewritesArgumentsOf } = effectsOf(name) ?? {};
    return copies.some(({ node, tree }) => {
      if (rewritesArgumentsOf && hasCall(tree.ancestorsOf(node), rewritesArgumentsOf)) return true;
      if (!changesVariables) return false;
      if (!onlyWith || hasCall(tree.nodes, onlyWith)) return true;
      return (
        !tree.expansion && mayExpandToCall(tree.wordsOf(scopeOf(tree, node)), onlyWith, module)
      );
    });
  };
  return module.transforms
    .filter(mayChangeIt)
    .map((name) => `the parse transform ${name} treats both versions alike`);
}

function mayExpandToCall(words: readonly Word[], pattern: RegExp, module: Module): boolean {
  const names = [...module.possibleUses.namesIn(words)];
  return (
    ModuleReadings.of(module).unseenMacroIn(words) !== undefined ||
    names.some((name) => pattern.test(name) || pattern.test(`${name}:`))
  );
}

function hasCall(nodes: readonly Node[], pattern: RegExp): boolean {
  return nodes.some((node) => {
    const { module, id } = (node.type === "Call" && namedBy(node)) || {};
    return id !== undefined && pattern.test(module ? `${module}:${id.name}` : id.name);
  });
}
