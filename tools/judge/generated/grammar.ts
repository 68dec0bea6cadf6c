/**
 * The forms that OTP 29's parser takes, to which macros.ts can add. It is written to give few that
 * the parser refuses, so it spells out precedence, and what the parser checks after its rules.
 *
 * An alternative is symbols between spaces. A symbol is a rule's name, a literal's (literals.ts) or
 * a token. `Rule?` is optional, `Rule+,` is one or more between commas, and `Rule*,` may be none.
 * `3× …` makes an alternative three times as likely. A rule's first alternative must not recur.
 */

const oneOf = (tokens: string): string[] => tokens.split(" ");

const ARITIES = [0, 1, 2, 3];

/** One rule for each arity, since all clauses of a function must have the same. */
function byArity(name: string, clause: (parameters: string) => string): Record<string, string[]> {
  const parameters = (arity: number) => `( ${Array(arity).fill("Pattern").join(" , ")} )`;
  return Object.fromEntries(ARITIES.map((arity) => [name + arity, [clause(parameters(arity))]]));
}

const FORMS = {
  Form: [
    "8× Function",
    "8× f ( ) -> Expr",
    "3× Spec",
    "3× TypeForm",
    "2× RecordForm",
    "3× Attribute",
  ],
  Function: ARITIES.map((arity) => `FunctionClause${arity}+;`),
  ...byArity("FunctionClause", (parameters) => `FunctionName ${parameters} When? Body`),
  When: ["when Guard"],
  Guard: ["Exprs+;"],
  Body: ["-> Exprs"],

  Spec: ["4× - SpecKeyword SpecName Signatures", "- SpecKeyword ( SpecName Signatures )"],
  SpecKeyword: ["6× spec", "3× callback", "'spec'"],
  SpecName: ["4× Atom", "Atom : Atom"],
  Signatures: ["6× Signature+;", "Signature ; ( ... ) -> TopType"],
  Signature: ["2× ( TopType*, ) -> TopType", "( TopType*, ) -> TopType when Constraint+,"],
  Constraint: ["5× NamedVariable :: TopType", "is_subtype ( NamedVariable , TopType )"],

  TypeForm: ["4× - TypeKeyword TypeHead :: TopType", "- TypeKeyword ( TypeHead :: TopType )"],
  TypeKeyword: ["4× type", "2× opaque", "2× nominal", "'type'"],
  TypeHead: ["30× Atom ( TypeParameter*, )", "( TypeHead )", "( Atom ) ( TypeParameter*, )"],
  TypeParameter: ["30× NamedVariable", "( TypeParameter )"],

  RecordForm: [
    "4× - record ( Atom , FieldDefinitions )",
    "- record Atom , FieldDefinitions",
    "4× - record # RecordName FieldDefinitions",
    "- record ( # RecordName FieldDefinitions )",
  ],
  FieldDefinitions: ["20× { FieldDefinition*, }", "( { UntypedField*, } )"],
  FieldDefinition: ["UntypedField", "UntypedField :: TopType"],
  UntypedField: ["15× Atom", "15× Atom = Expr", "( UntypedField )", "( Atom ) = Expr"],

  Attribute: [
    "- module ( Atom )",
    "- module Atom",
    "- module ( Atom , [ Variable*, ] )",
    "2× - export ( Functions )",
    "- export Functions",
    "- import ( Atom , Functions )",
    "- import Atom , Functions",
    "- import_record ( Atom , [ Atom*, ] )",
    "- export_record ( [ Atom*, ] )",
    "- export_type ( Functions )",
    "- file ( Strings , Integer )",
    "3× - DocKeyword Doc",
    "2× - DocKeyword ( Doc )",
    "- doc # { equiv => Atom ( Expr*, ) }",
    "6× - AttributeName ( Term )",
    "3× - AttributeName Term",
  ],
  AttributeName: oneOf("compile vsn behaviour dialyzer nifs on_load include warning 'my-own' ère"),
  Functions: ["20× [ NameWithArity*, ]", "( Functions )", "[ NameWithArity+, | Functions ]"],
  NameWithArity: ["30× Atom / Arity", "( NameWithArity )", "( Atom ) / ( Arity )"],
  Arity: oneOf("0 1 2 12 16#0A"),
  DocKeyword: oneOf("doc moduledoc"),
  Doc: [
    "false",
    "hidden",
    "4× Strings",
    "2× Sigil",
    "<< String / utf8 >>",
    "{ file , Strings }",
    "2× # { TermPair*, }",
  ],
  Term: [
    "6× Constant",
    "2× NameWithArity",
    "2× [ Term*, ]",
    "[ Term+, | Term ]",
    "2× { Term*, }",
    "# { TermPair*, }",
    "<< TermSegment*, >>",
    "fun Atom : Atom / Arity",
    "( Term )",
  ],
  Constant: ["5× Atomic", "Sigil", "Sign Number"],
  Sign: oneOf("- +"),
  Number: oneOf("Integer Float Character"),
  TermPair: ["Constant => Term"],
  TermSegment: ["Integer", "String / utf8", "Integer : 4", "Character : 2 / unit : 8 - little"],
};

