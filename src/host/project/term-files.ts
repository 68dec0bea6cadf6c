/** Reads the files of terms that describe a project. What cannot be read is for its own tool to judge. */
import type { Location } from "../../analysis/locations.js";
import type { Setting } from "../../analysis/program/project.js";
import { Locator } from "../../syntax/positions.js";
import { scanForm } from "../../syntax/scanner.js";
import { decodeFile } from "../../syntax/source/encoding.js";
import { isTuple, nameOf } from "../../syntax/terms/term.js";
import { type WrittenTerm, writtenTermOf } from "../../syntax/terms/written-term.js";
import { Tokens } from "../../syntax/tokens.js";
import { namesOf, textIn } from "../system/disk.js";

/** Empty if there is no such file. */
export function readText(path: string): string {
  try {
    return textIn(path);
  } catch {
    return "";
  }
}

/** Empty for what is no readable folder. */
export function namesIn(folder: string, recursive = false): string[] {
  try {
    return namesOf(folder, recursive).sort();
  } catch {
    return [];
  }
}

export function consult(path: string): WrittenTerm[] {
  return consultWhole(path).terms;
}

/** `isWhole` says that no form was passed over. */
export function consultWhole(path: string): { terms: WrittenTerm[]; isWhole: boolean } {
  const text = readText(path);
  const file = decodeFile(new TextEncoder().encode(text), path);
  if ("refusal" in file) return { terms: [], isWhole: false };
  const forms = formsIn(file.source);
  return { terms: forms.filter((each) => each !== undefined), isWhole: !forms.includes(undefined) };
}

/** Nothing in the place of a form that does not parse. */
export function termsOfText(text: string): (WrittenTerm | undefined)[] {
  return formsIn(new TextEncoder().encode(text));
}

function formsIn(source: Uint8Array): (WrittenTerm | undefined)[] {
  const tokens = new Tokens();
  const forms: (WrittenTerm | undefined)[] = [];
  for (let at = scanForm(source, 0, tokens); tokens.count > 0; at = scanForm(source, at, tokens))
    forms.push(writtenTermOf(tokens));
  return forms;
}

/** The value of each `{key, Value}` among `terms`. */
export function valuesOf(terms: readonly WrittenTerm[], key: string): WrittenTerm[] {
  return terms.flatMap(({ property }) => (property?.key === key ? property.value : []));
}

/** The items of each `{key, [...]}` among `terms`. */
export function listed(terms: readonly WrittenTerm[], key: string): WrittenTerm[] {
  return valuesOf(terms, key).flatMap(({ parts }) => parts);
}

/** An atom or a string, or the first item of a tuple. */
export function keyOf(written: WrittenTerm | undefined): string {
  return isTuple(written?.term) ? keyOf(written.parts[0]) : nameOf(written?.term);
}

/** The environments that an `.app.src` or a `sys.config` sets. */
export function settingsIn(path: string): Setting[] {
  const [whole] = consult(path);
  return environmentsIn(whole).flatMap(([application, entries]) =>
    entries
      .filter(({ parts }) => typeof parts[0]?.term === "string")
      .map((entry) => ({
        application,
        key: keyOf(entry),
        ...locationOfTerm(entry, path),
      })),
  );
}

function environmentsIn(whole: WrittenTerm | undefined): [string, readonly WrittenTerm[]][] {
  if (!isTuple(whole?.term))
    return whole?.parts.map((entry) => [keyOf(entry), entry.parts[1]?.parts ?? []]) ?? [];
  const [tag, name, properties] = whole.parts;
  return tag?.term === "application" ? [[keyOf(name), listed(properties?.parts ?? [], "env")]] : [];
}

export function locationOfTerm({ source, start, end }: WrittenTerm, path: string): Location {
  const locator = new Locator(source);
  const [from, to] = [locator.locate(start), locator.locate(end)];
  return { path, ...from, endLine: to.line, endColumn: to.column };
}
