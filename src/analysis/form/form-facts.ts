/** What one form, with its macros expanded, defines and uses. */
import { readAttributeValues } from "../../syntax/terms/read-term.js";
import type { Term } from "../../syntax/terms/term.js";
import type { PlacedTokens } from "../../tree/lower.js";
import type * as Tree from "../../tree/nodes.js";
import type { Expression, Form, Node, Position } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import { DYNAMIC, DYNAMIC_ARITY, type FunctionId, functionId, functionIds } from "../ids.js";
import type { Lookup } from "../preprocess/expander.js";
import type { SourceForm } from "../preprocess/source-file.js";
import { localNamesIn, oldTestAsFilter } from "./old-tests.js";
import { analyseVariables, isMatchSpecCall, type VariableFact } from "./variables.js";

export interface Named {
  name: string;
  position: Position;
}

export interface Call {
  /** Absent for a local call. */
  module: string | undefined;
  id: FunctionId;
  /** `apply` is also a `spawn` and the like. */
  how: "call" | "fun" | "apply";
  /** Whether xref has no edge for it: the compiler removes it, or xref does not look into its applier. */
  isBeyondXref?: boolean;
  position: Position;
}

export interface RecordUse extends Named {
  /** For a native record that is written with its module. */
  module?: string;
  fields: Named[];
  /** Whether it reaches fields that it does not name, as `record_info` does. */
  takesAll: boolean;
  isType: boolean;
}

/** A type that is written with a module. */
export interface RemoteType {
  module: string;
  id: FunctionId;
  position: Position;
}

export type FormKind =
  "function" | "record" | "type" | "spec" | "callback" | "attribute" | "expressions";

/** A form as the compiler gets it, under the macros in `lookups`. */
export interface ExpandedForm {
  source: SourceForm;
  lookups: readonly Lookup[];
  kind: FormKind;
  /** Of the function, the record, the type or the attribute. */
  name: string;
  /** The name with the arity, which for a record or an attribute is 0. */
  id: FunctionId;
  position: Position;
  /** An attribute's arguments, as terms and as nodes. */
  values: readonly Term[];
  arguments: readonly Node[];
  fields: readonly Named[];
  /** For a record: whether it is written `-record #name{…}`. */
  isNative: boolean;
  calls: readonly Call[];
  /** For the call graph alone: calls of funs from elsewhere, and `apply` with the length that a variable's list has. */
  impliedCalls: readonly Call[];
  /** In filters that are old type tests, such as `list(X)`: calls only if the module has such a function. */
  possibleCalls: readonly FunctionId[];
  records: readonly RecordUse[];
  /** The local types that it uses. */
  types: readonly FunctionId[];
  remoteTypes: readonly RemoteType[];
  /** Those that are data, and name no callee, record or field. */
  atoms: readonly string[];
  /** The atoms that start a tuple, which may therefore be a record in disguise. */
  tags: readonly string[];
  variables: readonly VariableFact[];
  /** The parameters, from 1, that no clause of the function looks at. */
  ignoredParameters: readonly number[];
}

export function placeOf(node: Node): Position {
  return node.position as Position;
}

const NONE: readonly never[] = [];

/** `placed` are the tokens that `tree` was read from. */
export function factsOf(
  tree: Form,
  placed: PlacedTokens,
  source: SourceForm,
  lookups: readonly Lookup[] = NONE,
): ExpandedForm {
  const { kind, id } = definedBy(tree);
  const found = new Collector(tree);
  const clauses = tree.type === "FunctionDeclaration" && (tree.clauses as Tree.FunctionClause[]);
  const scopes = clauses ? analyseVariables(clauses) : undefined;
  const attribute = tree.type === "Attribute" || tree.type === "Directive" ? tree : undefined;
  const { kinds } = placed.tokens;
  return {
    source,
    lookups,
    kind,
    name: id.name,
    id,
    position: placeOf(tree),
    values: attribute?.arguments.length
      ? readAttributeValues({ kinds, text: (token) => placed.text(token) })
      : NONE,
    arguments: attribute?.arguments ?? NONE,
    fields:
      tree.type === "RecordDefinition"
        ? tree.fields.map((field) => ({ name: nameOf(field.name), position: placeOf(field) }))
        : NONE,
    isNative: tree.type === "RecordDefinition" && !!tree.native,
    calls: kept(found.calls),
    impliedCalls: kept(found.impliedCalls),
    possibleCalls: kept(found.possibleCalls),
    records: kept(found.records),
    types: kept(found.types),
    remoteTypes: kept(found.remoteTypes),
    atoms: kept(found.atoms),
    tags: kept(found.tags),
    variables: kept(scopes?.variables),
    ignoredParameters: kept(scopes?.ignoredParameters),
  };
}

