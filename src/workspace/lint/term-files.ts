/** Reads the files of terms that describe a project. What cannot be read is for its own tool to judge. */
import { readFileSync } from "node:fs";
import type { Setting } from "../../analysis/project.js";
import { type Term as Data, Tuple } from "../../common/term.js";
import { decodeFile } from "../../source/encoding.js";
import { ParseFailure } from "../../syntax/cursor.js";
import { parseForm } from "../../syntax/parse-form.js";
import { Locator } from "../../syntax/positions.js";
import { scanForm } from "../../syntax/scanner.js";
import { asProperty, readTerm, type Term } from "../../syntax/term.js";
import { Tokens } from "../../syntax/tokens.js";

/** Empty if there is no such file. */
export function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

export function consult(path: string): Term[] {
  const file = decodeFile(new TextEncoder().encode(textOf(path)), path);
  if ("refusal" in file) return [];
  const tokens = new Tokens();
  const terms: Term[] = [];
  for (
    let at = scanForm(file.source, 0, tokens);
    tokens.count > 0;
    at = scanForm(file.source, at, tokens)
  ) {
    const form = parseForm(tokens);
    if (!(form instanceof ParseFailure) && form.items.length === 1)
      terms.push(readTerm(form.items[0], tokens));
  }
  return terms;
}

export function itemsOf(term: Term | undefined): Term[] {
  return term && "items" in term ? term.items : [];
}

/** The items of each `{key, [...]}` among `terms`. */
export function listed(terms: readonly Term[], key: string): Term[] {
  return valuesOf(terms, key).flatMap(itemsOf);
}

export function valuesOf(terms: readonly Term[], key: string): Term[] {
  return terms.flatMap((term) => {
    const property = asProperty(term);
    return property?.key === key ? property.value : [];
  });
}

/** An atom or a string, or the first item of a tuple. */
export function nameOf(term: Term | undefined): string {
  if (term?.kind === "tuple") return nameOf(term.items[0]);
  return term && "value" in term ? String(term.value) : "";
}

/** As the analysis takes terms, where a string is an atom. */
export function dataOf(term: Term): Data {
  if ("value" in term) return term.value;
  const items = itemsOf(term).map(dataOf);
  return term.kind === "tuple" ? new Tuple(items) : items;
}

/** The environments that an `.app.src` or a `sys.config` sets. */
export function settingsIn(path: string): Setting[] {
  const [whole] = consult(path);
  const [tag, name, properties] = itemsOf(whole);
  const environments: [string, Term[]][] =
    whole?.kind === "tuple"
      ? nameOf(tag) === "application"
        ? [[nameOf(name), listed(itemsOf(properties), "env")]]
        : []
      : itemsOf(whole).map((entry) => [nameOf(entry), itemsOf(itemsOf(entry)[1])]);
  return environments.flatMap(([application, entries]) =>
    entries
      .filter((entry) => itemsOf(entry)[0]?.kind === "atom")
      .map((entry) => ({
        application,
        key: nameOf(entry),
        path,
        ...new Locator(entry.source).locate(entry.start),
      })),
  );
}
