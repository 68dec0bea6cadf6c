/** A form as a tree, for the rules that look at syntax or rewrite it. */
import { memoized } from "../../common/memoized.js";
import { ParseFailure } from "../../syntax/cursor.js";
import type { Form, Node } from "../../tree/nodes.js";
import { eachNode } from "../form/expressions.js";
import { type ParsedForm, parsedForm } from "../form/form-facts.js";
import { FormReader, numberOf } from "../form/form-reader.js";
import type { Resolution } from "../form/variables.js";
import { type MacroArity, macroId } from "../ids.js";
import type { Span } from "../locations.js";
import { isSupposed } from "../module/build-gaps.js";
import { IN_OTHER_BRANCH } from "../module/knowledge.js";
import { type Module, perModule } from "../module/module.js";
import { type ExpandedWord, Expander, type Traced } from "../preprocess/expander.js";
import type { ExpandedForm, SourceForm } from "../preprocess/source-file.js";

/** What the scanner passes over, but for comments. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: to Erlang, these are white space.
const BLANKS = /^[\x00- \x80-\xa0]*$/;

/** A node with the tree that it is in. */
export interface Placed<Found extends Node = Node> {
  node: Found;
  tree: FormTree;
}

/** A node spans words, and not text, since those of a macro's body have no text in the form. */
export class FormTree {
  readonly root: Form;
  /** For a function. */
  readonly resolution: Resolution | undefined;
  private readonly spans: Int32Array;
  private knownWords: readonly ExpandedWord[] | undefined;
  private index: { nodes: Node[]; parents: (Node | undefined)[] } | undefined = undefined;
  private testedWords: Map<string, boolean> | undefined = undefined;
  private knownToBeSure: boolean | undefined = undefined;

  constructor(
    readonly module: Module,
    readonly source: SourceForm,
    { root, spans, resolution }: ParsedForm,
    /** Absent for a tree as it is written, with its macros as nodes. */
    readonly expansion?: ExpandedForm,
  ) {
    this.root = root;
    this.spans = spans;
    this.resolution = resolution;
    this.knownWords = expansion?.traced?.words;
  }

  get words(): readonly ExpandedWord[] {
    this.knownWords ??= this.source.readWords();
    return this.knownWords;
  }

  get stringified(): Traced["stringified"] {
    return this.expansion?.traced?.stringified ?? [];
  }

  /** That of the first build that has it, or that could not expand it. */
  get when(): string {
    const { expansion, source } = this;
    if (source.isAction) return "";
    const build = this.module.builds.find((each) =>
      expansion ? each.has(expansion) : each.hasFailed(source),
    );
    return build?.when ?? IN_OTHER_BRANCH;
  }

  /** Whether the compiler gets this very tree: no macro is unknown, and no transform rewrites it. */
  get isSure(): boolean {
    const { expansion, module } = this;
    if (expansion === undefined || isSupposed(expansion)) return false;
    if (this.knownToBeSure === undefined) {
      const builds = module.builds.filter((build) => build.has(expansion));
      this.knownToBeSure = (builds.length > 0 ? builds : module.builds).every((build) =>
        build.knows(["formAsCompiled", "everyName"], expansion),
      );
    }
    return this.knownToBeSure;
  }

  /** A quick test, which a string or a comment can pass too. It spares a rule the search of most trees. */
  mayHaveWord(text: string): boolean {
    this.testedWords ??= new Map();
    let answer = this.testedWords.get(text);
    if (answer === undefined) {
      const expanded = this.expansion?.traced?.words;
      answer = expanded?.some((word) => word.text === text) ?? this.source.text.includes(text);
      this.testedWords.set(text, answer);
    }
    return answer;
  }

  /** Each before its children. */
  get nodes(): readonly Node[] {
    return this.indexed().nodes;
  }