/** Most lists of most forms are empty, and a module keeps all of them alive. */
function kept<Item>(items: readonly Item[] | undefined): readonly Item[] {
  return items?.length ? items : NONE;
}

function definedBy(form: Form): { kind: FormKind; id: FunctionId } {
  const named = (kind: FormKind, name?: Expression, arity = 0) => ({
    kind,
    id: functionId(nameOf(name), arity),
  });
  switch (form.type) {
    case "FunctionDeclaration": {
      const { name, parameters } = form.clauses[0] as Tree.FunctionClause;
      return named("function", name, parameters.length);
    }
    case "RecordDefinition":
      return named("record", form.name);
    case "TypeDefinition":
      return named("type", form.name, form.parameters.length);
    case "Specification":
      return named(form.keyword, form.name, form.signatures[0].parameters.length);
    case "Attribute":
    case "Directive":
      return named("attribute", form.name);
    default:
      return named("expressions");
  }
}

/** Without the parentheses round it. */
export function bare(node: Expression): Expression {
  return node.type === "Parentheses" ? bare(node.expression) : node;
}

function nameOf(node: Expression | undefined): string {
  const inner = node && bare(node);
  return inner?.type === "Atom" ? inner.value : DYNAMIC;
}

/** For each of these, where the module stands among the arguments. */
const APPLIERS = new Map([
  [functionId("apply", 3), 0],
  [functionId("hibernate", 3), 0],
  [functionId("spawn_opt", 4), 0],
  [functionId("spawn_opt", 5), 1],
  ...["spawn", "spawn_link", "spawn_monitor"].flatMap((name): [FunctionId, number][] => [
    [functionId(name, 3), 0],
    [functionId(name, 4), 1],
  ]),
]);

/** For each of these, where the fun stands among the arguments. */
const FUN_APPLIERS = new Map([
  ...functionIds("apply/2 spawn/1 spawn_link/1 spawn_opt/2").map((id): [FunctionId, number] => [
    id,
    0,
  ]),
  ...functionIds("spawn/2 spawn_link/2 spawn_opt/3").map((id): [FunctionId, number] => [id, 1]),
]);

const RECORD_INFO = functionId("record_info", 2);
const IS_RECORD = functionId("is_record", 2);
const OLD_IS_RECORD = functionId("record", 2);

/** Attributes whose atoms name what the module defines or imports, and are no data. */
const LISTS_OF_NAMES = new Set(["module", "export", "import", "export_type"]);

/** Walks a form for what it uses. */
class Collector {
  readonly calls: Call[] = [];
  readonly impliedCalls: Call[] = [];
  readonly possibleCalls: FunctionId[] = [];
  readonly records: RecordUse[] = [];
  readonly types: FunctionId[] = [];
  readonly remoteTypes: RemoteType[] = [];
  readonly atoms: string[] = [];
  readonly tags: string[] = [];
  /** In a guard or a match specification, what looks like a local call is none. */
  private takesCalls = true;
  private isType = false;
  private isAttribute = false;
  /** The variables in scope that are matched with a fun, or with a list of a known length. */
  private readonly known: [variable: string, value: "fun" | number][] = [];

  constructor(form: Form) {
    const { visit } = this;
    switch (form.type) {
      case "FunctionDeclaration":
        for (const clause of form.clauses) visit(clause);
        break;
      case "RecordDefinition":
        for (const field of form.fields) {
          this.isType = false;
          if (field.default) visit(field.default);
          this.isType = true;
          if (field.annotation) visit(field.annotation);
        }
        break;
      case "TypeDefinition":
        this.isType = true;
        visit(form.definition);
        break;
      case "Specification":
        this.isType = true;
        form.signatures.forEach(visit);
        break;
      case "Attribute":
      case "Directive":
        this.isAttribute = true;
        if (!LISTS_OF_NAMES.has(nameOf(form.name))) form.arguments.forEach(visit);
        break;
      default:
        eachChild(form, visit);
    }
  }

