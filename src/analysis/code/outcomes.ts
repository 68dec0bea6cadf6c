/** What may come of an expression, as far as OTP's table and the module's own functions tell. */
import { memoized } from "../../common/memoized.js";
import { Propagation, type Step } from "../../common/propagation.js";
import type * as Tree from "../../tree/nodes.js";
import type { Node } from "../../tree/nodes.js";
import { bare, eachNode } from "../form/expressions.js";
import { type FunctionId, functionId, RemoteId } from "../ids.js";
import { type Module, perModule } from "../module/module.js";
import type { ExpandedForm } from "../preprocess/source-file.js";
import { calleeOf, LOCAL } from "./callees.js";
import type { FormTree } from "./form-tree.js";
import { COMPARISONS, isInert } from "./inert.js";
import {
  QUIET_FUNCTIONS,
  raisesOnlyBadarg,
  raisesOnlyErrors,
  VALUE_KINDS,
  type ValueKind,
} from "./quiet-functions.js";
import { ModuleReadings } from "./readings.js";

export interface Outcomes {
  /** Absent if it may return anything, `{'EXIT', _}` included. */
  values: ReadonlySet<ValueKind> | undefined;
  /** Whether it runs code that is out of sight, which may do anything. */
  runsUnseenCode: boolean;
  /** These two speak of the code that is in sight, for `throws` also in its funs. Any expression may raise an error. */
  throws: boolean;
  exits: boolean;
  /** Whether `badarg` is the one error that it may raise. */
  raisesOnlyBadarg: boolean;
}

export function outcomesOf(node: Tree.Expression, { module, isSure }: FormTree): Outcomes {
  const search = searchIn(module);
  const effects = search.effectsOf(node);
  const values = isSure ? search.valuesOf(node) : ANY_VALUE;
  const isKnown = !(values & ANY_VALUE);
  const callee =
    node.type === "Call" &&
    node.arguments.every((each) => isInert(each, module)) &&
    calleeOf(node, module);
  return {
    values: isKnown ? new Set(VALUE_KINDS.filter((kind) => values & bitsOf(kind))) : undefined,
    runsUnseenCode: !isSure || (effects & Effect.RunsUnseenCode) !== 0,
    throws: (effects & Effect.Throws) !== 0,
    exits: (effects & Effect.Exits) !== 0,
    raisesOnlyBadarg: isKnown && !!callee && raisesOnlyBadarg(callee),
  };
}

export function isBoolean({ values }: Outcomes): boolean {
  return values !== undefined && [...values].every((kind) => kind === "true" || kind === "false");
}

enum Effect {
  Throws = 1,
  Exits = 2,
  RunsUnseenCode = 4,
}

const ALL_BITS = -1;
const ANY_VALUE = 1 << VALUE_KINDS.length;

function bitsOf(...kinds: readonly ValueKind[]): number {
  return kinds.reduce((bits, kind) => bits | (1 << VALUE_KINDS.indexOf(kind)), 0);
}

const BOOLEAN_OPERATORS = [...COMPARISONS, "and", "or", "xor", "not"];
const THROW = RemoteId.of("erlang", functionId("throw", 1));
const EXIT = RemoteId.of("erlang", functionId("exit", 1));

const searchIn = perModule((module) => new Search(module));

/** Keeps of each local function only what it does itself, and which others it calls. */
class Search {
  private readonly effects = new Propagation((id: FunctionId) => this.stepsOf(id).effects);
  private readonly values = new Propagation((id: FunctionId) => this.stepsOf(id).values);
  /** Whether the functions that we have are all, and none is replaced as the module loads. */
  private readonly hasEveryFunction: boolean;

  constructor(private readonly module: Module) {
    this.hasEveryFunction =
      module.knows(["everyCaller", "everyFunction"]) &&
      module.attributes("nifs").length === 0 &&
      module.builds.every((build) => build.knows(["everyFunction"]));
  }

  effectsOf(node: Node): number {
    return this.effects.bitsOf(this.effectsIn([node]));
  }

  valuesOf(node: Node): number {
    return this.values.bitsOf(this.valuesIn([node]));
  }

  private effectsIn(nodes: readonly Node[]): Step<FunctionId> {
    const step: Step<FunctionId> = { bits: 0, next: [] };
    for (const node of nodes) this.addEffects(node, step, ALL_BITS);
    return step;
  }

