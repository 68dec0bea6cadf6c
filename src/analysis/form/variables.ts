/** The scopes of a function's variables, by the rules of Erlang's compiler. */
import { addTo } from "../../common/collections.js";
import type * as Tree from "../../tree/nodes.js";
import type { Node } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import {
  isChain,
  isMatchSpecCall,
  isShortCircuit,
  operandHolder,
  operandsOfChain,
} from "./expressions.js";

/** What the compiler may have to say of a variable where it stands. */
export interface VariableProblem {
  /** What is `leaked` was bound inside an operand, such as an argument, and is used after it. */
  problem:
    | "unbound"
    | "unsafe"
    | "exported"
    | "leaked"
    | "shadows"
    | "unused"
    /** It stands for the stack trace in a catch clause, and is bound already. */
    | "boundTrace";
  node: Tree.Variable;
  /** What makes it unsafe, exports it or shadows it, such as a `case`. */
  construct: Construct | undefined;
  /** For what is leaked: where it is bound. */
  binder: Tree.Variable | undefined;
}

export interface Construct {
  keyword: string;
  node: Node;
}

/** A place where a variable is bound. */
export interface Binding {
  node: Tree.Variable;
  /** The last to run of the places that read it, or compare with it. */
  lastUse: Tree.Variable | undefined;
}

/** The variables of one function. */
export interface Resolution {
  bindings: readonly Binding[];
  problems: readonly VariableProblem[];
  /** The names that a generator's source binds. Some releases let those escape, whatever erl_lint says. */
  boundInSources: readonly string[];
}

interface Variable {
  state: "bound" | "exported" | "unsafe";
  /** After the clauses of a `case`, one that stands for those of all of them. */
  binding: Binding | undefined;
  construct: Construct | undefined;
  /** The outermost expression in whose operand it was bound, until its first use after that. */
  leaksFrom: Construct | undefined;
  /** Whether a problem with it has been told. After that it counts as bound. */
  isTold: boolean;
}

function variableOf(
  state: Variable["state"],
  binding: Binding | undefined,
  construct?: Construct,
  isTold = false,
): Variable {
  return { state, binding, construct, leaksFrom: undefined, isTold };
}

/** A pattern whose variables shadow, and the names that it has had so far. */
interface Fresh {
  construct: Construct;
  names: Set<string>;
}

type Changes = ReadonlyMap<string, Variable>;

const NO_CHANGES: Changes = new Map();

/** A clause whose head a macro writes is passed over. */
export function resolveVariables({ clauses }: Tree.FunctionDeclaration): Resolution {
  const scopes = new Scopes();
  for (const clause of clauses) if (clause.type === "FunctionClause") scopes.functionClause(clause);
  const { bindings, problems, boundInSources } = scopes;
  for (const [whole, parts] of scopes.joined.reverse())
    for (const part of parts) part.lastUse = whole.lastUse ?? part.lastUse;
  for (const { node, lastUse } of bindings)
    if (lastUse === undefined && node.name[0] !== "_") scopes.report("unused", node);
  return { bindings, problems, boundInSources };
}

class Scopes {
  readonly problems: VariableProblem[] = [];
  readonly bindings: Binding[] = [];
  readonly boundInSources: string[] = [];
  /** Each binding that stands for several, with those. */
  readonly joined: [Binding, Binding[]][] = [];
  private readonly variables = new Map<string, Variable | undefined>();
  /** The names that `set` has changed, and what each was before, so that a scope can be left. */
  private readonly undo: string[] = [];
  private readonly overwritten: (Variable | undefined)[] = [];

  /** What the operands of the current node have bound so far. */
  private boundByOperands: Changes[] | undefined = undefined;

  report(
    problem: VariableProblem["problem"],
    node: Tree.Variable,
    construct?: Construct,
    binder?: Tree.Variable,
  ): void {
    this.problems.push({ problem, node, construct, binder });
  }

  functionClause({ parameters, guards, body }: Tree.FunctionClause, fun?: Construct): void {
    const mark = this.undo.length;
    const fresh = fun && { construct: fun, names: new Set<string>() };
    for (const parameter of parameters) this.pattern(parameter, fresh);
    this.sequence(guards);
    this.lastly(body);
    this.forget(mark);
  }

  private set(name: string, variable: Variable): void {
    this.replace(name, this.variables.get(name), variable);
  }

  private replace(name: string, before: Variable | undefined, variable: Variable): void {
    this.undo.push(name);
    this.overwritten.push(before);
    this.variables.set(name, variable);
  }

