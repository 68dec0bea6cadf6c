/** What must hold for any tree, and for any bytes that claim to be a `.beam`. */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { readChunks } from "../../../src/host/beam/beam-file.js";
import { readExternalTerm } from "../../../src/host/beam/external-term.js";
import { readTree } from "../../../src/host/beam/read-tree.js";
import { equivalent } from "../../../src/index.js";
import { BadInput, type Term } from "../../../src/syntax/terms/term.js";
import { treeOfAbstract } from "../../../src/tree/abstract/abstract-form.js";
import { type Form, type Node, parse, print, TreeError } from "../../../src/tree/index.js";
import { otpLibrary, scratchFolder } from "../../otp.js";
import { anyProgram } from "../properties/program.js";
import { damagedTexts, demand } from "../properties/properties.js";
import { anyChoices, Tape } from "../properties/tape.js";
import { anyOptions } from "../styles/mixes.js";
import { RandomTree } from "./random-tree.js";

const anyForm = anyChoices(150).map((choices) => new RandomTree(new Tape(choices)).form());

/** A tree without what only says how it is written. It shares nothing with the check of `print`. */
function meaning(value: unknown): unknown {
  if (Array.isArray(value)) return value.length === 0 ? undefined : value.map(meaning);
  if (typeof value !== "object") return value === false ? undefined : value;
  const node = value as Node;
  if (node.type === "Parentheses") return meaning(node.expression);
  if ((node.type === "Integer" || node.type === "Float") && 1 / Number(node.value) < 0) {
    const size = typeof node.value === "string" ? node.value.slice(1) : -node.value;
    return meaning({ type: "UnaryOperation", operator: "-", operand: { ...node, value: size } });
  }
  const entries = Object.entries(node)
    .filter(([key]) => !/^(position|spelling|blankLineAbove|\w+Comments)$/.test(key))
    .map(([key, field]) => [key, meaning(field)] as const)
    .filter(([, field]) => field !== undefined);
  const plain = Object.fromEntries(
    entries.sort(([a], [b]) => a.localeCompare(b)),
  ) as unknown as Node;
  // Erlang knows no difference between `[a | [b]]` and `[a, b]`, or `a | (b | c)` and `a | b | c`.
  if (plain.type === "List" && plain.tail?.type === "List") {
    const elements = [...plain.elements, ...(plain.tail.elements ?? [])];
    return meaning({ ...plain.tail, elements });
  }
  const last = plain.type === "UnionType" ? plain.members.at(-1) : undefined;
  if (plain.type === "UnionType" && last?.type === "UnionType")
    plain.members.splice(-1, 1, ...last.members);
  return plain;
}

function isSame(form: Form, read: Node | undefined): boolean {
  const forms = read?.type === "File" ? read.forms.filter(({ type }) => type !== "Comment") : [];
  return JSON.stringify(meaning([form])) === JSON.stringify(meaning(forms));
}

export const builtTree = fc.property(anyForm, anyOptions, (form, options) => {
  const text = print({ type: "File", forms: [form] }, options);
  demand(isSame(form, parse(text).tree), "it parses to another tree", text);
});

export const parsedProgram = fc.property(anyProgram, anyOptions, (source, options) => {
  const text = print(JSON.parse(JSON.stringify(parse(source).tree)), options);
  demand(equivalent(text, source), "it comes back as another program", source, text);
});

/** Nothing throws, and each form's position holds it. */
export function damagedParse(sources: readonly string[]) {
  return fc.property(damagedTexts(sources), (source) => {
    const { tree } = parse(source);
    const rest = tree.forms.reduceRight((text, form) => {
      const nodes = [...(form.leadingComments ?? []), form, ...(form.trailingComments ?? [])];
      return text.slice(0, nodes[0].position?.start) + text.slice(nodes.at(-1)?.position?.end);
    }, source);
    demand(/^[\0- \x80-\xa0]*$/.test(rest), "some text is in no form", source, rest);
  });
}

export function judgeByErlParse(count: number, seed: number): { trees: number; misread: string[] } {
  const [input, output] = ["forms", "read"].map((name) => join(scratchFolder(), name));
  const misread: string[] = [];
  const BATCH = 10_000;
  for (let done = 0; done < count; done += BATCH) {
    const forms = fc.sample(anyForm, { numRuns: Math.min(BATCH, count - done), seed: seed + done });
    const texts = forms.map((form) => print(form));
    writeFileSync(input, texts.map((text) => `${text}\n\0`).join(""));
    execFileSync("escript", [join(import.meta.dirname, "read-forms.escript"), input, output]);
    const read = readExternalTerm(readFileSync(output)) as Term[];
    const isMisread = (at: number) =>
      read[at] === "error" || !isSame(forms[at], treeOfAbstract([[read[at]]]));
    misread.push(...texts.filter((_, at) => isMisread(at)));
  }
  return { trees: count, misread };
}

/** Small modules of the installed Erlang: plain, in gzip, and their debug information uncompressed. */
export function sampleBeams(): Uint8Array[] {
  const library = otpLibrary();
  const ebin = join(
    library,
    readdirSync(library).find((name) => name.startsWith("stdlib-")) ?? "",
    "ebin",
  );
  return ["erl_bits", "pool", "ordsets"].flatMap((name) => {
    const stored = readFileSync(join(ebin, `${name}.beam`));
    const plain = stored[0] === 0x1f ? gunzipSync(stored) : stored;
    const term = inflateSync(readChunks(plain).get("Dbgi")?.subarray(6) ?? "");
    const header = Buffer.from("FOR1....BEAMDbgi....\x83", "latin1");
    header.writeUInt32BE(term.length + 13, 4);
    header.writeUInt32BE(term.length + 1, 16);
    const uncompressed = Buffer.concat([header, term]);
    return [plain, gzipSync(plain), uncompressed, uncompressed, uncompressed];
  });
}

/** It prints or gets one of our errors, and a cut file always gets one. */
export function damagedBeam(beams: Uint8Array[]) {
  const edit = fc.tuple(
    fc.noBias(fc.nat()),
    fc.oneof(fc.nat(255), fc.constantFrom(0, 104, 108, 255)),
  );
  return fc.property(
    fc.nat(beams.length - 1),
    fc.array(edit, { maxLength: 2 }),
    fc.noBias(fc.nat()),
    (index, edits, cut) => {
      const whole = Uint8Array.from(beams[index]);
      for (const [place, byte] of edits) whole[place % whole.length] = byte;
      try {
        print(readTree(edits.length > 0 ? whole : whole.subarray(0, cut % whole.length)));
      } catch (error) {
        if (error instanceof BadInput || error instanceof TreeError) return;
        throw error;
      }
      demand(edits.length > 0, "a cut file is printed");
    },
  );
}
