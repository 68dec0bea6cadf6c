/** The scopes of a function's variables, by the rules of Erlang's compiler. */
import { addTo } from "../../common/collections.js";
import type * as Tree from "../../tree/nodes.js";
import type { Node, Position } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";

export interface VariableFact {
  /** What is `leaked` was bound inside an operand, such as an argument, and is used after it. */
  problem: "unbound" | "unsafe" | "exported" | "leaked" | "shadows" | "unused";
  name: string;
  position: Position;
  /** What makes it unsafe, exports it or shadows it, such as `case`. */
  construct?: Construct;
  /** For what is leaked: where it is bound. */
  boundAt?: Position;
}

interface Construct {
  keyword: string;
  line: number;
}

/** A place where a variable is bound. */
interface Binding {
  node: Tree.Variable;
  isUsed: boolean;
}

interface Variable {
  state: "bound" | "exported" | "unsafe";
  /** Several, after the clauses of a `case`. */
  bindings: Binding[];
  construct?: Construct;
  /** The outermost expression in whose operand it was bound, until its first use after that. */
  leaksFrom?: Construct;
}

type Changes = ReadonlyMap<string, Variable>;

const NO_CHANGES: Changes = new Map();

/** With `confined`, as if that `case` were a `try`, after which what it binds is unsafe. */
export function analyseVariables(clauses: readonly Tree.FunctionClause[], confined?: Tree.Case) {
  const scopes = new Scopes(confined);
  for (const clause of clauses) scopes.functionClause(clause);
  const unused: Tree.Variable[] = [];
  for (const { node, isUsed } of scopes.bindings) {
    if (isUsed) continue;
    unused.push(node);
    if (node.name[0] !== "_") scopes.report("unused", node);
  }
  const isIgnored = (node: Node | undefined) =>
    node?.type === "Variable" &&
    (node.name === "_" || (node.name[0] === "_" && unused.includes(node)));
  const ignoredParameters: number[] = [];
  clauses[0].parameters.forEach((first, at) => {
    if (isIgnored(first) && clauses.every(({ parameters }) => isIgnored(parameters[at])))
      ignoredParameters.push(at + 1);
  });
  return { variables: scopes.facts, ignoredParameters };
}

/** `ets:fun2ms` and `dbg:fun2ms`, whose fun becomes data before the compiler looks at it. */
export function isMatchSpecCall({ callee }: Tree.Call): boolean {
  return (
    callee.type === "QualifiedName" && callee.name.type === "Atom" && callee.name.value === "fun2ms"
  );
}

class Scopes {
  readonly facts: VariableFact[] = [];
  readonly bindings: Binding[] = [];
  private readonly variables = new Map<string, Variable | undefined>();
  /** What `set` has overwritten, so that a scope can be left. */
  private readonly undo: [string, Variable | undefined][] = [];

  /** What the operands of the current node have bound so far. */
  private boundByOperands: Changes[] | undefined;

  constructor(private readonly confined: Tree.Case | undefined) {}

  report(
    problem: VariableFact["problem"],
    { name, position }: Tree.Variable,
    construct?: Construct,
    boundAt?: Position,
  ): void {
    this.facts.push({ problem, name, position: position as Position, construct, boundAt });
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
    this.undo.push([name, this.variables.get(name)]);
    this.variables.set(name, variable);
  }

  /** Takes back all that was set since `mark`. */
  private forget(mark: number): void {
    while (this.undo.length > mark) {
      const entry = this.undo.pop() as [string, Variable | undefined];
      this.variables.set(entry[0], entry[1]);
    }
  }

