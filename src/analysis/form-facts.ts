/** What one form, with its macros expanded, defines and uses. */
import { type Term, Tuple } from "../common/term.js";
import type * as Tree from "../tree/nodes.js";
import type { Expression, Form, Node, Position } from "../tree/nodes.js";
import { eachChild } from "../tree/shapes.js";
import { analyseVariables, isMatchSpecCall, type VariableFact } from "./variables.js";

export interface Named {
  name: string;
  position: Position;
}

/** Stands for a module or a function that only the run can tell. */
export const DYNAMIC = "";

export interface Call extends Named {
  /** Absent for a local call. */
  module: string | undefined;
  /** -1 if only the run can tell. */
  arity: number;
  key: string;
  /** `apply` is also a `spawn` and the like. */
  how: "call" | "fun" | "apply";
}

export interface RecordUse extends Named {
  fields: Named[];
  /** Whether it reaches fields that it does not name, as `record_info` does. */
  takesAll: boolean;
  isType: boolean;
}

export interface FormFacts {
  kind: "function" | "record" | "type" | "spec" | "callback" | "attribute" | "expressions";
  /** Of the function, the record, the type or the attribute. */
  name: string;
  /** `name/arity` for what has an arity, and otherwise the name. */
  key: string;
  position: Position;
  /** An attribute's arguments, as terms and as nodes. */
  values: Term[];
  arguments: readonly Node[];
  fields: Named[];
  calls: Call[];
  records: RecordUse[];
  /** The keys of the local types that it uses. */
  types: string[];
  /** Those that are data, and name no callee, record or field. */
  atoms: string[];
  /** The atoms that start a tuple, which may therefore be a record in disguise. */
  tags: string[];
  variables: VariableFact[];
  /** The parameters, from 1, that no clause of the function looks at. */
  ignoredParameters: number[];
}

export function keyOf(name: string, arity: number): string {
  return `${name}/${arity}`;
}

export function splitKey(key: string): [name: string, arity: number] {
  const slash = key.lastIndexOf("/");
  return [key.slice(0, slash), Number(key.slice(slash + 1))];
}

export function placeOf(node: Node): Position {
  return node.position as Position;
}

/** A string becomes an atom, `f/1` a tuple, and what is no term the empty list. */
function termOf(node: Node): Term {
  switch (node.type) {
    case "Atom":
    case "String":
    case "Sigil":
      return node.value;
    case "Integer":
      return Number(node.value);
    case "AdjacentStrings":
      return node.parts.map(termOf).join("");
    case "Parentheses":
      return termOf(node.expression);
    case "List":
      return [...node.elements.map(termOf), ...(node.tail ? [termOf(node.tail)].flat() : [])];
    case "Tuple":
      return new Tuple(node.elements.map(termOf));
    case "NameWithArity":
      return new Tuple([termOf(node.name), termOf(node.arity)]);
    case "Association":
      return new Tuple([termOf(node.key), termOf(node.value)]);
    case "Map":
      return node.associations.map(termOf);
    case "QualifiedName":
      return new Tuple([termOf(node.module), termOf(node.name)]);
    case "BinaryOperation": {
      const left = termOf(node.left);
      const isRemoteFunction = node.operator === "/" && left instanceof Tuple;
      return isRemoteFunction ? new Tuple([...left.items, termOf(node.right)]) : [];
    }
    default:
      return [];
  }
}

/** The members of a term that may be a list, at any depth, or a single one. */
export function membersOf(term: Term | undefined): Term[] {
  const members: Term[] = [];
  const add = (each: Term) => {
    if (Array.isArray(each)) each.forEach(add);
    else members.push(each);
  };
  if (term !== undefined) add(term);
  return members;
}

/** The keys of the `{Name, Arity}` pairs in a term. */
export function keysIn(term: Term | undefined): string[] {
  return membersOf(term)
    .filter((each) => each instanceof Tuple)
    .filter(({ items }) => items.length === 2)
    .map(({ items }) => `${items[0]}/${items[1]}`);
}

export function factsOf(form: Form): FormFacts {
  return new Collector(form).facts;
}

function bare(node: Expression): Expression {
  return node.type === "Parentheses" ? bare(node.expression) : node;
}

function nameOf(node: Expression | undefined): string {
  const inner = node && bare(node);
  return inner?.type === "Atom" ? inner.value : DYNAMIC;
}

/** For each of these, where the module stands among the arguments. */
const APPLIERS = new Map(
  Object.entries({
    "apply/3": 0,
    "hibernate/3": 0,
    "spawn/3": 0,
    "spawn/4": 1,
    "spawn_link/3": 0,
    "spawn_link/4": 1,
    "spawn_monitor/3": 0,
    "spawn_monitor/4": 1,
    "spawn_opt/4": 0,
    "spawn_opt/5": 1,
  }),
);

const TAKES_NAMES = new Set([
  "record",
  "record_info",
  "is_record",
  ...[...APPLIERS.keys()].map((key) => splitKey(key)[0]),
]);

class Collector {
  readonly facts: FormFacts;
  /** In a guard or a match specification, what looks like a local call is none. */
  private takesCalls = true;
  private isType: boolean;

  constructor(form: Form) {
    this.isType = form.type === "TypeDefinition" || form.type === "Specification";
    this.facts = {
      kind: "expressions",
      name: "",
      key: "",
      position: placeOf(form),
      values: [],
      arguments: [],
      fields: [],
      calls: [],
      records: [],
      types: [],
      atoms: [],
      tags: [],
      variables: [],
      ignoredParameters: [],
    };
    this.readForm(form);
  }

