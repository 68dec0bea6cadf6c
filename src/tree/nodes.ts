/**
 * The public syntax tree: plain data, which survives `JSON.stringify`.
 * docs/nodes.md is generated from this file, and a test parses each example.
 */
import type { FileKind } from "../syntax/source/kind.js";

/** Where a node stands in the text that was parsed. */
export interface Position {
  /** `text.slice(start, end)` is the node, without the comments round it. */
  start: number;
  end: number;
  /** Lines and columns count from 1, columns in code points. */
  line: number;
  column: number;
  endLine: number;
  /** The column after the last character. */
  endColumn: number;
}

/** What any node may have. */
export interface NodeBase {
  /** `print` takes the author's line breaks from it, and needs none. */
  position?: Position;
  /** Whether a blank line lies above the node and its leading comments. */
  blankLineAbove?: boolean;
  leadingComments?: Comment[];
  /** They are printed after the `,`, `;` or `.` that follows the node. */
  trailingComments?: Comment[];
  /** Before the node's last token, where no child could take them, as in empty brackets. */
  innerComments?: Comment[];
}

/** What a form may have besides. */
export interface FormBase extends NodeBase {
  /**
   * Its source, in a file that opts out of formatting somewhere. `print` starts from it while the
   * form is unedited.
   */
  spelling?: string;
}

// ## Files and forms

/**
 * A whole source. A comment that a blank line sets apart from the next form stands among the forms.
 *
 *     -module(shop).
 */
export interface File extends NodeBase {
  type: "File";
  /** Such as `"module"`, `"escript"` or `"terms"`. By default, what the name and the content say. */
  kind?: FileKind;
  /** The lines above the Erlang code, as written: a `#!` line, or a grammar. */
  preamble?: string;
  forms: (Form | Comment)[];
  /** Whether lines end in CRLF. */
  crlf?: boolean;
}

/**
 * A comment, with the comment lines that stand directly under it.
 *
 *     %% Prices are in cents.
 */
export interface Comment extends NodeBase {
  type: "Comment";
  /** With its `%` signs, and `\n` between lines. `print` gives a `%` to a line that has none. */
  text: string;
  /** False if it follows code on its line. By default, only a trailing comment does. */
  ownLine?: boolean;
  /** Whether a leading comment stands before the operator or keyword that its node follows. */
  beforeOperator?: boolean;
  blankLineBelow?: boolean;
}

/**
 * A function. Its name and arity are those of its clauses.
 *
 *     total([]) -> 0; total([Price | Rest]) -> Price + total(Rest).
 */
export interface FunctionDeclaration extends FormBase {
  type: "FunctionDeclaration";
  clauses: (FunctionClause | Clause | ClauseStandIn)[];
}

/**
 * Any attribute that has no node of its own, or that a macro keeps from having one.
 *
 *     -export([total/1]).
 */
export interface Attribute extends FormBase {
  type: "Attribute";
  name: Atom | Macro;
  arguments: Expression[];
  /** Whether the arguments are in parentheses. By default they are, if there are any. */
  parentheses?: boolean;
}

/**
 * `-include`, `-include_lib`, `-ifdef`, `-ifndef`, `-if`, `-elif`, `-else`, `-endif`, `-undef`,
 * `-error` or `-warning`. The forms that a condition encloses are its siblings.
 *
 *     -ifdef(TEST).
 */
export interface Directive extends FormBase {
  type: "Directive";
  name: Atom;
  arguments: (Expression | MacroName)[];
  /** As for an `Attribute`. */
  parentheses?: boolean;
}

/**
 * `-define`. Nothing tells whether the body is a type, so it is read as an expression.
 *
 *     -define(DOUBLE(X), (2 * (X))).
 */
export interface MacroDefinition extends FormBase {
  type: "MacroDefinition";
  name: MacroName;
  parameters?: Expression[];
  body?: Fragment;
}