  /** As `forget`, and returns what it took back. */
  private leave(mark: number): Changes {
    if (this.undo.length === mark) return NO_CHANGES;
    const changes = new Map<string, Variable>();
    for (let at = mark; at < this.undo.length; at++) {
      const name = this.undo[at][0];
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

  private bind(node: Tree.Variable): void {
    const binding = { node, isUsed: false };
    this.bindings.push(binding);
    this.set(node.name, { state: "bound", bindings: [binding] });
  }

  /** A fault is told once: after it, the variable counts as bound. */
  private use(node: Tree.Variable): void {
    const variable = this.variables.get(node.name);
    if (variable) for (const binding of variable.bindings) binding.isUsed = true;
    if (variable?.leaksFrom)
      this.report("leaked", node, variable.leaksFrom, variable.bindings[0]?.node.position);
    if (variable?.state !== "bound")
      this.report(variable?.state ?? "unbound", node, variable?.construct);
    else if (!variable.leaksFrom) return;
    if (node.name !== "_") this.set(node.name, { state: "bound", bindings: [] });
  }

  /** With `fresh`, as in the head of a fun, a variable from outside is shadowed and not matched. */
  private pattern(node: Node, fresh?: { construct: Construct; names: Set<string> }): void {
    switch (node.type) {
      case "Variable": {
        if (node.name === "_") return;
        const known = this.variables.get(node.name);
        const isNew = fresh ? !fresh.names.has(node.name) : !known;
        fresh?.names.add(node.name);
        if (isNew && known && known.state !== "unsafe")
          this.report("shadows", node, fresh?.construct);
        if (isNew) this.bind(node);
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
        eachChild(node, (child) => this.pattern(child, fresh));
    }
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
    eachChild(node, this.operand);
    const bound = this.boundByOperands as Changes[] | undefined;
    this.boundByOperands = outer;
    if (bound === undefined) return;
    const all = bound.flatMap((changes) => [...changes]);
    const known = new Set(all.flatMap(([name]) => (this.variables.get(name) ? name : [])));
    for (const [name, variable] of all) {
      const twin = this.variables.get(name);
      // Two that bind one variable compare their values.
      for (const binding of twin ? [...twin.bindings, ...variable.bindings] : [])
        binding.isUsed = true;
      this.set(name, known.has(name) ? variable : leaking(variable, node));
    }
  }

  private readonly operand = (child: Node, parent: Node): void => {
    // After `#`, a variable is a name.
    const isRecord = parent.type === "Record" || parent.type === "RecordAccess";
    if (isRecord && (child === parent.name || child === parent.module)) return;
    const mark = this.undo.length;
    this.expression(child);
    if (this.undo.length > mark)
      this.boundByOperands = [...(this.boundByOperands ?? []), this.leave(mark)];
  };

  private expression(node: Node): void {
    switch (node.type) {
      case "Atom":
      case "Integer":
      case "String":
      case "Character":
      case "TypeSpecifier":
        return;
      case "Variable":
        this.use(node);
        return;
      case "RecordField":
        this.expression(node.value);
        return;
      case "Match":
      case "ConditionalMatch":
        this.expression(node.value);
        this.pattern(node.pattern);
        return;
      case "Block":
        this.marking(
          () => this.sequence(node.body),
          ({ state, bindings, construct }) =>
            state === "bound"
              ? { state: "exported", bindings, construct: constructOf("begin", node) }
              : { state, bindings, construct },
        );
        return;
      case "Call":
        if (isMatchSpecCall(node)) this.matchSpec(node);
        else this.operands(node);
        return;
      case "BinaryOperation":
        if (node.operator !== "andalso" && node.operator !== "orelse") this.operands(node);
        else {
          this.marking(
            () => this.expression(node.left),
            (variable) => leaking(variable, node),
          );
          this.unsafely(constructOf(node.operator, node), () => this.expression(node.right));
        }
        return;
      case "Catch":
        this.unsafely(constructOf("catch", node), () => this.expression(node.expression));
        return;
      case "Case":
        this.expression(node.subject);
        if (node !== this.confined) this.branches(constructOf("case", node), node.clauses);
        else
          this.unsafely(constructOf("try", node), () =>
            this.branches(constructOf("try", node), node.clauses),
          );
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
      default:
        this.operands(node);
    }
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
    if (node.type !== "Clause" && node.type !== "CatchClause" && node.type !== "IfClause") return;
    if (node.type === "CatchClause" && node.class) this.pattern(node.class);
    if (node.type !== "IfClause") this.pattern(node.pattern);
    if (node.type === "CatchClause" && node.stacktrace) this.pattern(node.stacktrace);
    this.sequence(node.guards);
    if (isLast) this.lastly(node.body);
    else this.sequence(node.body);
  }

  /** What every branch binds is exported, and what only some do is unsafe. */
  private join(branches: readonly Changes[], construct: Construct): void {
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
      let { bindings } = variables[0];
      for (let at = 1; at < variables.length; at++)
        bindings = bindings.concat(variables[at].bindings);
      this.set(name, { state, bindings, construct: unsafe?.construct ?? construct });
    }
  }

  private fun(node: Tree.Fun): void {
    const clauses = node.clauses.filter((clause) => clause.type === "FunctionClause");
    const construct = constructOf("fun", node);
    const mark = this.undo.length;
    if (clauses[0]?.name) this.pattern(clauses[0].name, { construct, names: new Set() });
    for (const clause of clauses) this.functionClause(clause, construct);
    this.forget(mark);
  }

  private qualifier(node: Node): void {
    const generators = node.type === "ZipGenerator" ? node.generators : [node];
    const fresh = { construct: constructOf("generator", node), names: new Set<string>() };
    for (const each of generators) {
      if (each.type === "Generator") this.apart(() => this.expression(each.source));
      else this.expression(each);
    }
    for (const each of generators) {
      if (each.type !== "Generator") continue;
      // A map generator binds its key too.
      if (each.pattern.type === "Association")
        eachChild(each.pattern, (part) => this.pattern(part, fresh));
      else this.pattern(each.pattern, fresh);
    }
  }

  /** Only its uses of the variables round it count. */
  private matchSpec(node: Tree.Call): void {
    const [facts, bindings] = [this.facts.length, this.bindings.length];
    this.operands(node);
    this.bindings.length = bindings;
    this.facts.push(...this.facts.splice(facts).filter(({ problem }) => problem !== "shadows"));
  }
}

const OPERAND_HOLDERS: Partial<Record<Node["type"], string>> = {
  Call: "call",
  Tuple: "tuple",
  List: "list",
  Map: "map",
  Bitstring: "binary",
  Send: "!",
};

/** A word for an expression whose operands should keep their variables. Those of a record need not. */
export function operandHolder(node: Node): string | undefined {
  const isOperation = node.type === "BinaryOperation" || node.type === "UnaryOperation";
  return isOperation ? node.operator : OPERAND_HOLDERS[node.type];
}

/** For a variable that an operand of `node` has bound. */
function leaking(variable: Variable, node: Node): Variable {
  const keyword = operandHolder(node);
  const isBound = variable.state !== "unsafe" && variable.bindings.length > 0;
  if (keyword === undefined || !isBound) return variable;
  const state = variable.construct?.keyword === "begin" ? "bound" : variable.state;
  return { ...variable, state, leaksFrom: constructOf(keyword, node) };
}

function constructOf(keyword: string, { position }: Node): Construct {
  return { keyword, line: (position as Position).line };
}