  private define(kind: FormFacts["kind"], own: Expression | undefined, arity?: number): void {
    const { facts } = this;
    facts.kind = kind;
    facts.name = nameOf(own);
    facts.key = arity === undefined ? facts.name : keyOf(facts.name, arity);
  }

  private readForm(form: Form): void {
    const { facts, visit } = this;
    switch (form.type) {
      case "FunctionDeclaration": {
        const clauses = form.clauses as Tree.FunctionClause[];
        this.define("function", clauses[0].name, clauses[0].parameters.length);
        ({ variables: facts.variables, ignoredParameters: facts.ignoredParameters } =
          analyseVariables(clauses));
        clauses.forEach(visit);
        break;
      }
      case "RecordDefinition":
        this.define("record", form.name);
        for (const field of form.fields) {
          facts.fields.push({ name: nameOf(field.name), position: placeOf(field) });
          this.isType = false;
          if (field.default) visit(field.default);
          this.isType = true;
          if (field.annotation) visit(field.annotation);
        }
        break;
      case "TypeDefinition":
        this.define("type", form.name, form.parameters.length);
        visit(form.definition);
        break;
      case "Specification":
        this.define(form.keyword, form.name, form.signatures[0].parameters.length);
        form.signatures.forEach(visit);
        break;
      case "Attribute":
      case "Directive":
        this.define("attribute", form.name);
        facts.arguments = form.arguments;
        facts.values = form.arguments.map(termOf);
        if (!/^(module|export|import|export_type)$/.test(facts.name)) form.arguments.forEach(visit);
        break;
      default:
        eachChild(form, visit);
    }
  }

  private readonly visit = (node: Node): void => {
    const { facts, visit } = this;
    switch (node.type) {
      case "Variable":
      case "Integer":
      case "String":
      case "TypeSpecifier":
        return;
      case "Atom":
        facts.atoms.push(node.value);
        return;
      case "Tuple":
        if (node.elements[0]?.type === "Atom") facts.tags.push(node.elements[0].value);
        for (const element of node.elements) visit(element);
        return;
      case "Call":
        this.call(node);
        return;
      case "FunReference": {
        const arity = node.arity?.type === "Integer" ? Number(node.arity.value) : -1;
        this.addCall(node.module && nameOf(node.module), nameOf(node.name), arity, "fun", node);
        return;
      }
      case "NamedType":
        if (node.name.type === "Atom")
          facts.types.push(keyOf(node.name.value, node.arguments.length));
        node.arguments.forEach(visit);
        return;
      case "Record":
      case "RecordAccess":
        this.record(node);
        return;
      case "FunctionClause":
        for (const parameter of node.parameters) visit(parameter);
        node.guards?.forEach(visit);
        for (const step of node.body) visit(step);
        return;
      case "Match":
        visit(node.pattern);
        visit(node.value);
        return;
      case "Guard":
        this.withoutCalls(node.tests);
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

  private addCall(
    module: string | undefined,
    name: string,
    arity: number,
    how: Call["how"],
    node: Node,
  ): void {
    // In an attribute, as in `equiv` of a `-doc`, a call is only a description.
    if (this.takesCalls && (how === "fun" || this.facts.kind !== "attribute"))
      this.facts.calls.push({
        module,
        name,
        arity,
        key: keyOf(name, arity),
        how,
        position: placeOf(node),
      });
  }

  private call(node: Tree.Call): void {
    const callee = bare(node.callee);
    const args = node.arguments;
    const isRemote = callee.type === "QualifiedName";
    const module = isRemote ? nameOf(callee.module) : undefined;
    const name = nameOf(isRemote ? callee.name : callee);
    if (isRemote || callee.type === "Atom") this.addCall(module, name, args.length, "call", node);
    if (!isRemote && callee.type !== "Atom") this.visit(callee);
    else if (isRemote) {
      if (module === DYNAMIC) this.visit(callee.module);
      if (name === DYNAMIC) this.visit(callee.name);
    }
    let data = args;
    if (args.length >= 2 && TAKES_NAMES.has(name) && (module ?? "erlang") === "erlang")
      data = this.builtIn(name, node);
    if (isMatchSpecCall(node)) this.withoutCalls(data);
    else for (const argument of data) this.visit(argument);
  }

  /** Notes the record or the function that a BIF's arguments name. Returns the other arguments. */
  private builtIn(name: string, node: Tree.Call): Expression[] {
    const args = node.arguments;
    const isOldTest = name === "record" && !this.takesCalls;
    if (args.length === 2 && (name === "record_info" || name === "is_record" || isOldTest)) {
      const use = { name: nameOf(args[1]), position: placeOf(node), fields: [], isType: false };
      if (use.name !== DYNAMIC)
        this.facts.records.push({ ...use, takesAll: name === "record_info" });
    }
    const at = APPLIERS.get(keyOf(name, args.length));
    if (at === undefined) return args;
    const [module, target, list] = args.slice(at).map(bare);
    const arity = list.type === "List" && !list.tail ? list.elements.length : -1;
    this.addCall(nameOf(module), nameOf(target), arity, "apply", node);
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
    // Another module defines a native record that has a module, or no name.
    if (node.module || node.name.type !== "Atom") return;
    const takesAll = node.type === "Record" && fields.length < node.fields.length;
    const { isType } = this;
    this.facts.records.push({
      name: node.name.value,
      position: placeOf(node.name),
      fields,
      takesAll,
      isType,
    });
  }
}
