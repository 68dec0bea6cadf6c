/** Holds expressions to Erlang's grammar and to erl_lint. */
import type * as Tree from "../../../tree/nodes.js";
import type { Expression, Node } from "../../../tree/nodes.js";
import { atomIn, bare, isMatchSpecCall, operandsOfChain } from "../expressions.js";
import { numberIn } from "./arithmetic.js";
import { checkClauses, checkFunctionClauses } from "./clauses.js";
import { checkComprehension } from "./comprehensions.js";
import { checkGuardCall, notInGuard } from "./guards.js";
import { checkModuleName } from "./module-names.js";
import { checkPattern } from "./patterns.js";
import { checkAccess, checkMap, checkRecord } from "./records.js";
import type { Refusals } from "./refusals.js";
import { checkSegment } from "./segments.js";
import type { CodeWalk, Limit } from "./walk.js";

const MOST_ARGUMENTS = 255;
const LONGEST_NAME = 255;
const SIGIL_PREFIXES = ["", "b", "B", "s", "S"];

/** Checks the code of one form. */
export class CodeCheck implements CodeWalk {
  isDefault = false;

  constructor(readonly found: Refusals) {}

  function({ clauses }: Tree.FunctionDeclaration): void {
    checkFunctionClauses(this, clauses, "Atom");
    const first = clauses[0];
    if (first.type === "FunctionClause" && first.parameters.length > MOST_ARGUMENTS)
      this.found.add("illegal_expr", 0, `a function takes at most ${MOST_ARGUMENTS} arguments`);
  }

  defaultOfField(node: Expression): void {
    this.isDefault = true;
    this.expression(node, undefined);
    this.isDefault = false;
  }

  grammarOf(node: Node): void {
    const { found } = this;
    const outer = found.isRewritten;
    found.isRewritten = true;
    this.expression(node, undefined);
    found.isRewritten = outer;
  }

  each(nodes: readonly Node[], limit: Limit): void {
    for (let at = 0; at < nodes.length; at++) this.expression(nodes[at], limit);
  }

  expression(node: Node, limit: Limit): void {
    switch (node.type) {
      case "Variable":
        if (node.name.length > LONGEST_NAME) this.longName(node, node.name);
        return;
      case "Atom":
        if (node.value.length > LONGEST_NAME) this.longName(node, node.value);
        return;
      case "Integer":
      case "String":
      case "Float":
      case "Character":
        return;
      case "Tuple":
        this.each(node.elements, limit);
        return;
      case "List":
        this.each(node.elements, limit);
        if (node.tail) this.expression(node.tail, limit);
        return;
      case "Call":
        if (limit) checkGuardCall(this, node, limit);
        else this.call(node);
        return;
      case "Parentheses":
        this.expression(node.expression, limit);
        return;
      case "UnaryOperation":
        this.expression(node.operand, limit);
        return;
      case "BinaryOperation":
        if (limit && !fitsInGuard(node)) notInGuard(this, node, limit);
        else if (node.left.type === node.type || node.right.type === node.type)
          this.each(operandsOfChain(node, limit && fitsInGuard), limit);
        else {
          this.expression(node.left, limit);
          this.expression(node.right, limit);
        }
        return;
      case "Record":
        checkRecord(this, node, limit);
        return;
      case "RecordAccess":
        checkAccess(this, node, limit);
        return;
      case "Map":
        checkMap(this, node, limit);
        return;
      case "Bitstring":
        for (const segment of node.segments) this.segment(segment, limit);
        return;
      case "AdjacentStrings":
        this.strings(node);
        return;
      case "Sigil":
        if (node.suffix) this.found.stop("syntax_error", node, "a sigil takes no suffix");
        else if (!SIGIL_PREFIXES.includes(node.prefix))
          this.found.stop("syntax_error", node, `there is no sigil ~${node.prefix}`);
        return;
      default:
        if (limit) notInGuard(this, node, limit);
        else this.action(node);
    }
  }

