/** What can be told of a program that configures a build, such as `rebar.config.script`, without running it. */
import { join } from "node:path";
import { UNKNOWN_VALUE } from "../../analysis/preprocess/preprocessor.js";
import { reachable } from "../../common/collections.js";
import { isFile } from "../system/paths.js";
import { NOTHING, type Profile, profileOfTexts } from "./profile.js";
import { readText } from "./term-files.js";

const LOADS_FILE = /\bfile:(path_)?(consult|script|eval)\b|\bCode\.(eval|require)_file\b/;
const FILE_NAME = /"([\w./-]*\w\.(?:config|script|erl|exs|cfg|conf|terms?|opts|eterm)|[\w./-]+)"/g;
const NAMES_OPTIONS = /\b(erl_opts|\w+_compile_opts|erlc_options)\b/;
/** A term that is made from text may be any option. One that is inside a tagged tuple is not. */
const MAKES_TERMS =
  /\berl_(parse|eval):|\bbinary_to_term\b|(?<!\{[a-z]\w*,[^{}]*)\b(list|binary)_to_(existing_)?atom\b|\bString\.to_atom\b/;

/** The text of a script and of the files that it loads, and why that may not be all. */
export function readScript(folder: string, name: string): { text: string; unread: string[] } {
  const textOf = (path: string) => readText(path).replace(/^\s*[%#].*/gm, "");
  const namesIn = (text: string) => Array.from(text.matchAll(FILE_NAME), (match) => match[1]);
  const loadedBy = (path: string) => {
    const text = textOf(path);
    const names = LOADS_FILE.test(text) ? namesIn(text) : [];
    return ["", ...names]
      .flatMap((way) => names.map((each) => join(folder, way, each)))
      .filter((each) => !/\.(app|src|hrl|c|h|md|beam)$/.test(each) && isFile(each));
  };
  const texts = [...reachable([join(folder, name)], loadedBy)].map(textOf);
  const [own] = texts;
  const unread = [
    LOADS_FILE.test(own) &&
      texts.length === 1 &&
      !namesIn(own).some((each) => /\w\.[a-z]+$/.test(each)) &&
      `${name} loads a file whose name is only known when it runs`,
    texts.some(makesOptionsFromText) && `${name} makes options for the compiler as it runs`,
    /parse_transform\s*,\s*([A-Z]|[\w:]+\()/.test(own) &&
      `${name} chooses a parse transform as it runs`,
  ];
  return { text: texts.join("\n"), unread: unread.filter((each) => each !== false) };
}

/** Follows the variables from the expressions that name the options, since a long script does much else. */
function makesOptionsFromText(text: string): boolean {
  const expressions = text.split(/[,.]\s*\n(?=\S)/);
  const bindingsUsedIn = (expression: string) =>
    expressions.filter((each) => {
      const bound = /^([^=]*)=(?![=:/<>])/.exec(each)?.[1].match(/\b[A-Z]\w*/g) ?? [];
      return bound.some((variable) => new RegExp(`\\b${variable}\\b`).test(expression));
    });
  const naming = expressions.filter((each) => NAMES_OPTIONS.test(each));
  return [...reachable(naming, bindingsUsedIn)].some((each) => MAKES_TERMS.test(each));
}

/** The options that stand anywhere in a text, in Erlang's or Elixir's spelling. Each may be on alone. */
export function optionsNamedIn(text: string): Profile[] {
  const found = (pattern: RegExp, option: (match: RegExpExecArray) => string) =>
    Array.from(text.matchAll(pattern), option);
  const options = [
    ...found(/(?<!warn_)export_all/g, () => "export_all"),
    ...found(
      /parse_transform'?\s*[,:]\s*[:']?([a-z]\w*|Elixir\.[\w.]+)/g,
      ([, name]) => `{parse_transform, '${name}'}`,
    ),
    ...found(/(eunit_\w+_suffix)\s*,\s*\\?"(\w*)/g, ([, key, suffix]) => `{${key}, "${suffix}"}`),
    ...found(/\{:?i\s*,\s*(?:~c)?["']([\w./-]+)["']\s*\}/g, ([, folder]) => `{i, "${folder}"}`),
    ...found(
      /\{:?d\s*,\s*[:']?(\w+)'?\s*,\s*(?::?([a-z]\w*|-?\d+)\s*\})?/g,
      ([, name, value]) => `{d, '${name}', ${value ?? UNKNOWN_VALUE}}`,
    ),
  ];
  const hasUnknownInclude = /\{:?i\s*,(?!\s*(~c)?["'][\w./-]+["']\s*\})/.test(text);
  return [
    ...[...new Set(options)].map((option) => profileOfTexts([option], "a script")),
    ...(hasUnknownInclude ? [{ ...NOTHING, hasUnknownInclude }] : []),
  ];
}
