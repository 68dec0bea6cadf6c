/** Prints a tree: writes a draft, formats it as `format` would, and reads the result back. */

import { isStackOverflow, STACK_LIMIT } from "../common/stack.js";
import {
  checkFilepath,
  type FormatOptions,
  type LineRange,
  OptionError,
  resolveStyle,
} from "../format/options/options.js";
import { formatSource } from "../format/pipeline/format-source.js";
import { isTextTooLarge, TOO_LARGE } from "../syntax/diagnostic.js";
import { type Source, sourceOf } from "../syntax/source/kind.js";
import { fileAround } from "./alone.js";
import { checkTree, Misplaced, pathOf, TreeError } from "./check.js";
import { compareTrees, NOT_ERLANG, type Printed } from "./compare.js";
import { cutOut, type Decorations, decorated } from "./decorate.js";
import { keepUnedited } from "./keep-unedited.js";
import type { File, Node } from "./nodes.js";
import { parse, parseSource } from "./parse.js";
import { eachChild } from "./shapes.js";
import { writeFile } from "./write-form.js";

/** Those options of `format` that choose what to leave alone have no effect. */
export interface PrintOptions extends FormatOptions, Decorations {
  /** The text that a `File` was parsed from. Each form that is not edited keeps its text from there. */
  original?: string;
}

const EVERYTHING: FormatOptions = {
  range: undefined,
  ranges: undefined,
  earlier: undefined,
  requirePragma: undefined,
  deletePragma: undefined,
};

/**
 * The formatted source of a file, or of any one node without a final line ending.
 * Throws a `TreeError` for a tree that no source reads as, and an `OptionError` for a bad option.
 */
export function print(tree: Node, options: PrintOptions = {}): string {
  checkFilepath(options.filepath);
  const { original } = options;
  if (original !== undefined && typeof original !== "string")
    throw new OptionError("original must be the text that the tree was parsed from");
  try {
    checkTree(tree);
    const whole = printFile(fileAround(tree), options);
    const { text, printed } =
      tree.type === "File" && original !== undefined
        ? withOriginal(tree, whole, original, options.filepath)
        : whole;
    return tree.type === "File"
      ? decorated(text, printed, options)
      : cutOut(tree, text, printed, options);
  } catch (thrown) {
    if (thrown instanceof Misplaced) {
      const culprit =
        thrown.problem === NOT_ERLANG ? smallestUnprintable(thrown.node) : thrown.node;
      throw new TreeError(pathOf(culprit, tree), thrown.problem);
    }
    if (!isStackOverflow(thrown)) throw thrown;
    throw new TreeError("tree", STACK_LIMIT);
  }
}

/** A syntax error names only its form. The fault is in the deepest node that fails alone too. */
function smallestUnprintable(node: Node): Node {
  let culprit: Node | undefined;
  eachChild(node, (child) => {
    try {
      if (culprit === undefined) printFile(fileAround(child), {});
    } catch (thrown) {
      if (thrown instanceof Misplaced && thrown.problem === NOT_ERLANG) culprit = child;
    }
  });
  return culprit === undefined ? node : smallestUnprintable(culprit);
}

/** A style that keeps an author's line breaks gets those of `otp`, at its own widths, where there are none. */
function withLineBreaks(draft: Source, unbroken: LineRange[], options: FormatOptions): Source {
  const { lineBreaks, paper, ribbon, indent, comments } = resolveStyle(options);
  if (lineBreaks !== "kept" || unbroken.length === 0) return draft;
  const layout = { style: "otp", paper, ribbon, indent, comments, ranges: unbroken } as const;
  return { ...draft, source: formatSource(draft, layout).output };
}

interface PrintedFile {
  text: string;
  printed: Printed[];
}

/** The result is read back and compared once more. */
function withOriginal(
  tree: File,
  whole: PrintedFile,
  original: string,
  filepath: string | undefined,
): PrintedFile {
  const old = { text: original, tree: parse(original, { filepath }).tree };
  const text = keepUnedited({ text: whole.text, tree }, whole.printed, old);
  return { text, printed: compareTrees(tree, parse(text, { filepath }).tree, text) };
}

function printFile(file: File, options: PrintOptions): PrintedFile {
  const { text: draft, unbroken } = writeFile(file);
  if (isTextTooLarge(draft)) throw new Misplaced(file, `its text is ${TOO_LARGE}`);
  const guessed = sourceOf(draft, options.filepath);
  // `{{a}, b}` in a tree is two tuples, whatever it looks like.
  const kind = file.kind ?? (guessed.kind === "template" ? "terms" : guessed.kind);
  const source: Source = { source: guessed.source, kind, isCertain: true };
  const { output, diagnostics } = formatSource(withLineBreaks(source, unbroken, options), {
    ...options,
    ...EVERYTHING,
  });
  // A form that was too deep to parse stops the formatter, here as in `format`.
  const mayStop = file.forms.some(({ type }) => type === "UnparsedForm");
  const failure = diagnostics.find(
    ({ code }) =>
      code === "internal" || code === "not-equivalent" || (code === "limit" && !mayStop),
  );
  if (failure) throw new Misplaced(file, failure.message);
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(output);
  const { tree } = parseSource({ ...source, source: output }, text);
  return { text, printed: compareTrees(file, tree, text) };
}
