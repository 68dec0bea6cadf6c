/** The fields of each node at run time, for walking, checking and comparing trees. */
import type { Node, NodeBase } from "./nodes.js";

export type NodeType = Node["type"];

/** A field that holds a node, or a list of at least `least`. */
export interface ChildField {
  types: ReadonlySet<NodeType>;
  /** For a message, such as "an expression". */
  wanted: string;
  least?: number;
  isOptional?: boolean;
}

export interface ValueField {
  accepts(value: unknown): boolean;
  wanted: string;
  isOptional?: boolean;
  /** Whether it says only how the node is written, and not what it means. */
  isSpelling?: boolean;
}

export type Field = ChildField | ValueField;

const EXPRESSION_TYPES = `Atom Variable Integer Float Character String Sigil AdjacentStrings
  NameWithArity QualifiedName Parentheses UnaryOperation BinaryOperation Match Send Catch Call List
  Tuple Bitstring Map Record RecordAccess Comprehension Block Case If Receive Try Maybe Fun
  FunReference NamedType UnionType AnnotatedType RangeType FunType Ellipsis Macro
  StringifiedArgument`.split(/\s+/) as NodeType[];

export function one(...types: NodeType[]): ChildField {
  return { types: new Set(types), wanted: types.join(" or ") };
}

function expressionOr(...types: NodeType[]): ChildField {
  const wanted = ["an expression", ...types].join(" or ");
  return { types: new Set([...EXPRESSION_TYPES, ...types]), wanted };
}

export const many = (field: ChildField, least = 0): ChildField => ({ ...field, least });
export const optional = <Kind extends Field>(field: Kind): Kind => ({ ...field, isOptional: true });

function choice(...values: string[]): ValueField {
  return {
    accepts: (value) => values.includes(value as string),
    wanted: `one of ${values.join(" ")}`,
  };
}

/** Erlang has no character for half of a surrogate pair. */
const text: ValueField = {
  accepts: (value) => typeof value === "string" && !/\p{Surrogate}/u.test(value),
  wanted: "a string of whole characters",
};
const flag: ValueField = {
  accepts: (value) => typeof value === "boolean",
  wanted: "true or false",
  isOptional: true,
};
export const layoutFlag: ValueField = { ...flag, isSpelling: true };
const spelling: ValueField = { ...text, isOptional: true, isSpelling: true };

function matching(pattern: RegExp, wanted: string): ValueField {
  return { accepts: (value) => typeof value === "string" && pattern.test(value), wanted };
}

const atomValue = matching(/^\P{Surrogate}{0,255}$/u, "a string of at most 255 characters");
const sigilWord = matching(/^[\w@À-ÖØ-öø-ÿ]*$/, "letters, or nothing");

export const BINARY_OPERATORS =
  "orelse andalso == /= =:= =/= < =< > >= ++ -- + - or xor bor bxor bsl bsr * / div rem band and".split(
    " ",
  );

const expression = expressionOr();
export const form = one(
  "FunctionDeclaration",
  "Attribute",
  "Directive",
  "MacroDefinition",
  "RecordDefinition",
  "TypeDefinition",
  "Specification",
  "ExpressionForm",
  "UnparsedForm",
  "Comment",
);
const expressions = many(expression);
const body = many(expression, 1);
const name = one("Atom", "Variable", "Macro");
const atomOrMacro = one("Atom", "Macro");
const guards = many(one("Guard"), 1);
const clausesOf = (...types: NodeType[]) =>
  many(one(...types, "Macro", "Variable", "MacroClause"), 1);
const PIECES = ["Association", "Generator", "ConditionalMatch"] as const;
const fragment = expressionOr(
  ...PIECES,
  "Sequence",
  "GuardSequence",
  "GuardedPattern",
  "ClauseSequence",
  "Operator",
);

type Shapes = {
  [Each in Node as Each["type"]]: Record<Exclude<keyof Each, keyof NodeBase | "type">, Field>;
};

