/** The kinds of value that a function's spec lets it return. */
import { expandedTree } from "../../../src/analysis/code/form-tree.js";
import {
  ANY_VALUE,
  bitsOf,
  kindOfAtom,
  type ValueKind,
} from "../../../src/analysis/code/outcome-bits.js";
import { atomIn } from "../../../src/analysis/form/expressions.js";
import { type FunctionId, functionId, type RemoteId } from "../../../src/analysis/ids.js";
import type { Module } from "../../../src/analysis/module/module.js";
import type { Expression, Form } from "../../../src/tree/nodes.js";

const BUILT_IN: [kinds: ValueKind[], types: string][] = [
  [["integer"], "integer pos_integer neg_integer non_neg_integer byte char arity"],
  [["float"], "float"],
  [["integer", "float"], "number"],
  [["atom"], "atom module node"],
  [["true", "false"], "boolean"],
  [["list"], "list nonempty_list string nonempty_string nil iolist maybe_improper_list"],
  [["list", "binary"], "iodata"],
  [["binary"], "binary nonempty_binary"],
  [["map"], "map"],
  [["pid"], "pid"],
  [["other"], "bitstring reference port function timeout mfa identifier"],
  [[], "no_return none"],
];
/** Past this many names within each other, a type is taken to be recursive. */
const MOST_DEPTH = 12;

/** As bits. */
export function valuesBySpec(id: RemoteId, read: (name: string) => Module | undefined): number {
  function find(module: Module | undefined, kind: "spec" | "type", wanted: FunctionId): Form[] {
    const forms = module?.ofKind(kind).filter((form) => form.id === wanted) ?? [];
    return forms.map((form) => expandedTree(form, module as Module).root);
  }

  function valuesOf(
    type: Expression,
    home: string,
    constraints: readonly Expression[],
    depth: number,
  ): number {
    const of = (inner: Expression) => valuesOf(inner, home, constraints, depth + 1);
    if (depth > MOST_DEPTH) return ANY_VALUE;
    switch (type.type) {
      case "Parentheses":
        return of(type.expression);
      case "AnnotatedType":
        return of(type.annotation);
      case "UnionType":
        return union(type.members.map(of));
      case "Variable":
        return union(
          constraints.flatMap((each) =>
            each.type === "AnnotatedType" &&
            each.name.type === "Variable" &&
            each.name.name === type.name
              ? of(each)
              : [],
          ),
        );
      case "Atom":
        return bitsOf(kindOfAtom(type.value));
      case "Integer":
      case "Character":
      case "RangeType":
      case "UnaryOperation":
        return bitsOf("integer");
      case "List":
        return bitsOf("list");
      case "Map":
        return bitsOf("map");
      case "Bitstring":
      case "FunType":
      case "Record":
        return bitsOf("other");
      case "Tuple": {
        const [tag] = type.elements;
        const name = atomIn(tag);
        const isOpen = () => (name ? name === "EXIT" : of(tag) & bitsOf("atom", "any"));
        return type.elements.length === 2 && isOpen() ? ANY_VALUE : bitsOf("tuple");
      }
      case "NamedType": {
        const parts = type.name.type === "QualifiedName" ? type.name : undefined;
        const owner = atomIn(parts?.module) ?? home;
        const name = atomIn(parts?.name ?? type.name) ?? "";
        const builtIn = !parts && BUILT_IN.find(([, types]) => types.split(" ").includes(name));
        if (builtIn) return bitsOf(...builtIn[0]);
        return union(
          find(read(owner), "type", functionId(name, type.arguments.length)).map((form) =>
            form.type === "TypeDefinition"
              ? valuesOf(form.definition, owner, [], depth + 1)
              : ANY_VALUE,
          ),
        );
      }
      default:
        return ANY_VALUE;
    }
  }

  return union(
    find(read(id.module), "spec", id.local)
      .flatMap((form) => (form.type === "Specification" ? form.signatures : []))
      .map(({ result, constraints = [] }) => valuesOf(result, id.module, constraints, 0)),
  );
}

/** Where nothing is said, anything may be. */
function union(all: readonly number[]): number {
  return all.length === 0 ? ANY_VALUE : all.reduce((bits, each) => bits | each);
}
