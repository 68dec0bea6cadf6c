/** The paper and the indent that `.editorconfig` files give a project's modules. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { ECFile, Props } from "editorconfig";
import { memoized } from "../../common/memoized.js";
import { OptionError, resolveStyle } from "../../format/options/options.js";
import { ConfigError, readText } from "../../host/config/config-file.js";
import { load } from "../../host/system/packaging.js";
import { shownPath } from "../../host/system/paths.js";
import { type Clue, type Clues, commonest, type OnPassedOver } from "./clues.js";

const KEYS = { paper: "max_line_length", indent: "indent_size" } as const;
/** The ways to say that there is no number. */
const NO_NUMBER = ["unset", "off", "tab"];
const SECTION_OF_NO_FILE = "[/]";
/** A setting for fewer of the modules is that of some corner, such as a vendored library. */
const LEAST_SHARE = 0.25;

/** Where the modules differ, what most of them get. */
export function editorconfigClues(modules: readonly string[], onPassedOver: OnPassedOver): Clues {
  const filesFor = nearestFirst(onPassedOver);
  const cache = new Map();
  const propertiesIn = (files: ECFile[], path: string): Props =>
    files.length === 0 ? {} : load("editorconfig").parseFromFilesSync(path, files, { cache });

  /** With the name of the nearest file that has a say in it. */
  function setting(path: string, key: string) {
    const files = filesFor(dirname(resolve(path)));
    const value = propertiesIn(files, path)[key];
    const home = files.find((file) => key in propertiesIn([file], path));
    return home && { value, file: shownPath(home.name) };
  }

  function clueFor(option: keyof Clues): Clue | undefined {
    const key = KEYS[option];
    const clues = modules.flatMap((path) => {
      const found = setting(path, key);
      if (found === undefined || NO_NUMBER.includes(`${found.value}`.toLowerCase())) return [];
      const { value, file } = found;
      const fault = faultIn(option, Number(value));
      if (fault === undefined) return { value: Number(value), origin: `from ${key} in ${file}` };
      onPassedOver(`${file}: ${key} is "${value}", ${fault}`);
      return [];
    });
    return clues.length < LEAST_SHARE * modules.length ? undefined : commonest(clues);
  }

  const styles = modules.map((path) => setting(path, "indent_style"));
  const tabs = styles.filter((each) => `${each?.value}`.toLowerCase() === "tab");
  if (tabs.length >= LEAST_SHARE * modules.length)
    onPassedOver(`${tabs[0]?.file}: indent_style is "tab", but Platen indents with spaces`);
  return { paper: clueFor("paper"), indent: clueFor("indent") };
}

function faultIn(option: keyof Clues, value: number): string | undefined {
  if (!Number.isInteger(value) || value < 1) return "which is no whole number above 0";
  try {
    resolveStyle({ [option]: value });
    return undefined;
  } catch (error) {
    if (error instanceof OptionError) return "which is more than Platen takes";
    throw error;
  }
}

/**
 * The files in force in a folder. The library could find them, but says nothing of one that it
 * cannot read, and knows no byte-order mark.
 */
function nearestFirst(onPassedOver: OnPassedOver): (folder: string) => ECFile[] {
  const filesFor = memoized((folder: string): ECFile[] => {
    const above = () => (dirname(folder) === folder ? [] : filesFor(dirname(folder)));
    const name = join(folder, ".editorconfig");
    if (!existsSync(name)) return above();
    try {
      const contents = Buffer.from(withoutBadLines(name, onPassedOver));
      return [{ name, contents }, ...(isRoot(contents) ? [] : above())];
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      onPassedOver(error.message);
      return above();
    }
  });
  return filesFor;
}

/** At a line that it cannot parse, the library drops the rest of the file without a word. */
function withoutBadLines(file: string, onPassedOver: OnPassedOver): string {
  const parses = (line: string) =>
    load("editorconfig").parseString(`${line}\n[next]\n`).at(-1)?.[0] === "next";
  const lines = readText(file).split(/\r\n?|\n/);
  const sound = lines.map((line, at) => {
    if (line.trim() === "" || parses(line)) return line;
    const place = `${shownPath(file)}:${at + 1}`;
    onPassedOver(`${place}: "${line.trim().slice(0, 40)}" is neither [files] nor key = value`);
    // The keys under a broken heading must not go to the section above it.
    return line.trimStart().startsWith("[") ? SECTION_OF_NO_FILE : "";
  });
  return sound.join("\n");
}

function isRoot(contents: Buffer): boolean {
  const [[, preamble]] = load("editorconfig").parseBuffer(contents);
  return Object.entries(preamble).some((pair) => pair.join("=").toLowerCase() === "root=true");
}