  /** Takes back all that was set since `mark`. */
  private forget(mark: number): void {
    while (this.undo.length > mark)
      this.variables.set(this.undo.pop() as string, this.overwritten.pop());
  }

  /** As `forget`, and returns what it took back. */
  private leave(mark: number): Changes {
    if (this.undo.length === mark) return NO_CHANGES;
    const changes = new Map<string, Variable>();
    for (let at = mark; at < this.undo.length; at++) {
      const name = this.undo[at];
      changes.set(name, this.variables.get(name) as Variable);
    }
    this.forget(mark);
    return changes;
  }

  private apart(visit: () => void): Changes {
    const mark = this.undo.length;
    visit();
    return this.leave(mark);
  }

  /** Changes each variable that `visit` binds for the first time. */
  private marking(visit: () => void, change: (variable: Variable) => Variable): void {
    for (const [name, variable] of this.apart(visit))
      this.set(name, this.variables.get(name) ? variable : change(variable));
  }

  private bind(node: Tree.Variable, shadowed: Variable | undefined): void {
    const binding = { node, lastUse: undefined };
    this.bindings.push(binding);
    this.replace(node.name, shadowed, variableOf("bound", binding));
  }

  private use(node: Tree.Variable): void {
    const variable = this.variables.get(node.name);
    const binding = variable?.binding;
    if (binding) binding.lastUse = node;
    if (variable?.leaksFrom) this.report("leaked", node, variable.leaksFrom, binding?.node);
    if (variable?.state !== "bound")
      this.report(variable?.state ?? "unbound", node, variable?.construct);
    else if (!variable.leaksFrom) return;
    if (node.name !== "_") this.set(node.name, variableOf("bound", binding, undefined, true));
  }

  /** With `fresh`, as in the head of a fun, a variable from outside is shadowed and not matched. */
  private pattern(node: Node, fresh?: Fresh): void {
    switch (node.type) {
      case "Variable": {
        if (node.name === "_") return;
        const known = this.variables.get(node.name);
        const isNew = fresh ? !fresh.names.has(node.name) : !known;
        fresh?.names.add(node.name);
        if (isNew && known && known.state !== "unsafe")
          this.report("shadows", node, fresh?.construct);
        if (isNew) this.bind(node, known);
        else this.use(node);
        return;
      }
      case "Segment":
        if (node.size) this.expression(node.size);
        this.pattern(node.value, fresh);
        return;
      case "Association":
        this.expression(node.key);
        this.pattern(node.value, fresh);
        return;
      case "Record":
        for (const field of node.fields)
          this.pattern(field.type === "RecordField" ? field.value : field, fresh);
        return;
      case "Tuple":
        for (const element of node.elements) this.pattern(element, fresh);
        return;
      case "List":
        for (const element of node.elements) this.pattern(element, fresh);
        if (node.tail) this.pattern(node.tail, fresh);
        return;
      case "Atom":
      case "Integer":
      case "String":
      case "Character":
      case "RecordAccess":
        return;
      default:
        this.partsOfPattern(node, fresh);
    }
  }

  private partsOfPattern(node: Node, fresh: Fresh | undefined): void {
    eachChild(node, (part) => this.pattern(part, fresh));
  }

  private sequence(nodes: readonly Node[] | undefined): void {
    if (nodes) for (const node of nodes) this.expression(node);
  }

  /** A body after which no variable is in scope, so that its last clauses need no joining. */
  private lastly(body: readonly Node[]): void {
    for (let at = 0; at < body.length; at++) {
      const node = body[at];
      if (at < body.length - 1 || node.type !== "Case") {
        this.expression(node);
        continue;
      }
      this.expression(node.subject);
      for (const clause of node.clauses) {
        const mark = this.undo.length;
        this.clause(clause, true);
        this.forget(mark);
      }
    }
  }

  /** The order of operands is not defined, so none sees what another binds. */
  private operands(node: Node): void {
    const outer = this.boundByOperands;
    this.boundByOperands = undefined;
    if (isChain(node)) for (const each of operandsOfChain(node, isStrict)) this.operand(each, node);
    else eachChild(node, this.operand);
    const bound = this.boundByOperands as Changes[] | undefined;
    this.boundByOperands = outer;
    if (bound !== undefined) this.joinOperands(bound, node);
  }

