/**
 * What the option `hasMacros` adds to grammar.ts, in its notation: text that Platen's parser must
 * take, and that OTP's does not.
 */

const MACROS = {
  Macro: ["? M", "? name", "? MODULE"],
  MacroCall: ["Macro ( MacroArgument*, )"],
  MacroArgument: ["2× Expr", "Expr when Expr"],

  Primary: ["4× Macro", "2× MacroCall"],
  PatternOperand: ["2× Macro", "MacroCall"],
  TypeOperand: ["3× Macro"],
  Strings: ["String MoreStrings"],
  MoreStrings: ["2× Macro", "Macro Strings", "Macro MoreStrings"],
  Call: ["Macro : Atom ( Expr*, )"],
  RecordName: ["2× Macro"],
  NameWithArity: ["3× Macro / Arity", "3× Atom / Macro"],
  Clause: ["Expr When? Body", "MacroCall"],
};

const DIRECTIVES = {
  Directive: ["- else", "- endif", "6× - define ( M MacroParameters? , Definition )"],
  MacroParameters: ["( Variable*, )"],
  Definition: ["Expr", "Primary", "Block", "Guard", "Primary+,", "2× TopType", "2× LooseClause+;"],
};

/** Terms as `file:consult` reads them, and expressions where the compiler wants less. */
const LOOSE = {
  LooseForm: ["Tuple", "2× LooseClause+;", "LooseAttribute"],
  LooseClause: ["FunctionName LooseFunClause"],
  LooseFunClause: ["( Expr*, ) When? Body"],
  LooseNamedFunClause: ["Self LooseFunClause"],
  Fun: ["fun LooseFunClause+; end", "fun LooseNamedFunClause+; end"],
  LooseAttribute: ["- LooseName LooseValue", "- LooseName ( LooseValue )"],
  LooseName: ["doc", "module", "custom"],
  LooseValue: ["Atom", "Strings", "Tuple"],
  Constraint: ["_ :: TopType"],
};

/** A rule of the same name gains these alternatives after its own. */
export const MACRO_RULES: Readonly<Record<string, readonly string[]>> = {
  Form: ["5× Directive", "2× MacroCall", "7× LooseForm", "6× f ( ) -> Block"],
  ...MACROS,
  ...DIRECTIVES,
  ...LOOSE,
};

/** These replace the rules that have rare syntax. */
export const WITHOUT_RARE_SYNTAX: Readonly<Record<string, readonly string[]>> = {
  // Platen keeps a form as written if it has both a macro and what these leave out.
  RemoteName: ["2× Primary", "2× Map", "2× Record", "PrefixOperator Primary"],
  FieldDefinitions: ["{ FieldDefinition*, }"],
  BinaryType: ["<< >>", "<< _ : Bits >>", "<< _ : _ * Bits >>", "<< _ : Bits , _ : _ * Bits >>"],
  Bits: ["3× Integer", "Variable", "Macro", "Integer * Bits", "( TopType )"],
  // The tree drops parentheses here, and `equivalent` cannot prove that they mean nothing.
  TypeHead: ["Atom ( Variable*, )"],
  UntypedField: ["Atom", "Atom = Expr"],
};
