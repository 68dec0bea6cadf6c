/** The linter's settings by application. A project within the project, such as an example, may have its own. */
import { dirname, resolve } from "node:path";
import { memoized } from "../../common/memoized.js";
import type { ConfigResolver } from "../../host/config/resolver.js";
import type { LintSettings } from "../../host/config/settings.js";
import { definesOf } from "../../host/project/profile.js";
import type { ProjectFiles } from "../../host/project/project-files.js";
import { projectRootOf } from "../../host/project/root.js";
import type { Additions } from "../../host/project/setup.js";
import { matchesAny } from "../../host/system/globs.js";
import { isWithin } from "../../host/system/paths.js";
import { RULES } from "../../lint/rules.js";
import type { Silencer } from "../../lint/silencers.js";
import {
  appliesTo,
  changed,
  changesIn,
  configuredSilencers,
  ignoredBy,
  type RuleChoice,
  rulesNamed,
} from "./choices.js";

interface Flags extends RuleChoice {
  includes?: string[];
  defines?: string[];
}

export class NestedSettings {
  constructor(
    private readonly root: string,
    private readonly resolver: ConfigResolver,
    private readonly flags: Flags,
  ) {}

  get additions(): Additions {
    const at = (home: string) => this.additionsOf(this.innerRootOf(home));
    return { ...this.additionsOf(this.root), at };
  }

  ignores(path: string, projectFiles: ProjectFiles): boolean {
    return this.rootsOf(path, projectFiles).some((folder) => this.ignoredIn(folder)(path));
  }

  /** The outer project chooses the rules that run. An inner one can only turn some off. */
  silencersFor(path: string, projectFiles: ProjectFiles): Silencer[] {
    return this.rootsOf(path, projectFiles).flatMap((folder) => [
      ...this.configuredIn(projectFiles.buildIn(folder))(path),
      ...this.turnedOffIn(folder)(path),
    ]);
  }

  private rootsOf(path: string, projectFiles: ProjectFiles): string[] {
    return [...new Set([this.root, this.innerRootOf(projectFiles.factsAt(path).home)])];
  }

  private readonly innerRootOf = memoized((home: string): string => {
    const nearest = isWithin(this.root, home) ? projectRootOf(home) : this.root;
    return isWithin(this.root, nearest) ? nearest : this.root;
  });

  private readonly settingsIn = memoized((folder: string): LintSettings | undefined =>
    this.resolver.lintSettingsOf(folder),
  );
  private readonly ignoredIn = memoized((folder: string) => ignoredBy(this.settingsIn(folder)));
  private readonly configuredIn = memoized(configuredSilencers);

  private readonly turnedOffIn = memoized((folder: string): ((path: string) => Silencer[]) => {
    const own = this.settingsIn(folder);
    if (!own || own.file === this.settingsIn(this.root)?.file || this.flags.select) return () => [];
    const selected = own.select && !this.flags.target ? rulesNamed(own.select, own.file) : RULES;
    const changes = changesIn(own, this.flags);
    const ofFlags = { added: rulesNamed(this.flags.extend ?? []), removed: [] };
    return (path) => {
      const left = changed(selected, [...changes.filter((each) => appliesTo(each, path)), ofFlags]);
      return RULES.flatMap((rule) => (left.includes(rule) ? [] : { rule: rule.name, subject: [] }));
    };
  });

  private additionsOf(folder: string): Additions {
    const { flags } = this;
    const [own, top] = [this.settingsIn(folder), this.settingsIn(this.root)];
    return {
      includes: [
        ...(flags.includes ?? []).map((each) => resolve(each)),
        ...(own?.includes?.map((each) => resolve(dirname(own.file), each)) ?? []),
      ],
      defines: definesOf([...(own?.defines ?? []), ...(flags.defines ?? [])]),
      harmlessTransforms: own?.harmlessTransforms,
      isHarmless: top?.harmlessSettings && matchesAny(top.harmlessSettings, dirname(top.file)),
      otp: own?.otp,
    };
  }
}
