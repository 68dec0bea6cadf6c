/** The Prettier 3 plugin. Prettier's printer has no ribbon, so it is handed finished text. */

import type { Parser, Printer, SupportLanguage } from "prettier";
import { ERLANG_EXTENSIONS, ERLANG_FILE_NAMES } from "../source/kind.js";
import { formatForPrettier, textHasPragma } from "./format-for-prettier.js";
import { type Piece, printPiece, toPieces } from "./pieces.js";

export { defaultOptions, options, type PlatenOptions } from "./options.js";

export const languages: SupportLanguage[] = [
  {
    name: "Erlang",
    parsers: ["erlang"],
    aliases: ["erl"],
    extensions: ERLANG_EXTENSIONS,
    filenames: ERLANG_FILE_NAMES,
    interpreters: ["escript"],
    vscodeLanguageIds: ["erlang"],
  },
];

const parser: Parser<Piece> = {
  astFormat: "platen",
  parse: async (text, options) =>
    toPieces(text, await formatForPrettier(text, options), options.cursorOffset),
  hasPragma: (text) => textHasPragma(text),
  locStart: (piece) => piece.start,
  locEnd: (piece) => piece.end,
};

/** No `insertPragma` hook: `format` adds the pragma, as it knows where one would do harm. */
const printer: Printer<Piece> = {
  print: printPiece,
  getVisitorKeys: () => ["children"],
  // `--debug-check` compares the trees of the input and the output, whose offsets differ.
  massageAstNode: (_original: Piece, copy: Partial<Piece>) => {
    delete copy.start;
    delete copy.end;
  },
};

export const parsers: Record<"erlang", Parser> = { erlang: parser };
export const printers: Record<"platen", Printer> = { platen: printer };
