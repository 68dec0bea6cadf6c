/** Usage: npm run clones -- [--from SEED] [--count N]. The long mode of the test in two clones. */
import { parseArgs } from "node:util";
import { differenceIn } from "./model.js";

const { values } = parseArgs({
  options: { from: { type: "string", default: "1" }, count: { type: "string", default: "2000" } },
});
const [from, count] = [values.from, values.count].map(Number);
let failures = 0;
for (let done = 1; done <= count; done++) {
  const seed = from + done - 1;
  const difference = differenceIn(seed);
  if (difference !== undefined) console.log(`FAIL seed ${seed}: ${difference}`);
  if (difference !== undefined) failures++;
  if (done % 50 === 0 || done === count) console.log(`${failures} of ${done} sequences differ`);
}
process.exitCode = failures > 0 ? 1 : 0;
