/** The settings in a rebar.config, which is read and never executed. */

import { decodeFile } from "../format/encoding.js";
import { asProperty, type Property, type Term } from "../syntax/term.js";
import { ConfigError } from "./config-error.js";
import { type Entry, termEntry } from "./entry.js";
import { borrowProject, OTHER_FORMATTERS } from "./other-formatters.js";
import { readBytes } from "./read-file.js";
import { readSections, type Section } from "./rebar-sections.js";
import type { Profile, Settings } from "./settings.js";
import { readProfile, readSettings } from "./validate.js";

export class RebarConfig {
  private readonly source: Uint8Array;
  private readonly sections: Section[];

  constructor(private readonly file: string) {
    const decoded = decodeFile(readBytes(file));
    if ("refusal" in decoded) throw new ConfigError(decoded.refusal.message, file);
    this.source = decoded.source;
    this.sections = readSections(file, this.source);
  }

  /** From our section or else another formatter's, with the profiles of rebar3. */
  settings(): Settings {
    const [ours, repeat] = this.named("platen").map((section) => this.entry(section));
    if (repeat) throw repeat.error("there are two platen sections");
    if (ours) {
      const { project, profiles } = readSettings(ours);
      return { project, profiles: [...profiles, ...this.profiles()] };
    }
    const [theirs] = Object.keys(OTHER_FORMATTERS).flatMap((name) => this.named(name));
    return { project: theirs && borrowProject(this.entry(theirs)), profiles: this.profiles() };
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

  private named(name: string): Section[] {
    return this.sections.filter((section) => section.name === name);
  }

  private entry({ name, value, start }: Section): Entry {
    if (value instanceof ConfigError) throw value;
    return termEntry(this.file, name, value, start);
  }
}

/** Passes over anything else: it is for rebar3 to judge. */
function properties(term: Term): Property[] {
  return term.kind === "list" ? term.items.flatMap((item) => asProperty(item) ?? []) : [];
}
