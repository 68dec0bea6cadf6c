/** Those of make's functions whose result follows from their expanded arguments. */
import { dirname, join, resolve } from "node:path";
import { exists } from "../../system/disk.js";
import { realPathOf } from "../../system/paths.js";
import { namesIn } from "../term-files.js";

/** Stands in a value for text that only running something would tell. */
export const UNKNOWN = "\uE000";
/** The names of some files, which are no options whatever they are. */
export const SOME_FILES = `./${UNKNOWN}`;

export function wordsOf(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

/** `folder` is where make runs. A function that is not known gives `UNKNOWN`. */
export function applyFunction(name: string, args: readonly string[], folder: string): string {
  const [first = "", second = "", third = ""] = args;
  const eachOf = (text: string, change: (word: string) => string | string[]) =>
    wordsOf(text)
      .flatMap((word) => (word.startsWith(UNKNOWN) ? word : change(word)))
      .join(" ");
  const isAmong = (word: string) => wordsOf(first).some((each) => stemOf(each, word) !== undefined);
  const ifKnown = (text: string, result = "") => (text.includes(UNKNOWN) ? UNKNOWN : result);
  switch (name) {
    case "strip":
      return wordsOf(first).join(" ");
    case "sort":
      return [...new Set(wordsOf(first))].sort().join(" ");
    case "subst":
      return first === "" ? third + second : third.split(first).join(second);
    case "patsubst":
      return eachOf(third, (word) => {
        const stem = stemOf(first.trim(), word);
        return stem === undefined ? word : second.replace("%", () => stem);
      });
    case "filter":
      return ifKnown(
        first,
        eachOf(second, (word) => (isAmong(word) ? word : [])),
      );
    case "filter-out":
      return eachOf(second, (word) => (isAmong(word) ? [] : word));
    case "findstring":
      return ifKnown(first + second, second.includes(first) ? first : "");
    case "addprefix":
      return wordsOf(second)
        .map((word) => first.trim() + word)
        .join(" ");
    case "addsuffix":
      return eachOf(second, (word) => word + first.trim());
    case "firstword":
      return wordsOf(first)[0] ?? "";
    case "lastword":
      return wordsOf(first).at(-1) ?? "";
    case "word":
      return ifKnown(first + second, wordsOf(second)[Number(first) - 1]);
    case "wordlist":
      return ifKnown(
        args.join(),
        wordsOf(third)
          .slice(Number(first) - 1, Number(second))
          .join(" "),
      );
    case "words":
      return ifKnown(first, `${wordsOf(first).length}`);
    case "dir":
      return eachOf(first, (word) => word.replace(/[^/]*$/, "") || "./");
    case "notdir":
      return eachOf(first, (word) => word.replace(/.*\//, ""));
    case "basename":
      return eachOf(first, (word) => word.replace(/\.[^./]*$/, ""));
    case "abspath":
    case "realpath":
      return wordsOf(first)
        .map((word) => (word.includes(UNKNOWN) ? SOME_FILES : resolve(folder, word)))
        .flatMap((path) => (name === "abspath" || path === SOME_FILES ? path : existing(path)))
        .join(" ");
    case "wildcard":
      return wordsOf(first)
        .flatMap((word) => (word.includes(UNKNOWN) ? SOME_FILES : filesMatching(word, folder)))
        .join(" ");
    case "shell":
      return outputOf(first.trim(), folder);
    case "info":
    case "warning":
    case "error":
      return "";
    default:
      return UNKNOWN;
  }
}

/** As the pattern spells them, and so mostly relative to `folder`. */
export function filesMatching(pattern: string, folder: string): string[] {
  let found = [""];
  for (const [at, part] of pattern.split("/").entries()) {
    const spelt = part
      .replace(/[.+^${}()|\\[\]]/g, "\\$&")
      .replaceAll("?", ".")
      .replaceAll("*", ".*");
    const shape = new RegExp(`^${spelt}$`);
    const matching = (way: string) =>
      namesIn(resolve(folder, way)).filter((name) => shape.test(name));
    found = found
      .map((way) => (at === 0 ? way : `${way}/`))
      .flatMap((way) => (/[*?]/.test(part) ? matching(way) : [part]).map((name) => way + name));
  }
  return /[*?][^/]*$/.test(pattern) ? found : found.filter((path) => exists(resolve(folder, path)));
}

function existing(path: string): string[] {
  return exists(path) ? [realPathOf(path)] : [];
}

/** What the `%` of a pattern stands for in a word. Nothing if the word does not fit. */
function stemOf(pattern: string, word: string): string | undefined {
  const at = pattern.indexOf("%");
  if (at < 0) return pattern === word ? "" : undefined;
  const [start, end] = [pattern.slice(0, at), pattern.slice(at + 1)];
  const fits = word.length >= pattern.length - 1 && word.startsWith(start) && word.endsWith(end);
  return fits ? word.slice(start.length, word.length - end.length) : undefined;
}

/** Nothing is run. These are the commands by which makefiles find their folders and their sources. */
function outputOf(command: string, folder: string): string {
  if (command.includes(UNKNOWN)) return /^(find|ls)\s[^|;]*$/.test(command) ? SOME_FILES : UNKNOWN;
  const place = /^(?:cd\s+"?([\w./@+-]*)"?\s*(?:&&|;)\s*)?pwd(?:\s+-[LP])?$/.exec(command);
  if (place) return resolve(folder, place[1] ?? ".");
  const [, program, word] = /^(dirname|realpath|echo)\s+([\w./@+=-]+)$/.exec(command) ?? [];
  if (program === "echo") return word;
  if (program) return program === "dirname" ? dirname(word) : resolve(folder, word);
  if (command === "git rev-parse --show-toplevel") {
    for (let top = folder; top !== dirname(top); top = dirname(top))
      if (exists(join(top, ".git"))) return top;
  }
  return /^(find|ls)\s[^|;]*(\|\s*(sort|grep)\b[^|;]*)*$/.test(command) ? SOME_FILES : UNKNOWN;
}