/**
 * `-record`.
 *
 *     -record(item, {name, price = 0 :: integer()}).
 */
export interface RecordDefinition extends FormBase {
  type: "RecordDefinition";
  name: Name;
  fields: FieldDefinition[];
  /** Whether it is written `-record #item{…}`, as from OTP 29. */
  native?: boolean;
}

/**
 * A field of a `RecordDefinition`.
 *
 *     -record(item, {price = 0 :: integer()}).
 */
export interface FieldDefinition extends NodeBase {
  type: "FieldDefinition";
  name: Name;
  default?: Expression;
  annotation?: Expression;
}

/**
 * `-type`, `-opaque` or `-nominal`.
 *
 *     -type pair(T) :: {T, T}.
 */
export interface TypeDefinition extends FormBase {
  type: "TypeDefinition";
  keyword: "type" | "opaque" | "nominal";
  name: Atom;
  parameters: Expression[];
  definition: Expression;
}

/**
 * `-spec` or `-callback`.
 *
 *     -spec total([integer()]) -> integer().
 */
export interface Specification extends FormBase {
  type: "Specification";
  keyword: "spec" | "callback";
  module?: Atom | Macro;
  name: Atom | Macro;
  signatures: Signature[];
}

/**
 * Expressions and a dot: a term of a configuration, a step of a script, or a macro for whole forms.
 *
 *     {erl_opts, [debug_info]}.
 */
export interface ExpressionForm extends FormBase {
  type: "ExpressionForm";
  expressions: Expression[];
}

/**
 * A form that cannot be parsed, or not before its macros or a template's tags are expanded.
 *
 *     -define(OPEN, begin).
 */
export interface UnparsedForm extends NodeBase {
  type: "UnparsedForm";
  /** Source, with its dot. `print` writes it as it is. */
  text: string;
}

// ## Literals and names

/**
 * An atom. Here and below, `print` uses a `spelling` only while it spells the `value`.
 *
 *     f() -> 'EXIT'.
 */
export interface Atom extends NodeBase {
  type: "Atom";
  value: string;
  spelling?: string;
}

/**
 * A variable, or `_`.
 *
 *     f(Price) -> Price.
 */
export interface Variable extends NodeBase {
  type: "Variable";
  name: string;
}

/**
 * An integer. `parse` makes the sign a `UnaryOperation`; `print` also takes a negative value.
 *
 *     f() -> 16#FF.
 */
export interface Integer extends NodeBase {
  type: "Integer";
  /** Decimal digits where a number would not be exact. `BigInt(value)` takes both. */
  value: number | string;
  spelling?: string;
}

/**
 * A float.
 *
 *     f() -> 2.5e3.
 */
export interface Float extends NodeBase {
  type: "Float";
  value: number;
  spelling?: string;
}

/**
 * A character.
 *
 *     f() -> $\n.
 */
export interface Character extends NodeBase {
  type: "Character";
  /** The code point. */
  value: number;
  spelling?: string;
}

/**
 * A string, triple-quoted or not.
 *
 *     f() -> "two\nlines".
 */
export interface StringLiteral extends NodeBase {
  type: "String";
  value: string;
  spelling?: string;
}

/**
 * A string with a sigil.
 *
 *     f() -> ~b"text".
 */
export interface Sigil extends NodeBase {
  type: "Sigil";
  /** Without the `~`. It may be empty. */
  prefix: string;
  value: string;
  suffix?: string;
  spelling?: string;
}

/**
 * Strings side by side, and the macros and macro parameters that stand for some of them.
 *
 *     f() -> "Dear " ?TITLE ",".
 */
export interface AdjacentStrings extends NodeBase {
  type: "AdjacentStrings";
  parts: (StringLiteral | Macro | StringifiedArgument | Variable)[];
}

/**
 * A function or a type, as an attribute names it.
 *
 *     -export([total/1]).
 */
export interface NameWithArity extends NodeBase {
  type: "NameWithArity";
  name: Atom | Macro;
  arity: Integer | Macro;
}

