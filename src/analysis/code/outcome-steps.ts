/** What some code returns and raises by itself, and which functions it leaves the rest to. */
import { memoized } from "../../common/memoized.js";
import type { Step } from "../../common/propagation.js";
import type * as Tree from "../../tree/nodes.js";
import type { Node } from "../../tree/nodes.js";
import { atomIn, bare, eachNode, typeTestedBy } from "../form/expressions.js";
import { type FunctionId, functionId, RemoteId } from "../ids.js";
import { type Module, perModule } from "../module/module.js";
import { branchesAround } from "../preprocess/branches.js";
import type { ExpandedForm } from "../preprocess/source-file.js";
import { isNewVariable } from "./bindings.js";
import { calleeOf, LOCAL } from "./callees.js";
import { bodyAround } from "./contexts.js";
import type { FormTree } from "./form-tree.js";
import { COMPARISONS } from "./inert.js";
import {
  ANY_VALUE,
  bitsOf,
  EXITS,
  KINDS_OF_TYPES,
  kindOfAtom,
  THROWS,
  UNSEEN,
  VALUES,
} from "./outcome-bits.js";
import { ModuleReadings } from "./readings.js";

/** Its keys are the module's own functions, in `LOCAL`, and those of the project's other modules. */
export type CodeStep = Step<RemoteId>;

const THROWS_IN_SIGHT = bitsOf("throws");
const BOOLEAN_OPERATORS = [...COMPARISONS, "and", "or", "xor", "not"];
const bif = (name: string, arity: number) => RemoteId.of("erlang", functionId(name, arity));
const RAISERS = new Map([
  [bif("throw", 1), THROWS_IN_SIGHT],
  [bif("exit", 1), bitsOf("exits")],
]);
/** It returns its second argument if the first is empty, whatever that is. */
const REVERSE_ONTO = RemoteId.of("lists", functionId("reverse", 2));
/** It answers the calls of functions that a module does not export. */
const CATCH_ALL = functionId("$handle_undefined_function", 2);

export class OutcomeSteps {
  static readonly of = perModule((module) => new OutcomeSteps(module));

  private constructor(private readonly module: Module) {}

  ofCode(nodes: readonly Node[], tree: FormTree, step: CodeStep = { bits: 0, next: [] }): CodeStep {
    for (const node of nodes) this.addEffects(node, tree, step, THROWS | EXITS);
    this.addValues(nodes, tree, step);
    return step;
  }

  /** In all builds. Do not change the result. */
  readonly ofFunction = memoized((id: FunctionId): CodeStep => {
    const { functions, host, name } = this.module;
    const forms = functions.get(id) ?? [];
    // The runtime or a NIF replaces a function that has this for a body.
    if (forms.some(({ calls }) => calls.some((call) => call.id.name === "nif_error")))
      return { bits: host.otp?.outcomesOf(RemoteId.of(name, id)) ?? UNSEEN, next: [] };
    const trees = this.hasAllOf(id, forms)
      ? ModuleReadings.of(this.module).sureTreesOf(forms)
      : undefined;
    const step: CodeStep = { bits: trees ? 0 : UNSEEN, next: [] };
    for (const tree of trees ?? [])
      if (tree.root.type === "FunctionDeclaration") this.ofCode(tree.root.clauses, tree, step);
    return step;
  });

  /** Whether a call from outside either reaches the function of that name, or raises an error. */
  get answersByName(): boolean {
    const { functions, possibleUses } = this.module;
    return !functions.has(CATCH_ALL) && !possibleUses.inUnreadForms.has(CATCH_ALL.name.slice(1));
  }

  /** Whether no build has another definition, and none is replaced as the module loads. */
  private hasAllOf({ name }: FunctionId, forms: readonly ExpandedForm[]): boolean {
    const { module } = this;
    if (!module.knows(["everyCaller"]) || module.attributes("nifs").length > 0) return false;
    if (module.possibleUses.inUnreadForms.has(name)) return false;
    return (
      forms.some(({ source }) => source.file === module.file && !branchesAround(source).length) ||
      [module, ...module.builds].every((each) => each.knows(["everyFunction"]))
    );
  }

