import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { literalExport } from "../../src/host/config/literal-script.js";

test.each([
  ["a.cjs", "module.exports = { paper: 80, ignore: ['a//b', \"c/*\"] }"],
  ["a.js", "'use strict';\r\n// Ours.\r\nmodule.exports={'paper':80,ignore:['a//b','c/*',],};\r\n"],
  ["a.mjs", '/** @type {X} */\nexport default { "paper": /* ! */ 80, ignore: ["a//b", "c/*"] };'],
])("%s is read: %s", (file, text) => {
  expect(literalExport(file, text)).toEqual({ paper: 80, ignore: ["a//b", "c/*"] });
});

test.each([
  "module.exports = { paper: 40 + 40 };",
  "module.exports = { paper: 010 };",
  "module.exports = { paper };",
  "module.exports = { ...other };",
  'module.exports = { ignore: ["a\\tb"] };',
  "module.exports = { ignore: [,] };",
  "module.exports = { __proto__: { paper: 80 } };",
  "module.exports = {}; module.exports.paper = 80;",
  "module.exports = {} // \u2028.paper",
  "run(); module.exports = {};",
  "export default {};",
])("only running a.cjs could tell: %s", (text) => {
  expect(literalExport("a.cjs", text)).toBeUndefined();
});

test("whatever is read is what running it gives", () => {
  const noise = [..."{}[],:;'\"\\/*-.0 \n", "//", "/*", "*/", "a", "true", "e1", "\u2028"];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...noise)), {
    maxLength: 3,
  });
  const sample = "module.exports = { a: [1, 'b', \"c\",], /* d */ 'e': { f: true }, // g\n};";
  let read = 0;
  const property = fc.property(edits, (changes) => {
    const text = changes.reduce((all, [place, length, added]) => {
      const at = place % all.length;
      return all.slice(0, at) + added + all.slice(at + length);
    }, sample);
    const literal = literalExport("a.cjs", text);
    if (literal === undefined) return;
    if (text !== sample) read++;
    const module = { exports: {} };
    runInNewContext(text, { module });
    expect(JSON.stringify(literal)).toBe(JSON.stringify(module.exports));
  });
  fc.assert(property, { numRuns: 3000, seed: 1 });
  expect(read).toBeGreaterThan(100);
});