/**
 * A name in a module, as the callee of a `Call` or the name of a `NamedType`.
 *
 *     f(Prices) -> lists:sum(Prices).
 */
export interface QualifiedName extends NodeBase {
  type: "QualifiedName";
  module: Expression;
  name: Expression;
}

// ## Operators

/**
 * Parentheses that the source has. `print` adds any others that it needs.
 *
 *     f(A, B) -> (A + B) * 2.
 */
export interface Parentheses extends NodeBase {
  type: "Parentheses";
  expression: Expression;
}

/**
 * An operator with one operand.
 *
 *     f(A) -> not A.
 */
export interface UnaryOperation extends NodeBase {
  type: "UnaryOperation";
  operator: "+" | "-" | "not" | "bnot";
  operand: Expression;
}

/**
 * An arithmetic, boolean, list or comparison operator.
 *
 *     f(A, B) -> A andalso B.
 */
export interface BinaryOperation extends NodeBase {
  type: "BinaryOperation";
  /** As it is written, such as `+`, `div` or `=:=`. */
  operator: string;
  left: Expression;
  right: Expression;
}

/**
 * The match operator.
 *
 *     f() -> {ok, Price} = price().
 */
export interface Match extends NodeBase {
  type: "Match";
  pattern: Expression;
  value: Expression;
}

/**
 * The conditional match operator of a `Maybe`.
 *
 *     f() -> maybe {ok, Price} ?= price(), Price end.
 */
export interface ConditionalMatch extends NodeBase {
  type: "ConditionalMatch";
  pattern: Expression;
  value: Expression;
}

/**
 * The send operator.
 *
 *     f(Pid) -> Pid ! stop.
 */
export interface Send extends NodeBase {
  type: "Send";
  destination: Expression;
  message: Expression;
}

/**
 * `catch` outside a `try`.
 *
 *     f() -> catch price().
 */
export interface Catch extends NodeBase {
  type: "Catch";
  expression: Expression;
}

// ## Calls and data

/**
 * A function call.
 *
 *     f() -> total([1, 2]).
 */
export interface Call extends NodeBase {
  type: "Call";
  callee: Expression;
  arguments: Expression[];
}

/**
 * A list, or a list type.
 *
 *     f(Rest) -> [1, 2 | Rest].
 */
export interface List extends NodeBase {
  type: "List";
  elements: Expression[];
  tail?: Expression;
}

/**
 * A tuple, or a tuple type.
 *
 *     f() -> {ok, 1}.
 */
export interface Tuple extends NodeBase {
  type: "Tuple";
  elements: Expression[];
}

/**
 * A binary or a bit string, or the type of one.
 *
 *     f(Rest) -> <<1, Rest/binary>>.
 */
export interface Bitstring extends NodeBase {
  type: "Bitstring";
  segments: Segment[];
}

/**
 * An element of a `Bitstring`.
 *
 *     f(N) -> <<N:16/little-signed>>.
 */
export interface Segment extends NodeBase {
  type: "Segment";
  value: Expression;
  size?: Expression;
  /** The `8` of the type `_:_*8`. */
  unit?: Expression;
  specifiers?: TypeSpecifier[];
}

/**
 * One of the words after the `/` of a `Segment`.
 *
 *     f(N) -> <<N:2/unit:8>>.
 */
export interface TypeSpecifier extends NodeBase {
  type: "TypeSpecifier";
  name: Name;
  value?: Integer | Variable | Macro;
}

/**
 * A map, its update, or a map type.
 *
 *     f(Stock) -> Stock#{tea => 1}.
 */
export interface MapExpression extends NodeBase {
  type: "Map";
  base?: Expression;
  associations: (Association | Expression)[];
}

/**
 * A key and its value.
 *
 *     f(#{tea := Count}) -> Count.
 */
export interface Association extends NodeBase {
  type: "Association";
  operator: "=>" | ":=";
  key: Expression;
  value: Expression;
}

