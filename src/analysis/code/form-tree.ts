/**
 * Forms as trees, for the rules that look at syntax or rewrite it. A module keeps only the facts of its
 * forms, so these are expanded and parsed again, and only if such a rule runs.
 */

import { memoizedWeakly } from "../../common/memoized.js";
import type { Form, Node, Position } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import { type ExpandedForm, placeOf } from "../form/form-facts.js";
import { scratch, type Word, WordParser } from "../form/words.js";
import type { MacroArity } from "../ids.js";
import { isSupposed } from "../module/build-gaps.js";
import { IN_OTHER_BRANCH } from "../module/knowledge.js";
import type { Module } from "../module/module.js";
import { Expander } from "../preprocess/expander.js";
import type { SourceFile, SourceForm } from "../preprocess/source-file.js";

/** What is known of how a tree came from its source. */
interface Making {
  /** Absent for a tree as it is written, with its macros as nodes. */
  expansion?: ExpandedForm;
  /** That of the first build that has it. */
  when: string;
  /** Whether the compiler gets this very tree: no macro is unknown, and no transform rewrites it. */
  isSure: boolean;
  stringified: Expander["stringified"];
  /** Whether a record's default may bring a variable of this name into it. Absent with no expansion. */
  mayBePasted?: (variable: string) => boolean;
}

/** The `start` and `end` of a node's position count words, since a macro's have no text in the form. */
export class FormTree {
  private parents: Map<Node, Node> | undefined;

  constructor(
    readonly source: SourceForm,
    readonly words: readonly Word[],
    readonly root: Form,
    readonly making: Making,
  ) {}

  /** All but the root, each before its children. */
  get nodes(): Iterable<Node> {
    return this.parentByNode().keys();
  }

  parentOf(node: Node): Node | undefined {
    return this.parentByNode().get(node);
  }

  /** The nearest first. */
  ancestorsOf(node: Node): Node[] {
    const ancestors: Node[] = [];
    for (let each = this.parentOf(node); each; each = this.parentOf(each)) ancestors.push(each);
    return ancestors;
  }

  /** `node` with the parentheses round it. */
  outermost(node: Node): Node {
    const parent = this.parentOf(node);
    return parent?.type === "Parentheses" ? this.outermost(parent) : node;
  }

  wordsOf(node: Node): readonly Word[] {
    const { start, end } = placeOf(node);
    return this.words.slice(start, end);
  }

  firstWord(node: Node): Word {
    return this.words[placeOf(node).start];
  }

  lastWord(node: Node): Word {
    return this.words[placeOf(node).end - 1];
  }

  wordBefore(node: Node): Word {
    return this.words[placeOf(node).start - 1];
  }

  wordAfter(node: Node): Word {
    return this.words[placeOf(node).end];
  }

  /** Where a node stands in its file. For an expansion, that holds if `isWritten(node)`. */
  spanOf(node: Node): { start: number; end: number } {
    return { start: this.firstWord(node).position.start, end: this.lastWord(node).position.end };
  }

  textOf(node: Node): string {
    const { start, end } = this.spanOf(node);
    return this.source.file.text.slice(start, end);
  }

  /** Whether the file has the node word for word, with no macro in it and no comment. */
  isWritten(node: Node): boolean {
    return (
      this.hasOnlyBlanksBetweenWords(node) && this.wordsOf(node).every(({ origin }) => !origin)
    );
  }

  hasOnlyBlanksBetweenWords(node: Node): boolean {
    const { text } = this.source.file;
    return this.wordsOf(node).every(
      ({ position: { start } }, at, words) =>
        at === 0 || text.slice(words[at - 1].position.end, start).trim() === "",
    );
  }

  private parentByNode(): Map<Node, Node> {
    if (this.parents === undefined) {
      const parents = new Map<Node, Node>();
      const visit = (child: Node, parent: Node) => {
        parents.set(child, parent);
        eachChild(child, visit);
      };
      eachChild(this.root, visit);
      this.parents = parents;
    }
    return this.parents;
  }
}

class WordCountingParser extends WordParser {
  override position(first: number, last: number): Position {
    return { ...super.position(first, last), start: first, end: last + 1 };
  }
}

const scratchParser = scratch(() => new WordCountingParser());

function parsed(source: SourceForm, words: Word[], making: Making): FormTree | undefined {
  const root = scratchParser().read(words);
  return typeof root === "number" ? undefined : new FormTree(source, words, root, making);
}

/** Nothing if it cannot be parsed before its macros are expanded. */
export function writtenTree(source: SourceForm, when = ""): FormTree | undefined {
  return parsed(source, source.readWords(), { when, isSure: false, stringified: [] });
}

export function expandedTree(expansion: ExpandedForm, module: Module): FormTree {
  const { source, lookups } = expansion;
  const find = (name: string, arity: MacroArity) =>
    lookups.find((each) => each.name === name && each.arity === arity)?.macro;
  const expander = new Expander({ find }, 0, true);
  const words = source.plain ? source.readWords() : expander.expandForm(source.readWords());
  const builds = module.builds.filter((build) => build.has(expansion));
  const isSure =
    !isSupposed(expansion) &&
    (builds.length > 0 ? builds : module.builds).every((build) =>
      build.knows(["formAsCompiled", "everyName"], expansion),
    );
  const when = builds[0]?.when ?? IN_OTHER_BRANCH;
  // These are the words that were parsed for its facts.
  return parsed(source, words, {
    expansion,
    when,
    isSure,
    stringified: expander.stringified,
    mayBePasted: (variable) => module.possibleUses.inRecordDefaults().has(variable),
  }) as FormTree;
}

/**
 * The functions and records in the project's own files, in each way in which a build expands them.
 * One that no build can expand, as where a header is missing, comes as it is written.
 */
export const codeTreesOf = memoizedWeakly((module: Module): FormTree[] => {
  const files = ownFilesOf(module);
  const expanded = new Set(module.forms.map(({ source }) => source));
  const unexpanded = files
    .flatMap(({ forms }) => forms)
    .filter((form) => !form.directive && !expanded.has(form))
    .flatMap((form) => writtenTree(form, whenOfFailure(form, module)) ?? []);
  return [
    ...module.forms
      .filter(
        ({ kind, source }) =>
          (kind === "function" || kind === "record") && files.includes(source.file),
      )
      .map((form) => expandedTree(form, module)),
    ...unexpanded.filter(
      ({ root }) => root.type === "FunctionDeclaration" || root.type === "RecordDefinition",
    ),
  ];
});

/** Its own, and the headers of its project that it includes. */
export function ownFilesOf({ file, files, host }: Module): SourceFile[] {
  return files.filter((each) => each === file || host.isOwn(each));
}

function whenOfFailure(form: SourceForm, { builds }: Module): string {
  const build = builds.find(({ failed }) => failed.some(({ source }) => source === form));
  return build?.when ?? IN_OTHER_BRANCH;
}
