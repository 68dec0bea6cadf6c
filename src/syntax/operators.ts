import { TOKEN_KINDS, Token } from "./token.js";

/** How tightly a binary operator binds. `None` is for every other token. */
export enum Precedence {
  None,
  Match,
  Orelse,
  Andalso,
  Comparison,
  Append,
  Range,
  Addition,
  Multiplication,
}

const PRECEDENCES = new Uint8Array(TOKEN_KINDS);

function rank(precedence: Precedence, ...operators: Token[]): void {
  for (const operator of operators) PRECEDENCES[operator] = precedence;
}

rank(Precedence.Match, Token.Match, Token.Send);
rank(Precedence.Orelse, Token.Orelse);
rank(Precedence.Andalso, Token.Andalso);
rank(Precedence.Comparison, Token.Equal, Token.NotEqual, Token.ExactlyEqual, Token.ExactlyNotEqual);
rank(Precedence.Comparison, Token.Less, Token.LessOrEqual, Token.Greater, Token.GreaterOrEqual);
rank(Precedence.Append, Token.Append, Token.Subtract);
rank(Precedence.Range, Token.Range);
rank(Precedence.Addition, Token.Plus, Token.Minus, Token.Or, Token.Xor);
rank(Precedence.Addition, Token.Bor, Token.Bxor, Token.Bsl, Token.Bsr);
rank(Precedence.Multiplication, Token.Star, Token.Slash, Token.Div, Token.Rem);
rank(Precedence.Multiplication, Token.Band, Token.And);

/** Operators that only some places take, such as `|`, `::`, `=>` and `<-`, have `None`. */
export function precedenceOf(kind: Token): Precedence {
  return PRECEDENCES[kind];
}

export function associativityOf(precedence: Precedence): "left" | "right" | "none" {
  if (precedence >= Precedence.Addition) return "left";
  return precedence === Precedence.Comparison || precedence === Precedence.Range ? "none" : "right";
}

export function isPrefixOperator(kind: Token): boolean {
  return kind === Token.Minus || kind === Token.Plus || kind === Token.Not || kind === Token.Bnot;
}

export function isGenerator(kind: Token): boolean {
  return (
    kind === Token.ListGenerator ||
    kind === Token.StrictListGenerator ||
    kind === Token.BitsGenerator ||
    kind === Token.StrictBitsGenerator
  );
}