/**
 * A record, its update, or a record type, whose fields are `AnnotatedType`s.
 *
 *     f(Item) -> Item#item{price = 1}.
 */
export interface RecordExpression extends NodeBase {
  type: "Record";
  base?: Expression;
  /** Of a native record from another module. */
  module?: Name;
  name: Name;
  fields: (RecordField | Expression)[];
  /** Whether the name is a macro that holds the `#` too: `?ITEM{price = 1}`. */
  macroHoldsHash?: boolean;
}

/**
 * A field of a `Record`.
 *
 *     f() -> #item{price = 1, _ = none}.
 */
export interface RecordField extends NodeBase {
  type: "RecordField";
  name: Name;
  value: Expression;
}

/**
 * The value of a record's field or, without a `base`, the field's index.
 *
 *     f(Item) -> Item#item.price.
 */
export interface RecordAccess extends NodeBase {
  type: "RecordAccess";
  base?: Expression;
  module?: Name;
  name: Name;
  field: Name;
  /** As for a `Record`. */
  macroHoldsHash?: boolean;
}

/**
 * A list, bit string or map comprehension.
 *
 *     f(Prices) -> [2 * Price || Price <- Prices, Price > 0].
 */
export interface Comprehension extends NodeBase {
  type: "Comprehension";
  kind: "list" | "bitstring" | "map";
  /** What stands before `||`. There may be several from OTP 29. */
  templates: (Expression | Association)[];
  /** An expression is a filter. */
  qualifiers: (Generator | ZipGenerator | Expression)[];
}

/**
 * A generator. One over a map has an `Association` for its pattern.
 *
 *     f(Stock) -> [Name || Name := _ <- Stock].
 */
export interface Generator extends NodeBase {
  type: "Generator";
  operator: "<-" | "<:-" | "<=" | "<:=";
  pattern: Expression | Association;
  source: Expression;
}

/**
 * Generators that run side by side.
 *
 *     f(As, Bs) -> [A + B || A <- As && B <- Bs].
 */
export interface ZipGenerator extends NodeBase {
  type: "ZipGenerator";
  generators: (Generator | Expression)[];
}

// ## Blocks and clauses

/**
 * `begin`.
 *
 *     f() -> begin open(), close() end.
 */
export interface Block extends NodeBase {
  type: "Block";
  body: Expression[];
}

/**
 * `case`.
 *
 *     f(X) -> case X of 0 -> free; _ -> paid end.
 */
export interface Case extends NodeBase {
  type: "Case";
  subject: Expression;
  clauses: (Clause | ClauseStandIn)[];
}

/**
 * `if`.
 *
 *     f(X) -> if X > 0 -> paid; true -> free end.
 */
export interface If extends NodeBase {
  type: "If";
  clauses: (IfClause | ClauseStandIn)[];
}

/**
 * `receive`. The pattern of the `after` clause is the timeout.
 *
 *     f() -> receive stop -> ok after 1000 -> late end.
 */
export interface Receive extends NodeBase {
  type: "Receive";
  clauses: (Clause | ClauseStandIn)[];
  after?: Clause | ClauseStandIn;
}

/**
 * `try`.
 *
 *     f() -> try open() of ok -> 1 catch _ -> 0 after close() end.
 */
export interface Try extends NodeBase {
  type: "Try";
  body: Expression[];
  clauses?: (Clause | ClauseStandIn)[];
  catchClauses?: (CatchClause | ClauseStandIn)[];
  after?: Expression[];
}

/**
 * `maybe`.
 *
 *     f() -> maybe ok ?= open() else _ -> closed end.
 */
export interface Maybe extends NodeBase {
  type: "Maybe";
  body: (ConditionalMatch | Expression)[];
  elseClauses?: (Clause | ClauseStandIn)[];
}

/**
 * A fun with clauses.
 *
 *     f() -> fun(X) -> X + 1 end.
 */
