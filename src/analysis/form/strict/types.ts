/** Holds types to Erlang's grammar and to erl_lint. */
import type * as Tree from "../../../tree/nodes.js";
import type { Expression, Node } from "../../../tree/nodes.js";
import { bare } from "../expressions.js";
import { numberIn } from "./arithmetic.js";
import { checkModuleName } from "./module-names.js";
import type { Place, Refusals } from "./refusals.js";

const NOT_IN_TYPES = new Set("++ -- == /= =< < >= > =:= =/= andalso orelse".split(" "));

/** The places of a type variable. */
interface Occurrences {
  first: Node;
  total: number;
  /** How many there are at most, if one member of each union is chosen. */
  together: number;
}

type Variables = Map<string, Occurrences>;

/** Checks the types of one form. */
export class TypeCheck {
  /** Those since `endScope`, or since the start of the union's member that is being checked. */
  private variables: Variables | undefined = undefined;

  constructor(private readonly found: Refusals) {}

  definition({ parameters, definition }: Tree.TypeDefinition): void {
    this.type(definition);
    for (const parameter of parameters) this.boundVariable(bare(parameter));
    this.endScope();
  }

  specification({ keyword, module, signatures }: Tree.Specification): void {
    const { found } = this;
    if (module && keyword === "callback")
      found.add("bad_attribute", 1, "a callback is named without a module");
    const arity = signatures[0].parameters.length;
    for (const signature of signatures) {
      const { parameters, result, constraints = [] } = signature;
      if (parameters.length !== arity) {
        const message = `a clause of arity ${parameters.length} follows one of arity ${arity}`;
        found.add("head_mismatch", signature, message);
      }
      this.each(parameters);
      this.type(result);
      for (const constraint of constraints) this.constraint(constraint);
      this.endScope();
    }
  }

  /** A variable that has had one place only is bound by nothing. */
  endScope(): void {
    for (const [name, { first, total, together }] of this.variables ?? []) {
      const message = `type variable ${name} is used only once`;
      if (total === 1) this.found.add("unbound_typevar", first, message);
      else if (together === 1) {
        const proviso = { since: 28, rule: "singleton_typevar" } as const;
        this.found.add("unbound_typevar", first, `${message} in each member of a union`, proviso);
      }
    }
    this.variables = undefined;
  }

  type(node: Node): void {
    const { found } = this;
    switch (node.type) {
      case "Atom":
      case "Integer":
      case "Character":
        return;
      case "Variable":
        if (node.name[0] !== "_") this.note(node.name, { first: node, total: 1, together: 1 });
        return;
      case "NamedType":
        this.name(node.name);
        this.each(node.arguments);
        return;
      case "UnionType":
        this.union(node);
        return;
      case "Tuple":
        this.each(node.elements);
        return;
      case "AnnotatedType":
        if (node.name.type !== "Variable")
          this.unexpected(found.after(node.name), "only a variable can label a type");
        this.type(node.annotation);
        return;
      case "Parentheses":
        this.type(node.expression);
        return;
      case "List":
        this.list(node);
        return;
      case "RangeType": {
        const [from, to] = [this.integer(node.from), this.integer(node.to)];
        if (from === undefined || to === undefined || from >= to)
          found.add(
            "type_syntax",
            found.placeOf(node.from),
            "a range goes from an integer to a greater one",
          );
        return;
      }
      case "UnaryOperation":
      case "BinaryOperation":
        this.operation(node);
        return;
      case "Map":
        if (node.base) this.unexpected(found.after(node.base), "a type has no updates");
        for (const each of node.associations) {
          if (each.type === "Association") this.each([each.key, each.value]);
          else this.unexpected(found.after(each), "a key needs => or := and a type");
        }
        return;
      case "Record":
        this.record(node);
        return;
      case "FunType":
        if (!node.signature) return;
        if (node.signature.parameters[0]?.type !== "Ellipsis" || node.signature.parameters[1])
          this.each(node.signature.parameters);
        this.type(node.signature.result);
        return;
      case "Bitstring":
        this.bitstring(node);
        return;
      case "QualifiedName":
        this.unexpected(found.after(node), "the type needs its parentheses");
        return;
      case "Match":
        this.unexpected(found.after(node.pattern), "a type has no matches");
        return;
      default:
        this.unexpected(found.placeOf(node), "this is no type");
    }
  }

  private each(nodes: readonly Node[]): void {
    for (const node of nodes) this.type(node);
  }

  private note(name: string, more: Occurrences): void {
    this.variables ??= new Map();
    const known = this.variables.get(name);
    if (known === undefined) this.variables.set(name, more);
    else {
      known.total += more.total;
      known.together += more.together;
    }
  }

