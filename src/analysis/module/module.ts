/** A module in all its builds: the model that the rules read. */
import { membersOf, nameOf, type Term, tagged } from "../../syntax/terms/term.js";
import type { Host, Preprocessor } from "../preprocess/preprocessor.js";
import {
  type ExpandedForm,
  type Expansion,
  type Include,
  moduleNameOf,
  type SourceFile,
  SourceForm,
} from "../preprocess/source-file.js";
import type { Build } from "./build.js";
import { gapOfHeader, gapsOfTransforms } from "./build-gaps.js";
import type { Compilation } from "./compilation.js";
import { buildEveryBranch } from "./every-branch.js";
import { Forms } from "./forms.js";
import { type Gap, isKnown, type Knowledge } from "./knowledge.js";
import { PossibleUses } from "./possible-uses.js";

export interface ModuleHost extends Host {
  /** The project's other modules, for a proof that follows a call into one. */
  modules?: {
    /** Whether a call to that name surely reaches one of them. It reads nothing. */
    has(name: string): boolean;
    /** Whether one of them has the name of one of OTP's, so that a call may reach either. */
    rivalsOtp(name: string): boolean;
    read(name: string): Module | undefined;
  };
}

/** Its `forms` are each expansion of each form, in any build or in none. */
export class Module extends Forms {
  readonly name: string;
  /** The project's own comes first. */
  readonly builds: Build[];
  /** Its own, and each that it includes in any branch. */
  readonly files: SourceFile[];
  /** Its own, and the headers of its project among those. */
  readonly ownFiles: SourceFile[];
  /** Its includes that lead to no file. */
  readonly lostIncludes: Include[];
  readonly possibleUses: PossibleUses;
  /** The parse transforms that any branch or any profile gives it, but for the harmless. */
  readonly transforms: string[];
  /** What it lacks as a whole. A build has further gaps of its own. */
  readonly gaps: Gap[];
  /** What `perModule` has worked out. A weak map would keep it alive until a full collection. */
  readonly derived = new Map<unknown, unknown>();
  private possibleNames: ReadonlySet<string> | undefined;

  constructor(
    readonly file: SourceFile,
    readonly compilation: Compilation,
    preprocessor: Preprocessor,
    readonly host: ModuleHost,
  ) {
    const { builds, active, unreached } = buildEveryBranch(file, compilation, preprocessor, host);
    const { files, lost } = includedFiles(file, host);
    const expansions = new Set<Expansion>();
    for (const { forms } of builds) for (const form of forms) expansions.add(form);
    const unread = new Set(builds.flatMap(({ failed }) => failed.map(({ source }) => source)));
    for (const { steps } of files) {
      for (const step of steps) {
        if (!(step instanceof SourceForm) || step.directive || active.has(step)) continue;
        if (step.plain) expansions.add(step.plain);
        else unread.add(step);
      }
    }
    super(expansions);
    this.name = nameOf(builds[0].values("module")[0]) || moduleNameOf(file.path);
    this.builds = builds;
    this.files = files;
    this.ownFiles = files.filter((each) => each === file || host.isOwn(each));
    this.lostIncludes = lost.flatMap(({ include }) => include ?? []);
    this.possibleUses = new PossibleUses(files, unread);
    const inAnyBranch = membersOf(this.values("compile")).flatMap(
      (option) => tagged(option, "parse_transform")?.map(nameOf) ?? [],
    );
    const untriedOptions = this.untriedOptions(unread);
    if (untriedOptions.has("parse_transform")) inAnyBranch.push("that a macro names");
    const ofBuilds = builds.flatMap(({ transforms }) => transforms);
    this.transforms = [
      ...new Set([...ofBuilds, ...compilation.otherTransforms, ...inAnyBranch]),
    ].filter((name) => !compilation.harmlessTransforms.includes(name));
    const unseen = lost.filter((form) => !active.has(form));
    this.gaps = [...this.gapsOfBranches(unseen, unreached), ...this.gapsOfCallers(untriedOptions)];
  }

  /** Those of the build, and then those of each `-compile` in any branch. */
  get options(): Term[] {
    return [...this.compilation.options, ...membersOf(this.values("compile"))];
  }

  knows(needs: readonly Knowledge[]): boolean {
    return isKnown(this.gaps, needs);
  }

