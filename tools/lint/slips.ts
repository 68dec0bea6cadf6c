/** Puts into a module the slips that people make. Every line stays where it was. */
import { type Node, type Position, parse, walk } from "../../src/tree/index.js";

type Edit = [start: number, end: number, text: string];

const at = (node: Node) => node.position as Position;
const append = (node: Node, text: string): Edit => [at(node).end, at(node).end, text];

const SLIPS: ((node: Node, text: string) => Edit | false)[] = [
  (node) => node.type === "Variable" && node.name !== "_" && append(node, "Slip"),
  (node, text) =>
    node.type === "Call" && [
      at(node).start,
      at(node).end,
      `ok${text.slice(at(node).start, at(node).end).replace(/[^\n]/g, "")}`,
    ],
  (node) =>
    node.type === "Call" &&
    node.arguments.length > 0 &&
    append(node.arguments[0], ", slip, slip, slip"),
  (node) => node.type === "RecordField" && node.name.type === "Atom" && append(node.name, "_slip"),
];

const SLIPS_IN_A_MODULE = 3;

/** `seed` chooses one kind of slip, and its places. Each is in another function. */
export function withSlips(text: string, seed: number): string {
  const slip = SLIPS[seed % SLIPS.length];
  const byFunction = parse(text).tree.forms.flatMap((form) => {
    const edits: Edit[] = [];
    const enter = (node: Node) => {
      const edit = slip(node, text);
      // A macro's name is no variable, and a quoted atom takes no suffix.
      if (edit && text[at(node).start - 1] !== "?" && text[edit[0] - 1] !== "'") edits.push(edit);
    };
    if (form.type === "FunctionDeclaration") walk(form, { enter });
    return edits.length > 0 ? [edits] : [];
  });
  const step = Math.ceil(byFunction.length / SLIPS_IN_A_MODULE);
  const chosen = byFunction
    .filter((_, index) => index % step === seed % step)
    .map((edits) => edits[(seed * 7919) % edits.length]);
  return chosen.reduceRight(
    (result, [start, end, added]) => result.slice(0, start) + added + result.slice(end),
    text,
  );
}
