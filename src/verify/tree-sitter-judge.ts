import { isUtf8 } from "node:buffer";
import type { Judge, Judgement } from "./judge.js";
import { outline } from "./outline.js";
import { readTree } from "./syntax-tree.js";
import { loadParser, type Parser } from "./tree-sitter-parser.js";

export async function startTreeSitterJudge(grammarPath: string | undefined): Promise<Judge> {
  const parser = await loadParser(grammarPath);
  return {
    async compare(_path, before, after) {
      const encoding = isUtf8(before) && isUtf8(after) ? "utf8" : "latin1";
      const decode = (bytes: Uint8Array) => Buffer.from(bytes).toString(encoding);
      return compareTexts(parser, decode(before), decode(after));
    },
    async close() {},
  };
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