  /** Whether code that no build has shown us may use something of this name. */
  mayUse(name: string): boolean {
    if (this.possibleNames === undefined) {
      const names = new Set(this.possibleUses.inUnreadForms);
      for (const form of this.forms)
        for (const each of this.possibleUses.underOtherMacros(form)) names.add(each);
      this.possibleNames = names;
    }
    return this.possibleNames.has(name);
  }

  isOwnForm({ source }: ExpandedForm): boolean {
    return source.file === this.file;
  }

  /** `unseen` are includes that lead nowhere, in branches that no build has on. */
  private gapsOfBranches(unseen: SourceForm[], unreached: SourceForm | undefined): Gap[] {
    const untried = this.transforms.filter(
      (name) =>
        this.compilation.otherTransforms.includes(name) ||
        this.builds.every(({ transforms }) => !transforms.includes(name)),
    );
    const gaps = [
      ...unseen.flatMap(({ include }) => (include ? gapOfHeader(include) : [])),
      ...gapsOfTransforms(untried, [], []).filter(({ lacks }) => lacks.includes("everyUse")),
    ];
    // A build's own gap gives the reason.
    if (!this.builds.every((build) => build.knows(["everyUse"])))
      gaps.push({ lacks: ["everyUse"] });
    if (unreached) {
      const text = `it has too many branches to try those from line ${unreached.line} on`;
      gaps.push({
        lacks: ["formAsCompiled"],
        forms: new Set(),
        reason: { cause: "manyBranches", text },
      });
    }
    return gaps;
  }

  /** The names in each `-compile` that may come out in a way which no build has shown us. */
  private untriedOptions(unread: ReadonlySet<SourceForm>): ReadonlySet<string> {
    const { possibleUses } = this;
    const withMacros = this.attributes("compile").filter(({ lookups }) => lookups.length > 0);
    const tried = new Set(withMacros.flatMap(({ lookups }) => lookups.map(({ macro }) => macro)));
    const hasUntriedMacro = (form: SourceForm) =>
      [...possibleUses.macrosIn(form.readWords())]
        .flatMap(possibleUses.definitionsOf)
        .some((macro) => !tried.has(macro));
    const forms = [
      ...withMacros.map(({ source }) => source).filter(hasUntriedMacro),
      ...[...unread].filter(({ text }) => /^-\s*compile\b/.test(text)),
    ];
    return possibleUses.namesIn(forms.flatMap((form) => form.readWords()));
  }

  private gapsOfCallers(untriedOptions: ReadonlySet<string>): Gap[] {
    const gaps: Gap[] = [];
    const { inUnreadForms } = this.possibleUses;
    const mayExportAll =
      this.compilation.mayExportAll ||
      membersOf(this.values("compile")).includes("export_all") ||
      inUnreadForms.has("export_all") ||
      untriedOptions.has("export_all");
    // Where every function is exported, none is left to be found unused.
    if (this.builds[0].exportsAll) gaps.push({ lacks: ["everyExport"] });
    else if (mayExportAll)
      gaps.push({
        lacks: ["everyExport"],
        reason: { cause: "exportAll", text: "some build has export_all" },
      });
    const loadsNif =
      inUnreadForms.has("load_nif") ||
      (this.files.some(({ text }) => text.includes("load_nif")) &&
        this.forms.some(({ calls }) => calls.some(({ id }) => id.name === "load_nif")));
    if (loadsNif && this.attributes("nifs").length === 0)
      gaps.push({ lacks: ["everyCaller"], reason: { cause: "nif", text: "it loads a NIF" } });
    return gaps;
  }
}

/** Calls `compute` once for each module. */
export function perModule<Value>(compute: (module: Module) => Value): (module: Module) => Value {
  return (module) => {
    let value = module.derived.get(compute) as Value | undefined;
    if (value === undefined) {
      value = compute(module);
      module.derived.set(compute, value);
    }
    return value;
  };
}

/** `file` and all that it includes in any branch, and the includes that lead to no file. */
function includedFiles(file: SourceFile, host: Host) {
  const files: SourceFile[] = [];
  const lost: SourceForm[] = [];
  function visit(each: SourceFile): void {
    files.push(each);
    for (const form of each.includes) {
      const header = form.include && host.include(form.include, each);
      if (header === undefined) lost.push(form);
      else if (!files.includes(header)) visit(header);
    }
  }
  visit(file);
  return { files, lost };
}