  /** `mask` has the bits that reach the caller. */
  private addCall(node: Tree.Call, step: CodeStep, mask: number): void {
    const { host, name } = this.module;
    const id = calleeOf(node, this.module);
    const known = id && (RAISERS.get(id) ?? host.otp?.outcomesOf(id));
    if (id?.module === LOCAL) step.next.push({ key: id, mask });
    else if (id === undefined || host.modules?.rivalsOtp(id.module)) step.bits |= UNSEEN & mask;
    else if (known !== undefined) step.bits |= known & mask;
    else if (mask === THROWS_IN_SIGHT) return;
    // In the source of `erlang`, a built-in such as `apply` only seems to call itself.
    else if ((id.module === name && name !== "erlang") || host.modules?.has(id.module))
      step.next.push({ key: id, mask });
    else step.bits |= UNSEEN & mask;
  }

  private addEffects(root: Node, tree: FormTree, step: CodeStep, mask: number): void {
    if (mask === 0) return;
    const add = (nodes: readonly Node[] | undefined, within = mask) => {
      for (const node of nodes ?? []) this.addEffects(node, tree, step, within);
    };
    eachNode(root, (node) => {
      switch (node.type) {
        case "Catch":
          return "skip";
        case "Fun":
          // Whoever gets the fun may run it, and a throw in it is then meant for a catch further out.
          add(node.clauses, mask & THROWS_IN_SIGHT);
          return "skip";
        case "Try":
          add(node.body, mask & ~handledBy(node, tree));
          for (const part of [node.clauses, node.catchClauses, node.after]) add(part);
          return "skip";
        case "Call":
          return this.addCall(node, step, mask);
        case "Record":
          if (!node.base && (node.name.type !== "Atom" || this.mayRunDefaults(node.name.value)))
            step.bits |= UNSEEN & mask;
          return undefined;
        default:
          return undefined;
      }
    });
  }

  private addValues(nodes: readonly Node[], tree: FormTree, step: CodeStep): void {
    const results = new Set(nodes);
    for (const node of results) {
      if (step.bits & ANY_VALUE) return;
      const source = node.type === "Variable" ? sourceOf(node, tree) : passedOnBy(node);
      if (typeof source === "number") step.bits |= source;
      else for (const each of source) results.add(each);
      if (node.type === "Variable") continue;
      if (node.type !== "Call") step.bits |= ownValuesOf(node);
      else if (calleeOf(node, this.module) !== REVERSE_ONTO) this.addCall(node, step, VALUES);
      else {
        step.bits |= bitsOf("list");
        results.add(node.arguments[1]);
      }
    }
  }

  private readonly mayRunDefaults = memoized((record: string): boolean => {
    const definitions = this.module.ofKind("record").filter(({ name }) => name === record);
    const runsCode = (tree: FormTree) =>
      tree.nodes.some(
        (node) => node.type === "Call" || (node.type === "Record" && !isInAnnotation(tree, node)),
      );
    const isUnread = this.module.possibleUses.inUnreadForms.has(record);
    return (
      isUnread || (ModuleReadings.of(this.module).sureTreesOf(definitions)?.some(runsCode) ?? true)
    );
  });
}

/** The classes of which a `try` takes every exception. */
function handledBy({ catchClauses = [] }: Tree.Try, tree: FormTree): number {
  let bits = 0;
  for (const clause of catchClauses) {
    if (clause.type !== "CatchClause" || clause.guards) continue;
    const { class: kind, pattern, stacktrace } = clause;
    if (![pattern, stacktrace].every((each) => !each || isNewVariable(tree, each))) continue;
    if (kind === undefined || atomIn(kind) === "throw") bits |= THROWS;
    else if (atomIn(kind) === "exit") bits |= EXITS;
    else if (isNewVariable(tree, kind)) bits |= THROWS | EXITS;
  }
  return bits;
}

