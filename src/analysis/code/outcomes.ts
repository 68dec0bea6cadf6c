/** What may come of an expression, as far as OTP's table and the module's own functions tell. */
import { nameOf } from "../../syntax/terms/term.js";
import type * as Tree from "../../tree/nodes.js";
import type { Node } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import { bare, type ExpandedForm } from "../form/form-facts.js";
import { type FunctionId, functionId, functionIdsIn, RemoteId } from "../ids.js";
import type { Module } from "../module/module.js";
import type { FormTree } from "./form-tree.js";
import {
  QUIET_FUNCTIONS,
  raisesOnlyBadarg,
  raisesOnlyErrors,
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

export function outcomesOf(node: Tree.Expression, tree: FormTree, module: Module): Outcomes {
  const search = new Search(module);
  search.runsUnseenCode = !tree.making.isSure;
  search.run(node);
  const isKnown = search.returns(node) && tree.making.isSure;
  const { values, runsUnseenCode, throws, exits } = search;
  const callee =
    node.type === "Call" &&
    node.arguments.every((each) => isInert(each, module)) &&
    calleeOf(node, module);
  return {
    values: isKnown ? values : undefined,
    runsUnseenCode,
    throws,
    exits,
    raisesOnlyBadarg: isKnown && !!callee && raisesOnlyBadarg(callee),
  };
}

export function isBoolean({ values }: Outcomes): boolean {
  return values !== undefined && [...values].every((kind) => kind === "true" || kind === "false");
}

/** Whether it can be run at any time, or not at all, and no one can tell: it cannot fail, and does nothing. */
export function isInert(node: Node, module: Module): boolean {
  switch (node.type) {
    case "Variable":
    case "Atom":
    case "Integer":
    case "Float":
    case "Character":
    case "String":
    case "AdjacentStrings":
    case "Sigil":
    case "Fun":
      return true;
    case "UnaryOperation":
      return /^[+-]$/.test(node.operator)
        ? /^(Integer|Float)$/.test(node.operand.type)
        : isHarmlessTest(node, module);
    case "Bitstring":
      return node.segments.every(
        ({ value, size, specifiers }) => value.type === "String" && !size && !specifiers,
      );
    case "Parentheses":
    case "QualifiedName":
    case "Tuple":
    case "List": {
      let areAll = true;
      eachChild(node, (child) => {
        areAll &&= isInert(child, module);
      });
      return areAll;
    }
    default:
      return (
        isHarmlessTest(node, module) || (node.type === "Call" && calleeOf(node, module) === SELF)
      );
  }
}

/** Whether it is inert, and a boolean. */
export function isHarmlessTest(node: Node, module: Module): boolean {
  switch (node.type) {
    case "Atom":
      return node.value === "true" || node.value === "false";
    case "Parentheses":
      return isHarmlessTest(node.expression, module);
    case "UnaryOperation":
      return node.operator === "not" && isHarmlessTest(node.operand, module);
    case "BinaryOperation": {
      const sides = [node.left, node.right];
      if (COMPARISONS.includes(node.operator)) return sides.every((side) => isInert(side, module));
      const isLogical = /^(and|or|xor|andalso|orelse)$/.test(node.operator);
      return isLogical && sides.every((side) => isHarmlessTest(side, module));
    }
    case "Call":
      return TYPE_TEST.test(`${calleeOf(node, module)}`) && isInert(node.arguments[0], module);
    default:
      return false;
  }
}

const TYPE_TEST =
  /^erlang:is_(atom|binary|bitstring|boolean|float|function|integer|list|map|number|pid|port|reference|tuple)\/1$/;
const SELF = RemoteId.of("erlang", functionId("self", 0));
export const COMPARISONS = ["==", "/=", "=:=", "=/=", "<", ">", "=<", ">="];
const BOOLEAN_OPERATORS = [...COMPARISONS, "and", "or", "xor", "not"];
const THROW = RemoteId.of("erlang", functionId("throw", 1));
const EXIT = RemoteId.of("erlang", functionId("exit", 1));

/** Follows each local function once, which is enough for what it may ever do. */
class Search {
  readonly values = new Set<ValueKind>();
  runsUnseenCode = false;
  throws = false;
  exits = false;
  private readonly ran = new Set<FunctionId>();
  private readonly returned = new Set<FunctionId>();

  /** Looks into the funs that the expression makes, apart from what it runs itself. */
  private funs: Search | undefined;

  constructor(
    private readonly module: Module,
    isInFun = false,
  ) {
    if (isInFun) this.funs = this;
  }

  /** Notes what `node` may raise. */
  readonly run = (node: Node): void => {
    if (node.type === "Fun" && this.funs !== this) {
      // Whoever gets the fun may run it, and a throw in it is then meant for this expression's catch.
      this.funs ??= new Search(this.module, true);
      eachChild(node, this.funs.run);
      this.throws ||= this.funs.throws;
      return;
    }
    if (node.type === "Record" && !node.base && this.mayRunDefaults(node))
      this.runsUnseenCode = true;
    eachChild(node, this.run);
    if (node.type !== "Call") return;
    const id = calleeOf(node, this.module);
    const clauses = id && this.clausesOf(id);
    if (id === THROW) this.throws = true;
    else if (id === EXIT) this.exits = true;
    else if (!clauses) this.runsUnseenCode ||= id === undefined || !raisesOnlyErrors(id);
    else if (this.ran.size < this.ran.add(id.local).size) clauses.forEach(this.run);
  };

  /** Adds the values of `node`. False if they cannot be told. */
  readonly returns = (node: Node): boolean => {
    switch (node.type) {
      case "Atom": {
        const { value } = node;
        return this.add(value === "true" || value === "false" || value === "ok" ? value : "atom");
      }
      case "Integer":
      case "Character":
        return this.add("integer");
      case "Float":
        return this.add("float");
      case "String":
      case "AdjacentStrings":
      case "List":
        return this.add("list");
      case "Map":
        return this.add("map");
      case "Bitstring":
      case "Sigil":
      case "Fun":
      case "FunReference":
        return this.add("other");
      case "Comprehension":
        return this.add(node.kind === "bitstring" ? "other" : node.kind);
      case "Tuple":
        return !mayBeExitTuple(node) && this.add("tuple");
      case "Record":
        return node.name.type === "Atom" && node.name.value !== "EXIT" && this.add("other");
      case "Parentheses":
        return this.returns(node.expression);
      case "Match":
        return this.returns(node.value);
      case "Send":
        return this.returns(node.message);
      case "UnaryOperation":
      case "BinaryOperation":
        return this.operationReturns(node);
      case "Block":
      case "Clause":
      case "IfClause":
      case "FunctionClause":
        return this.returns(node.body[node.body.length - 1]);
      case "Case":
      case "If":
        return node.clauses.every(this.returns);
      case "Call":
        return this.callReturns(node);
      default:
        return false;
    }
  };

  private operationReturns(node: Tree.UnaryOperation | Tree.BinaryOperation): boolean {
    if (BOOLEAN_OPERATORS.includes(node.operator)) return this.add("true", "false");
    if (node.type === "UnaryOperation") return this.add("integer", "float");
    switch (node.operator) {
      case "andalso":
        return this.add("false") && this.returns(node.right);
      case "orelse":
        return this.add("true") && this.returns(node.right);
      case "++":
        return this.add("list") && this.returns(node.right);
      case "--":
        return this.add("list");
      case "/":
        return this.add("float");
      default:
        return /^[a-z]/.test(node.operator) ? this.add("integer") : this.add("integer", "float");
    }
  }

  private callReturns(node: Tree.Call): boolean {
    const id = calleeOf(node, this.module);
    if (id === undefined) return false;
    const clauses = this.clausesOf(id);
    if (clauses)
      return this.returned.size === this.returned.add(id.local).size || clauses.every(this.returns);
    const kinds = id === THROW || id === EXIT ? [] : QUIET_FUNCTIONS.get(id);
    return kinds !== undefined && this.add(...kinds);
  }

  private add(...kinds: ValueKind[]): true {
    for (const kind of kinds) this.values.add(kind);
    return true;
  }

  /** Those of a local function in all builds, if we surely have them all. */
  private clausesOf({ module: home, local }: RemoteId): Node[] | undefined {
    const { module } = this;
    const isInSight =
      home === LOCAL &&
      module.knows(["everyCaller", "everyFunction"]) &&
      !module.possibleUses.inUnreadForms.has(local.name) &&
      module.attributes("nifs").length === 0 &&
      module.builds.every((build) => build.knows(["everyFunction"]));
    const trees = isInSight ? this.treesOf(module.functions.get(local) ?? []) : undefined;
    return trees?.flatMap(({ root }) => (root.type === "FunctionDeclaration" ? root.clauses : []));
  }

  /** Under every definition of their macros. Nothing if there is none, or one is in doubt. */
  private treesOf(forms: readonly ExpandedForm[]): FormTree[] | undefined {
    const all = [...new Set(forms.map(({ source }) => source))].map(
      ModuleReadings.of(this.module).ofForm,
    );
    const trees = all.flatMap((readings) => readings.trees);
    const areSure = all.every(({ lack }) => !lack) && trees.every(({ making }) => making.isSure);
    return areSure && trees.length > 0 ? trees : undefined;
  }

  private mayRunDefaults({ name }: Tree.RecordExpression): boolean {
    const definitions = this.module
      .ofKind("record")
      .filter((form) => name.type === "Atom" && form.name === name.value);
    const runsCode = (tree: FormTree) =>
      [...tree.nodes].some(
        (node) => node.type === "Call" || (node.type === "Record" && !isInAnnotation(tree, node)),
      );
    const isUnread = name.type === "Atom" && this.module.possibleUses.inUnreadForms.has(name.value);
    return isUnread || (this.treesOf(definitions)?.some(runsCode) ?? true);
  }
}

function isInAnnotation(tree: FormTree, node: Node): boolean {
  const path = [node, ...tree.ancestorsOf(node)];
  return path.some(
    (each, at) => each.type === "FieldDefinition" && each.annotation === path[at - 1],
  );
}

/** Stands for the module of a local call. A call through the module's name may reach newer code. */
const LOCAL = "$local";

/** Nothing if only the run can tell, or if the builds differ. */
export function calleeOf(node: Tree.Call, module: Module): RemoteId | undefined {
  const callee = bare(node.callee);
  const [home, name] =
    callee.type === "QualifiedName" ? [callee.module, callee.name] : [undefined, callee];
  if (name.type !== "Atom") return undefined;
  const id = functionId(name.value, node.arguments.length);
  if (home) return home.type === "Atom" ? RemoteId.of(home.value, id) : undefined;
  const homes = new Set(
    module.builds.flatMap((build) => build.moduleOf({ module: undefined, id }, LOCAL) ?? []),
  );
  // A branch that no build has on may define it, or import it.
  if (module.functions.has(id)) homes.add(LOCAL);
  for (const { values } of module.attributes("import"))
    if (functionIdsIn(values[1]).includes(id)) homes.add(nameOf(values[0]));
  return homes.size === 1 ? RemoteId.of([...homes][0], id) : undefined;
}

function mayBeExitTuple({ elements }: Tree.Tuple): boolean {
  if (elements.length !== 2) return false;
  const tag = bare(elements[0]);
  if (tag.type === "Atom") return tag.value === "EXIT";
  return !["Integer", "Float", "Character", "String", "List", "Tuple", "Bitstring"].includes(
    tag.type,
  );
}
