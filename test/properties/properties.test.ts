import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { judgeByEpp } from "../../tools/judge/properties/epp.js";
import { keptLines } from "../../tools/judge/properties/kept-lines.js";
import {
  damagedProgram,
  lostDelimiter,
  validProgram,
} from "../../tools/judge/properties/properties.js";
import { excerptsOf, formsOf } from "../../tools/judge/properties/samples.js";
import { numberRows, table } from "../../tools/judge/properties/tables.js";
import { FIXTURES, findFixtures, listFiles } from "../fixtures/catalogue.js";
import { needs } from "../hosts.js";

const quick = { numRuns: 2000, seed: 20261221 };
const texts = findFixtures(listFiles()).map(({ input }) =>
  readFileSync(join(FIXTURES, input), "utf8"),
);
const forms = formsOf(texts, 600);

test("a generated program passes the check, keeps its comments and is settled", () => {
  fc.assert(validProgram, quick);
}, 60_000);

test("a damaged program gets a diagnostic, and its bad form stays", () => {
  fc.assert(damagedProgram(excerptsOf(forms)), quick);
}, 60_000);

test("a lost quote or dot does not damage the forms after it", () => {
  fc.assert(lostDelimiter(forms), quick);
}, 60_000);

test("epp reads alike every mutated pair that we call the same", (context) => {
  needs(context, "escript");
  const { valid, falseProofs } = judgeByEpp(15_000, quick.seed);
  expect(falseProofs).toEqual([]);
  expect(valid).toBeGreaterThan(500);
});

test("classic keeps every line, and takes nothing else from the old layout", () => {
  fc.assert(keptLines(forms), quick);
}, 60_000);

test("a table mends itself, and code without padding gains none", () => {
  fc.assert(table, quick);
});

test("rows of numbers stay", () => {
  fc.assert(numberRows, quick);
});
