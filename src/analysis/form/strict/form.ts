/** Holds one form to Erlang's grammar, and to what erl_lint asks of a form alone. */
import { isAtom, Token } from "../../../syntax/token.js";
import type * as Tree from "../../../tree/nodes.js";
import type { Expression, Form } from "../../../tree/nodes.js";
import { atomIn, bare, operandsOfChain } from "../expressions.js";
import type { FormReader } from "../form-reader.js";
import { resolveVariables } from "../variables.js";
import { numberIn } from "./arithmetic.js";
import { CodeCheck } from "./code.js";
import { checkModuleName } from "./module-names.js";
import { type Refusal, Refusals } from "./refusals.js";
import { TypeCheck } from "./types.js";
import { isString } from "./walk.js";

/** What no release from OTP 25 to 29 takes. `reader` has just parsed `form`. */
export function refusalsOf(form: Form, reader: FormReader): readonly Refusal[] | undefined {
  const found = new Refusals(reader);
  switch (form.type) {
    case "FunctionDeclaration":
      new CodeCheck(found).function(form);
      break;
    case "Specification":
      new TypeCheck(found).specification(form);
      break;
    case "TypeDefinition":
      new TypeCheck(found).definition(form);
      break;
    case "RecordDefinition":
      checkRecord(form, found);
      break;
    case "Attribute":
      checkAttribute(form, found);
      break;
    case "ExpressionForm":
      found.unexpected(endOfHead(form, found), "a function or an attribute must stand here");
  }
  return found.all;
}

/** The first token that cannot belong to the head of a function. */
function endOfHead({ expressions: [first] }: Tree.ExpressionForm, found: Refusals): number {
  const { kinds } = found.reader.tokens;
  if (kinds[0] === Token.Minus) return 1;
  if (!isAtom(kinds[0])) return 0;
  if (kinds[1] !== Token.OpenParen) return 1;
  if (first.type === "Call" && first.callee.type === "Atom") return found.after(first);
  let at = 2;
  for (let depth = 1; depth > 0; at++)
    depth += Number(kinds[at] === Token.OpenParen) - Number(kinds[at] === Token.CloseParen);
  return at;
}

function checkRecord({ name, fields, native }: Tree.RecordDefinition, found: Refusals): void {
  const [code, types] = [new CodeCheck(found), new TypeCheck(found)];
  if (!native && name.type !== "Atom")
    found.stop("bad_attribute", name, "a record is named by an atom");
  const names = new Set<string | undefined>();
  for (const field of fields) {
    const own = atomIn(field.name);
    if (own === undefined) found.stop("bad_attribute", field.name, "a field is named by an atom");
    else if (names.has(own)) found.add("redefinition", field.name, `field ${own} is given twice`);
    names.add(own);
    if (field.annotation) types.type(field.annotation);
    if (!field.default) continue;
    code.defaultOfField(field.default);
    if (!native) checkVariables(field.default, found);
    else if (!isConstant(field.default))
      found.add("illegal_expr", field.name, "the default in a native record must be a constant");
  }
  types.endScope();
}

/** A default has the scopes of a function without parameters. */
function checkVariables(value: Expression, found: Refusals): void {
  if (value.type === "Atom" || value.type === "Integer") return;
  const clause: Tree.FunctionClause = { type: "FunctionClause", parameters: [], body: [value] };
  const { problems } = resolveVariables({ type: "FunctionDeclaration", clauses: [clause] });
  for (const { problem, node } of problems) {
    if (problem === "unbound" || problem === "unsafe")
      found.add("illegal_expr", node, `variable ${node.name} is ${problem} in this default`);
  }
}

/** Any operation on constants counts, and any binary of strings. */
function isConstant(written: Expression): boolean {
  const node = bare(written);
  switch (node.type) {
    case "List":
      return node.elements.every(isConstant) && (!node.tail || isConstant(node.tail));
    case "Tuple":
      return node.elements.every(isConstant);
    case "Map":
      return (
        !node.base &&
        node.associations.every(
          (each) => each.type === "Association" && isConstant(each.key) && isConstant(each.value),
        )
      );
    case "Bitstring":
      return node.segments.every(({ value }) => isString(bare(value)));
    case "UnaryOperation":
      return isConstant(node.operand);
    case "BinaryOperation":
      return operandsOfChain(node).every(isConstant);
    default:
      return isLiteral(node);
  }
}

function isLiteral(node: Expression): boolean {
  const { type } = node;
  return type === "Atom" || type === "Sigil" || isString(node) || isNumber(node);
}

function isNumber({ type }: Expression): boolean {
  return type === "Integer" || type === "Float" || type === "Character";
}

