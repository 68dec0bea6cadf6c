/** The settings in a rebar.config, which is read and never executed. */

import { ParseFailure } from "../../syntax/cursor.js";
import { atomValue } from "../../syntax/literals.js";
import { parseForm } from "../../syntax/parse-form.js";
import { Locator, lineEnd } from "../../syntax/positions.js";
import { describeUnparsed } from "../../syntax/read-form.js";
import { scanForm } from "../../syntax/scanner.js";
import { decodeFile } from "../../syntax/source/encoding.js";
import { textOf } from "../../syntax/terms/term.js";
import { type Property, type WrittenTerm, writtenTermOf } from "../../syntax/terms/written-term.js";
import { Token } from "../../syntax/token.js";
import { Tokens } from "../../syntax/tokens.js";
import { ConfigError, readBytes } from "./config-file.js";
import type { Entry } from "./entry.js";
import { termEntry } from "./entry.js";
import { borrowProject, OTHER_FORMATTERS } from "./other-formatters.js";
import type { Profile, Project, Settings } from "./settings.js";
import { readProfile, readSettings } from "./settings.js";

export class RebarConfig {
  private readonly source: Uint8Array;
  private readonly sections: Section[];

  constructor(private readonly file: string) {
    const decoded = decodeFile(readBytes(file), file);
    if ("refusal" in decoded) throw new ConfigError(decoded.refusal.message, file);
    this.source = decoded.source;
    this.sections = readSections(file, this.source);
  }

  /** From our section or else another formatter's, with the profiles of rebar3. */
  settings(): Settings {
    const [ours, repeat] = this.named("platen").map((section) => this.entry(section));
    if (repeat) throw repeat.error("there are two platen sections");
    if (ours === undefined) return { project: this.borrowedProject(), profiles: this.profiles() };
    const settings = readSettings(ours);
    return { ...settings, profiles: [...settings.profiles, ...this.profiles()] };
  }

  get hasOwnSection(): boolean {
    return this.named("platen").length > 0;
  }

  /** What another formatter's section says, if there is one. */
  borrowedProject(): Project | undefined {
    const [theirs] = Object.keys(OTHER_FORMATTERS).flatMap((name) => this.named(name));
    return theirs && borrowProject(this.entry(theirs), this.applicationFolders());
  }

  /** The values of another tool's sections. Throws a `ConfigError` if one cannot be read. */
  sectionsNamed(name: string): WrittenTerm[] {
    return this.named(name).map(({ value }) => {
      if (value instanceof ConfigError) throw value;
      return value;
    });
  }

  /** Those of rebar3's profiles that have a `platen` section. */
  profiles(): Profile[] {
    return this.named("profiles").flatMap(({ value, start, end }) => {
      if (value instanceof ConfigError) {
        const text = new TextDecoder().decode(this.source.subarray(start, end));
        if (/\{\s*platen\s*,\s*[[#]/.test(text)) throw value;
        return [];
      }
      return properties(value).flatMap((profile) =>
        properties(profile.value)
          .filter(({ key }) => key === "platen")
          .map((ours) => readProfile(profile.key, termEntry(this.file, ours.key, ours.value))),
      );
    });
  }

  private applicationFolders(): string[] {
    const value = this.named("project_app_dirs").at(0)?.value;
    if (value === undefined || value instanceof ConfigError || !Array.isArray(value.term)) {
      return ["apps/*", "lib/*"];
    }
    return value.term.flatMap((item) => textOf(item) ?? []);
  }

  private named(name: string): Section[] {
    return this.sections.filter((section) => section.name === name);
  }

  private entry({ name, value, start }: Section): Entry {
    if (value instanceof ConfigError) throw value;
    return termEntry(this.file, name, value, start);
  }
}

/** Passes over anything else: it is for rebar3 to judge. */
function properties({ term, parts }: WrittenTerm): Property[] {
  return Array.isArray(term) ? parts.flatMap((item) => item.property ?? []) : [];
}

interface Section {
  name: string;
  start: number;
  /** For a broken term, where reading went on. */
  end: number;
  /** An error if the term cannot be read. */
  value: WrittenTerm | ConfigError;
}

const OPEN_BRACE = "{".charCodeAt(0);

/** Cuts a rebar.config into its `{Name, Value}` terms. A broken one does not cost the others. */
function readSections(file: string, source: Uint8Array): Section[] {
  const sections: Section[] = [];
  const tokens = new Tokens();
  for (
    let end = scanForm(source, 0, tokens);
    tokens.count > 0;
    end = scanForm(source, end, tokens)
  ) {
    const start = tokens.starts[0];
    const written = writtenTermOf(tokens);
    if (written === undefined) end = Math.min(end, nextBraceAtMargin(source, start));
    if (tokens.kinds[0] !== Token.OpenBrace || tokens.kinds[1] !== Token.Atom) continue;
    const name = atomValue(tokens.text(1));
    const property = written?.property;
    sections.push({ name, start, end, value: property?.value ?? fault(file, name, tokens) });
  }
  return sections;
}

/** After a lost dot or quote, the scanner runs on into the terms below. */
function nextBraceAtMargin(source: Uint8Array, from: number): number {
  let at = lineEnd(source, from) + 1;
  while (at < source.length && source[at] !== OPEN_BRACE) at = lineEnd(source, at) + 1;
  return at;
}

function fault(file: string, name: string, tokens: Tokens): ConfigError {
  const problem = parseForm(tokens) instanceof ParseFailure ? describeUnparsed(tokens) : undefined;
  const position = new Locator(tokens.source).locate(problem?.offset ?? tokens.starts[0]);
  const reason = problem?.code === "syntax" ? problem.message : `expected {${name}, [...]}.`;
  return new ConfigError(`cannot read the ${name} section: ${reason}`, file, position);
}