export interface Fun extends NodeBase {
  type: "Fun";
  clauses: (FunctionClause | Clause | ClauseStandIn)[];
}

/**
 * A fun that names a function.
 *
 *     f() -> fun lists:sum/1.
 */
export interface FunReference extends NodeBase {
  type: "FunReference";
  module?: Name;
  name: Name;
  /** Absent only where the name is a macro that holds it. */
  arity?: Expression;
}

/**
 * A clause of a function or a fun. Where a macro stands for the whole head, it is a `Clause`.
 *
 *     half(N) when N > 0 -> N / 2.
 */
export interface FunctionClause extends NodeBase {
  type: "FunctionClause";
  /** Absent in a fun without a name. */
  name?: Name;
  parameters: Expression[];
  /** What follows `when`, between semicolons. */
  guards?: Guard[];
  body: Expression[];
}

/**
 * A clause with one pattern.
 *
 *     f(X) -> case X of {ok, N} when N > 0 -> N end.
 */
export interface Clause extends NodeBase {
  type: "Clause";
  pattern: Expression;
  guards?: Guard[];
  body: Expression[];
}

/**
 * A clause after the `catch` of a `Try`.
 *
 *     f() -> try open() catch error:{bad, _} = Reason:Stack -> {Reason, Stack} end.
 */
export interface CatchClause extends NodeBase {
  type: "CatchClause";
  class?: Expression;
  pattern: Expression;
  /** It needs a `class`. */
  stacktrace?: Expression;
  guards?: Guard[];
  body: Expression[];
}

/**
 * A clause of an `If`.
 *
 *     f(X) -> if X > 0, X < 9; X =:= ten -> small end.
 */
export interface IfClause extends NodeBase {
  type: "IfClause";
  guards: Guard[];
  body: Expression[];
}

/**
 * Tests between commas, which must all hold.
 *
 *     f(X) when is_integer(X), X > 0 -> X.
 */
export interface Guard extends NodeBase {
  type: "Guard";
  tests: Expression[];
}

// ## Types

/**
 * The use of a built-in, local or remote type.
 *
 *     -type stock() :: sets:set(atom()).
 */
export interface NamedType extends NodeBase {
  type: "NamedType";
  name: Expression;
  arguments: Expression[];
}

/**
 * Types between bars.
 *
 *     -type size() :: small | large.
 */
export interface UnionType extends NodeBase {
  type: "UnionType";
  members: Expression[];
}

/**
 * A type with a name: an annotation, a constraint, or a field of a record type.
 *
 *     -spec f(Price :: integer()) -> ok.
 */
export interface AnnotatedType extends NodeBase {
  type: "AnnotatedType";
  name: Expression;
  annotation: Expression;
}

/**
 * A range of integers.
 *
 *     -type month() :: 1..12.
 */
export interface RangeType extends NodeBase {
  type: "RangeType";
  from: Expression;
  to: Expression;
}

/**
 * The type of a fun. `fun()` has no signature.
 *
 *     -type test() :: fun((term()) -> boolean()).
 */
export interface FunType extends NodeBase {
  type: "FunType";
  signature?: Signature;
}

/**
 * Argument types and a result.
 *
 *     -spec same(T) -> T when T :: term().
 */
export interface Signature extends NodeBase {
  type: "Signature";
  parameters: Expression[];
  result: Expression;
  constraints?: Expression[];
}

/**
 * The `...` of a non-empty list, or of a fun of any arity.
 *
 *     -type prices() :: [integer(), ...].
 */
export interface Ellipsis extends NodeBase {
  type: "Ellipsis";
}

// ## Macros

/**
 * The use of a macro. Its arguments are read as expressions, even in a type.
 *
 *     f(X) -> ?DOUBLE(X).
 */
export interface Macro extends NodeBase {
  type: "Macro";
  name: MacroName;
  /** Absent without parentheses. */
  arguments?: Fragment[];
}

