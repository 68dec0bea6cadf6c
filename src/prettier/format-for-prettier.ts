import { format } from "../format/format-file.js";
import { isOptedIn } from "../format/format-source.js";
import { sourceOf } from "../source/kind.js";
import { Preamble } from "../source/preamble.js";
import { configure, type HostOptions } from "./configure.js";
import { locatedError } from "./located-error.js";
import { checkLineEndings, originalText } from "./original-text.js";

/** `1> f().` parses as a comparison, and would be spaced as one. */
const SHELL_PROMPT = /^(\(\S+\))?\d+> /m;

/** Throws at the first error, since Prettier has no way to report one beside a result. */
export async function formatForPrettier(text: string, host: HostOptions): Promise<string> {
  const { options, isIgnored } = await configure(host);
  const isLeftAlone =
    isIgnored || (options.requirePragma && !textHasPragma(text, options.filepath));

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

export function textHasPragma(text: string, path?: string): boolean {
  const { source, kind } = sourceOf(text, path);
  return isOptedIn(source, new Preamble(source, kind));
}
