/** Generates the tokens of Erlang forms that the parser must take, macros included. */
import type { Tape } from "./tape.js";

type Tokens = string[];
type Rule = () => Tokens;

const words = (text: string): Tokens => text.split(" ");

const ATOMS = words("a ok undefined a_rather_long_name_for_an_atom 'Quoted' 'end' node@host ère");
const VARIABLES = words("X _ Acc _Unused ARatherLongVariableName Été");
const NUMBERS = words('0 1_000 16#ff 2.5e-3 2#1.01 $a $\\n $% $" $\\^G $λ').concat("$ ");
const STRINGS = [
  '""',
  '"text"',
  '"100% of a longer string. Really"',
  '"two\n  lines"',
  '"a\\"b\\\\"',
  '"ünï 雨"',
  '"""\n  triple "\n\n    quoted\n  """',
];
const SIGILS = ['~"s"', "~S|a\\|", "~b(x)", '~S"""\n x\n """'];
const OPERATORS = words("= + - * / ++ -- ! andalso orelse div band or");
const COMPARISONS = words("== =:= /= < =< >");
const GENERATORS = words("<- <:-");

export function generateForm(tape: Tape): Tokens {
  const leaf =
    (choices: readonly string[]): Rule =>
    () => [tape.pick(choices)];
  const seq =
    (...parts: (string | Rule)[]): Rule =>
    () =>
      parts.flatMap((part) => (typeof part === "string" ? words(part) : part()));
  const either =
    (...rules: Rule[]): Rule =>
    () =>
      tape.pick(rules)();
  const maybe =
    (...parts: (string | Rule)[]): Rule =>
    () =>
      tape.oneIn(3) ? seq(...parts)() : [];
  const some =
    (rule: Rule, separator = ",", least = 1): Rule =>
    () =>
      Array.from({ length: least + tape.below(4 - least) }, (_, at) =>
        at > 0 && separator ? [separator, ...rule()] : rule(),
      ).flat();
  const any = (rule: Rule): Rule => some(rule, ",", 0);

  let depth = 0;
  const nested =
    (simple: Rule, rule: () => Rule): Rule =>
    () => {
      if (depth > 3 || !tape.oneIn(2)) return simple();
      depth++;
      const tokens = rule()();
      depth--;
      return tokens;
    };

  const [atom, variable] = [leaf(ATOMS), leaf(VARIABLES)];
  const macro = seq("?", leaf(words("M name MODULE")));
  const strings = seq(leaf(STRINGS), maybe(some(either(leaf(STRINGS), macro), "")));
  const simple = either(atom, variable, leaf(NUMBERS), strings, leaf(SIGILS), macro);
  const operand: Rule = nested(simple, () => compound);
  const chain = (): Rule => seq(operand, leaf(OPERATORS), operand, maybe(leaf(OPERATORS), operand));
  const expression: Rule = nested(operand, () =>
    either(
      chain(),
      seq(operand, leaf(COMPARISONS), operand),
      seq(leaf(words("- + not catch")), operand),
      compound,
    ),
  );
  const enclosed = seq("(", expression, ")");
  const guard = some(some(expression), ";");
  const tail = seq(maybe("when", guard), "->", some(expression));
  const macroCall = seq(macro, "(", any(seq(expression, maybe("when", expression))), ")");
  const clauses = some(either(seq(expression, tail), seq(expression, tail), macroCall), ";");
  const parameters = seq("(", any(expression), ")");
  const segment = seq(
    either(simple, enclosed),
    maybe(":", leaf(words("8 Size"))),
    maybe("/", some(either(atom, seq("unit : 8")), "-")),
  );
  const association = seq(expression, leaf(words("=> :=")), expression);
  const generator = seq(
    either(expression, seq(variable, ":=", variable)),
    leaf(GENERATORS),
    expression,
  );
  const qualifiers = some(
    either(generator, expression, some(generator, "&&"), seq("<< X >> <=", expression)),
  );
  const base = maybe(either(variable, enclosed));
  const recordName = either(atom, macro, seq("m : r"));
  const compound = either(
    seq(either(atom, variable, seq(either(atom, macro), ":", atom), enclosed), parameters),
    seq("{", any(expression), "}"),
    seq("{", atom, ",", some(expression), "}"),
    seq("[", any(expression), "]"),
    seq("[", some(expression), "|", expression, "]"),
    seq("<<", any(segment), ">>"),
    seq(base, "# {", any(association), "}"),
    seq(base, "#", recordName, "{", any(seq(atom, "=", expression)), "}"),
    seq(base, "#", atom, ".", atom),
    enclosed,
    macroCall,
    seq("[", some(expression), "||", qualifiers, "]"),
    seq("<<", enclosed, "||", qualifiers, ">>"),
    seq("# {", association, "||", qualifiers, "}"),
    seq("case", expression, "of", clauses, "end"),
    seq("if", some(seq(guard, "->", some(expression)), ";"), "end"),
    seq("receive", clauses, maybe("after", expression, "->", some(expression)), "end"),
    seq("receive after", expression, "->", some(expression), "end"),
    seq(
      "try",
      some(expression),
      maybe("of", clauses),
      "catch",
      some(seq(maybe(atom, ":"), variable, tail), ";"),
      maybe("after", some(expression)),
      "end",
    ),
    seq("begin", some(expression), "end"),
    seq("maybe", some(seq(maybe(variable, "?="), expression)), maybe("else", clauses), "end"),
    seq("fun", some(seq(parameters, tail), ";"), "end"),
    seq("fun", some(seq("Self", parameters, tail), ";"), "end"),
    seq("fun", maybe(atom, ":"), atom, "/ 2"),
  );

  const typeName = either(atom, variable, macro, seq(atom, "( )"), seq("1 .. 9"), seq("- 1"));
  const member: Rule = nested(typeName, () =>
    either(
      seq(maybe(atom, ":"), atom, "(", any(type), ")"),
      seq("{", any(type), "}"),
      seq("[", type, maybe(", ..."), "]"),
      seq("# {", any(seq(type, leaf(words("=> :=")), type)), "}"),
      seq("#", atom, "{", any(seq(atom, "::", type)), "}"),
      seq("fun (", maybe("(", any(type), ") ->", type), ")"),
      seq("<< _ : 8 , _ : _ * 4 >>"),
      seq("(", type, ")"),
    ),
  );
  const type: Rule = nested(member, () => seq(maybe(variable, "::"), some(member, "|")));
  const signature = seq(
    "(",
    any(type),
    ") ->",
    type,
    maybe("when", some(seq(variable, "::", type))),
  );
  const wrapped = (rule: Rule): Rule => either(rule, seq("(", rule, ")"));
  const functionNames = seq("[", any(seq(leaf(words("f g")), "/ 1")), "]");
  const field = seq(atom, maybe("=", operand), maybe("::", type));
  const definition = either(expression, guard, type, some(seq("f", parameters, tail), ";"));

  const form = either(
    some(seq("f", parameters, tail), ";"),
    seq("f", parameters, "->", some(expression)),
    seq("f ( ) ->", compound),
    seq("-", leaf(words("spec callback")), wrapped(seq(atom, some(signature, ";")))),
    seq(
      "-",
      leaf(words("type opaque nominal")),
      wrapped(seq(atom, "(", any(variable), ") ::", type)),
    ),
    seq("- record (", atom, ", {", any(field), "} )"),
    seq("- record # r {", any(field), "}"),
    seq("- define ( M", maybe("(", any(variable), ")"), ",", definition, ")"),
    seq("- export", wrapped(functionNames)),
    seq("- import ( m ,", functionNames, ")"),
    seq(
      "-",
      leaf(words("doc module custom")),
      wrapped(either(strings, atom, seq("{", any(expression), "}"))),
    ),
    seq("-", leaf(words("else endif"))),
    seq("{", any(expression), "}"),
    macroCall,
  );
  return form();
}
