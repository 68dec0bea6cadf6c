/** The properties are only as strong as the programs that they are given. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, walk } from "../../src/tree/index.js";
import { anyProgram, anyProgramWithoutMacros } from "../../tools/judge/properties/program.js";

const seed = 29;

/** Each as `Parent.field`. */
function placesOfMacros(programs: string[]): Set<string> {
  const places = new Set<string>();
  for (const program of programs) {
    walk(parse(program).tree, {
      enter(node) {
        for (const [field, value] of Object.entries(node))
          if ([value].flat().some((child) => /^Macro(Name)?$/.test(child?.type)))
            places.add(`${node.type}.${field}`);
      },
    });
  }
  return places;
}

test("macros stand in many places, and only on request", () => {
  const [some, none] = [anyProgram, anyProgramWithoutMacros].map((programs) =>
    placesOfMacros(fc.sample(programs, { seed, numRuns: 1000 })),
  );
  expect(some.size).toBeGreaterThan(50);
  expect([...some]).toEqual(expect.arrayContaining(["Case.clauses", "MacroDefinition.body"]));
  expect([...none]).toEqual([]);
});

test("a failing program is shrunk", () => {
  const planted = fc.property(anyProgram, (program) => !/try.*after/s.test(program));
  const [whole, small] = [true, false].map(
    (endOnFailure) => fc.check(planted, { seed, numRuns: 1000, endOnFailure }).counterexample[0],
  );
  expect(small.length).toBeLessThan(Math.min(50, whole.length));
});
