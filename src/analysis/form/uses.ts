/** The functions, records, types and atoms that a form uses. */

import type * as Tree from "../../tree/nodes.js";
import type { Expression, Form, Node } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import { DYNAMIC, DYNAMIC_ARITY, type FunctionId, functionId, functionIds } from "../ids.js";
import type { Span } from "../locations.js";
import {
  atomIn,
  bare,
  type CallNode,
  headOf,
  isChain,
  isMatchSpecCall,
  operandsOfChain,
  recordNameOf,
} from "./expressions.js";
import type { FormReader } from "./form-reader.js";
import { callHandedTo, type HandedCall, startInMap, startInTuple } from "./handed-calls.js";
import { localNamesIn, oldTestAsFilter } from "./old-tests.js";

export interface Named extends Span {
  name: string;
}

/** Its span is that of what it calls, without the arguments. */
export interface Call extends Span {
  /** Absent for a local call. */
  module: string | undefined;
  id: FunctionId;
  /** `apply` is also a `spawn` and the like. */
  how: "call" | "fun" | "apply" | HandedCall["how"];
  /** Whether xref has no edge for it: the compiler removes it, or xref does not look into its applier. */
  isBeyondXref: boolean;
}

export interface RecordUse extends Named {
  /** For a native record that is written with its module. */
  module: string | undefined;
  fields: Named[];
  /** Whether it reaches fields that it does not name, as `record_info` does. */
  takesAll: boolean;
  isType: boolean;
}

/** A type that is written with a module. */
export interface RemoteType extends Span {
  module: string;
  id: FunctionId;
}

export interface Uses {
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
}

/** `reader` has just parsed `form`. */
export function collectUses(form: Form, reader: FormReader): Uses {
  return new Collector(form, reader);
}

/** The atom, or `DYNAMIC` for what only the run can tell. */
export function nameOf(node: Expression | undefined): string {
  return atomIn(node) ?? DYNAMIC;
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
class Collector implements Uses {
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

  constructor(
    private readonly form: Form,
    private readonly reader: FormReader,
  ) {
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
        this.addHanded(startInTuple(node, this.form));
        for (const element of node.elements) visit(element);
        return;
      case "Map":
        this.addHanded(startInMap(node));
        eachChild(node, visit);
        return;
      case "BinaryOperation":
        if (isChain(node)) operandsOfChain(node).forEach(visit);
        else eachChild(node, visit);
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
      this.remoteTypes.push({ module: nameOf(name.module), id, ...this.reader.spanOf(name) });
    }
  }

  private addCall(
    module: string | undefined,
    id: FunctionId,
    how: Call["how"],
    node: CallNode,
    isBeyondXref = false,
  ): void {
    // In an attribute, as in `equiv` of a `-doc`, a call is only a description.
    if (this.takesCalls && (how === "fun" || !this.isAttribute))
      this.calls.push(this.callAt(node, module, id, how, isBeyondXref));
  }

  /** Its atoms stay data as well, since nothing says that the library makes only that call of them. */
  private addHanded(call: HandedCall | undefined): void {
    if (call === undefined || !this.takesCalls || this.isAttribute || this.isType) return;
    const { module, id, how } = call;
    const { start, end } = this.reader.spanOf(call.node);
    this.calls.push({ module, id, how, isBeyondXref: true, start, end });
  }

  private callAt(
    node: CallNode,
    module: string | undefined,
    id: FunctionId,
    how: Call["how"],
    isBeyondXref = false,
  ): Call {
    const { start, end } = this.reader.spanOf(headOf(node));
    return { module, id, how, isBeyondXref, start, end };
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
  private addFunCall(fun: Expression, arity: number, node: Tree.Call): void {
    if (!this.takesCalls || this.isAttribute || this.valueOf(fun) === "fun") return;
    this.impliedCalls.push(this.callAt(node, DYNAMIC, functionId(DYNAMIC, arity), "call"));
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
    this.addHanded(callHandedTo(module ?? "erlang", id, node));
    const mayTakeNames = id.arity >= 1 && (module ?? "erlang") === "erlang";
    const data = mayTakeNames ? this.builtIn(id, node) : node.arguments;
    if (isMatchSpecCall(node)) this.withoutCalls(data);
    else for (const argument of data) this.visit(argument);
  }

  /** Notes the record or the function that a BIF's arguments name. Returns the other arguments. */
  private builtIn(id: FunctionId, node: Tree.Call): Expression[] {
    const args = node.arguments;
    if (id === RECORD_INFO || id === IS_RECORD || (id === OLD_IS_RECORD && !this.takesCalls)) {
      const [name, takesAll] = [nameOf(args[1]), id === RECORD_INFO];
      const { start, end } = this.reader.spanOf(node);
      if (name !== DYNAMIC)
        this.records.push({
          name,
          module: undefined,
          start,
          end,
          fields: [],
          takesAll,
          isType: false,
        });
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
      this.impliedCalls.push(
        this.callAt(node, home, functionId(name, this.lengthOf(list)), "apply"),
      );
    const isLiteral = module.type === "Atom" && target.type === "Atom";
    return isLiteral ? args.toSpliced(at, 2) : args;
  }

  private record(node: Tree.RecordExpression | Tree.RecordAccess): void {
    const fields: Named[] = [];
    const add = (field: Expression) => {
      if (field.type !== "Atom") return;
      const { start, end } = this.reader.spanOf(field);
      fields.push({ name: field.value, start, end });
    };
    if (node.base) this.visit(node.base);
    if (node.type === "RecordAccess") add(node.field);
    for (const field of node.type === "Record" ? node.fields : []) {
      if (field.type !== "RecordField" && field.type !== "AnnotatedType") continue;
      add(field.name);
      this.visit(field.type === "RecordField" ? field.value : field.annotation);
    }
    const name = recordNameOf(node.name);
    if (name === undefined) return;
    const takesAll = node.type === "Record" && fields.length < node.fields.length;
    const { isType } = this;
    const { start, end } = this.reader.spanOf(node.name);
    this.records.push({
      name,
      module: node.module && nameOf(node.module),
      start,
      end,
      fields,
      takesAll,
      isType,
    });
  }
}