/** How the attributes that the parser knows are written. */
const SHAPES = new Map([
  ["module", "-module(name)"],
  ["export", "-export([name/Arity, ...])"],
  ["import", "-import(module, [name/Arity, ...])"],
  ["record", "-record(name, {field, ...})"],
]);

function checkAttribute(form: Tree.Attribute, found: Refusals): void {
  const name = atomIn(form.name) ?? "";
  const values = form.arguments.map(bare);
  const [first, second] = values;
  if (!isAtom(found.reader.tokens.kinds[1])) found.unexpected(1, "an atom must name an attribute");
  if (first === undefined) {
    found.unexpected(
      found.reader.tokens.kinds[2] === Token.OpenParen ? 3 : 2,
      "the value is missing",
      "bad_attribute",
    );
    return;
  }
  const refuse = (place: Expression | undefined, message = `it is written ${SHAPES.get(name)}`) =>
    place && found.stop("bad_attribute", place, `bad -${name}: ${message}`);
  switch (name) {
    case "module":
      if (first.type !== "Atom" || values.length > 2) refuse(first);
      else if (second) found.add("bad_attribute", 1, "a module takes no parameters");
      else checkModuleName(first, 1, found);
      return;
    case "export":
      refuse(second ?? strayInFunctions(first));
      return;
    case "import":
      refuse(
        first.type === "Atom" && values.length === 2 ? strayInFunctions(second) : (second ?? first),
      );
      checkModuleName(first, 1, found);
      return;
    case "record":
      refuse(values.length === 2 && first.type === "Atom" ? second : first);
      return;
  }
  // OTP 29 gives this one a second value.
  if (name === "import_record" && values.length === 2) {
    const isRight = first.type === "Atom" && itemsOf(second)?.every(({ type }) => type === "Atom");
    if (!isRight) refuse(second, "it is written -import_record(module, [name, ...])");
    checkModuleName(first, 1, found);
  } else if (second) refuse(second, "it takes one value");
  else if (first.type === "AnnotatedType" || first.type === "NamedType")
    refuse(first, `it is written -${name} name(Variables) :: Type`);
  else if (!isTerm(first, true, name === "doc")) refuse(first, "its value must be a term");
  else new CodeCheck(found).grammarOf(first);
}

/** Those of a proper list. */
function itemsOf(node: Expression): Expression[] | undefined {
  if (node.type !== "List") return undefined;
  const rest = node.tail ? itemsOf(bare(node.tail)) : [];
  return rest && [...node.elements.map(bare), ...rest];
}

function isNameWithArity(node: Expression): boolean {
  if (node.type !== "BinaryOperation") return node.type === "NameWithArity";
  const [name, arity] = [bare(node.left), bare(node.right)];
  return node.operator === "/" && name.type === "Atom" && arity.type === "Integer";
}

/** What keeps it from being a list of `name/Arity`. */
function strayInFunctions(list: Expression): Expression | undefined {
  if (list.type !== "List") return list;
  const at = list.elements.findIndex((each) => !isNameWithArity(bare(each)));
  if (at < 0) return list.tail && strayInFunctions(bare(list.tail));
  const stray = bare(list.elements[at]);
  if (stray.type !== "BinaryOperation" || stray.operator !== "/") return at === 0 ? list : stray;
  return atomIn(stray.left) === undefined ? stray.left : stray.right;
}

/** `name/Arity` counts where it `takesArities`. In a `-doc`, `equiv` may be a call. */
function isTerm(written: Expression, takesArities: boolean, isDoc = false): boolean {
  const node = bare(written);
  const isPart = (part: Expression | undefined) => !part || isTerm(part, takesArities);
  switch (node.type) {
    case "List":
      return node.elements.every(isPart) && isPart(node.tail);
    case "Tuple":
      return node.elements.every(isPart);
    case "Map":
      return (
        !node.base &&
        node.associations.every((each) => {
          if (each.type !== "Association" || each.operator !== "=>") return false;
          const isEquiv = isDoc && atomIn(each.key) === "equiv" && bare(each.value).type === "Call";
          return isEquiv || (isTerm(each.key, false) && isPart(each.value));
        })
      );
    case "Bitstring":
      return node.segments.every(
        ({ value, size }) => isTerm(value, false) && (!size || isTerm(size, false)),
      );
    case "FunReference":
      return (
        node.module?.type === "Atom" && node.name.type === "Atom" && node.arity?.type === "Integer"
      );
    case "UnaryOperation":
      return (
        node.operator !== "bnot" && isNumber(bare(node.operand)) && numberIn(node) !== undefined
      );
    default:
      return isLiteral(node) || (takesArities && isNameWithArity(node));
  }
}
