/** The Prettier 3 plugin. Prettier's printer has no ribbon, so it is handed finished text. */
import type { Parser, Printer, SupportLanguage } from "prettier";
import { format } from "../format/pipeline/format-file.js";
import { isOptedIn } from "../format/pipeline/format-source.js";
import { isGeneratedText } from "../syntax/source/generated.js";
import { ERLANG_EXTENSIONS, ERLANG_FILE_NAMES, sourceOf } from "../syntax/source/kind.js";
import { Preamble } from "../syntax/source/preamble.js";
import type { HostOptions } from "./options.js";
import { configure } from "./options.js";
import { checkLineEndings, locatedError, originalText } from "./original-text.js";
import type { Piece } from "./pieces.js";
import { printPiece, toPieces } from "./pieces.js";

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

/** `1> f().` parses as a comparison, and would be spaced as one. */
const SHELL_PROMPT = /^(\(\S+\))?\d+> /m;

/** Throws at the first error, since Prettier has no way to report one beside a result. */
async function formatForPrettier(text: string, host: HostOptions): Promise<string> {
  const { options, isIgnored } = await configure(host, text);
  // Prettier does not say whether a file was named, and its check must agree with a search.
  const isGenerated = !host.parentParser && !!options.filepath && isGeneratedText(text);
  const isLeftAlone =
    isIgnored || isGenerated || (options.requirePragma && !textHasPragma(text, options.filepath));

  if (host.parentParser) {
    if (SHELL_PROMPT.test(text)) return text;
  } else {
    const original = originalText(text, host.filepath);
    // Under "lf" Prettier prints a text as it is, carriage returns included.
    if (isLeftAlone && host.endOfLine === "lf") return original;
    checkLineEndings(original, host);
  }
  if (isLeftAlone) return text;

  const result = format(text, options);
  const error = result.diagnostics.find(({ severity }) => severity === "error");
  if (error) throw locatedError(error.message, error, text);
  return result.text;
}

function textHasPragma(text: string, path?: string): boolean {
  const { source, kind } = sourceOf(text, path);
  return isOptedIn(source, new Preamble(source, kind));
}
