/** Makes a match on a float zero take both zeros and no integer, as it did before OTP 27. */
import { isNewVariable } from "../../analysis/code/bindings.js";
import { calleeOf, mayHave } from "../../analysis/code/callees.js";
import { isInPattern, scopeOf } from "../../analysis/code/contexts.js";
import type { FormTree, Placed } from "../../analysis/code/form-tree.js";
import { bare } from "../../analysis/form/expressions.js";
import { functionId } from "../../analysis/ids.js";
import type { Span } from "../../analysis/locations.js";
import { asWritten } from "../../analysis/preprocess/expander.js";
import { indexBy } from "../../common/collections.js";
import { Token } from "../../syntax/token.js";
import type * as Tree from "../../tree/nodes.js";
import type { Node } from "../../tree/nodes.js";
import { type Edit, type Fix, safeFix, withEdits } from "../findings/fix.js";
import { FreshNames } from "./fresh-names.js";
import { Margins, widthOf } from "./margins.js";
import { blanksRound, hasComment, LOSES_COMMENT, parenthesesAt } from "./place-expression.js";
import { isReadAsWritten, NOT_AS_WRITTEN, type Site } from "./site.js";

const IN_MACRO = "a macro decides where it stands";
/** An operand of more characters is not written twice. */
const LONGEST_REPEATED = 30;
/** In one head. That is enough for a point in space. */
const MOST_ZEROS = 3;

export function signOf({ node, tree }: Placed): "+" | "-" | undefined {
  const parent = tree.parentOf(tree.outermost(node));
  const operator = parent?.type === "UnaryOperation" ? parent.operator : undefined;
  return operator === "+" || operator === "-" ? operator : undefined;
}

/** The zero with its sign and its parentheses. */
export function withSign(zero: Placed): Node {
  const { node, tree } = zero;
  const whole = tree.outermost(node);
  return signOf(zero) ? tree.outermost(tree.parentOf(whole) as Node) : whole;
}

/** The fix, or why there is none. */
export function takingBothZeros(site: Site<Tree.Float>): Fix | string {
  const { tree, copies } = site;
  if (copies.some((copy) => signOf(copy) !== signOf(site))) return IN_MACRO;
  if (mayHave(tree.module, functionId("is_float", 1)))
    return "the module may have an is_float/1 of its own";
  const zero = { ...site, ...wholeOf(site), copies: copies.map(wholeOf) };
  if (hasComment(tree, zero.node)) return LOSES_COMMENT;
  if (zero.copies.every((copy) => isInPattern(copy.tree, copy.node))) return byGuard(zero);
  const holder = tree
    .ancestorsOf(zero.node)
    .find(({ type }) => !/^(Tuple|List|Parentheses)$/.test(type));
  if (holder?.type === "Association") return "it is in the key of a map";
  if (holder?.type !== "BinaryOperation") return IN_MACRO;
  return holder === tree.parentOf(zero.node)
    ? byComparison(zero, holder)
    : "it is compared as a part of a larger term";
}

function wholeOf(zero: Placed): Placed {
  return { node: withSign(zero), tree: zero.tree };
}

function parentOf({ node, tree }: Placed): Placed {
  return { node: tree.parentOf(node) as Node, tree };
}

// ## In a pattern

const HOLDS_PATTERN =
  /^(FunctionClause|Clause|CatchClause|Generator|ConditionalMatch|Macro|MacroDefinition)$/;

/** What takes the pattern that a node is in, and that pattern. */
function placeOf({ node, tree }: Placed): { holder: Node; pattern: Node } {
  const way = [node, ...tree.ancestorsOf(node)];
  const at = way.findIndex(
    (each, index) =>
      index > 0 &&
      (HOLDS_PATTERN.test(each.type) ||
        each === tree.root ||
        (each.type === "Match" && each.pattern === way[index - 1] && !isInPattern(tree, each))),
  );
  return { holder: way[at], pattern: way[at - 1] };
}

function guardsOf(holder: Node): readonly Tree.Guard[] {
  return ("guards" in holder && holder.guards) || [];
}

