/** From a line of shell to the options that `erlc` hands to the compiler. */
import { UNKNOWN_VALUE } from "../../../analysis/preprocess/preprocessor.js";
import { SOME_FILES, UNKNOWN } from "./functions.js";

/** The text of each option, as an Erlang term. What is not known of one is `UNKNOWN`. */
export function optionsOfFlags(words: readonly string[]): string[] {
  const options: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const value = () => word.slice(2) || (words[++at] ?? "");
    if (word.startsWith("-D")) options.push(defineOf(value()));
    else if (word.startsWith("-I")) options.push(`{i, ${JSON.stringify(value())}}`);
    else if (word.startsWith("+")) options.push(word.slice(1));
    else if (/^-(o|b|pa|pz|M[FTQ]|(en|dis)able-feature)$/.test(word)) at++;
    else if (word.replace(/^-/, "").startsWith(UNKNOWN) && !/\.[exy]rl$/.test(word))
      options.push(UNKNOWN);
  }
  return options;
}

function defineOf(flag: string): string {
  const [name, ...rest] = flag.split("=");
  const value = rest.join("=");
  if (value === "") return `{d, '${name}'}`;
  return `{d, '${name}', ${value.includes(UNKNOWN) ? UNKNOWN_VALUE : value}}`;
}

const PIECE =
  /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)|(`[^`]*`|\$\([^)]*\)|\$\{?\w+\}?)|([;&|\n]+)|(\s+)|[\w./+=-]+|./gs;

/** The words of each command, without their quotes. */
export function commandsIn(line: string): string[][] {
  const commands: string[][] = [[]];
  const looped = Array.from(line.matchAll(/\bfor (\w+) in\b/g), (match) => match[1]);
  const substituted = (text: string) =>
    looped.includes(text.replace(/\W/g, "")) || /^\W+(find|ls)\s/.test(text) ? SOME_FILES : UNKNOWN;
  let word: string | undefined;
  for (const [text, single, double, escaped, computed, end, blank] of `${line} `.matchAll(PIECE)) {
    if (end === undefined && blank === undefined) {
      const quoted = double?.replace(
        /\\(["\\$`])|`[^`]*`|\$\([^)]*\)|\$\{?\w+\}?/g,
        (whole, plain?: string) => plain ?? substituted(whole),
      );
      word = (word ?? "") + (single ?? quoted ?? escaped ?? (computed ? substituted(text) : text));
      continue;
    }
    if (word !== undefined) commands[commands.length - 1].push(word);
    word = undefined;
    if (end !== undefined) commands.push([]);
  }
  return commands;
}
