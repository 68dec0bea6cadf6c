/**
 * Evaluates the condition of an `-if` as epp does. Where releases differ, as on `0.0 =:= -0.0`,
 * it follows OTP 29.
 */
import { codePoints, isKind, listOf, type Term } from "../../syntax/terms/term.js";
import type { BinaryOperation, Call, MapExpression, Node, Segment } from "../../tree/nodes.js";
import { GUARD_FUNCTIONS } from "./guard-functions.js";
import { COMPARISONS, GUARD_OPERATORS, type Operations } from "./guard-operators.js";
import { valueAt, withValueAt } from "./guard-order.js";
import { type Specifier, segmentDigits } from "./guard-segments.js";
import { asBoolean, bitsOf, CannotTell, cellsOf, giveUp, Raised, raise } from "./guard-values.js";

type IsDefined = (name: string) => boolean;

/**
 * Whether epp takes the branch. To epp, an exception or any value but `true` is false. Nothing if
 * it refuses the condition, or if the answer depends on the machine. `isDefined` is asked only
 * about the macros that evaluation reaches.
 */
export function evaluate(node: Node, isDefined: IsDefined): "true" | "false" | undefined {
  try {
    return compile(node)(isDefined) === "true" ? "true" : "false";
  } catch (thrown) {
    if (thrown instanceof Raised) return "false";
    if (thrown instanceof CannotTell) return undefined;
    throw thrown;
  }
}

type Computation = (isDefined: IsDefined) => Term;

/** A step of its own, since epp refuses what is no guard even where evaluation would skip it. */
function compile(node: Node): Computation {
  const characters = charactersOf(node);
  if (characters) return () => characters;
  switch (node.type) {
    case "Atom":
      return () => node.value;
    case "Integer":
    case "Character":
      return () => BigInt(node.value);
    case "Float":
      return () => ({ kind: "float", value: node.value });
    case "Sigil":
      if (!/^[bB]?$/.test(node.prefix) || node.suffix) giveUp();
      return () => ({ kind: "bits", bytes: new TextEncoder().encode(node.value), lastBits: 8 });
    // No variable is bound, and no record is known.
    case "Variable":
      return raise;
    case "RecordAccess":
      return combine(node.base ? [node.base] : [], raise);
    case "Parentheses":
      return compile(node.expression);
    case "Tuple":
      return combine(node.elements, (items) => ({ kind: "tuple", items }));
    case "List":
      return node.tail
        ? combine([node.tail, ...node.elements], ([tail, ...items]) => prepend(items, tail))
        : combine(node.elements, (items) => items);
    case "Map":
      return compileMap(node);
    case "Bitstring": {
      const segments = node.segments.map(compileSegment);
      return (isDefined) => bitsOf(segments.map((segment) => segment(isDefined)).join(""));
    }
    case "UnaryOperation":
      return apply(GUARD_OPERATORS, node.operator, [node.operand]);
    case "BinaryOperation":
      return compileOperation(node);
    case "Call":
      return compileCall(node);
    default:
      return giveUp();
  }
}

function combine(parts: readonly Node[], make: (values: Term[]) => Term): Computation {
  const computations = parts.map(compile);
  return (isDefined) => make(computations.map((compute) => compute(isDefined)));
}

function apply(operations: Operations, name: string, operands: readonly Node[]): Computation {
  const operate = operations[`${name}/${operands.length}`] ?? giveUp();
  return combine(operands, (values) => {
    const result = operate(...values);
    return typeof result === "boolean" ? String(result) : result;
  });
}

function unwrapped(node: Node): Node {
  return node.type === "Parentheses" ? unwrapped(node.expression) : node;
}

/** Nothing unless the node is a string. */
function charactersOf(node: Node): Term[] | undefined {
  if (node.type === "AdjacentStrings")
    return node.parts.flatMap((part) => charactersOf(part) ?? giveUp());
  const isString =
    node.type === "String" || (node.type === "Sigil" && /^[sS]$/.test(node.prefix) && !node.suffix);
  return isString ? codePoints(node.value).map(BigInt) : undefined;
}

function prepend(items: Term[], list: Term): Term {
  const rest = cellsOf(list);
  return listOf([...items, ...rest.items], rest.tail);
}

function compileOperation({ operator, left, right }: BinaryOperation): Computation {
  if (operator === "andalso" || operator === "orelse") {
    const [first, second] = [compile(left), compile(right)];
    const decisive = operator === "orelse";
    return (isDefined) =>
      asBoolean(first(isDefined)) === decisive ? String(decisive) : second(isDefined);
  }
  // Erlang's grammar has no chain of comparisons.
  const compares = (node: Node) =>
    node.type === "BinaryOperation" && `${node.operator}/2` in COMPARISONS;
  if (`${operator}/2` in COMPARISONS && (compares(left) || compares(right))) giveUp();
  return apply(GUARD_OPERATORS, operator, [left, right]);
}

function compileCall({ callee, arguments: operands }: Call): Computation {
  const target = unwrapped(callee);
  if (target.type === "QualifiedName") {
    if (atomOf(target.module) !== "erlang") giveUp();
    return apply({ ...GUARD_FUNCTIONS, ...GUARD_OPERATORS }, atomOf(target.name), operands);
  }
  if (atomOf(target) !== "defined") return apply(GUARD_FUNCTIONS, atomOf(target), operands);
  const macro = operands.length === 1 ? unwrapped(operands[0]) : giveUp();
  const name = macro.type === "Variable" ? macro.name : atomOf(macro);
  return (isDefined) => String(isDefined(name));
}

function atomOf(node: Node): string {
  const atom = unwrapped(node);
  return atom.type === "Atom" ? atom.value : giveUp();
}

function compileMap({ base, associations }: MapExpression): Computation {
  const start: Computation = base ? compile(base) : () => ({ kind: "map", items: [] });
  const updates = associations.map((each) =>
    each.type === "Association"
      ? { mustExist: each.operator === ":=", key: compile(each.key), value: compile(each.value) }
      : giveUp(),
  );
  return (isDefined) => {
    let map = start(isDefined);
    if (!isKind(map, "map")) raise();
    for (const update of updates) {
      const key = update.key(isDefined);
      if (update.mustExist && (!base || valueAt(map, key) === undefined)) raise();
      map = withValueAt(map, key, update.value(isDefined));
    }
    return map;
  };
}

function compileSegment(segment: Segment): (isDefined: IsDefined) => string {
  if (segment.unit) giveUp();
  const [value, size] = [compile(segment.value), segment.size && compile(segment.size)];
  const characters = charactersOf(unwrapped(segment.value));
  const specifiers = (segment.specifiers ?? []).map(
    ({ name, value }): Specifier => ({
      name: atomOf(name),
      value: value && (value.type === "Integer" ? Number(value.value) : giveUp()),
    }),
  );
  return (isDefined) => {
    const width = size?.(isDefined);
    const digitsFor = (term: Term) => segmentDigits(term, width, specifiers);
    if (characters === undefined) return digitsFor(value(isDefined));
    // The size and the type must suit a character even if there is none.
    digitsFor(0n);
    return characters.map(digitsFor).join("");
  };
}