const TYPES = {
  TopType: ["6× Type", "2× Type | TopType", "Variable :: TopType"],
  Type: ["12× TypeOperand", "Arithmetic .. Arithmetic", "Arithmetic"],
  Arithmetic: [
    "4× Integer",
    "TypeOperand",
    "PrefixOperator Arithmetic",
    "2× Arithmetic ArithmeticOperator Arithmetic",
  ],
  TypeOperand: [
    "3× Atom",
    "2× Variable",
    "Integer",
    "Character",
    "3× BuiltInType ( )",
    "2× Atom ( TopType*, )",
    "2× Atom : Atom ( TopType*, )",
    "( TopType )",
    "[ ]",
    "[ TopType ]",
    "[ TopType , ... ]",
    "2× { TopType*, }",
    "2× # { PairType*, }",
    "# Atom { FieldType*, }",
    "# Atom : RecordName { FieldType*, }",
    "2× BinaryType",
    "2× FunType",
  ],
  BuiltInType: oneOf("term integer map tuple record non_neg_integer"),
  PairType: ["TopType MapOperator TopType"],
  FieldType: ["Atom :: TopType"],
  BinaryType: ["<< >>", "<< _ : Type >>", "<< _ : _ * Type >>", "<< _ : Type , _ : _ * Type >>"],
  FunType: ["fun ( )", "fun ( ( ... ) -> TopType )", "3× fun ( ( TopType*, ) -> TopType )"],
};

const OPERATORS = {
  PrefixOperator: oneOf("- + not bnot"),
  ArithmeticOperator: oneOf("+ - * / div rem band and bor bxor bsl bsr or xor"),
  TightOperator: ["3× ArithmeticOperator", "++", "--"],
  Comparison: oneOf("== /= =< < >= > =:= =/="),
  LooseOperator: ["3× =", "!", "andalso", "orelse"],
  MapOperator: oneOf("=> :="),
};