  private joinOperands(bound: readonly Changes[], node: Node): void {
    const all = bound.flatMap((changes) => [...changes]);
    const known = new Set(all.flatMap(([name]) => (this.variables.get(name) ? name : [])));
    for (const [name, variable] of all) {
      const twin = this.variables.get(name);
      // Two that bind one variable compare their values.
      for (const binding of twin ? [twin.binding, variable.binding] : [])
        if (binding) binding.lastUse ??= variable.binding?.node;
      this.set(name, known.has(name) ? variable : leaking(variable, node));
    }
  }

  private readonly operand = (child: Node, parent: Node): void => {
    if (child.type === "Atom" || child.type === "Integer") return;
    // After `#`, a variable is a name.
    const isRecord = parent.type === "Record" || parent.type === "RecordAccess";
    if (isRecord && (child === parent.name || child === parent.module)) return;
    const mark = this.undo.length;
    this.expression(child);
    if (this.undo.length === mark) return;
    this.boundByOperands ??= [];
    this.boundByOperands.push(this.leave(mark));
  };

  /** It has no closure, which would cost each of its many calls an allocation. */
  private expression(node: Node): void {
    switch (node.type) {
      case "Variable":
        this.use(node);
        return;
      case "Atom":
      case "Integer":
      case "String":
      case "Character":
      case "TypeSpecifier":
        return;
      case "Call":
        if (isMatchSpecCall(node)) this.matchSpec(node);
        else this.operands(node);
        return;
      case "RecordField":
        this.expression(node.value);
        return;
      case "Match":
      case "ConditionalMatch":
        this.expression(node.value);
        this.pattern(node.pattern);
        return;
      case "BinaryOperation":
        if (isShortCircuit(node)) this.shortCircuits(node);
        else this.operands(node);
        return;
      case "Block":
      case "Catch":
      case "Case":
      case "If":
      case "Receive":
      case "Try":
      case "Maybe":
      case "Fun":
      case "Comprehension":
        this.scope(node);
        return;
      default:
        this.operands(node);
    }
  }

  /** A construct that keeps what it binds, or hands it on with a warning. */
  private scope(node: Node): void {
    switch (node.type) {
      case "Block":
        this.marking(
          () => this.sequence(node.body),
          ({ state, binding, construct, isTold }) =>
            state === "bound"
              ? variableOf("exported", binding, constructOf("begin", node), isTold)
              : variableOf(state, binding, construct, isTold),
        );
        return;
      case "Catch":
        this.unsafely(constructOf("catch", node), () => this.expression(node.expression));
        return;
      case "Case":
        this.expression(node.subject);
        this.branches(constructOf("case", node), node.clauses);
        return;
      case "If":
        this.branches(constructOf("if", node), node.clauses);
        return;
      case "Receive":
        this.branches(constructOf("receive", node), node.clauses, node.after);
        return;
      case "Try":
        this.attempt(node);
        return;
      case "Maybe": {
        const construct = constructOf("maybe", node);
        this.unsafely(construct, () => this.sequence(node.body));
        this.unsafely(construct, () => this.branches(construct, node.elseClauses ?? []));
        return;
      }
      case "Fun":
        this.fun(node);
        return;
      case "Comprehension":
        this.apart(() => {
          for (const qualifier of node.qualifiers) this.qualifier(qualifier);
          this.sequence(node.templates);
        });
        return;
    }
  }

  /** What each right side binds is unsafe after it. A chain of them nests to the right. */
  private shortCircuits(chain: Tree.BinaryOperation): void {
    const open: [mark: number, Construct][] = [];
    let rest: Tree.Expression = chain;
    while (rest.type === "BinaryOperation" && isShortCircuit(rest)) {
      const link: Tree.BinaryOperation = rest;
      this.marking(
        () => this.expression(link.left),
        (variable) => leaking(variable, link),
      );
      open.push([this.undo.length, constructOf(link.operator, link)]);
      rest = link.right;
    }
    this.expression(rest);
    for (const [mark, construct] of open.reverse())
      this.join([this.leave(mark), NO_CHANGES], construct);
  }

  /** The handlers see what the body binds, as unsafe, and not what the `of` clauses do. */
  private attempt(node: Tree.Try): void {
    const construct = constructOf("try", node);
    let matched: Changes = NO_CHANGES;
    this.unsafely(construct, () => {
      this.sequence(node.body);
      matched = this.apart(() => this.branches(construct, node.clauses ?? []));
    });
    const caught = this.apart(() => this.branches(construct, node.catchClauses ?? []));
    this.join([matched, caught, NO_CHANGES], construct);
    this.unsafely(construct, () => this.sequence(node.after));
  }

  private unsafely(construct: Construct, visit: () => void): void {
    this.join([this.apart(visit), NO_CHANGES], construct);
  }

