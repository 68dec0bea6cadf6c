/** Only a form can be formatted, so any other node is printed inside one and cut out of it. */
import type { Expression, File, Form, Node } from "./nodes.js";
import { form } from "./shapes.js";
import { walk } from "./walk.js";

const ATOM = { type: "Atom", value: "a" } as const;
const MACRO_NAME = { type: "MacroName", value: "A" } as const;

/** A file in which `node` stands where its kind does. */
export function fileAround(node: Node): File {
  if (node.type === "File") return node;
  return { type: "File", forms: [form.types.has(node.type) ? (node as Form) : formAround(node)] };
}

function formAround(node: Node): Form {
  switch (node.type) {
    case "FunctionClause":
      return node.name?.type === "Atom"
        ? { type: "FunctionDeclaration", clauses: [node] }
        : formAround({ type: "Fun", clauses: [node] });
    case "Clause":
    case "MacroClause":
      return formAround({ type: "Case", subject: ATOM, clauses: [node] });
    case "CatchClause":
      return formAround({ type: "Try", body: [ATOM], catchClauses: [node] });
    case "IfClause":
      return formAround({ type: "If", clauses: [node] });
    case "Guard":
      return formAround({ type: "IfClause", guards: [node], body: [ATOM] });
    case "Segment":
      return formAround({ type: "Bitstring", segments: [node] });
    case "TypeSpecifier":
      return formAround({ type: "Segment", value: ATOM, specifiers: [node] });
    case "Association":
      return formAround({ type: "Map", associations: [node] });
    case "RecordField":
      return formAround({ type: "Record", name: ATOM, fields: [node] });
    case "Generator":
    case "ZipGenerator":
      return formAround({
        type: "Comprehension",
        kind: "list",
        templates: [ATOM],
        qualifiers: [node],
      });
    case "ConditionalMatch":
      return formAround({ type: "Maybe", body: [node] });
    case "MacroName":
      return formAround({ type: "Macro", name: node });
    case "Operator":
      return formAround({ type: "Macro", name: MACRO_NAME, arguments: [node] });
    case "NameWithArity":
      return { type: "Attribute", name: ATOM, arguments: [node] };
    case "FieldDefinition":
      return { type: "RecordDefinition", name: ATOM, fields: [node] };
    case "Signature":
      return { type: "Specification", keyword: "spec", name: ATOM, signatures: [node] };
    case "Sequence":
    case "GuardSequence":
    case "GuardedPattern":
    case "ClauseSequence":
      return { type: "MacroDefinition", name: MACRO_NAME, body: node };
    default:
      return formAroundExpression(node as Expression);
  }
}

/** Its parts tell whether it is a type, and whether only a macro could hold it. */
function formAroundExpression(node: Expression): Form {
  const types = new Set<string>();
  walk(node, {
    enter({ type }) {
      types.add(type);
      return type === "Macro" ? "skip" : undefined;
    },
  });
  if (types.has("NameWithArity")) return { type: "Attribute", name: ATOM, arguments: [node] };
  const isType = [...types].some((type) => type.endsWith("Type") || type === "Ellipsis");
  if (isType && !types.has("Call")) {
    return {
      type: "TypeDefinition",
      keyword: "type",
      name: ATOM,
      parameters: [],
      definition: node,
    };
  }
  return isType || types.has("StringifiedArgument")
    ? { type: "MacroDefinition", name: MACRO_NAME, body: node }
    : { type: "ExpressionForm", expressions: [node] };
}