  /** `mask` has the effects that count. */
  private addEffects(root: Node, step: Step<FunctionId>, mask: number): void {
    eachNode(root, (node) => {
      if (node.type === "Fun" && mask === ALL_BITS) {
        // Whoever gets the fun may run it, and a throw in it is then meant for this expression's catch.
        this.addEffects(node, step, Effect.Throws);
        return "skip";
      }
      if (node.type === "Call") {
        const id = calleeOf(node, this.module);
        if (id === THROW) step.bits |= Effect.Throws;
        else if (id === EXIT) step.bits |= Effect.Exits & mask;
        else if (id && this.isInSight(id)) step.next.push({ key: id.local, mask });
        else if (!id || !raisesOnlyErrors(id)) step.bits |= Effect.RunsUnseenCode & mask;
      } else if (node.type === "Record" && !node.base && mask === ALL_BITS) {
        const { name } = node;
        if (name.type !== "Atom" || this.mayRunDefaults(name.value))
          step.bits |= Effect.RunsUnseenCode;
      }
      return undefined;
    });
  }

  private valuesIn(nodes: readonly Node[]): Step<FunctionId> {
    const step: Step<FunctionId> = { bits: 0, next: [] };
    const results = [...nodes];
    for (const node of results) {
      step.bits |= node.type === "Call" ? this.valuesOfCall(node, step) : ownValuesOf(node);
      if (step.bits & ANY_VALUE) return { bits: ANY_VALUE, next: [] };
      for (const each of passedOnBy(node)) results.push(each);
    }
    return step;
  }

  private valuesOfCall(node: Tree.Call, step: Step<FunctionId>): number {
    const id = calleeOf(node, this.module);
    if (id === THROW || id === EXIT) return 0;
    if (id && this.isInSight(id)) {
      step.next.push({ key: id.local, mask: ALL_BITS });
      return 0;
    }
    const kinds = id && QUIET_FUNCTIONS.get(id);
    return kinds ? bitsOf(...kinds) : ANY_VALUE;
  }

  private isInSight({ module, local }: RemoteId): boolean {
    return module === LOCAL && this.hasAllClauses(local);
  }

  private readonly hasAllClauses = memoized((id: FunctionId) => this.clausesOf(id) !== undefined);

  private readonly stepsOf = memoized((id: FunctionId) => {
    const clauses = this.clausesOf(id) ?? [];
    return { effects: this.effectsIn(clauses), values: this.valuesIn(clauses) };
  });

  /** Those of a local function in all builds, if we surely have them all. */
  private clausesOf(id: FunctionId): Node[] | undefined {
    const { functions, possibleUses } = this.module;
    const isInSight = this.hasEveryFunction && !possibleUses.inUnreadForms.has(id.name);
    const trees = isInSight ? this.treesOf(functions.get(id) ?? []) : undefined;
    return trees?.flatMap(({ root }) => (root.type === "FunctionDeclaration" ? root.clauses : []));
  }

  /** Under every definition of their macros. Nothing if there is none, or one is in doubt. */
  private treesOf(forms: readonly ExpandedForm[]): FormTree[] | undefined {
    const all = [...new Set(forms.map(({ source }) => source))].map(
      ModuleReadings.of(this.module).ofForm,
    );
    const trees = all.flatMap((readings) => readings.trees);
    const areSure = all.every(({ lack }) => !lack) && trees.every(({ isSure }) => isSure);
    return areSure && trees.length > 0 ? trees : undefined;
  }

  private readonly mayRunDefaults = memoized((record: string): boolean => {
    const definitions = this.module.ofKind("record").filter(({ name }) => name === record);
    const runsCode = (tree: FormTree) =>
      tree.nodes.some(
        (node) => node.type === "Call" || (node.type === "Record" && !isInAnnotation(tree, node)),
      );
    const isUnread = this.module.possibleUses.inUnreadForms.has(record);
    return isUnread || (this.treesOf(definitions)?.some(runsCode) ?? true);
  });
}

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
    case "IfClause":
    case "FunctionClause":
      return node.body.slice(-1);
    case "Case":
    case "If":
      return node.clauses;
    default:
      return [];
  }
}

/** What it may return besides those. */
function ownValuesOf(node: Node): number {
  switch (node.type) {
    case "Atom": {
      const { value } = node;
      return bitsOf(value === "true" || value === "false" || value === "ok" ? value : "atom");
    }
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