/** Children are in source order. */
const SHAPES: Shapes = {
  File: {
    kind: {
      ...choice(..."module header escript archive terms template script yecc leex".split(" ")),
      isOptional: true,
      isSpelling: true,
    },
    preamble: optional(text),
    forms: many({ ...form, wanted: "a form or a Comment" }),
    crlf: layoutFlag,
  },
  Comment: { text, ownLine: layoutFlag, beforeOperator: layoutFlag, blankLineBelow: layoutFlag },
  FunctionDeclaration: { spelling, clauses: clausesOf("FunctionClause", "Clause") },
  Attribute: { spelling, name: atomOrMacro, arguments: expressions, parentheses: layoutFlag },
  Directive: {
    spelling,
    name: one("Atom"),
    arguments: many(expressionOr("MacroName")),
    parentheses: layoutFlag,
  },
  MacroDefinition: {
    spelling,
    name: one("MacroName"),
    parameters: optional(expressions),
    body: optional(fragment),
  },
  RecordDefinition: { spelling, name, fields: many(one("FieldDefinition")), native: flag },
  FieldDefinition: { name, default: optional(expression), annotation: optional(expression) },
  TypeDefinition: {
    spelling,
    keyword: choice("type", "opaque", "nominal"),
    name: one("Atom"),
    parameters: expressions,
    definition: expression,
  },
  Specification: {
    spelling,
    keyword: choice("spec", "callback"),
    module: optional(atomOrMacro),
    name: atomOrMacro,
    signatures: many(one("Signature"), 1),
  },
  ExpressionForm: { spelling, expressions: body },
  UnparsedForm: { text },

  Atom: { value: atomValue, spelling },
  Variable: { name: matching(/^[A-Z_À-ÖØ-Þ][\w@À-ÖØ-öø-ÿ]{0,254}$/, "the name of a variable") },
  Integer: {
    value: {
      accepts: (value) =>
        Number.isSafeInteger(value) || (typeof value === "string" && /^-?\d+$/.test(value)),
      wanted: "a safe integer, or a string of decimal digits",
    },
    spelling,
  },
  Float: { value: { accepts: Number.isFinite, wanted: "a finite number" }, spelling },
  Character: { value: { accepts: isCodePoint, wanted: "the code point of a character" }, spelling },
  String: { value: text, spelling },
  Sigil: { prefix: sigilWord, value: text, suffix: optional(sigilWord), spelling },
  AdjacentStrings: { parts: many(one("String", "Macro", "StringifiedArgument", "Variable"), 2) },
  NameWithArity: { name: atomOrMacro, arity: one("Integer", "Macro") },
  QualifiedName: { module: expression, name: expression },

  Parentheses: { expression },
  UnaryOperation: { operator: choice("+", "-", "not", "bnot"), operand: expression },
  BinaryOperation: { operator: choice(...BINARY_OPERATORS), left: expression, right: expression },
  Match: { pattern: expression, value: expression },
  ConditionalMatch: { pattern: expression, value: expression },
  Send: { destination: expression, message: expression },
  Catch: { expression },

  Call: { callee: expression, arguments: expressions },
  List: { elements: expressions, tail: optional(expression) },
  Tuple: { elements: expressions },
  Bitstring: { segments: many(one("Segment")) },
  Segment: {
    value: expression,
    size: optional(expression),
    unit: optional(expression),
    specifiers: optional(many(one("TypeSpecifier"))),
  },
  TypeSpecifier: { name, value: optional(one("Integer", "Variable", "Macro")) },
  Map: { base: optional(expression), associations: many(expressionOr("Association")) },
  Association: { operator: choice("=>", ":="), key: expression, value: expression },
  Record: {
    base: optional(expression),
    module: optional(name),
    name,
    fields: many(expressionOr("RecordField")),
    macroHoldsHash: flag,
  },
  RecordField: { name, value: expression },
  RecordAccess: {
    base: optional(expression),
    module: optional(name),
    name,
    field: name,
    macroHoldsHash: flag,
  },
  Comprehension: {
    kind: choice("list", "bitstring", "map"),
    templates: many(expressionOr("Association"), 1),
    qualifiers: many(expressionOr("Generator", "ZipGenerator"), 1),
  },
  Generator: {
    operator: choice("<-", "<:-", "<=", "<:="),
    pattern: expressionOr("Association"),
    source: expression,
  },
  ZipGenerator: { generators: many(expressionOr("Generator"), 2) },

  Block: { body },
  Case: { subject: expression, clauses: clausesOf("Clause") },
  If: { clauses: clausesOf("IfClause") },
  Receive: {
    clauses: many(clausesOf("Clause")),
    after: optional(one("Clause", "Macro", "Variable", "MacroClause")),
  },
  Try: {
    body,
    clauses: optional(many(clausesOf("Clause"))),
    catchClauses: optional(many(clausesOf("CatchClause"))),
    after: optional(expressions),
  },
  Maybe: {
    body: many(expressionOr("ConditionalMatch"), 1),
    elseClauses: optional(many(clausesOf("Clause"))),
  },
  Fun: { clauses: clausesOf("FunctionClause", "Clause") },
  FunReference: { module: optional(name), name, arity: optional(expression) },
  FunctionClause: {
    name: optional(name),
    parameters: expressions,
    guards: optional(many(guards)),
    body,
  },
  Clause: { pattern: expression, guards: optional(many(guards)), body },
  CatchClause: {
    class: optional(expression),
    pattern: expression,
    stacktrace: optional(expression),
    guards: optional(many(guards)),
    body,
  },
  IfClause: { guards, body },
  Guard: { tests: body },

  NamedType: { name: expression, arguments: expressions },
  UnionType: { members: many(expression, 2) },
  AnnotatedType: { name: expression, annotation: expression },
  RangeType: { from: expression, to: expression },
  FunType: { signature: optional(one("Signature")) },
  Signature: { parameters: expressions, result: expression, constraints: optional(expressions) },
  Ellipsis: {},

  Macro: { name: one("MacroName"), arguments: optional(many(fragment)) },
  MacroName: { value: atomValue, spelling },
  StringifiedArgument: { variable: one("Variable") },
  MacroClause: { macro: one("Macro"), body },
  Sequence: { items: many(expressionOr(...PIECES), 2) },
  GuardSequence: { guards: many(guards, 2) },
  GuardedPattern: { pattern: expression, guards },
  ClauseSequence: { clauses: clausesOf("Clause", "IfClause") },
  Operator: { operator: choice(...BINARY_OPERATORS, "=", "!", "..", "not", "bnot") },
};