  private readonly visit = (node: Node): void => {
    const { visit } = this;
    switch (node.type) {
      case "Variable":
      case "Integer":
      case "String":
      case "TypeSpecifier":
        return;
      case "Atom":
        this.atoms.push(node.value);
        return;
      case "Tuple":
        if (node.elements[0]?.type === "Atom") this.tags.push(node.elements[0].value);
        for (const element of node.elements) visit(element);
        return;
      case "Call":
        this.call(node);
        return;
      case "FunReference": {
        const arity = node.arity?.type === "Integer" ? Number(node.arity.value) : DYNAMIC_ARITY;
        const id = functionId(nameOf(node.name), arity);
        this.addCall(node.module && nameOf(node.module), id, "fun", node);
        return;
      }
      case "NamedType":
        this.addType(node);
        node.arguments.forEach(visit);
        return;
      case "Record":
      case "RecordAccess":
        this.record(node);
        return;
      case "Match": {
        visit(node.pattern);
        visit(node.value);
        const value = node.pattern.type === "Variable" ? this.valueOf(node.value) : undefined;
        if (node.pattern.type === "Variable" && value !== undefined)
          this.known.push([node.pattern.name, value]);
        return;
      }
      case "FunctionClause":
      case "Clause":
      case "IfClause":
      case "CatchClause":
        this.clause(node);
        return;
      case "Guard":
        this.withoutCalls(node.tests);
        return;
      case "Comprehension":
        node.templates.forEach(visit);
        for (const qualifier of node.qualifiers) this.filter(qualifier);
        return;
      default:
        eachChild(node, visit);
    }
  };

  private withoutCalls(nodes: readonly Node[]): void {
    const outer = this.takesCalls;
    this.takesCalls = false;
    nodes.forEach(this.visit);
    this.takesCalls = outer;
  }

  /** The compiler takes an old type test for one, unless the module has a function of that name. */
  private filter(node: Node): void {
    if (oldTestAsFilter(node) === undefined) {
      this.visit(node);
      return;
    }
    if (this.takesCalls) this.possibleCalls.push(...localNamesIn(node));
    this.withoutCalls([node]);
  }

  private addType(node: Tree.NamedType): void {
    const { name, arguments: args } = node;
    if (name.type === "Atom") this.types.push(functionId(name.value, args.length));
    else if (name.type === "QualifiedName") {
      const id = functionId(nameOf(name.name), args.length);
      this.remoteTypes.push({ module: nameOf(name.module), id, position: placeOf(node) });
    }
  }

  private addCall(
    module: string | undefined,
    id: FunctionId,
    how: Call["how"],
    node: Node,
    isBeyondXref?: boolean,
  ): void {
    // In an attribute, as in `equiv` of a `-doc`, a call is only a description.
    if (this.takesCalls && (how === "fun" || !this.isAttribute))
      this.calls.push({ module, id, how, isBeyondXref, position: placeOf(node) });
  }

  private clause(node: Tree.FunctionClause | Tree.Clause | Tree.IfClause | Tree.CatchClause): void {
    const { visit, known } = this;
    const outer = known.length;
    if (node.type !== "FunctionClause") eachChild(node, visit);
    else {
      if (node.name?.type === "Variable") known.push([node.name.name, "fun"]);
      for (const parameter of node.parameters) visit(parameter);
      node.guards?.forEach(visit);
      for (const step of node.body) visit(step);
    }
    if (known.length > outer) known.length = outer;
  }

  /** As `known` has it. */
  private valueOf(node: Expression): "fun" | number | undefined {
    const value = bare(node);
    if (value.type === "Variable") return this.known.findLast(([name]) => name === value.name)?.[1];
    if (value.type === "Fun" || value.type === "FunReference") return "fun";
    if (value.type !== "List") return undefined;
    const rest = value.tail ? this.valueOf(value.tail) : 0;
    return typeof rest === "number" ? value.elements.length + rest : undefined;
  }