/** `f(0.0) ->` becomes `f(Zero) when is_float(Zero), Zero == 0 ->`. */
function byGuard(zero: Site): Fix | string {
  const { node, tree, copies } = zero;
  const obstacle = obstacleToGuard(zero);
  if (obstacle) return obstacle;
  const { holder, pattern } = placeOf(zero);
  const alias = aliasOf(zero);
  const freshNames = FreshNames.of(tree.module);
  const name = alias?.name ?? freshNames.take(zero, ["Zero"])[0];
  const replaced = tree.spanOf(alias ? (tree.parentOf(node) as Node) : node);
  const [before, after] = blanksRound(tree, replaced, name);
  const variable = { ...replaced, text: before + name + after };
  const growth = variable.text.length - (replaced.end - replaced.start);
  const tests = [...(copies.every(matchesFloat) ? [] : [`is_float(${name})`]), `${name} == 0`];
  const edits: Edit[] = [variable];
  if (holder.type === "Macro") {
    // A comma would start another argument.
    edits.push(insertion(tree.spanOf(pattern).end, ` when ${tests.join(" andalso ")}`));
  } else if (holder.type === "Generator") {
    edits.push(insertion(tree.spanOf(holder).end, `, ${tests.join(", ")}`));
  } else edits.push(...guardsAdded(tree, holder as GuardedClause, tests, replaced, growth));
  return { edits, assumes: freshNames.doubtsAt(zero)[0] };
}

function obstacleToGuard(zero: Site): string | undefined {
  const { tree, copies } = zero;
  const { holder, pattern } = placeOf(zero);
  for (const copy of copies) {
    const own = placeOf(copy);
    const obstacle = obstacleIn(copy, own.holder);
    if (obstacle) return obstacle;
    const isAlike =
      holder.type === "Macro"
        ? pattern.type !== "GuardedPattern" &&
          /^(Catch)?Clause$/.test(own.holder.type) &&
          isSameWord(copy.tree.lastWord(own.pattern), tree.lastWord(pattern)) &&
          copy.tree.wordAfter(own.pattern).text === "->"
        : own.holder.type === holder.type &&
          guardsOf(own.holder).length === guardsOf(holder).length &&
          isSameWord(wordAfterHead(copy.tree, own.holder), wordAfterHead(tree, holder));
    if (!isAlike) return IN_MACRO;
  }
  if (holder.type !== "Macro" && isBareArgument({ node: holder, tree })) return IN_MACRO;
  const patterns = holder.type === "FunctionClause" ? holder.parameters : [pattern];
  const zeros = patterns
    .flatMap((each) => tree.wordsOf(each))
    .filter(({ kind, text }) => kind === Token.Float && Number(text) === 0);
  if (zeros.length > MOST_ZEROS) return "a guard for so many zeros would be hard to read";
  // The second copy in a function would find the new variable bound.
  const byScope = indexBy(copies, (copy) => [scopeOf(copy.tree, copy.node)]);
  if (zero.isInMacroBody || [...byScope.values()].some(({ length }) => length > 1))
    return "a macro may put it twice in one function";
  if (hasComment(tree, parentOf(zero).node) && aliasOf(zero)) return LOSES_COMMENT;
  return undefined;
}

function obstacleIn(zero: Placed, holder: Node): string | undefined {
  const { node, tree } = zero;
  if (tree.root.type !== "FunctionDeclaration") return "it is in the default of a record";
  if (holder.type === "Match") return "= takes no guard";
  if (holder.type === "ConditionalMatch") return "?= takes no guard";
  if (holder.type === "Generator") {
    if (holder.operator !== "<-" || tree.parentOf(holder)?.type !== "Comprehension")
      return "a filter cannot stand in for the pattern of this generator";
  }
  const around = tree.ancestorsOf(node).filter((each) => tree.isWithin(each, holder));
  if (around.some((each) => each.type === "RecordField" && each.name.type === "Variable"))
    return "it stands for several fields";
  const [parent] = around;
  const isFloat = ({ name }: Tree.TypeSpecifier) => name.type === "Atom" && name.value === "float";
  if (parent.type === "Segment" && !parent.specifiers?.some(isFloat))
    return "its segment is not marked as a float";
  const other = otherSideOf(zero);
  if (other?.type !== "Variable") return undefined;
  const { name } = other;
  return isNewVariable(tree, other) ? undefined : `${name} may be bound to either zero`;
}

/** Whether a comma in this clause or generator would start another argument of a macro. */
function isBareArgument({ node, tree }: Placed): boolean {
  return /^(Macro|Sequence|ClauseSequence)$/.test(tree.parentOf(node)?.type ?? "");
}

type GuardedClause = Tree.FunctionClause | Tree.Clause | Tree.CatchClause;

/** The arrow of a clause, or what follows a generator. */
function wordAfterHead(tree: FormTree, holder: Node) {
  return "body" in holder && Array.isArray(holder.body)
    ? tree.wordBefore(holder.body[0])
    : tree.wordAfter(holder);
}