  parentOf(node: Node): Node | undefined {
    return this.indexed().parents[numberOf(node)];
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

  /** The index of its first word. */
  firstOf(node: Node): number {
    return this.spans[2 * numberOf(node)];
  }

  lastOf(node: Node): number {
    return this.spans[2 * numberOf(node) + 1];
  }

  /** Whether all its words lie in `first`, or from there through `last`. */
  isWithin(node: Node, first: Node, last = first): boolean {
    return this.firstOf(first) <= this.firstOf(node) && this.lastOf(node) <= this.lastOf(last);
  }

  /** Whether a child is in this list of its parent's. */
  isAmong(child: Node, list: readonly Node[] | undefined): boolean {
    return !!list?.length && this.isWithin(child, list[0], list[list.length - 1]);
  }

  wordsOf(node: Node): readonly ExpandedWord[] {
    return this.words.slice(this.firstOf(node), this.lastOf(node) + 1);
  }

  firstWord(node: Node): ExpandedWord {
    return this.words[this.firstOf(node)];
  }

  lastWord(node: Node): ExpandedWord {
    return this.words[this.lastOf(node)];
  }

  wordBefore(node: Node): ExpandedWord {
    return this.words[this.firstOf(node) - 1];
  }

  wordAfter(node: Node): ExpandedWord {
    return this.words[this.lastOf(node) + 1];
  }

  /** Where a node stands in its file. For an expansion, that is its text only if `isWritten(node)`. */
  spanOf(node: Node): Span {
    const first = this.firstWord(node);
    return { start: first.start, end: Math.max(first.end, this.lastWord(node).end) };
  }

  textOf(node: Node): string {
    const { start, end } = this.spanOf(node);
    return this.source.file.text.slice(start, end);
  }

  /** Whether the file has the node word for word, with no macro in it and no comment. */
  isWritten(node: Node): boolean {
    return (
      this.hasOnlyBlanksBetween(this.firstOf(node), this.lastOf(node)) &&
      this.wordsOf(node).every(({ origin }) => !origin)
    );
  }

  /** In each gap from the word `first` to the word `last`. */
  hasOnlyBlanksBetween(first: number, last: number): boolean {
    const { words } = this;
    const { text } = this.source.file;
    for (let at = first; at < last; at++)
      if (!BLANKS.test(text.slice(words[at].end, words[at + 1].start))) return false;
    return true;
  }

  private indexed() {
    if (this.index === undefined) {
      const nodes: Node[] = [];
      const parents = new Array<Node | undefined>(this.spans.length / 2).fill(undefined);
      eachNode(this.root, (node, parent) => {
        nodes.push(node);
        parents[numberOf(node)] = parent;
      });
      this.index = { nodes, parents };
    }
    return this.index;
  }
}

const readerOfWords = FormReader.reused();

/** The one tree of an expansion. If it was not kept when the form was read, it is made now. */
export function expandedTree(expansion: ExpandedForm, module: Module): FormTree {
  return expandedTrees(module)(expansion);
}

const expandedTrees = perModule((module) =>
  memoized((expansion: ExpandedForm) => {
    expansion.parsed ??= parsedAgain(expansion);
    return new FormTree(module, expansion.source, expansion.parsed, expansion);
  }),
);

function parsedAgain(expansion: ExpandedForm): ParsedForm {
  const { source, lookups } = expansion;
  if (!source.plain) {
    const macros = new Map(lookups.map(({ name, arity, macro }) => [macroId(name, arity), macro]));
    const find = (name: string, arity: MacroArity) => macros.get(macroId(name, arity));
    expansion.traced = Expander.trace(source.readWords(), { find });
  }
  const reader = expansion.traced ? readerOfWords().take(expansion.traced.words) : source.scan();
  // These are the words that were parsed for its facts.
  return parsedForm(reader.parse() as Form, reader);
}

/** Nothing if it cannot be parsed before its macros are expanded. Without macros, it is the expanded one. */
export function writtenTree(source: SourceForm, module: Module): FormTree | undefined {
  return source.plain ? expandedTree(source.plain, module) : writtenTrees(module)(source);
}

const writtenTrees = perModule((module) =>
  memoized((source: SourceForm) => {
    const reader = source.scan();
    const root = reader.parse();
    if (root instanceof ParseFailure) return undefined;
    return new FormTree(module, source, parsedForm(root, reader));
  }),
);

/** The functions and records in the project's own files that no build can expand, as they are written. */
export const unexpandedTreesOf = perModule((module): FormTree[] => {
  if (module.possibleUses.inUnreadForms.size === 0) return [];
  const expanded = new Set(module.forms.map(({ source }) => source));
  return module.ownFiles
    .flatMap(({ forms }) => forms)
    .filter((form) => !form.directive && !expanded.has(form))
    .flatMap((form) => writtenTree(form, module) ?? [])
    .filter(({ root }) => root.type === "FunctionDeclaration" || root.type === "RecordDefinition");
});

/** The functions and records in the project's own files, in each way in which a build expands them. */
export const codeTreesOf = perModule((module): FormTree[] => [
  ...module.forms
    .filter(
      ({ kind, source }) =>
        (kind === "function" || kind === "record") && module.ownFiles.includes(source.file),
    )
    .map((form) => expandedTree(form, module)),
  ...unexpandedTreesOf(module),
]);
