/** Cuts a rebar.config into its `{Name, Value}` terms. A broken one does not cost the others. */

import { describeUnparsed } from "../format/unparsed.js";
import { ParseFailure } from "../syntax/cursor.js";
import { atomValue } from "../syntax/literals.js";
import { parseForm } from "../syntax/parse-form.js";
import { Locator, lineEnd } from "../syntax/positions.js";
import { scanForm } from "../syntax/scanner.js";
import { asProperty, readTerm, type Term } from "../syntax/term.js";
import { Token } from "../syntax/token.js";
import { Tokens } from "../syntax/tokens.js";
import { ConfigError } from "./config-error.js";

export interface Section {
  name: string;
  start: number;
  /** For a broken term, where reading went on. */
  end: number;
  /** An error if the term cannot be read. */
  value: Term | ConfigError;
}

const OPEN_BRACE = "{".charCodeAt(0);

export function readSections(file: string, source: Uint8Array): Section[] {
  const sections: Section[] = [];
  const tokens = new Tokens();
  for (
    let end = scanForm(source, 0, tokens);
    tokens.count > 0;
    end = scanForm(source, end, tokens)
  ) {
    const start = tokens.starts[0];
    const form = parseForm(tokens);
    const isTerm = !(form instanceof ParseFailure) && form.items.length === 1;
    if (!isTerm) end = Math.min(end, nextBraceAtMargin(source, start));
    if (tokens.kinds[0] !== Token.OpenBrace || tokens.kinds[1] !== Token.Atom) continue;
    const name = atomValue(tokens.text(1));
    const property = isTerm ? asProperty(readTerm(form.items[0], tokens)) : undefined;
    sections.push({ name, start, end, value: property?.value ?? fault(file, name, tokens) });
  }
  return sections;
}

/** After a lost dot or quote, the scanner runs on into the terms below. */
function nextBraceAtMargin(source: Uint8Array, from: number): number {
  let at = lineEnd(source, from) + 1;
  while (at < source.length && source[at] !== OPEN_BRACE) at = lineEnd(source, at) + 1;
  return at;
}

function fault(file: string, name: string, tokens: Tokens): ConfigError {
  const problem = parseForm(tokens) instanceof ParseFailure ? describeUnparsed(tokens) : undefined;
  const position = new Locator(tokens.source).locate(problem?.offset ?? tokens.starts[0]);
  const reason = problem?.code === "syntax" ? problem.message : `expected {${name}, [...]}.`;
  return new ConfigError(`cannot read the ${name} section: ${reason}`, file, position);
}
