/** The line length that Elvis, the style reviewer, holds a project's modules to. */
import { resolve } from "node:path";
import { ConfigError, readBytes } from "../../host/config/config-file.js";
import { RebarConfig } from "../../host/config/rebar-config.js";
import { matchesAny } from "../../host/system/globs.js";
import { isFile } from "../../host/system/paths.js";
import { ParseFailure } from "../../syntax/cursor.js";
import { parseForm } from "../../syntax/parse-form.js";
import { Locator } from "../../syntax/positions.js";
import { describeUnparsed } from "../../syntax/read-form.js";
import { scanForm } from "../../syntax/scanner.js";
import { decodeFile } from "../../syntax/source/encoding.js";
import { isKind, isTuple, membersOf, textOf } from "../../syntax/terms/term.js";
import { type WrittenTerm, writtenTermOf } from "../../syntax/terms/written-term.js";
import { Tokens } from "../../syntax/tokens.js";
import { type Clue, commonest, type OnPassedOver } from "./clues.js";

/** The second is its name from Elvis 5 on. The module that has it has changed too. */
const RULE_NAMES = ["line_length", "max_line_length"];
const DEFAULT_LIMIT = 100;
/** A higher limit is a way to turn the rule off. */
const WIDEST_MEANT_LIMIT = 200;

/** From elvis.config or else rebar.config. */
export function elvisPaper(
  modules: readonly string[],
  onPassedOver: OnPassedOver,
): Clue | undefined {
  for (const file of ["elvis.config", "rebar.config"].filter(isFile)) {
    try {
      const clue = commonestLimit(modules, file);
      if (clue === undefined) continue;
      if (clue.value <= WIDEST_MEANT_LIMIT) return clue;
      onPassedOver(`${file}: Elvis's line length is ${clue.value}, which is as good as none`);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      onPassedOver(error.message);
    }
  }
  return undefined;
}

/** A module that two groups cover must pass both. Throws a `ConfigError`. */
function commonestLimit(modules: readonly string[], file: string): Clue | undefined {
  const limits = configurationIn(file)
    .flatMap(groupsIn)
    .flatMap((group) => {
      const covers = matchesAny(patternsOf(group));
      const clue = modules.some(covers) && limitOf(group, file);
      return clue ? { clue, covers } : [];
    })
    .sort((one, other) => one.clue.value - other.clue.value);
  return commonest(
    modules.flatMap((path) => limits.find(({ covers }) => covers(path))?.clue ?? []),
  );
}

/** Throws a `ConfigError`. */
function configurationIn(file: string): WrittenTerm[] {
  const path = resolve(file);
  if (file === "rebar.config") return new RebarConfig(path).sectionsNamed("elvis");
  const decoded = decodeFile(readBytes(path), path);
  if ("refusal" in decoded) throw new ConfigError(decoded.refusal.message, path);
  const { source } = decoded;
  const tokens = new Tokens();
  const terms: WrittenTerm[] = [];
  for (let at = scanForm(source, 0, tokens); tokens.count > 0; at = scanForm(source, at, tokens)) {
    const term = writtenTermOf(tokens);
    if (term === undefined) {
      const fault =
        parseForm(tokens) instanceof ParseFailure ? describeUnparsed(tokens) : undefined;
      const position = new Locator(source).locate(fault?.offset ?? tokens.starts[0]);
      throw new ConfigError(fault?.message ?? "expected one term before each dot", path, position);
    }
    terms.push(term);
  }
  // With lines that end in CR alone, a comment hides all the rest.
  const warning = terms.length === 0 ? decoded.warnings.at(-1) : undefined;
  if (warning) throw new ConfigError(warning.message, path);
  return terms;
}

/** The maps that each give rules to some files. Each version wraps them in other lists and tuples. */
function groupsIn(written: WrittenTerm): WrittenTerm[] {
  return isKind(written.term, "map") ? [written] : written.parts.flatMap(groupsIn);
}

function valueIn({ parts }: WrittenTerm, key: string): WrittenTerm | undefined {
  return parts.find(({ property }) => property?.key === key)?.property?.value;
}

/** From Elvis 5 on a group has `files`, and before that `dirs` and a `filter`. */
function patternsOf(group: WrittenTerm): string[] {
  const texts = (key: string) =>
    membersOf(valueIn(group, key)?.term).flatMap((each) => textOf(each) || []);
  const [filter = "*.erl"] = texts("filter");
  const folders = [...texts("dirs"), ...texts("src_dirs")];
  return [...texts("files"), ...folders.map((folder) => `${folder}/**/${filter}`)];
}

/** Nothing unless the group names the rule, and leaves it on. Throws a `ConfigError`. */
function limitOf(group: WrittenTerm, file: string): Clue | undefined {
  const rule = valueIn(group, "rules")?.parts.findLast(
    ({ term, parts }) => isTuple(term) && RULE_NAMES.some((name) => parts[1]?.term === name),
  );
  if (rule === undefined) return undefined;
  const [, name, options] = rule.parts;
  if (options?.term === "disable") return undefined;
  const origin = `from Elvis's ${name.text} in ${file}`;
  const isMap = isKind(options?.term, "map");
  const limit = isMap ? valueIn(options, "limit") : (options?.parts[0] ?? options);
  if (limit === undefined) return { value: DEFAULT_LIMIT, origin: `${origin}, at its default` };
  const { term: value, source, start } = limit;
  if (typeof value === "number" && value > 0) return { value, origin };
  const reason = `the limit of ${name.text} is ${limit.text}, which is no whole number above 0`;
  throw new ConfigError(reason, resolve(file), new Locator(source).locate(start));
}