/** The kinds that a guard or a pattern round a variable holds it to, or else the code that it is equal to. */
function sourceOf(variable: Tree.Variable, tree: FormTree): number | readonly Node[] {
  const { name } = variable;
  const isIt = (node: Node) => node.type === "Variable" && node.name === name;
  let inner: Node = variable;
  for (const outer of tree.ancestorsOf(variable)) {
    const body = bodyAround(tree, inner);
    for (const earlier of body?.slice(0, body.indexOf(inner)) ?? [])
      if (earlier.type === "Match" && isIt(earlier.pattern)) return [earlier.value];
    // Beyond these, the name may be another variable's.
    if (outer.type === "Fun" || outer.type === "Comprehension") break;
    if (body && "guards" in outer && outer.guards) {
      const tested = outer.guards.map(({ tests }) =>
        tests.map((test) => KINDS_OF_TYPES.get(typeTestedBy(test, name))).find(Boolean),
      );
      if (tested.every((kinds) => kinds !== undefined)) return bitsOf(...tested.flat());
    }
    const holder = tree.parentOf(outer);
    if (body && outer.type === "Clause" && holder?.type === "Case" && isIt(outer.pattern))
      return [holder.subject];
    const patterns =
      outer.type === "FunctionClause"
        ? outer.parameters
        : outer.type === "Clause" && !(holder?.type === "Receive" && holder.after === outer)
          ? [outer.pattern]
          : [];
    for (const pattern of body ? patterns : []) {
      const sides = pattern.type === "Match" ? [pattern.pattern, pattern.value] : [];
      const shape = sides.some(isIt) && sides.find(({ type }) => SHAPES.includes(type));
      if (shape) return ownValuesOf(shape);
    }
    inner = outer;
  }
  return ANY_VALUE;
}

/** Patterns that match values of the kind which they would make as expressions. */
const SHAPES = ["Atom", "Tuple", "List", "Map", "Record"];

/** The parts of a node whose values it may return. */
function passedOnBy(node: Node): readonly Node[] {
  switch (node.type) {
    case "Parentheses":
      return [node.expression];
    case "Match":
      return [node.value];
    case "Send":
      return [node.message];
    case "BinaryOperation":
      return ["andalso", "orelse", "++"].includes(node.operator) ? [node.right] : [];
    case "Block":
    case "Clause":
    case "CatchClause":
    case "IfClause":
    case "FunctionClause":
      return node.body.slice(-1);
    case "Case":
    case "If":
      return node.clauses;
    case "Receive":
      return [...node.clauses, ...(node.after ? [node.after] : [])];
    case "Try":
      return [...(node.clauses ?? node.body.slice(-1)), ...(node.catchClauses ?? [])];
    default:
      return [];
  }
}

/** What it may return besides those. */
function ownValuesOf(node: Node): number {
  switch (node.type) {
    case "Atom":
      return bitsOf(kindOfAtom(node.value));
    case "Integer":
    case "Character":
      return bitsOf("integer");
    case "Float":
      return bitsOf("float");
    case "String":
    case "AdjacentStrings":
    case "List":
      return bitsOf("list");
    case "Map":
      return bitsOf("map");
    case "Bitstring":
    case "Sigil":
    case "Fun":
    case "FunReference":
      return bitsOf("other");
    case "Comprehension":
      return bitsOf(node.kind === "bitstring" ? "other" : node.kind);
    case "Tuple":
      return mayBeExitTuple(node) ? ANY_VALUE : bitsOf("tuple");
    case "Record":
      return node.name.type === "Atom" && node.name.value !== "EXIT" ? bitsOf("other") : ANY_VALUE;
    case "UnaryOperation":
    case "BinaryOperation":
      return valuesOfOperation(node);
    default:
      return passedOnBy(node).length > 0 ? 0 : ANY_VALUE;
  }
}

function valuesOfOperation({ type, operator }: Tree.UnaryOperation | Tree.BinaryOperation): number {
  if (BOOLEAN_OPERATORS.includes(operator)) return bitsOf("true", "false");
  if (type === "UnaryOperation") return bitsOf("integer", "float");
  switch (operator) {
    case "andalso":
      return bitsOf("false");
    case "orelse":
      return bitsOf("true");
    case "++":
    case "--":
      return bitsOf("list");
    case "/":
      return bitsOf("float");
    default:
      return /^[a-z]/.test(operator) ? bitsOf("integer") : bitsOf("integer", "float");
  }
}

function isInAnnotation(tree: FormTree, node: Node): boolean {
  const path = [node, ...tree.ancestorsOf(node)];
  return path.some(
    (each, at) => each.type === "FieldDefinition" && each.annotation === path[at - 1],
  );
}

function mayBeExitTuple({ elements }: Tree.Tuple): boolean {
  if (elements.length !== 2) return false;
  const tag = bare(elements[0]);
  if (tag.type === "Atom") return tag.value === "EXIT";
  return !["Integer", "Float", "Character", "String", "List", "Tuple", "Bitstring"].includes(
    tag.type,
  );
}
