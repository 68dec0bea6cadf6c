import { Token } from "./token.js";

/** The outcome of reading one literal. The scanner reuses a single one. */
export class Lexeme {
  kind = Token.Invalid;
  end = 0;
  flags = 0;
  problem = "";

  accept(kind: Token, end: number, flags: number): void {
    this.kind = kind;
    this.end = end;
    this.flags = flags;
  }

  reject(end: number, problem: string): void {
    this.accept(Token.Invalid, end, 0);
    this.problem = problem;
  }
}