function isSameWord(copy: FormTree["words"][number], written: Span): boolean {
  return copy.origin === undefined && asWritten(copy).start === written.start;
}

function otherSideOf({ node, tree }: Placed): Node | undefined {
  const parent = tree.parentOf(node);
  if (parent?.type !== "Match") return undefined;
  return bare(parent.pattern === node ? parent.value : parent.pattern);
}

/** The `Price` of `Price = 0.0`, which can be tested in place of a new variable. */
function aliasOf(zero: Site): Tree.Variable | undefined {
  const other = otherSideOf(zero);
  if (other?.type !== "Variable" || other.name === "_") return undefined;
  const isSame = (each?: Node) => each?.type === "Variable" && each.name === other.name;
  return zero.copies.map(otherSideOf).every(isSame) ? other : undefined;
}

function matchesFloat({ node, tree }: Placed): boolean {
  const [parent, above] = tree.ancestorsOf(node);
  if (parent.type === "Segment") return true;
  return parent.type === "Clause" && above.type === "Case" && isFloat(above.subject, tree);
}

/** Each alternative gets the tests. `growth` is how much longer `replaced` gets. */
function guardsAdded(
  tree: FormTree,
  clause: GuardedClause,
  tests: readonly string[],
  replaced: Span,
  growth: number,
): Edit[] {
  const margins = Margins.of(tree.source.file);
  const { text } = tree.source.file;
  const added = tests.join(", ");
  const guards = guardsOf(clause).map((guard) => tree.spanOf(guard));
  const head = tree.words[tree.firstOf(clause.body[0]) - 2].end;
  const ends = guards.length > 0 ? guards.map(({ end }) => end) : [head];
  const inLine = guards.length > 0 ? `, ${added}` : ` when ${added}`;
  const shareLine = (one: number, other: number) =>
    margins.lineStart(one) === margins.lineStart(other);
  const shiftAt = (offset: number) => (shareLine(offset, replaced.start) ? growth : 0);
  const fits = ends.every((end) => {
    const rest = /^[^\r\n%]*/.exec(text.slice(end, end + margins.paper))?.[0].trimEnd() ?? "";
    const more = inLine.length * ends.filter((other) => shareLine(end, other)).length;
    return widthOf(margins.before(end) + rest) + shiftAt(end) + more <= margins.paper;
  });
  const lineUnder = (offset: number, shift = shiftAt(offset)) =>
    margins.newline + margins.alignedWith(offset) + " ".repeat(Math.max(shift, 0));
  const { start, end } = tree.spanOf(clause);
  let edits = ends.map((at) => insertion(at, inLine));
  if (!fits && guards.length === 0 && margins.startsLine(start))
    edits = [insertion(head, `${lineUnder(start, 2)}when ${added}`)];
  else if (!fits) {
    // Alternatives that share a line get one each. Otherwise the tests do.
    const gaps = guards.slice(1).flatMap((guard, at) => {
      const gap = { start: guards[at].end, end: guard.start };
      return shareLine(gap.start, gap.end) ? gap : [];
    });
    edits = ends.map((at, index) => {
      const gap = gaps.find((each) => each.start === at);
      if (gap) return { ...gap, text: `${inLine};${lineUnder(guards[0].start)}` };
      const isBroken = gaps.length === 0 && guards.length > 0;
      return insertion(at, isBroken ? `,${lineUnder(guards[index].start)}${added}` : inLine);
    });
  }
  const body = tree.spanOf(clause.body[0]).start;
  const lineStart = margins.lineStart(body);
  const onLine = edits.filter((edit) => edit.start >= lineStart);
  const after = withEdits(text.slice(0, body), onLine).slice(lineStart).split("\n");
  const shift = after.length === 1 ? shiftAt(body) : 0;
  const by = widthOf(after[after.length - 1]) + shift - widthOf(margins.before(body));
  return [...edits, ...(margins.startsLine(body) ? [] : margins.realigned(tree, body, end, by))];
}

function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

// ## In a comparison

