/** Our preprocessor beside epp, token by token. */
import { readFileSync, writeFileSync } from "node:fs";
import type { Host } from "../../../src/analysis/preprocess/preprocessor.js";
import { SourceFile } from "../../../src/analysis/preprocess/source-file.js";
import { Analyser } from "../../../src/run/lint/analyser.js";
import { type DecodedFile, decodeFile } from "../../../src/syntax/source/encoding.js";
import { askErlang, type Subject } from "./judge.js";

export function compareTokens(subject: Subject): boolean {
  const { applications } = subject.projectFiles.library;
  const analyser = new Analyser({
    applications,
    own: new Set(),
    edited: new Map(),
    rules: [],
    modules: new Map(),
    oldestRelease: subject.projectFiles.erlang.oldest,
  });
  const read = (path: string) =>
    new SourceFile(path, decodeFile(readFileSync(path), path) as DecodedFile);
  for (const { path, setup } of subject.modules) {
    const forms: string[] = [];
    const files = analyser.hostFor(setup);
    const host: Host = {
      ...files,
      onWords: (words) =>
        forms.push(`${words.map(({ text }) => (text === "." ? text : `${text} `)).join("")}\n`),
    };
    analyser.preprocessor.read(read(path), setup.compilation, host);
    writeFileSync(`${path}.words`, forms.join(""));
  }
  const verdicts = askErlang("tokens", subject);
  const different = verdicts.filter(([, verdict]) => verdict === "differs");
  const same = verdicts.filter(([, verdict]) => verdict === "same").length;
  for (const fields of different) console.log(`FAIL ${fields.join(" ")}`);
  console.log(
    `tokens: ${same} modules the same, ${different.length} different, ${verdicts.length - same - different.length} rejected by epp`,
  );
  return same > 0 && different.length === 0;
}
