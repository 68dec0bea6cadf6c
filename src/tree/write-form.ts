/** The tokens of files and forms. */
import type { LineRange } from "../format/options/options.js";
import { Misplaced } from "./check.js";
import { isAsSpelled } from "./compare.js";
import { Draft } from "./draft.js";
import type {
  Attribute,
  Directive,
  File,
  MacroDefinition,
  Node,
  RecordDefinition,
} from "./nodes.js";
import { writeBlock, writeClause, writeWhen } from "./write-clause.js";
import { writeExpression } from "./write-expression.js";
import { Writer } from "./writer.js";

export interface WrittenFile {
  text: string;
  /** The last line of each form that has no position, and so no line breaks of an author's. */
  unbroken: LineRange[];
}

/** Source that reads as `file`, if anything does. Throws `Misplaced` for some trees that nothing does. */
export function writeFile({ kind, preamble, forms, crlf, ...file }: File): WrittenFile {
  const draft = new Draft(crlf ? "\r\n" : "\n");
  const w = new Writer(draft, kind === "template", writeTokens);
  if (typeof preamble === "string") draft.preamble(preamble);
  const { leadingComments: above, innerComments: inner, trailingComments: below } = file;
  const items = [above, forms, inner, below].flatMap((each) => each ?? []);
  const unbroken: LineRange[] = [];
  if (items.length === 0) return { text: preamble ?? "", unbroken };
  items.forEach((item, index) => {
    const isSetApart = item.blankLineAbove ?? (index > 0 && standApart(items[index - 1], item));
    draft.lineBreak(isSetApart ? 2 : 1);
    if (item.type === "Comment") draft.comment({ ...item, ownLine: true }, true);
    else if (isAsSpelled(item)) {
      w.node({ ...item, innerComments: undefined }, () => draft.token(item.spelling));
    } else {
      w.node(item);
      if (!item.position) unbroken.push({ from: draft.lineNumber, to: draft.lineNumber });
    }
  });
  return { text: draft.finish(), unbroken };
}

/** Where positions do not tell, only what belongs together has no blank line between. */
function standApart(above: Node, below: Node): boolean {
  if (above.position && below.position) return false;
  if (above.type === "Specification" && above.keyword === "spec") {
    return below.type !== "FunctionDeclaration";
  }
  const nameOf = (node: Node) =>
    (node.type === "Attribute" || node.type === "Directive") && node.name.type === "Atom"
      ? node.name.value
      : node.type === "MacroDefinition" && "define";
  return nameOf(above) !== "doc" && (!nameOf(above) || nameOf(above) !== nameOf(below));
}

function writeTokens(w: Writer, node: Node): void {
  if (!writeExpression(w, node) && !writeBlock(w, node) && !writeClause(w, node))
    writeForm(w, node);
}

function writeForm(w: Writer, node: Node): void {
  const { draft } = w;
  switch (node.type) {
    case "FunctionDeclaration":
      w.list(node.clauses, ";");
      break;
    case "ExpressionForm":
      // A minus before a name would start an attribute.
      w.list(node.expressions, ",", (each) =>
        each === node.expressions[0] && startsAttribute(each)
          ? w.parenthesized(each)
          : w.node(each),
      );
      break;
    case "Attribute":
    case "Directive":
      writeAttribute(w, node);
      return;
    case "MacroDefinition":
      writeMacroDefinition(w, node);
      return;
    case "RecordDefinition":
      writeRecordDefinition(w, node);
      return;
    case "FieldDefinition": {
      const { default: value, annotation } = node;
      w.node(node.name);
      if (value) draft.operator("=", value);
      if (value) w.in("macro", () => w.node(value));
      if (annotation) draft.operator("::", annotation);
      if (annotation) w.node(annotation);
      return;
    }
    case "TypeDefinition":
      draft.token(`-${node.keyword}`);
      draft.space();
      w.node(node.name);
      w.in("type", () => {
        w.parameters(node.parameters, node, node.definition);
        draft.operator("::", node.definition);
        w.node(node.definition);
      });
      break;
    case "Specification":
      draft.token(`-${node.keyword}`);
      draft.space();
      if (node.module) w.node(node.module);
      if (node.module) draft.token(":");
      w.node(node.name);
      w.in("type", () => w.list(node.signatures, ";"));
      break;
    case "Signature":
      w.parameters(node.parameters, node, node.result);
      draft.operator("->", node.result);
      w.node(node.result);
      if (node.constraints?.length) writeWhen(w, node.constraints[0], 1);
      w.list(node.constraints ?? []);
      return;
    case "UnparsedForm":
      draft.token(node.text);
      return;
    default:
      throw new Misplaced(node, `${node.type} cannot stand here`);
  }
  draft.separator(".");
}

function startsAttribute(node: Node): boolean {
  switch (node.type) {
    case "UnaryOperation":
      return (
        node.operator === "-" &&
        !["Integer", "Float", "Variable", "Character"].includes(node.operand.type) &&
        !node.position
      );
    case "BinaryOperation":
      return startsAttribute(node.left);
    case "Match":
      return startsAttribute(node.pattern);
    default:
      return node.type === "Send" && startsAttribute(node.destination);
  }
}

const HOLD_TYPES = ["type", "opaque", "nominal", "record"];

function writeAttribute(w: Writer, node: Attribute | Directive): void {
  const { name, arguments: args } = node;
  w.draft.token("-");
  w.name(name, node.type === "Directive");
  w.in(name.type === "Atom" && HOLD_TYPES.includes(name.value) ? "type" : "expression", () => {
    if (node.parentheses ?? args.length > 0) w.enclosed("(", args, ").", node);
    else {
      if (args.length > 0) w.draft.space();
      w.list(args);
      w.draft.separator(".");
    }
  });
}

function writeMacroDefinition(w: Writer, node: MacroDefinition): void {
  const { draft } = w;
  draft.token("-define(");
  w.node(node.name);
  w.in("macro", () => {
    if (node.parameters) w.parameters(node.parameters, node.name, node.body);
    draft.separator(",");
    draft.space();
    if (node.body) w.node(node.body);
  });
  draft.closer(").", node);
}

function writeRecordDefinition(w: Writer, node: RecordDefinition): void {
  const { draft } = w;
  draft.token(node.native ? "-record #" : "-record(");
  if (node.native) w.afterHash(node.name);
  else {
    w.node(node.name);
    draft.separator(",");
    draft.space();
    const [field] = node.fields;
    const column = (node.position?.column ?? Number.NaN) + "-record(".length;
    if (field?.position?.column === column + 1) draft.breakAbove(field, 1, column);
  }
  w.in("type", () => w.enclosed("{", node.fields, node.native ? "}." : "}).", node));
}
