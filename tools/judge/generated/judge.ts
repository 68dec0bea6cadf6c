/** Holds what Platen makes of a form against what the compiler reads in it. */

import type { FormatOptions } from "../../../src/format/options/options.js";
import { format } from "../../../src/index.js";
import { type Node, parse, print } from "../../../src/tree/index.js";
import { STYLE_NAMES } from "../styles/mixes.js";
import type { Read, Reading } from "./compiler.js";
import { wordsOf } from "./derive.js";
import { type Sample, textOf } from "./sample.js";

/** What is judged. Tests plant faults in a copy. */
export const PRODUCT = { format, parse, print };
export type Product = typeof PRODUCT;

export interface Fault {
  /** A style, or a way through the tree. */
  route: string;
  problem: string;
  /** What Platen wrote, or said. */
  evidence: string;
}

export type Verdict = { refusal: string } | { faults: Fault[] };

/** A text for the compiler to read, unless something is wrong already. */
type Outcome = Fault | { route: string; text: string; hasComments: boolean };

const filepath = "generated.erl";

export async function judge(
  samples: readonly Sample[],
  read: Read,
  product: Product,
): Promise<Verdict[]> {
  const originals = await read(samples.map(textOf));
  const outcomes = samples.map((sample, at) =>
    "refusal" in originals[at] ? [] : outcomesOf(sample, product),
  );
  const texts = [...new Set(outcomes.flat().flatMap((each) => ("text" in each ? each.text : [])))];
  const readings = new Map((await read(texts)).map((reading, at) => [texts[at], reading]));
  return originals.map((original, at) => {
    if ("refusal" in original) return original;
    const faults = outcomes[at].flatMap((outcome): Fault | Fault[] => {
      if ("problem" in outcome) return outcome;
      const { route, text, hasComments } = outcome;
      const problem = difference(original, readings.get(text) as Reading, hasComments);
      return problem === undefined ? [] : { route, problem, evidence: text };
    });
    return { faults };
  });
}

function difference(
  original: Exclude<Reading, { refusal: string }>,
  output: Reading,
  hasComments: boolean,
): string | undefined {
  if ("refusal" in output) return "the compiler refuses the output";
  if (output.form !== original.form) return "the abstract form differs";
  const [before, after] = [original, output].map(({ comments }) =>
    comments.map((comment) => comment.trimEnd()).join("\n"),
  );
  return hasComments && before !== after ? "the comments differ" : undefined;
}

function outcomesOf(sample: Sample, product: Product): Outcome[] {
  const { paper } = sample;
  const narrowStyle = STYLE_NAMES[paper % STYLE_NAMES.length];
  return [
    ...STYLE_NAMES.map((style) => formatted(style, sample, { style, filepath }, product)),
    formatted(
      `${narrowStyle}, paper ${paper}`,
      sample,
      { style: narrowStyle, paper, filepath },
      product,
    ),
    ...reprinted(textOf(sample), product),
  ];
}

function formatted(
  route: string,
  sample: Sample,
  options: FormatOptions,
  { format }: Product,
): Outcome {
  const { text, diagnostics } = format(textOf(sample), options);
  if (diagnostics.length > 0) {
    const [{ code, message }] = diagnostics;
    return { route, problem: `it is kept as written (${code})`, evidence: message };
  }
  if (isKeptSilently(sample, text, (probe) => format(probe, options).text)) {
    return { route, problem: "it is kept as written", evidence: text };
  }
  const again = format(text, options);
  if (again.text !== text || again.diagnostics.length > 0) {
    return { route, problem: "a second run differs", evidence: `${text}--------\n${again.text}` };
  }
  return { route, text, hasComments: true };
}

/** Blanks that no layout leaves before a dot. */
const MARK = "\t \t";

/** A form that comes out as it went in may just be formatted. Then it would lose `MARK`. */
function isKeptSilently(sample: Sample, output: string, format: (text: string) => string): boolean {
  const [first, ...rest] = wordsOf(sample.derivation);
  const bare = { ...sample, derivation: [{ ...first, gap: "" }, rest], ending: "" };
  if (!output.includes(textOf(bare))) return false;
  const derivation = [first, rest.slice(0, -1), { gap: MARK, token: "." }];
  return format(textOf({ ...sample, derivation })).includes(`${MARK}.`);
}

/** Through JSON and back: once whole, and once with nothing but its meaning. */
function reprinted(source: string, { parse, print }: Product): Outcome[] {
  const { tree, diagnostics } = parse(source, { filepath });
  if (diagnostics.length > 0 || tree.forms.some(({ type }) => type === "UnparsedForm")) {
    return [{ route: "tree", problem: "it has no tree", evidence: diagnostics[0]?.message ?? "" }];
  }
  const printed = (route: string, json: string, hasComments: boolean): Outcome => {
    try {
      return { route, text: print(JSON.parse(json), { filepath }), hasComments };
    } catch (error) {
      return { route, problem: "print throws", evidence: String(error) };
    }
  };
  return [
    printed("tree", JSON.stringify(tree), true),
    printed("bare tree", JSON.stringify(tree, withoutWriting), false),
  ];
}

/** Leaves the printer to find each spelling and parenthesis, so a tree of the wrong shape shows. */
function withoutWriting(key: string, value: unknown): unknown {
  if (/^(position|spelling|parentheses|blankLineAbove|\w+Comments)$/.test(key)) return undefined;
  let node = value as Node | undefined;
  while (node?.type === "Parentheses") node = node.expression;
  return node;
}
