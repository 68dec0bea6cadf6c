/** Forms without positions, spellings or parentheses, in the syntax that OTP 25 has. */
import type * as Tree from "../../../src/tree/index.js";
import type { Expression } from "../../../src/tree/index.js";
import { BINARY_OPERATORS } from "../../../src/tree/shapes.js";
import type { Tape } from "../properties/tape.js";

const TEXTS = [
  ...["a", "", "end", "maybe", "else", "Up", "_", "a b", "a@b", "å", "ÿ", "÷", "1", "é\u0301"],
  ...["'", '"', "\\", '"""\n', "%", "\n", "\r\n", "\0", "\x7f", "\x80", "\xa0", "\\^", "$", "?M"],
  ...[
    '"), halt(), ("',
    "'. b() -> '",
    "\u202e",
    "\u2028",
    "\ufeff",
    "😀",
    "\u{10ffff}",
    "~s",
    "{{a}}",
  ],
];
const INTEGERS = [
  0,
  1,
  -1,
  16,
  2 ** 53 - 1,
  "9007199254740993",
  "-340282366920938463463374607431768211456",
];
const FLOATS = [0, -0, 1, -2.5, 0.1, 1e21, 1e-7, 5e-324, 1.7976931348623157e308, 123456789.125];
const CHARACTERS = [97, 32, 10, 0, 92, 34, 39, 36, 37, 46, 127, 160, 0x301, 0x1f600];
const MAX_DEPTH = 5;

export class RandomTree {
  private depth = 0;

  constructor(private readonly tape: Tape) {}

  form(): Tree.Form {
    const name = this.atom();
    switch (this.tape.below(6)) {
      case 3:
        return {
          type: "TypeDefinition",
          keyword: "type",
          name,
          parameters: [],
          definition: this.type(),
        };
      case 4:
        return { type: "Specification", keyword: "spec", name, signatures: [this.signature()] };
      case 5: {
        const field = (): Tree.FieldDefinition => ({
          type: "FieldDefinition",
          name: this.atom(),
          default: this.maybe(this.expression),
          annotation: this.maybe(this.type),
        });
        return { type: "RecordDefinition", name, fields: this.some(field, 0) };
      }
      default:
        return { type: "FunctionDeclaration", clauses: [this.functionClause(name)] };
    }
  }

  private some<Item>(make: () => Item, least = 1): Item[] {
    return Array.from({ length: least + this.tape.below(2) }, make);
  }

  private maybe<Item>(make: () => Item): Item | undefined {
    return this.tape.oneIn(2) ? make() : undefined;
  }

  /** The first of `makers` must end the recursion. */
  private nested(makers: (() => Expression)[]): Expression {
    const node = (++this.depth > MAX_DEPTH ? makers[0] : this.tape.pick(makers))();
    this.depth--;
    if (this.tape.oneIn(25)) node.leadingComments = [{ type: "Comment", text: this.text() }];
    if (this.tape.oneIn(25)) node.trailingComments = [{ type: "Comment", text: this.text() }];
    return node;
  }

  /** NUL parts the forms that erl_parse is sent, so a comment has none. */
  private text(): string {
    return this.some(() => this.tape.pick(TEXTS))
      .join("")
      .replaceAll("\0", "");
  }

  private atom = (): Tree.Atom => ({ type: "Atom", value: this.tape.pick(TEXTS) });
  private variable = (): Tree.Variable => ({
    type: "Variable",
    name: this.tape.pick(["X", "_a1", "Ä"]),
  });
  private integer = (): Tree.Integer => ({ type: "Integer", value: this.tape.pick(INTEGERS) });

  private leaf = (): Expression =>
    this.tape.pick<() => Expression>([
      this.atom,
      this.variable,
      this.integer,
      () => ({ type: "Float", value: this.tape.pick(FLOATS) }),
      () => ({ type: "Character", value: this.tape.pick(CHARACTERS) }),
      () => ({ type: "String", value: this.some(() => this.tape.pick(TEXTS)).join("") }),
    ])();

