import { format } from "../format/format-text.js";
import { hasPragma } from "../format/pragma.js";
import { configure, type HostOptions } from "./configure.js";
import { locatedError } from "./located-error.js";
import { checkLineEndings, originalText } from "./original-text.js";

/** `1> f().` parses as a comparison, and would be spaced as one. */
const SHELL_PROMPT = /^(\(\S+\))?\d+> /m;

/** Throws at the first error, since Prettier has no way to report one beside a result. */
export async function formatForPrettier(text: string, host: HostOptions): Promise<string> {
  const { options, isIgnored } = await configure(host);
  const isLeftAlone =
    isIgnored || (options.requirePragma && !hasPragma(new TextEncoder().encode(text)));

  if (host.parentParser) {
    if (SHELL_PROMPT.test(text)) return text;
  } else {
    const original = originalText(text, host.filepath);
    // Under "lf" Prettier prints a text as it is, carriage returns included.
    if (isLeftAlone && host.endOfLine === "lf") return original;
    checkLineEndings(original, host.endOfLine);
  }
  if (isLeftAlone) return text;

  const result = format(text, options);
  const error = result.diagnostics.find(({ severity }) => severity === "error");
  if (error) throw locatedError(error.message, error, text);
  return result.text;
}
