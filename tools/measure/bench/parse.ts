import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadParser, type Parser } from "../../../src/run/verify/tree-sitter-parser.js";
import { fetchGrammar } from "../../judge/tree-sitter-grammar.js";
import type { Bench } from "./bench.js";
import { builtTreeLibrary } from "./library.js";
import { compare, timeCall } from "./measure.js";

/** Each reads the corpus from strings on one thread, and looks at the type of every node. */
export async function benchParse({ pristine, corpus, runs }: Bench): Promise<void> {
  const texts = corpus.map((file) => readFileSync(join(pristine, file), "utf8"));
  const { parse, walk } = await builtTreeLibrary();
  const rival = await loadParser(fetchGrammar());
  const types = new Set<string>();
  const ours = (text: string) =>
    walk(parse(text).tree, { enter: ({ type }) => void types.add(type) });
  compare("Parsing and walking the corpus", runs(3), [
    { name: "platen/tree", sample: () => timeCall(() => texts.forEach(ours)) },
    {
      name: "tree-sitter-erlang",
      sample: () =>
        timeCall(() => {
          for (const text of texts) parseAndWalk(rival, text, types);
        }),
    },
  ]);
}

function parseAndWalk(parser: Parser, text: string, types: Set<string>): void {
  const tree = parser.parse(text);
  const cursor = tree.walk();
  for (let isDone = false; !isDone; ) {
    types.add(cursor.nodeType);
    if (cursor.gotoFirstChild()) continue;
    while (!isDone && !cursor.gotoNextSibling()) isDone = !cursor.gotoParent();
  }
  cursor.delete?.();
  tree.delete?.();
}