export function isCodePoint(value: unknown): value is number {
  if (typeof value !== "number" || !Number.isInteger(value)) return false;
  return (value >= 0 && value < 0xd800) || (value > 0xdfff && value <= 0x10ffff);
}

/** Each type's fields, as pairs of a name and what it holds. */
export const FIELDS: ReadonlyMap<string, readonly [string, Field][]> = new Map(
  Object.entries(SHAPES).map(([type, fields]) => [type, Object.entries<Field>(fields)]),
);

const CHILD_FIELDS = new Map(
  [...FIELDS].map(([type, fields]) => [
    type,
    fields.filter(([, field]) => "types" in field).map(([key]) => key),
  ]),
);

export function fieldOf(node: Node, key: string): unknown {
  return (node as unknown as Record<string, unknown>)[key];
}

/** Calls `visit` for each child in source order, but not for the comments that hang on `node`. */
export function eachChild(node: Node, visit: (child: Node, parent: Node) => void): void {
  // The commonest nodes, whose fields are slow to look up by name.
  switch (node.type) {
    case "Variable":
    case "Atom":
    case "Integer":
    case "String":
    case "Character":
      return;
    case "Tuple":
      visitEach(node.elements, node, visit);
      return;
    case "Call":
      visit(node.callee, node);
      visitEach(node.arguments, node, visit);
      return;
    case "List":
      visitEach(node.elements, node, visit);
      if (node.tail) visit(node.tail, node);
      return;
    case "Match":
      visit(node.pattern, node);
      visit(node.value, node);
      return;
    case "Clause":
      visit(node.pattern, node);
      if (node.guards) visitEach(node.guards, node, visit);
      visitEach(node.body, node, visit);
      return;
    case "FunctionClause":
      if (node.name) visit(node.name, node);
      visitEach(node.parameters, node, visit);
      if (node.guards) visitEach(node.guards, node, visit);
      visitEach(node.body, node, visit);
      return;
    case "QualifiedName":
      visit(node.module, node);
      visit(node.name, node);
      return;
    case "BinaryOperation":
      visit(node.left, node);
      visit(node.right, node);
      return;
    case "RecordField":
      visit(node.name, node);
      visit(node.value, node);
      return;
    case "Case":
      visit(node.subject, node);
      visitEach(node.clauses, node, visit);
      return;
    case "Guard":
      visitEach(node.tests, node, visit);
      return;
    default:
      eachListedChild(node, visit);
  }
}

function visitEach(
  children: readonly Node[],
  parent: Node,
  visit: (child: Node, parent: Node) => void,
): void {
  for (let at = 0; at < children.length; at++) visit(children[at], parent);
}

function eachListedChild(node: Node, visit: (child: Node, parent: Node) => void): void {
  for (const key of CHILD_FIELDS.get(node.type) ?? []) {
    const value = fieldOf(node, key) as Node | Node[] | undefined;
    if (Array.isArray(value)) visitEach(value, node, visit);
    else if (value) visit(value, node);
  }
}
