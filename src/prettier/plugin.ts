/** The Prettier 3 plugin. Prettier's printer has no ribbon, so it is handed finished text. */

import type { Parser, Printer, SupportLanguage } from "prettier";
import { hasPragma } from "../format/pragma.js";
import { ERLANG_EXTENSIONS, ERLANG_FILE_NAMES } from "../workspace/erlang-names.js";
import { formatForPrettier } from "./format-for-prettier.js";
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
  hasPragma: (text) => hasPragma(new TextEncoder().encode(text)),
  locStart: (piece) => piece.start,
  locEnd: (piece) => piece.end,
};

/** No `insertPragma` hook: `format` adds the pragma, as it knows where one would do harm. */
const printer: Printer<Piece> = { print: printPiece, getVisitorKeys: () => ["children"] };

export const parsers: Record<"erlang", Parser> = { erlang: parser };
export const printers: Record<"platen", Printer> = { platen: printer };
