/** The settings in a rebar.config, which is read and never executed. */

import { decodeFile } from "../source/encoding.js";
import { asProperty, type Property, type Term } from "../syntax/term.js";
import { ConfigError } from "./config-error.js";
import { type Entry, termEntry } from "./entry.js";
import { borrowProject, OTHER_FORMATTERS } from "./other-formatters.js";
import { readBytes } from "./read-file.js";
import { readSections, type Section } from "./rebar-sections.js";
import type { Profile, Project, Settings } from "./settings.js";
import { readProfile, readSettings } from "./validate.js";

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

  /** What another formatter's section says, if there is one. */
  borrowedProject(): Project | undefined {
    const [theirs] = Object.keys(OTHER_FORMATTERS).flatMap((name) => this.named(name));
    return theirs && borrowProject(this.entry(theirs), this.applicationFolders());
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
    if (value === undefined || value instanceof ConfigError || value.kind !== "list") {
      return ["apps/*", "lib/*"];
    }
    return value.items.flatMap((item) => (item.kind === "string" ? item.value : []));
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
