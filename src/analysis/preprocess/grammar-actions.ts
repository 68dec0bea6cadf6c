/** The Erlang in the rules of a grammar, which lies before the forms of its file. */
import { memoizedWeakly } from "../../common/memoized.js";
import { isGrammar } from "../../syntax/source/kind.js";
import { actionStarts } from "../../syntax/source/preamble.js";
import { Token } from "../../syntax/token.js";
import { FormReader, textLength } from "../form/form-reader.js";
import type { Word } from "../form/words.js";
import { type SourceFile, SourceForm } from "./source-file.js";

/** Each as a form of expressions, which is not among the `forms` of the file. */
export const actionsOf = memoizedWeakly((file: SourceFile): SourceForm[] => {
  if (!isGrammar(file.kind)) return [];
  const reader = new FormReader();
  let [byte, offset] = [0, 0];
  return actionStarts(file.bytes, file.kind).map((next) => {
    offset += textLength(file.bytes, byte, next);
    byte = next;
    reader.scan(file, byte, offset);
    const { end } = reader.spanOfTokens(reader.tokens.count - 1);
    return new SourceForm(file, -1, offset, end, byte, offset);
  });
});

/** Each as the function that yecc or leex makes of it, so that it has the scopes of a function. */
export const actionFunctionsOf = memoizedWeakly((file: SourceFile): SourceForm[] =>
  actionsOf(file).map((action) => new ActionFunction(action)),
);

const readerOfWords = FormReader.reused();

/** Its head has no text, and stands just before the action. */
class ActionFunction extends SourceForm {
  constructor(private readonly action: SourceForm) {
    super(action.file, action.index, action.start, action.end, 0, action.start);
  }

  override readWords(): Word[] {
    const isLeex = this.file.kind === "leex";
    const given = new Set<string>();
    const body = this.action.readWords().map((word) => {
      if (isLeex && LEEX_VARIABLE.test(word.text)) given.add(word.text);
      const symbol = !isLeex && YECC_SYMBOL.exec(word.text);
      if (!symbol) return word;
      given.add(`___${symbol[1]}`);
      return { ...word, kind: Token.Variable, text: `___${symbol[1]}` };
    });
    const place = { start: this.start - 1, end: this.start - 1 };
    const word = (kind: Token, text: string): Word => ({ kind, text, ...place });
    const parameters = [...given].flatMap((name) => [
      word(Token.Comma, ","),
      word(Token.Variable, name),
    ]);
    return [
      ...[word(Token.Atom, "action"), word(Token.OpenParen, "("), ...parameters.slice(1)],
      ...[word(Token.CloseParen, ")"), word(Token.Arrow, "->"), ...body],
    ];
  }

  override scan(): FormReader {
    return readerOfWords().take(this.readWords());
  }
}

/** What an action is given. To yecc, `'$1'` is a variable. */
const YECC_SYMBOL = /^'\$(\d+)'$/;
const LEEX_VARIABLE = /^Token(Chars|Len|Line|Col|Loc)$/;