const EXPRESSIONS = {
  Exprs: ["Expr+,"],
  Expr: ["16× Sum", "2× Sum Comparison Sum", "4× Expr LooseOperator Expr", "catch Expr"],
  Sum: ["40× Unary", "6× Unary TightOperator Sum", "Unary TightOperator catch Sum"],
  Unary: ["80× Postfix", "6× PrefixOperator Unary", "PrefixOperator catch Unary"],
  Postfix: ["24× Unqualified", "Remote"],
  Unqualified: ["10× Primary", "2× Call", "Map", "2× Record"],
  Remote: ["6× Primary : Primary", "2× Unqualified : RemoteName"],
  RemoteName: ["2× Primary", "2× Map", "2× Record", "PrefixOperator Primary", "catch Primary"],
  Call: ["3× Atom ( Expr*, )", "3× Atom : Atom ( Expr*, )", "2× Postfix ( Expr*, )"],
  Primary: [
    "7× Variable",
    "8× Atomic",
    "2× Sigil",
    "2× List",
    "2× Tuple",
    "2× Binary",
    "3× Comprehension",
    "2× ( Expr )",
    "5× Block",
    "2× Fun",
  ],
  Atomic: ["4× Atom", "2× Integer", "Float", "Character", "2× Strings"],
  Strings: ["4× String", "String Strings"],
  List: ["3× [ Expr*, ]", "[ Exprs | Expr ]"],
  Tuple: ["{ Expr*, }", "{ Atom , Exprs }"],

  Binary: ["<< Segment*, >>"],
  Segment: ["SegmentValue Size? Specifiers?"],
  SegmentValue: ["6× Primary", "PrefixOperator Primary"],
  Size: [": Integer", ": Primary"],
  Specifiers: ["/ Specifier+-"],
  Specifier: ["binary", "utf8", "little", "Atom", "unit : Integer"],

  Map: ["4× # { Association*, }", "2× Primary # { Association*, }", "Map # { Association*, }"],
  Association: ["Expr MapOperator Expr"],

  Record: [
    "3× NewRecord",
    "2× Primary # RecordName RecordSuffix",
    "Record # RecordName RecordSuffix",
    "Primary # Atom : RecordName RecordSuffix",
    "Primary #_ RecordSuffix",
  ],
  NewRecord: ["3× # RecordName Fields", "# Atom . Atom", "# Atom : RecordName Fields", "#_ Fields"],
  RecordSuffix: [". Atom", "Fields"],
  Fields: ["{ Field*, }"],
  Field: ["5× Atom = Expr", "Variable = Expr"],
  RecordName: ["5× Atom", "Variable", "2× ReservedWord"],
  ReservedWord: [
    ...oneOf("after and andalso band begin bnot bor bsl bsr bxor case catch cond div else"),
    ...oneOf("end fun if let maybe not of or orelse receive rem try when xor"),
  ],

  Comprehension: [
    "3× [ Expr || Qualifier+, ]",
    "[ Exprs || Qualifier+, ]",
    "2× << Primary || Qualifier+, >>",
    "2× # { Association+, || Qualifier+, }",
  ],
  Qualifier: ["3× Generator", "Expr", "Zipped && Zipped+&&"],
  Zipped: ["8× Generator", "Expr"],
  Generator: [
    "2× Expr <- Expr",
    "2× Expr <:- Expr",
    "Expr := Expr <- Expr",
    "Expr := Expr <:- Expr",
    "Binary <= Expr",
    "Binary <:= Expr",
  ],

  Block: [
    "begin Exprs end",
    "if IfClause+; end",
    "2× case Expr of Clause+; end",
    "Receive",
    "2× try Exprs Of? Handlers end",
    "3× maybe MaybeStep+, Else? end",
  ],
  IfClause: ["Guard Body"],
  Clause: ["Expr When? Body"],
  Receive: ["receive Clause+; end", "receive Clause*; after Expr Body end"],
  Of: ["of Clause+;"],
  Handlers: ["after Exprs", "2× catch CatchClause+;", "catch CatchClause+; after Exprs"],
  CatchClause: ["Pattern When? Body", "2× AtomOrVariable : Pattern Stacktrace? When? Body"],
  Stacktrace: [": Variable"],
  MaybeStep: ["Expr", "Expr ?= Expr"],
  Else: ["else Clause+;"],

  Fun: [
    "fun Atom / Integer",
    "fun AtomOrVariable : AtomOrVariable / IntegerOrVariable",
    ...ARITIES.map((arity) => `fun FunClause${arity}+; end`),
    ...ARITIES.slice(0, 2).map((arity) => `fun NamedFunClause${arity}+; end`),
  ],
  ...byArity("FunClause", (parameters) => `${parameters} When? Body`),
  ...byArity("NamedFunClause", (parameters) => `Self ${parameters} When? Body`),
  AtomOrVariable: oneOf("Atom Variable"),
  IntegerOrVariable: oneOf("Integer Variable"),
  Variable: ["6× NamedVariable", "_"],
};

const PATTERNS = {
  Pattern: ["20× PatternSum", "3× PatternSum = Pattern", "PatternSum Comparison PatternSum"],
  PatternSum: [
    "20× PatternOperand",
    "2× PatternOperand TightOperator PatternSum",
    "PrefixOperator PatternSum",
  ],
  PatternOperand: [
    "6× Variable",
    "4× Atomic",
    "Sigil",
    "List",
    "Tuple",
    "Binary",
    "( Pattern )",
    "# { Association*, }",
    "2× NewRecord",
  ],
};

export const GRAMMAR: Readonly<Record<string, readonly string[]>> = {
  ...FORMS,
  ...TYPES,
  ...OPERATORS,
  ...EXPRESSIONS,
  ...PATTERNS,
};