  /** What no guard may hold. */
  private action(node: Node): void {
    const { found } = this;
    switch (node.type) {
      case "Match":
      case "ConditionalMatch":
        checkPattern(this, node.pattern, false);
        this.expression(node.value, undefined);
        return;
      case "Case":
        this.expression(node.subject, undefined);
        checkClauses(this, node.clauses);
        return;
      case "If":
        checkClauses(this, node.clauses);
        return;
      case "Fun": {
        const outer = this.isDefault;
        this.isDefault = false;
        checkFunctionClauses(this, node.clauses, "Variable");
        this.isDefault = outer;
        return;
      }
      case "FunReference":
        this.funReference(node);
        return;
      case "Comprehension":
        checkComprehension(this, node);
        return;
      case "Send":
        this.expression(node.destination, undefined);
        this.expression(node.message, undefined);
        return;
      case "Catch":
        this.expression(node.expression, undefined);
        return;
      case "Block":
        this.each(node.body, undefined);
        return;
      case "Receive":
        checkClauses(this, node.clauses);
        if (node.after?.type !== "Clause") return;
        if (node.after.guards)
          found.unexpected(found.after(node.after.pattern), "a timeout has no guard");
        this.expression(node.after.pattern, undefined);
        this.each(node.after.body, undefined);
        return;
      case "Try":
        this.each(node.body, undefined);
        if (node.clauses) checkClauses(this, node.clauses);
        if (node.catchClauses) checkClauses(this, node.catchClauses);
        if (node.after) this.each(node.after, undefined);
        return;
      case "Maybe":
        this.each(node.body, undefined);
        if (node.elseClauses) checkClauses(this, node.elseClauses);
        return;
      case "QualifiedName":
        found.add("illegal_expr", node, "a name with a module needs arguments, or fun before it");
        this.qualifiedName(node);
        return;
      case "UnionType":
        found.unexpected(found.after(node.members[0]), "only a type has alternatives");
        return;
      case "AnnotatedType":
        found.unexpected(found.after(node.name), "no type can stand here");
        return;
      case "RangeType":
        found.unexpected(found.after(node.from), "only a type has a range");
        return;
      case "Macro":
        found.unexpected(node, "the name of a macro must follow it");
        return;
      case "FunType":
      case "Ellipsis":
        found.unexpected(node, "no type can stand here");
    }
  }

  private strings({ parts }: Tree.AdjacentStrings): void {
    const { found } = this;
    this.each(parts, undefined);
    for (let at = 1; at < parts.length; at++) {
      if (found.reader.touchesPrevious(found.reader.firstTokenOf(parts[at]))) {
        const message = "two strings need white space between them";
        found.add("syntax_error", parts[at], message, { since: 27, rule: "string_concat" });
      }
    }
  }

  private longName(node: Node, name: string): void {
    if ([...name].length > LONGEST_NAME)
      this.found.stop("syntax_error", node, `a name has at most ${LONGEST_NAME} characters`);
  }

  private qualifiedName({ module, name }: Tree.QualifiedName): void {
    if (module.type === "QualifiedName")
      this.found.unexpected(this.found.after(module), "a name has one module");
    this.expression(module, undefined);
    this.expression(name, undefined);
  }

  private call(node: Tree.Call): void {
    const callee = bare(node.callee);
    const args = node.arguments;
    if (callee.type === "QualifiedName") {
      this.qualifiedName(callee);
      if (callee.name.type === "Atom") checkModuleName(callee.module, callee, this.found);
    } else this.expression(callee, undefined);
    if (callee.type === "Atom" && callee.value === "record_info" && args.length === 2)
      this.recordInfo(node);
    if (isMatchSpecCall(node)) for (const argument of args) this.grammarOf(argument);
    else this.each(args, undefined);
  }

  private recordInfo(node: Tree.Call): void {
    const [what, record] = node.arguments.map(atomIn);
    const message = "record_info/2 takes fields or size, and the name of a record";
    if (what === undefined || record === undefined) this.found.add("illegal_expr", node, message);
    else if (what !== "fields" && what !== "size")
      this.found.add("illegal_expr", node.arguments[0], message);
    else
      this.found.add(
        "illegal_expr",
        node.arguments[0],
        "record_info/2 cannot describe a native record",
        { isNative: record },
      );
  }

  private funReference(node: Tree.FunReference): void {
    const { found } = this;
    const { module, name, arity } = node;
    if (!module && name.type !== "Atom")
      found.unexpected(found.after(name), "a local function is named by an atom");
    else if (!arity) found.unexpected(found.after(name), "the arity is missing");
    else if (arity.type !== "Integer" && !(module && arity.type === "Variable"))
      found.unexpected(arity, "this is no arity");
    else if (!module && atomIn(name) === "record_info" && numberIn(arity) === 2n)
      found.add("illegal_expr", node, "record_info/2 can only be called");
  }

  private segment(segment: Tree.Segment, limit: Limit): void {
    const { value, size } = segment;
    const type = checkSegment(segment, this.found);
    if (type && type.type !== "binary" && atomIn(size) === "all")
      this.found.add("bad_segment", segment, "only a binary segment can have the size all");
    this.expression(value, limit);
    if (size) this.expression(size, limit);
  }
}

function fitsInGuard({ operator }: Tree.BinaryOperation): boolean {
  return operator !== "++" && operator !== "--";
}