  private lengthOf(list: Expression): number {
    const value = this.valueOf(list);
    return typeof value === "number" ? value : DYNAMIC_ARITY;
  }

  /** A fun counts as called where it is made, so only one from elsewhere is a call of its own. */
  private addFunCall(fun: Expression, arity: number, node: Node): void {
    if (!this.takesCalls || this.isAttribute || this.valueOf(fun) === "fun") return;
    this.impliedCalls.push({
      module: DYNAMIC,
      id: functionId(DYNAMIC, arity),
      how: "call",
      position: placeOf(node),
    });
  }

  private call(node: Tree.Call): void {
    const callee = bare(node.callee);
    const isRemote = callee.type === "QualifiedName";
    const module = isRemote ? nameOf(callee.module) : undefined;
    const id = functionId(nameOf(isRemote ? callee.name : callee), node.arguments.length);
    const isCompiledAway = isMatchSpecCall(node) || (!isRemote && id === RECORD_INFO);
    if (isRemote || callee.type === "Atom") this.addCall(module, id, "call", node, isCompiledAway);
    else {
      this.addFunCall(callee, id.arity, node);
      this.visit(callee);
    }
    if (isRemote && module === DYNAMIC) this.visit(callee.module);
    if (isRemote && id.name === DYNAMIC) this.visit(callee.name);
    const mayTakeNames = id.arity >= 1 && (module ?? "erlang") === "erlang";
    const data = mayTakeNames ? this.builtIn(id, node) : node.arguments;
    if (isMatchSpecCall(node)) this.withoutCalls(data);
    else for (const argument of data) this.visit(argument);
  }

  /** Notes the record or the function that a BIF's arguments name. Returns the other arguments. */
  private builtIn(id: FunctionId, node: Tree.Call): Expression[] {
    const args = node.arguments;
    if (id === RECORD_INFO || id === IS_RECORD || (id === OLD_IS_RECORD && !this.takesCalls)) {
      const use = { name: nameOf(args[1]), position: placeOf(node), fields: [] };
      if (use.name !== DYNAMIC)
        this.records.push({ ...use, takesAll: id === RECORD_INFO, isType: false });
    }
    const fun = FUN_APPLIERS.get(id);
    if (fun !== undefined)
      this.addFunCall(args[fun], id.name === "apply" ? this.lengthOf(args[1]) : 0, node);
    const at = APPLIERS.get(id);
    if (at === undefined) return args;
    const [module, target, list] = args.slice(at).map(bare);
    const [home, name] = [nameOf(module), nameOf(target)];
    const arity = list.type === "List" && !list.tail ? list.elements.length : DYNAMIC_ARITY;
    const isSeenByXref = id.name !== "hibernate" && id.name !== "spawn_monitor";
    // A fun's parameter may shadow the variable, so the rules do not trust a length that comes from one.
    const isInferred = isSeenByXref && this.lengthOf(list) !== arity;
    this.addCall(home, functionId(name, arity), "apply", node, !isSeenByXref || isInferred);
    if (isInferred && this.takesCalls)
      this.impliedCalls.push({
        module: home,
        id: functionId(name, this.lengthOf(list)),
        how: "apply",
        position: placeOf(node),
      });
    const isLiteral = module.type === "Atom" && target.type === "Atom";
    return isLiteral ? args.toSpliced(at, 2) : args;
  }

  private record(node: Tree.RecordExpression | Tree.RecordAccess): void {
    const fields: Named[] = [];
    const add = (field: Expression) => {
      if (field.type === "Atom") fields.push({ name: field.value, position: placeOf(field) });
    };
    if (node.base) this.visit(node.base);
    if (node.type === "RecordAccess") add(node.field);
    for (const field of node.type === "Record" ? node.fields : []) {
      if (field.type !== "RecordField" && field.type !== "AnnotatedType") continue;
      add(field.name);
      this.visit(field.type === "RecordField" ? field.value : field.annotation);
    }
    if (node.name.type !== "Atom") return;
    const takesAll = node.type === "Record" && fields.length < node.fields.length;
    const { isType } = this;
    this.records.push({
      name: node.name.value,
      module: node.module && nameOf(node.module),
      position: placeOf(node.name),
      fields,
      takesAll,
      isType,
    });
  }
}
