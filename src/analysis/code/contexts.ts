/** What the code round a node makes of it: a pattern, a guard, a value that is dropped, a new variable. */
import type * as Tree from "../../tree/nodes.js";
import type { Node } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import { bare, placeOf } from "../form/form-facts.js";
import { isMatchSpecCall, operandHolder } from "../form/variables.js";
import type { FormTree } from "./form-tree.js";

/** False in a macro's argument, where only the expansion can tell. */
export function isInPattern(tree: FormTree, node: Node): boolean {
  const parent = tree.parentOf(node);
  if (parent === undefined) return false;
  switch (parent.type) {
    case "Macro":
      return false;
    case "Match":
      return node === parent.pattern || isInPattern(tree, parent);
    case "ConditionalMatch":
    case "Generator":
      return node === parent.pattern;
    case "Clause": {
      const holder = tree.parentOf(parent);
      return node === parent.pattern && !(holder?.type === "Receive" && holder.after === parent);
    }
    case "CatchClause":
      return node === parent.pattern || node === parent.class || node === parent.stacktrace;
    case "FunctionClause":
      return parent.parameters.some((each) => each === node);
    case "Segment":
      return node === parent.value && isInPattern(tree, parent);
    case "Association": {
      // A key is an expression, but for that of a map generator.
      const mayBePattern = node === parent.value || tree.parentOf(parent)?.type === "Generator";
      return mayBePattern && isInPattern(tree, parent);
    }
    default:
      return isInPattern(tree, parent);
  }
}

/** Whether it lies in the fun of `ets:fun2ms`, which becomes data before the compiler looks at it. */
export function isInMatchSpec(tree: FormTree, node: Node): boolean {
  return tree.ancestorsOf(node).some((each) => each.type === "Call" && isMatchSpecCall(each));
}

/** The expressions between commas, run one after the other, of which `node` is one. */
export function bodyAround(tree: FormTree, node: Node): readonly Node[] | undefined {
  const parent = tree.parentOf(node);
  const bodies: (readonly Node[] | undefined)[] = [
    parent && "body" in parent && Array.isArray(parent.body) ? parent.body : undefined,
    parent?.type === "Try" ? parent.after : undefined,
  ];
  return bodies.find((body) => body?.includes(node));
}

/** Functions of OTP that drop what their first argument, a fun, returns. */
const DROP_RESULTS = ["lists:foreach", "maps:foreach"];

/** Whether nothing can tell what value `node` has. */
export function isValueDropped(tree: FormTree, node: Node): boolean {
  const parent = tree.parentOf(node);
  if (parent === undefined) return false;
  const body = bodyAround(tree, node);
  if (body && body.at(-1) !== node) return true;
  switch (parent.type) {
    case "Parentheses":
    case "Block":
    case "Maybe":
      return isValueDropped(tree, parent);
    case "Match":
      return isIgnorable(tree, parent.pattern) && isValueDropped(tree, parent);
    case "Try":
      return (
        body !== undefined &&
        (body === parent.after || (!parent.clauses && isValueDropped(tree, parent)))
      );
    case "Clause":
    case "IfClause":
    case "CatchClause": {
      const holder = tree.parentOf(parent) as Node;
      return body !== undefined && holder.type !== "Fun" && isValueDropped(tree, holder);
    }
    case "FunctionClause": {
      const fun = tree.parentOf(parent) as Node;
      const call = fun.type === "Fun" && !parent.name ? tree.parentOf(fun) : undefined;
      const callee = call?.type === "Call" && call.arguments[0] === fun && call.callee;
      const name = callee ? tree.wordsOf(callee).map(({ text }) => text) : [];
      return body !== undefined && DROP_RESULTS.includes(name.join(""));
    }
    case "Comprehension":
      return (
        parent.kind === "list" &&
        parent.templates.some((each) => each === node) &&
        isValueDropped(tree, parent)
      );
    case "BinaryOperation":
      return (
        (parent.operator === "andalso" || parent.operator === "orelse") &&
        node === parent.right &&
        isValueDropped(tree, parent)
      );
    default:
      return false;
  }
}

