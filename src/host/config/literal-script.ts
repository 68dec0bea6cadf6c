/** Reads a script that only exports a literal, without running it. */

import { extname } from "node:path";

const TOKEN = /\s+|\/\/.*|\/\*[\s\S]*?\*\/|"[^"\\\r\n]*"|'[^'\\\r\n]*'|[\w$]+|[\s\S]/g;
const SPACE_OR_COMMENT = /^(\s|\/[/*])/;

const COMMON_JS = ["module", ".", "exports", "=", "{"];
const ES_MODULE = ["export", "default", "{"];
const OPENINGS: Record<string, string[][] | undefined> = {
  ".js": [COMMON_JS, ES_MODULE],
  ".cjs": [COMMON_JS],
  ".mjs": [ES_MODULE],
};

/**
 * The object, if the script is one export of what JSON could say, but for comments, single quotes,
 * bare keys and trailing commas. Nothing for any other script, or one with an escape in a string.
 */
export function literalExport(file: string, text: string): unknown {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !SPACE_OR_COMMENT.test(token));
  if (/^["']use strict["']$/.test(tokens[0]) && tokens[1] === ";") tokens.splice(0, 2);
  if (tokens.at(-1) === ";") tokens.pop();
  const opening = OPENINGS[extname(file)]?.find((words) =>
    words.every((word, at) => tokens[at] === word),
  );
  // A lone quote is of a string that was not understood. The key `__proto__` sets a prototype.
  const isOdd = (token: string) => token === '"' || token.includes("__proto__");
  if (opening === undefined || tokens.some(isOdd)) return undefined;
  const literal = tokens.slice(opening.length - 1);
  try {
    return JSON.parse(literal.map(asJson).join(" "));
  } catch {
    return undefined;
  }
}

function asJson(token: string, at: number, tokens: string[]): string {
  const [previous, next] = [tokens[at - 1], tokens[at + 1]];
  if (token.length > 1 && /^["']/.test(token)) return JSON.stringify(token.slice(1, -1));
  if (/^[A-Za-z_$]/.test(token) && next === ":") return JSON.stringify(token);
  const isTrailingComma = token === "," && /^[\]}]$/.test(next) && !/^[[{]$/.test(previous);
  return isTrailingComma ? "" : token;
}