  private union({ members }: Tree.UnionType): void {
    const outer = this.variables;
    let inAny: Variables | undefined;
    for (const member of members) {
      const inMember = this.variablesOf(member);
      if (inMember === undefined) continue;
      inAny ??= new Map();
      for (const [name, more] of inMember) {
        const { first = more.first, total = 0, together = 0 } = inAny.get(name) ?? {};
        inAny.set(name, {
          first,
          total: total + more.total,
          together: Math.max(together, more.together),
        });
      }
    }
    this.variables = outer;
    if (inAny) for (const [name, more] of inAny) this.note(name, more);
  }

  private variablesOf(node: Node): Variables | undefined {
    this.variables = undefined;
    this.type(node);
    return this.variables;
  }

  private unexpected(place: Place, hint: string): void {
    this.found.unexpected(place, hint, "type_syntax");
  }

  private name(node: Expression): void {
    const hint = "a type is named by atoms";
    if (node.type !== "QualifiedName") {
      if (node.type !== "Atom") this.unexpected(this.found.after(node), hint);
    } else if (node.module.type !== "Atom") this.unexpected(this.found.after(node.module), hint);
    else if (node.name.type !== "Atom") this.unexpected(node.name, hint);
    else checkModuleName(node.module, node, this.found);
  }

  private boundVariable(node: Node): void {
    if (node.type === "Variable" && node.name !== "_") this.type(node);
    else this.found.stop("type_syntax", node, "a variable with a name must stand here");
  }

  private constraint(node: Expression): void {
    const isOld =
      node.type === "NamedType" &&
      node.name.type === "Atom" &&
      node.name.value === "is_subtype" &&
      node.arguments.length === 2;
    if (isOld) {
      this.boundVariable(bare(node.arguments[0]));
      this.type(node.arguments[1]);
    } else if (node.type === "AnnotatedType" && node.name.type === "Variable") {
      this.boundVariable(node.name);
      this.type(node.annotation);
    } else {
      const { found } = this;
      const place = node.type === "NamedType" ? node : found.reader.firstTokenOf(node) + 1;
      found.stop("type_syntax", place, "a constraint is written Variable :: Type");
    }
  }

  private list({ elements, tail }: Tree.List): void {
    const [first, second, third] = elements;
    const hint = "a list type is [Type] or [Type, ...]";
    if (first) this.type(first);
    if (second && second.type !== "Ellipsis") this.unexpected(second, hint);
    else if (second && (third || tail)) this.unexpected(this.found.after(second), hint);
  }

  private operation(node: Tree.UnaryOperation | Tree.BinaryOperation): void {
    const place = this.found.placeOf(node);
    if (NOT_IN_TYPES.has(node.operator)) this.unexpected(place, "a type has no such operator");
    else if (this.integer(node) === undefined)
      this.found.add("type_syntax", place, "an operator in a type must give an integer");
  }

  private integer(node: Expression): bigint | undefined {
    const value = numberIn(node);
    return typeof value === "bigint" ? value : undefined;
  }

  private record({ base, module, name, fields }: Tree.RecordExpression): void {
    const { found } = this;
    if (base) this.unexpected(found.after(base), "a type has no updates");
    if ((module ?? name).type !== "Atom")
      this.unexpected(module ?? name, "an atom must stand here");
    const names: string[] = [];
    for (const field of fields) {
      if (field.type !== "AnnotatedType" || field.name.type !== "Atom") {
        const first = found.reader.firstTokenOf(field);
        const isNamed = field.type === "Atom" || field.type === "RecordField";
        this.unexpected(isNamed ? first + 1 : first, "a field is written name :: Type");
        return;
      }
      // erl_lint does not look into the fields of another module's record.
      const wasRewritten = found.isRewritten;
      const { variables } = this;
      if (module) [found.isRewritten, this.variables] = [true, undefined];
      const { value } = field.name;
      if (names.includes(value)) found.add("redefinition", field, `field ${value} is given twice`);
      if (names.push(value) === 1 && name.type === "Atom") {
        const message = "the type of a native record names no fields";
        found.add("type_syntax", field, message, { isNative: name.value });
      }
      this.type(field.annotation);
      if (module) [found.isRewritten, this.variables] = [wasRewritten, variables];
    }
  }

  private bitstring(node: Tree.Bitstring): void {
    const { found } = this;
    const isBlank = (part: Node | undefined) => part?.type === "Variable" && part.name === "_";
    const message = "a binary type is <<_:Size, _:_*Unit>>, with integers that are not negative";
    node.segments.forEach((segment, at, all) => {
      const { value, size, unit, specifiers } = segment;
      const isInOrder = all.length === 1 || (at === 0 ? !unit : at === 1 && unit);
      const amount = unit ?? size;
      if (!amount || !isBlank(value) || (unit && !isBlank(size)) || specifiers || !isInOrder)
        found.stop("type_syntax", segment, message);
      else if ((this.integer(amount) ?? -1n) < 0n) found.add("type_syntax", node, message);
    });
  }
}