/** Whether a pattern takes any value and hands it to no one: `_`, or a variable that is never used. */
export function isIgnorable(tree: FormTree, pattern: Tree.Expression): boolean {
  const node = bare(pattern);
  if (node.type !== "Variable") return false;
  if (node.name === "_") return true;
  // A macro that is not expanded may use it, and so may each use of a macro that binds it.
  if (tree.making.expansion === undefined) return false;
  return isNewVariable(tree, node) && !isUsedLater(tree, node);
}

/** Whether a pattern is a variable that is surely not bound yet, and so matches anything. */
export function isNewVariable(tree: FormTree, pattern: Node): pattern is Tree.Variable {
  if (pattern.type !== "Variable") return false;
  const { name } = pattern;
  if (name === "_") return true;
  if (tree.making.mayBePasted?.(name)) return false;
  return !beside(tree, pattern).some(
    (other) => mayRunBefore(tree, other, pattern) && mentions(tree, other, name),
  );
}

/** `other` is a sibling of `node`, or of one of its ancestors. */
function mayRunBefore(tree: FormTree, other: Node, node: Node): boolean {
  const parent = tree.parentOf(other) as Node;
  const isEarlier = placeOf(other).start < placeOf(node).start;
  if (parent.type === "Comprehension") {
    const isInTemplate = placeOf(node).start < placeOf(parent.qualifiers[0]).start;
    return isInTemplate || (isEarlier && parent.qualifiers.some((each) => each === other));
  }
  // A match binds from right to left, and twins in a pattern or among operands are compared.
  return (
    isEarlier ||
    /Match$|^Generator$/.test(parent.type) ||
    isInPattern(tree, other) ||
    !!operandHolder(parent)
  );
}

/** The variables in the patterns of `node`, but for those that a fun or a comprehension keeps to itself. */
export function variablesBoundIn(tree: FormTree, node: Node): Tree.Variable[] {
  const found: Tree.Variable[] = [];
  const visit = (each: Node): void => {
    if (each.type === "Variable" && each.name !== "_" && isInPattern(tree, each)) found.push(each);
    else if (each.type !== "Fun" && each.type !== "Comprehension") eachChild(each, visit);
  };
  visit(node);
  return found;
}

/** Whether the head of a clause round `node` has that variable, so that no pattern in `node` binds it. */
export function isBoundBefore(tree: FormTree, { name }: Tree.Variable, node: Node): boolean {
  return tree
    .ancestorsOf(node)
    .some(
      (each) =>
        each.type === "FunctionClause" &&
        each.parameters.some((parameter) => mentions(tree, parameter, name)),
    );
}

/** What runs neither before nor after `node`, as the other elements of a tuple do. Their bindings are compared. */
export function operandsBeside(tree: FormTree, node: Node): Node[] {
  return beside(tree, node).filter((other) => {
    const parent = tree.parentOf(other) as Node;
    return operandHolder(parent) !== undefined || HOLDS_PARTS.test(parent.type);
  });
}

const HOLDS_PARTS =
  /^(Record.*|Association|Segment|QualifiedName|ZipGenerator|Match|ConditionalMatch)$/;

function isUsedLater(tree: FormTree, variable: Tree.Variable): boolean {
  return beside(tree, variable).some((other) => mentions(tree, other, variable.name));
}

/** All that shares a scope with `node`: the siblings of it and of its ancestors, but for other clauses. */
function beside(tree: FormTree, node: Node): Node[] {
  const others: Node[] = [];
  for (const own of [node, ...tree.ancestorsOf(node).slice(0, -1)]) {
    eachChild(tree.parentOf(own) as Node, (other) => {
      const isOtherBranch = own.type.endsWith("Clause") && other.type === own.type;
      if (other !== own && !isOtherBranch) others.push(other);
    });
  }
  return others;
}

export function mentions(tree: FormTree, node: Node, variable: string): boolean {
  return tree.wordsOf(node).some(({ text }) => text === variable);
}

/** The clause of the function, or else the form, in which the variables of `node` live. */
export function scopeOf(tree: FormTree, node: Node): Node {
  return tree.root.type === "FunctionDeclaration"
    ? (tree.ancestorsOf(node).at(-2) ?? node)
    : tree.root;
}
