/** Puts into a module the slips that people make. Every line stays where it was. */
import { type Form, type Node, type Position, parse, walk } from "../../../src/tree/index.js";

type Edit = [start: number, end: number, text: string];
type Slip = (node: Node, text: string) => Edit | false;

const at = (node: Node) => node.position as Position;
const append = (node: Node, text: string): Edit => [at(node).end, at(node).end, text];

const SLIPS: Slip[] = [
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

/** The kinds among `SLIPS` after which a module does not compile, whatever else is done to it. */
const FATAL_KINDS = [0, 3];

const misspeltType: Slip = (node) =>
  (node.type === "NamedType" || node.type === "NameWithArity") &&
  node.name.type === "Atom" &&
  append(node.name, "_slip");

/** Sequences that take arguments, that are not valid, and that change nothing. */
const SEQUENCES = ["~p", "~*.*.*f", "~tW", "~-8.2.0x", "~y", "~ls", "~tb", "~~", "~3n"];

const wrongFormat =
  (seed: number): Slip =>
  (node, text) => {
    if (node.type !== "Call") return false;
    const callee = text.slice(at(node.callee).start, at(node.callee).end);
    const format = node.arguments.find(({ type }) => type === "String");
    if (!/^io(_lib)?:(format|fwrite)$/.test(callee) || format === undefined) return false;
    const { start, line } = at(format);
    if (text.startsWith('"""', start)) return false;
    return [start + 1, start + 1, SEQUENCES[(seed + line) % SEQUENCES.length]];
  };

const OTP_BEHAVIOURS = ["gen_server", "gen_event", "supervisor", "application"];

const SLIPS_IN_A_MODULE = 3;

/**
 * `seed` chooses one kind of slip in the functions, and its places. Besides, formats go wrong, and the
 * module claims a behaviour: one of OTP's, or of `behaviours`. Types are misspelt only in a module
 * that xref has lost anyway.
 */
export function withSlips(text: string, seed: number, behaviours: readonly string[]): string {
  const kind = seed % SLIPS.length;
  let result = withSlip(text, seed, SLIPS[kind], isFunction);
  result = withSlip(result, seed, wrongFormat(seed), isFunction);
  if (FATAL_KINDS.includes(kind)) result = withSlip(result, seed, misspeltType, hasTypes);
  const choices = [...OTP_BEHAVIOURS, ...behaviours];
  const behaviour = choices[seed % choices.length];
  return result.includes(`(${behaviour})`)
    ? result
    : result.replace(/^-export\(/m, `-behaviour('${behaviour}'). $&`);
}

function isFunction({ type }: Form): boolean {
  return type === "FunctionDeclaration";
}

function hasTypes(form: Form): boolean {
  return form.type === "Attribute"
    ? form.name.type === "Atom" && form.name.value === "export_type"
    : ["TypeDefinition", "Specification", "RecordDefinition"].includes(form.type);
}

/** Each is in another form. */
function withSlip(text: string, seed: number, slip: Slip, takes: (form: Form) => boolean): string {
  const byForm = parse(text).tree.forms.flatMap((form) => {
    const edits: Edit[] = [];
    const enter = (node: Node) => {
      const edit = slip(node, text);
      // A macro's name is no variable, and a quoted atom takes no suffix.
      if (edit && text[at(node).start - 1] !== "?" && text[edit[0] - 1] !== "'") edits.push(edit);
    };
    if (form.type !== "Comment" && takes(form)) walk(form, { enter });
    return edits.length > 0 ? [edits] : [];
  });
  const step = Math.ceil(byForm.length / SLIPS_IN_A_MODULE);
  const chosen = byForm
    .filter((_, index) => index % step === seed % step)
    .map((edits) => edits[(seed * 7919) % edits.length]);
  return chosen.reduceRight(
    (result, [start, end, added]) => result.slice(0, start) + added + result.slice(end),
    text,
  );
}
