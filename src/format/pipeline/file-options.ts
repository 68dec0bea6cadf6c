/** The options that a source sets for itself: `-format(#{...}).` and `% @format #{...}.` */

import { Byte, blanksEnd } from "../../syntax/characters.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import { Locator } from "../../syntax/positions.js";
import { scanForm } from "../../syntax/scanner.js";
import { isKind } from "../../syntax/terms/term.js";
import { type WrittenTerm, writtenTermOf } from "../../syntax/terms/written-term.js";
import { Flag, Token } from "../../syntax/token.js";
import { type Comments, Tokens } from "../../syntax/tokens.js";
import {
  PERSONAL_KEYS,
  SHARED_KEYS,
  snakeCase,
  unknownKeyFault,
  valueFault,
} from "../options/option-keys.js";
import type { FormatOptions } from "../options/options.js";

export interface FileOptions {
  /** Stronger than any others. Holds only what the source sets validly. */
  options: FormatOptions;
  /** After an error among these, the source must be left as it is. */
  diagnostics: Diagnostic[];
}

/** rebar3_format reads the same attribute. These keys are meant for it. */
const REBAR3_FORMAT_KEY = new RegExp(
  "^(?:(?:inline|parenthesize|remove|sort|spaces_around|spaces_within)_.*|encoding|formatter|" +
    "newline_after_attributes|parse_macro_definitions|preserve_empty_lines|sub_indent|" +
    "truncate_strings|unquote_atoms)$",
);
const OPTIONS_COMMENT = /^[%\s]+@format\s+(?=#\s*\{)/;

const encoder = new TextEncoder();
const WORD = encoder.encode("format");
const HYPHEN = "-".charCodeAt(0);
const AT_SIGN = "@".charCodeAt(0);
/** For a pair of bytes as 16 bits: where the second stands in `WORD`, or 0. */
const PLACE_IN_WORD = new Uint8Array(1 << 16);
for (let place = 1; place < WORD.length; place++) {
  PLACE_IN_WORD[(WORD[place - 1] << 8) | WORD[place]] = place;
}

/** Of two values for one key, the later wins. `source` is UTF-8 without a byte-order mark. */
export function readFileOptions(source: Uint8Array): FileOptions {
  const found: FileOptions = { options: {}, diagnostics: [] };
  if (!maySetOptions(source)) return found;
  const reader = new OptionsReader(source, found);
  const tokens = new Tokens();
  let offset = 0;
  do {
    offset = scanForm(source, offset, tokens);
    for (let index = 0; index < tokens.comments.count; index++) {
      reader.readComment(tokens.comments, index);
    }
    reader.readAttribute(tokens);
  } while (tokens.count > 0);
  return found;
}

/** Looks at two bytes in five, so that a source without options is not scanned twice. */
function maySetOptions(source: Uint8Array): boolean {
  const places = PLACE_IN_WORD;
  const step = WORD.length - 1;
  for (let probe = step; probe < source.length; probe += step) {
    const place = places[(source[probe - 1] << 8) | source[probe]];
    if (place === 0) continue;
    const start = probe - place;
    let matched = 0;
    while (matched < WORD.length && source[start + matched] === WORD[matched]) matched++;
    if (matched === WORD.length && introducesOptions(source, start)) return true;
  }
  return false;
}

function introducesOptions(source: Uint8Array, word: number): boolean {
  let before = word - 1;
  if (source[before] === AT_SIGN)
    return source[blanksEnd(source, word + WORD.length)] === Byte.Hash;
  while (source[before] <= Byte.Space) before--;
  // Two would be an operator, or the end of a comment's rule above a function.
  return source[before] === HYPHEN && source[before - 1] !== HYPHEN;
}

class OptionsReader {
  private readonly locator: Locator;

  constructor(
    source: Uint8Array,
    private readonly found: FileOptions,
  ) {
    this.locator = new Locator(source);
  }

  /** An attribute that cannot be parsed is reported with the other forms. */
  readAttribute(tokens: Tokens): void {
    if (tokens.count < 2 || tokens.kinds[0] !== Token.Minus || !tokens.is(1, "format")) return;
    for (const item of associationsIn(tokens) ?? []) this.readOption(item, item.start);
  }

  /** The map may go on in the comment lines below. */
  readComment(comments: Comments, first: number): void {
    if (!OPTIONS_COMMENT.test(comments.text(first))) return;
    const tokens = new Tokens();
    let code = comments.text(first).replace(OPTIONS_COMMENT, "");
    for (let next = first + 1; ; next++) {
      scanForm(encoder.encode(`${code}\n.`), 0, tokens);
      const associations = associationsIn(tokens);
      if (associations) {
        for (const item of associations) this.readOption(item, comments.starts[first]);
        return;
      }
      if (next === comments.count || comments.flags[next] & Flag.BlankLineAbove) break;
      code += `\n${comments.text(next).replace(/^%+/, "")}`;
    }
    const message = "@format must be followed by a map, as in #{paper => 80}";
    this.report("error", message, comments.starts[first]);
  }

  private readOption(association: WrittenTerm, offset: number): void {
    const { property } = association;
    if (property === undefined) {
      this.report("error", `expected key => value, not ${association.text}`, offset);
      return;
    }
    const written = property.key;
    const key = written === "break_indent" ? "indent" : SHARED_KEYS.find((key) => key === written);
    if (key !== undefined) {
      const value = property.value.plainValue;
      const fault = valueFault(key, value, written);
      if (fault === undefined) Object.assign(this.found.options, { [key]: value });
      // rebar3_format takes indents that we do not.
      else this.report(key === written ? "error" : "warning", fault, offset);
    } else if (!REBAR3_FORMAT_KEY.test(written)) {
      const fault = PERSONAL_KEYS.map(snakeCase).includes(written)
        ? `"${written}" is a personal option, which only a profile may set`
        : unknownKeyFault(written, SHARED_KEYS);
      this.report("warning", fault, offset);
    }
  }

  private report(severity: Diagnostic["severity"], message: string, offset: number): void {
    const position = this.locator.locate(offset);
    this.found.diagnostics.push({ severity, code: "options", message, ...position });
  }
}

/** Of a map that is the single value of an attribute, or a form by itself. */
function associationsIn(tokens: Tokens): readonly WrittenTerm[] | undefined {
  const written = writtenTermOf(tokens);
  return isKind(written?.term, "map") ? written.parts : undefined;
}