/** `X =:= 0.0` becomes `is_float(X) andalso X == 0`, and `X =/= 0.0` names both zeros. */
function byComparison(zero: Site, comparison: Tree.BinaryOperation): Fix | string {
  const { tree } = zero;
  const site = { ...zero, node: comparison, copies: zero.copies.map(parentOf) };
  const copies = site.copies.flatMap(({ node, tree }) =>
    node.type === "BinaryOperation" && node.operator === comparison.operator ? { node, tree } : [],
  );
  if (copies.length < site.copies.length || !isReadAsWritten(site)) return NOT_AS_WRITTEN;
  const side = comparison.left === zero.node ? "right" : "left";
  const isEqual = comparison.operator === "=:=";
  // Other modules may give a header's macro other arguments.
  const hasParameter = tree
    .wordsOf(comparison)
    .some(({ text }) => tree.source.macro?.parameters?.includes(text));
  const isOfFloat = (copy: Placed<Tree.BinaryOperation>) =>
    isFloat(copy.node[side], copy.tree) || (!zero.isInMacroBody && isTestedAsFloat(copy, side));
  if (!hasParameter && copies.every(isOfFloat)) {
    const { start, end } = tree.wordAfter(comparison.left);
    return safeFix({ start, end, text: isEqual ? "==" : "/=" });
  }
  if (hasComment(tree, comparison)) return LOSES_COMMENT;
  const operand = comparison[side];
  if (hasParameter || tree.wordsOf(operand).some(({ text }) => text === "?"))
    return "a macro stands for what it is compared with";
  const text = tree.textOf(operand);
  const span = tree.spanOf(comparison);
  const replacedBy = (code: string) => {
    const [before, after] = blanksRound(tree, span, code);
    return safeFix({ ...span, text: before + code + after });
  };
  const isPure = isLookup(operand) || copies.every((copy) => isUnder(copy, /^Guard$/));
  if (isPure && text.length <= LONGEST_REPEATED && !text.includes("\n")) {
    const tests = isEqual
      ? [`is_float(${tree.textOf(bare(operand))})`, `${text} == 0`]
      : [`${text} =/= +0.0`, `${text} =/= -0.0`];
    if (!zero.isInMacroBody && [site, ...copies].every(isWholeTest))
      return replacedBy(tests.join(", "));
    const [open, close] = parenthesesAt(site, { ...comparison, operator: "andalso" });
    return replacedBy(open + tests.join(" andalso ") + close);
  }
  // In these a call is refused, or makes an error of what was just false.
  const mayBeGuard = (copy: Placed) => isUnder(copy, /^(Guard|Comprehension|Association|Segment)$/);
  if (zero.isInMacroBody || text.includes("\n") || copies.some(mayBeGuard))
    return "what it is compared with would have to be written twice";
  const member = `lists:member(${tree.textOf(bare(operand))}, [+0.0, -0.0])`;
  return replacedBy(isEqual ? member : `not ${member}`);
}

function isUnder({ node, tree }: Placed, types: RegExp): boolean {
  return tree.ancestorsOf(node).some(({ type }) => types.test(type));
}

/** Whether it is one of the tests of a clause, so that a comma may follow it. */
function isWholeTest({ node, tree }: Placed): boolean {
  const [parent, above] = tree.ancestorsOf(node);
  return (
    parent.type === "Guard" &&
    above.type.endsWith("Clause") &&
    !isBareArgument({ node: above, tree })
  );
}

/** Whether to evaluate it twice gives the same, and does nothing. */
function isLookup(expression: Tree.Expression): boolean {
  const node = bare(expression);
  return (
    node.type === "Variable" || (node.type === "RecordAccess" && !!node.base && isLookup(node.base))
  );
}

/** Whether it is a variable that the same guard needs to be a float. */
function isTestedAsFloat({ node, tree }: Placed<Tree.BinaryOperation>, side: "left" | "right") {
  const [guard, operand] = [tree.parentOf(node), bare(node[side])];
  if (guard?.type !== "Guard" || operand.type !== "Variable") return false;
  return guard.tests.some((test) => {
    if (test.type !== "Call" || `${calleeOf(test, tree.module)}` !== "erlang:is_float/1")
      return false;
    const [argument] = test.arguments;
    return argument.type === "Variable" && argument.name === operand.name;
  });
}

const GIVES_FLOAT =
  /^(erlang:(float|list_to_float|binary_to_float)\/1|math:(?!module_info)\w+\/\d)$/;

/** Whether its value, if it has one, is a float. */
function isFloat(expression: Tree.Expression, tree: FormTree): boolean {
  let node = bare(expression);
  // A chain of operators may be very long, and nests to the left.
  for (; node.type === "BinaryOperation"; node = bare(node.left)) {
    if (!/^[-+*/]$/.test(node.operator)) return false;
    if (node.operator === "/" || isFloat(node.right, tree)) return true;
  }
  return (
    node.type === "Float" ||
    (node.type === "Call" && GIVES_FLOAT.test(`${calleeOf(node, tree.module)}`))
  );
}
