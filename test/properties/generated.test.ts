import { expect, test } from "vitest";
import { withCompiler } from "../../tools/judge/generated/compiler.js";
import { coverageOf } from "../../tools/judge/generated/coverage.js";
import { PRODUCT } from "../../tools/judge/generated/judge.js";
import { describe, run } from "../../tools/judge/generated/run.js";
import { sampleOf, textOf } from "../../tools/judge/generated/sample.js";
import { needsOtp } from "../hosts.js";

const seed = 29;

test("OTP 29 reads generated forms alike in every style and through the tree", (context) =>
  withCompiler(needsOtp(context, 29).PATH, async (read) => {
    const { refusals, failures } = await run({ seed, from: 0, forms: 400 }, read);
    if (failures.length > 0) expect.fail(await describe(seed, failures[0], read));
    expect(refusals.length).toBeLessThan(4);
  }));

test("generated forms use every production of OTP 29's grammar", (context) => {
  const { PATH } = needsOtp(context, 29);
  const texts = Array.from({ length: 3000 }, (_, index) => textOf(sampleOf(seed, index)));
  const { productions, unused } = coverageOf(texts, PATH);
  expect(unused).toEqual([]);
  expect(productions).toBeGreaterThan(300);
});

const { format, parse, print } = PRODUCT;

/** A formatter that does `change` to its output. */
const formatting = (change) => ({
  format: (source, options) => ({ text: change(format(source, options).text), diagnostics: [] }),
});
const renaming = formatting((text) => text.replaceAll("Acc", "Sum"));
const diagnostics = [{ code: "syntax", message: "planted" }];
const swapOperands = (_, node) =>
  node?.type === "Match" ? { ...node, pattern: node.value, value: node.pattern } : node;

const PLANTED = [
  ["default: the abstract form differs", renaming],
  [
    "default: the compiler refuses the output",
    formatting((text) => text.replace(/^f\(\) ->/, "F() ->")),
  ],
  ["default: the comments differ", formatting((text) => text.replace("% c1\n", "% c2\n"))],
  [
    "default: a second run differs",
    { format: (source) => ({ ...format(source), text: `%\n${format(source).text}` }) },
  ],
  ["default: it is kept as written", { format: (text) => ({ text, diagnostics: [] }) }],
  ["default: it is kept as written (syntax)", { format: (text) => ({ text, diagnostics }) }],
  ["tree: it has no tree", { parse: (text) => ({ ...parse(text), diagnostics }) }],
  [
    "bare tree: the abstract form differs",
    {
      print: (tree) => print(tree.position ? tree : JSON.parse(JSON.stringify(tree), swapOperands)),
    },
  ],
];

test("the judge finds each kind of planted fault", (context) =>
  withCompiler(needsOtp(context, 29).PATH, async (read) => {
    for (const [expected, planted] of PLANTED) {
      const { failures } = await run({ seed, from: 0, forms: 20 }, read, {
        ...PRODUCT,
        ...planted,
      });
      expect(failures.map(({ fault }) => `${fault.route}: ${fault.problem}`)).toContain(expected);
    }
  }));

test("a failure is shown small, and found again from its number", (context) =>
  withCompiler(needsOtp(context, 29).PATH, async (read) => {
    const product = { ...PRODUCT, ...renaming };
    const [failure] = (await run({ seed, from: 0, forms: 20 }, read, product)).failures;
    const again = await run({ seed, from: failure.index, forms: 1 }, read, product);
    expect(again.failures).toEqual([failure]);
    const [heading, form] = (await describe(seed, failure, read, product)).split("\n");
    expect(heading).toContain(`--seed ${seed} --from ${failure.index} --forms 1`);
    expect(form).toContain("Acc");
    expect(form.length).toBeLessThan(Math.min(50, again.accepted[0].length));
  }));