  private expression = (): Expression => {
    const { expression: e, atom, tape } = this;
    const binary = (): Expression => ({
      type: "BinaryOperation",
      operator: tape.pick(BINARY_OPERATORS),
      left: e(),
      right: e(),
    });
    const field = (): Tree.RecordField => ({ type: "RecordField", name: atom(), value: e() });
    const clauses = () =>
      this.some((): Tree.Clause => ({ type: "Clause", pattern: e(), ...this.rest() }));
    return this.nested([
      this.leaf,
      this.leaf,
      this.leaf,
      binary,
      binary,
      binary,
      () => ({
        type: "UnaryOperation",
        operator: tape.pick(["-", "+", "not", "bnot"]),
        operand: e(),
      }),
      () => ({ type: "Match", pattern: e(), value: e() }),
      () => ({ type: "Send", destination: e(), message: e() }),
      () => ({ type: "Catch", expression: e() }),
      () => ({ type: "Call", callee: e(), arguments: this.some(e, 0) }),
      () => ({
        type: "Call",
        callee: { type: "QualifiedName", module: e(), name: e() },
        arguments: [],
      }),
      () => ({ type: "List", elements: this.some(e), tail: this.maybe(e) }),
      () => ({ type: "Tuple", elements: this.some(e, 0) }),
      () => ({ type: "Bitstring", segments: this.some(this.segment, 0) }),
      () => ({
        type: "Map",
        base: this.maybe(e),
        associations: this.some(() => this.association(e), 0),
      }),
      () => ({ type: "Record", base: this.maybe(e), name: atom(), fields: this.some(field, 0) }),
      () => ({ type: "RecordAccess", base: this.maybe(e), name: atom(), field: atom() }),
      () => ({
        type: "Comprehension",
        kind: tape.pick(["list", "bitstring"]),
        templates: [e()],
        qualifiers: [
          { type: "Generator", operator: "<-", pattern: e(), source: e() },
          ...this.some(e, 0),
        ],
      }),
      () => ({ type: "Block", body: this.some(e) }),
      () => ({ type: "Case", subject: e(), clauses: clauses() }),
      () => ({
        type: "If",
        clauses: [{ type: "IfClause", guards: this.some(this.guard), body: [e()] }],
      }),
      () => ({
        type: "Receive",
        clauses: this.maybe(clauses) ?? [],
        after: { type: "Clause", pattern: e(), body: [e()] },
      }),
      () => ({
        type: "Try",
        body: [e()],
        clauses: this.maybe(clauses),
        catchClauses: [
          {
            type: "CatchClause",
            class: atom(),
            pattern: this.pattern(),
            stacktrace: this.maybe(this.variable),
            ...this.rest(),
          },
        ],
        after: this.some(e, 0),
      }),
      () => ({ type: "Fun", clauses: [this.functionClause(this.maybe(this.variable))] }),
      () => ({
        type: "FunReference",
        module: this.maybe(atom),
        name: atom(),
        arity: { type: "Integer", value: 1 },
      }),
    ]);
  };

  private pattern = (): Expression =>
    this.nested([
      this.leaf,
      () => ({ type: "Match", pattern: this.pattern(), value: this.pattern() }),
      () => ({
        type: "BinaryOperation",
        operator: "++",
        left: this.pattern(),
        right: this.pattern(),
      }),
      () => ({ type: "Tuple", elements: this.some(this.pattern, 0) }),
      () => ({ type: "Record", name: this.atom(), fields: [] }),
    ]);

  private segment = (): Tree.Segment => ({
    type: "Segment",
    value: this.expression(),
    size: this.maybe(this.expression),
    specifiers: this.some(
      () => ({
        type: "TypeSpecifier",
        name: this.atom(),
        value: this.maybe(() => ({ type: "Integer", value: 8 })),
      }),
      0,
    ),
  });

  private association(part: () => Expression): Tree.Association {
    return {
      type: "Association",
      operator: this.tape.pick(["=>", ":="]),
      key: part(),
      value: part(),
    };
  }

  private guard = (): Tree.Guard => ({ type: "Guard", tests: this.some(this.expression) });

  private rest(): Pick<Tree.Clause, "guards" | "body"> {
    return { body: this.some(this.expression), guards: this.some(this.guard, 0) };
  }

  private functionClause(name: Tree.Name | undefined): Tree.FunctionClause {
    return { type: "FunctionClause", name, ...this.rest(), parameters: this.some(this.pattern, 0) };
  }

  private signature(): Tree.Signature {
    return { type: "Signature", parameters: this.some(this.type, 0), result: this.type() };
  }

  private type = (): Expression => {
    const { type: t, tape } = this;
    const any = { type: "Variable", name: "_" } as const;
    return this.nested([
      this.atom,
      this.integer,
      () => ({ type: "UnionType", members: this.some(t, 2) }),
      () => ({ type: "AnnotatedType", name: this.variable(), annotation: t() }),
      () => ({ type: "RangeType", from: t(), to: t() }),
      () => ({
        type: "BinaryOperation",
        operator: tape.pick(["+", "*", "bsl"]),
        left: t(),
        right: t(),
      }),
      () => ({ type: "UnaryOperation", operator: "-", operand: t() }),
      () => ({ type: "NamedType", name: this.atom(), arguments: this.some(t, 0) }),
      () => ({ type: "List", elements: tape.oneIn(2) ? [t(), { type: "Ellipsis" }] : [t()] }),
      () => ({ type: "Map", associations: this.some(() => this.association(t), 0) }),
      () => ({ type: "FunType", signature: this.maybe(() => this.signature()) }),
      () => ({
        type: "Bitstring",
        segments: [
          {
            type: "Segment",
            value: any,
            size: {
              type: "BinaryOperation",
              operator: tape.pick(["+", "*"]),
              left: t(),
              right: t(),
            },
          },
        ],
      }),
      () => ({
        type: "Bitstring",
        segments: [
          {
            type: "Segment",
            value: any,
            size: any,
            unit: { type: "RangeType", from: t(), to: t() },
          },
        ],
      }),
    ]);
  };
}