/**
 * The name of a macro, where it is used, defined, tested or undefined.
 *
 *     -ifndef(LIMIT).
 */
export interface MacroName extends NodeBase {
  type: "MacroName";
  value: string;
  spelling?: string;
}

/**
 * A macro's argument as a string.
 *
 *     -define(SHOW(X), {??X, X}).
 */
export interface StringifiedArgument extends NodeBase {
  type: "StringifiedArgument";
  variable: Variable;
}

/**
 * A clause whose head and arrow are a macro.
 *
 *     f() -> try open() catch ?CAUGHT(_, Reason) Reason end.
 */
export interface MacroClause extends NodeBase {
  type: "MacroClause";
  macro: Macro;
  body: Expression[];
}

/**
 * A macro's body that has commas.
 *
 *     -define(DEFAULTS, tea => 0, rice => 0).
 */
export interface Sequence extends NodeBase {
  type: "Sequence";
  items: (Expression | Association | Generator | ConditionalMatch)[];
}

/**
 * A macro's body that has semicolons.
 *
 *     -define(IS_BLANK(C), C =:= 32; C =:= 9).
 */
export interface GuardSequence extends NodeBase {
  type: "GuardSequence";
  guards: Guard[];
}

/**
 * A pattern and its guards, as a macro's argument or body.
 *
 *     f(X) -> ?assertMatch({ok, N} when N > 0, X).
 */
export interface GuardedPattern extends NodeBase {
  type: "GuardedPattern";
  pattern: Expression;
  guards: Guard[];
}

/**
 * Clauses as a macro's argument or body.
 *
 *     -define(OTHERWISE, _ -> error).
 */
export interface ClauseSequence extends NodeBase {
  type: "ClauseSequence";
  clauses: (Clause | IfClause | ClauseStandIn)[];
}

/**
 * An operator alone, as a macro's argument.
 *
 *     f(A, B) -> ?COMPARE(A, =<, B).
 */
export interface Operator extends NodeBase {
  type: "Operator";
  operator: string;
}

// ## Unions

/** What stands before a dot. */
export type Form =
  | FunctionDeclaration
  | Attribute
  | Directive
  | MacroDefinition
  | RecordDefinition
  | TypeDefinition
  | Specification
  | ExpressionForm
  | UnparsedForm;

/** An expression, a pattern, a guard test or a type. A macro may stand for any of them. */
export type Expression =
  | Atom
  | Variable
  | Integer
  | Float
  | Character
  | StringLiteral
  | Sigil
  | AdjacentStrings
  | NameWithArity
  | QualifiedName
  | Parentheses
  | UnaryOperation
  | BinaryOperation
  | Match
  | Send
  | Catch
  | Call
  | List
  | Tuple
  | Bitstring
  | MapExpression
  | RecordExpression
  | RecordAccess
  | Comprehension
  | Block
  | Case
  | If
  | Receive
  | Try
  | Maybe
  | Fun
  | FunReference
  | NamedType
  | UnionType
  | AnnotatedType
  | RangeType
  | FunType
  | Ellipsis
  | Macro
  | StringifiedArgument;

/** Where Erlang wants a name, a macro or its parameter may stand. */
export type Name = Atom | Variable | Macro;

/** A macro, or a macro's parameter, in the place of a clause. */
export type ClauseStandIn = Macro | Variable | MacroClause;

/** A macro's argument or body. */
export type Fragment =
  | Expression
  | Association
  | Generator
  | ConditionalMatch
  | Sequence
  | GuardSequence
  | GuardedPattern
  | ClauseSequence
  | Operator;

/** Every node. */
export type Node =
  | File
  | Comment
  | Form
  | Fragment
  | FieldDefinition
  | Segment
  | TypeSpecifier
  | RecordField
  | ZipGenerator
  | FunctionClause
  | Clause
  | CatchClause
  | IfClause
  | Guard
  | Signature
  | MacroName
  | MacroClause;
