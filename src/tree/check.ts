/** Checks that a value is a tree, and names the place where it is not. */
import { likelyMeant } from "../common/spelling.js";
import type { Node } from "./nodes.js";
import type { ChildField, Field } from "./shapes.js";
import { FIELDS, fieldOf, layoutFlag, many, one, optional } from "./shapes.js";

/** A tree cannot be printed. */
export class TreeError extends Error {
  override name = "TreeError";

  constructor(
    /** From the root to what is wrong, such as `tree.forms[2].clauses[0].body`. */
    readonly path: string,
    problem: string,
  ) {
    super(`${path}: ${problem}`);
  }
}

/** Thrown where the path is not known. `print` finds it. */
export class Misplaced {
  constructor(
    readonly node: Node,
    readonly problem: string,
  ) {}
}

/** No parsed tree is deeper, and a circular one is. */
const MAX_DEPTH = 2500;

const POSITION_KEYS = ["start", "end", "line", "column", "endLine", "endColumn"];
const comments = optional(many(one("Comment")));
const COMMON_FIELDS: [string, Field][] = Object.entries({
  position: {
    accepts: (value: unknown) =>
      POSITION_KEYS.every((key) => Number.isInteger((value as Record<string, unknown>)[key])),
    wanted: `an object with the whole numbers ${POSITION_KEYS.join(", ")}`,
    isOptional: true,
  },
  blankLineAbove: layoutFlag,
  leadingComments: comments,
  trailingComments: comments,
  innerComments: comments,
});
const ALL_FIELDS = new Map(
  [...FIELDS].map(([type, fields]) => [
    type,
    // A comment on a comment would be lost.
    new Map([...fields, ...COMMON_FIELDS.slice(0, type === "Comment" ? 2 : undefined)]),
  ]),
);

type Steps = (string | number)[];

/** Throws a `TreeError` unless each node has the fields of its type, and no others. */
export function checkTree(tree: unknown): asserts tree is Node {
  checkNode(tree, undefined, [], 0);
}

function checkNode(
  value: unknown,
  slot: ChildField | undefined,
  steps: Steps,
  depth: number,
): void {
  if (depth > MAX_DEPTH) {
    fail(steps.slice(0, 6), `nested deeper than the limit of ${MAX_DEPTH} nodes, or circular`);
  }
  const node = value as Node;
  if (typeof node?.type !== "string") fail(steps, `expected a node, not ${show(value)}`);
  const fields = ALL_FIELDS.get(node.type);
  if (!fields) fail(steps, `there is no node type "${node.type}"${hint(node.type, FIELDS)}`);
  if (slot && !slot.types.has(node.type)) fail(steps, `expected ${slot.wanted}, not ${node.type}`);
  for (const key in node) {
    // A misspelt `guards` must not pass for a clause without any.
    if (key === "type" || fields.has(key) || key.startsWith("_")) continue;
    fail(steps, `${node.type} has no field "${key}"${hint(key, fields)}`);
  }
  for (const [key, field] of fields) {
    const content = fieldOf(node, key);
    if ((content === undefined || content === null) && field.isOptional) continue;
    steps.push(key);
    if (!("types" in field)) {
      if (!field.accepts(content)) fail(steps, `expected ${field.wanted}, not ${show(content)}`);
    } else if (field.least === undefined) checkNode(content, field, steps, depth + 1);
    else {
      if (!Array.isArray(content)) fail(steps, `expected a list, not ${show(content)}`);
      if (content.length < field.least) fail(steps, `expected a list of at least ${field.least}`);
      for (let index = 0; index < content.length; index++) {
        steps.push(index);
        checkNode(content[index], field, steps, depth + 1);
        steps.pop();
      }
    }
    steps.pop();
  }
}

/** The path of `target` in a tree that has been checked. The root's, if it is not there. */
export function pathOf(target: Node, root: Node): string {
  const steps: Steps = [];
  function holds(value: unknown): boolean {
    if (value === target) return true;
    if (typeof value !== "object" || value === null) return false;
    const keys = Array.isArray(value) ? value.keys() : ALL_FIELDS.get((value as Node).type)?.keys();
    for (const key of keys ?? []) {
      steps.push(key);
      if (holds(fieldOf(value as Node, String(key)))) return true;
      steps.pop();
    }
    return false;
  }
  holds(root);
  return pathText(steps);
}

function pathText(steps: Steps): string {
  return `tree${steps.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("")}`;
}

function fail(steps: Steps, problem: string): never {
  throw new TreeError(pathText(steps), problem);
}

function hint(word: string, choices: ReadonlyMap<string, unknown>): string {
  const known = [...choices.keys()];
  const meant = likelyMeant(
    word.toLowerCase(),
    known.map((each) => each.toLowerCase()),
  );
  return meant ? `; did you mean "${known.find((each) => each.toLowerCase() === meant)}"?` : "";
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "bigint") return `the bigint ${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "a list" : "an object without a type";
}