  private branches(construct: Construct, clauses: readonly Node[], after?: Node): void {
    const changes = clauses.map((clause) => this.apart(() => this.clause(clause)));
    if (after?.type === "Clause") {
      this.expression(after.pattern);
      changes.push(this.apart(() => this.sequence(after.body)));
    }
    this.join(changes, construct);
  }

  private clause(node: Node, isLast = false): void {
    if (node.type === "Macro") this.expression(node);
    else if (node.type === "MacroClause") this.sequence([node.macro, ...node.body]);
    if (node.type !== "Clause" && node.type !== "CatchClause" && node.type !== "IfClause") return;
    if (node.type === "CatchClause" && node.class) this.pattern(node.class);
    if (node.type !== "IfClause") this.pattern(node.pattern);
    if (node.type === "CatchClause" && node.stacktrace) {
      const trace = node.stacktrace;
      if (trace.type === "Variable" && this.variables.get(trace.name)?.state === "bound")
        this.report("boundTrace", trace);
      this.pattern(trace);
    }
    this.sequence(node.guards);
    if (isLast) this.lastly(node.body);
    else this.sequence(node.body);
  }

  /** What every branch binds is exported, and what only some do is unsafe. */
  private join(branches: readonly Changes[], construct: Construct): void {
    if (branches.every((changes) => changes === NO_CHANGES)) return;
    const byName = new Map<string, Variable[]>();
    for (const changes of branches) {
      for (const [name, variable] of changes) addTo(byName, name, variable);
    }
    for (const [name, variables] of byName) {
      if (this.variables.get(name) !== undefined) {
        this.set(name, variables[0]);
        continue;
      }
      const unsafe = variables.find(({ state }) => state === "unsafe");
      const state = unsafe || variables.length < branches.length ? "unsafe" : "exported";
      const isTold = variables.every((each) => each.isTold);
      this.set(
        name,
        variableOf(state, this.oneFor(variables), unsafe?.construct ?? construct, isTold),
      );
    }
  }

  private oneFor(variables: readonly Variable[]): Binding | undefined {
    if (variables.length === 1) return variables[0].binding;
    const parts = variables.flatMap(({ binding }) => binding ?? []);
    if (parts.length === 0) return undefined;
    const whole = { node: parts[0].node, lastUse: undefined };
    this.joined.push([whole, parts]);
    return whole;
  }

  private fun(node: Tree.Fun): void {
    const first = node.clauses.find((clause) => clause.type === "FunctionClause");
    const construct = constructOf("fun", node);
    const mark = this.undo.length;
    if (first?.name) this.pattern(first.name, { construct, names: new Set() });
    for (const clause of node.clauses) {
      if (clause.type === "FunctionClause") this.functionClause(clause, construct);
      else this.apart(() => this.clause(clause));
    }
    this.forget(mark);
  }

  private qualifier(node: Node): void {
    const generators = node.type === "ZipGenerator" ? node.generators : [node];
    const fresh = { construct: constructOf("generator", node), names: new Set<string>() };
    for (const each of generators) {
      if (each.type !== "Generator") this.expression(each);
      else {
        for (const name of this.apart(() => this.expression(each.source)).keys())
          if (!this.variables.get(name)) this.boundInSources.push(name);
      }
    }
    for (const each of generators) {
      if (each.type !== "Generator") continue;
      // A map generator binds its key too.
      if (each.pattern.type === "Association") this.partsOfPattern(each.pattern, fresh);
      else this.pattern(each.pattern, fresh);
    }
  }

  /** Only its uses of the variables round it count. */
  private matchSpec(node: Tree.Call): void {
    const [problems, bindings] = [this.problems.length, this.bindings.length];
    this.operands(node);
    this.bindings.length = bindings;
    const own = this.problems.splice(problems);
    this.problems.push(...own.filter(({ problem }) => problem !== "shadows"));
  }
}

function isStrict(node: Tree.BinaryOperation): boolean {
  return !isShortCircuit(node);
}

/** For a variable that an operand of `node` has bound. */
function leaking(variable: Variable, node: Node): Variable {
  const keyword = operandHolder(node);
  const isBound = variable.state !== "unsafe" && !variable.isTold;
  if (keyword === undefined || !isBound) return variable;
  const state = variable.construct?.keyword === "begin" ? "bound" : variable.state;
  return { ...variable, state, leaksFrom: constructOf(keyword, node) };
}

function constructOf(keyword: string, node: Node): Construct {
  return { keyword, node };
}
