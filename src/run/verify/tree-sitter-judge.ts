import { load } from "../../host/system/packaging.js";
import { outline } from "./outline.js";
import type { Parser } from "./tree-sitter-parser.js";
import { loadParser } from "./tree-sitter-parser.js";
import type { Judge, Judgement } from "./verifier.js";

export async function startTreeSitterJudge(grammarPath: string | undefined): Promise<Judge> {
  const parser = await loadParser(grammarPath);
  return {
    async compare(path, before, after) {
      const encoding =
        load("node:buffer").isUtf8(before) && load("node:buffer").isUtf8(after) ? "utf8" : "latin1";
      const decode = (bytes: Uint8Array) => Buffer.from(bytes).toString(encoding);
      const texts = [decode(before), decode(after)];
      if (!path.endsWith(".escript") && !texts[0].startsWith("#!")) {
        return compareTexts(parser, texts[0], texts[1]);
      }
      if (escriptHeader(texts[0]) !== escriptHeader(texts[1])) {
        return { verdict: "different", reason: "escript reads the first lines differently" };
      }
      const [oldCode, newCode] = texts.map((text) => text.replace(/^.*/, ""));
      return compareTexts(parser, oldCode, newCode);
    },
    async close() {},
  };
}

/** The line that escript skips, and the comments that it reads on the next two. */
function escriptHeader(text: string): string {
  const [first, ...next] = text.split("\n", 3).map((line) => line.trimEnd());
  const read = next.flatMap((line) => /^%%!.*|coding *[:=].*/.exec(line) ?? []);
  return [first.trim(), ...read].join("\n");
}

function compareTexts(parser: Parser, before: string, after: string): Judgement {
  const oldTree = readTree(parser, before);
  if (!oldTree) return { verdict: "not-verified", reason: "its grammar finds a syntax error" };
  const newTree = readTree(parser, after);
  if (!newTree) return { verdict: "different", reason: "the result has a syntax error" };

  const [oldMarks, newMarks] = [outline(oldTree, before), outline(newTree, after)];
  const changed = oldMarks.find(({ text }, at) => text !== newMarks[at]?.text);
  if (!changed && oldMarks.length === newMarks.length) return { verdict: "verified" };
  const line = before.slice(0, changed?.offset).split("\n").length;
  return { verdict: "different", reason: `the trees differ at line ${line}` };
}

export interface SyntaxNode {
  type: string;
  start: number;
  /** Set for tokens only. */
  end: number;
  children: SyntaxNode[];
}

/** Tree-sitter's tree as plain data, without comments. Nothing if it has an error. */
function readTree(parser: Parser, text: string): SyntaxNode | undefined {
  const tree = parser.parse(text);
  const cursor = tree.walk();
  try {
    if (tree.rootNode.hasError) return undefined;
    const top: SyntaxNode[] = [];
    // A loop, since a long chain of operators is a deep tree.
    for (const levels = [top]; ; ) {
      const node: SyntaxNode = {
        type: cursor.nodeType,
        start: cursor.startIndex,
        end: 0,
        children: [],
      };
      if (node.type !== "comment") levels[levels.length - 1].push(node);
      if (cursor.gotoFirstChild()) {
        levels.push(node.children);
        continue;
      }
      node.end = cursor.endIndex;
      while (!cursor.gotoNextSibling()) {
        if (!cursor.gotoParent()) return top[0];
        levels.pop();
      }
    }
  } finally {
    cursor.delete?.();
    tree.delete?.();
  }
}
