/** A module in all its builds: the model that the rules read. */
import { membersOf, nameOf } from "../terms/term.js";
import { type Build, unknownTransformIn } from "./build.js";
import { buildEveryBranch, type Compilation, type ModuleHost } from "./compilation.js";
import type { ExpandedForm } from "./form-facts.js";
import { Forms } from "./forms.js";
import { ALL_ABOUT_CODE, type Gap, gapIn, type Knowledge } from "./knowledge.js";
import { PossibleUses } from "./possible-uses.js";
import type { Preprocessor } from "./preprocessor.js";
import { type Expansion, type SourceFile, SourceForm } from "./source-file.js";

/** Its `forms` are each expansion of each form, in any build or in none. */
export class Module extends Forms {
  readonly name: string;
  /** The project's own comes first. */
  readonly builds: Build[];
  /** Its own, and each that it includes in any branch. */
  readonly files: SourceFile[];
  /** The names in its includes that lead to no file. */
  readonly lostIncludes: string[];
  /** The forms that some build could not read, or that no build has on and that need a macro. */
  readonly unread: SourceForm[];
  readonly possibleUses: PossibleUses;
  /** What it lacks as a whole. A build has further gaps of its own. */
  readonly gaps: Gap[];
  private possibleNames: ReadonlySet<string> | undefined;

  constructor(
    readonly file: SourceFile,
    readonly compilation: Compilation,
    preprocessor: Preprocessor,
    readonly host: ModuleHost,
  ) {
    const { builds, active } = buildEveryBranch(file, compilation, preprocessor, host);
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
    this.lostIncludes = [...new Set(lost.map(({ include }) => include?.name ?? ""))];
    this.unread = [...unread];
    this.possibleUses = new PossibleUses(files, unread);
    this.gaps = this.findGaps(lost.find((form) => !active.has(form) && host.isOwn(form.file)));
  }

  knows(needs: readonly Knowledge[]): boolean {
    return gapIn(this.gaps, needs) === undefined;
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

  /** `unseen` is an include that leads nowhere, in a branch that no build has on. */
  private findGaps(unseen: SourceForm | undefined): Gap[] {
    const gaps: Gap[] = [];
    for (const { gaps: own, when } of this.builds) {
      const gap = gapIn(own, ["everyUse"]);
      if (gap) gaps.push({ lacks: gap.lacks, reason: `${gap.reason}${when}` });
    }
    const reasons = [
      unseen && `the header ${unseen.include?.name} is not found`,
      unknownTransformIn(this.compilation.otherTransforms),
    ];
    for (const reason of reasons) if (reason) gaps.push({ lacks: ALL_ABOUT_CODE, reason });
    const { inUnreadForms } = this.possibleUses;
    const exportsAll =
      this.compilation.mayExportAll ||
      this.builds[0].exportsAll ||
      membersOf(this.values("compile")).includes("export_all") ||
      inUnreadForms.has("export_all");
    if (exportsAll) gaps.push({ lacks: ["everyExport"], reason: "it has export_all" });
    const loadsNif =
      inUnreadForms.has("load_nif") ||
      (this.files.some(({ text }) => text.includes("load_nif")) &&
        this.forms.some(({ calls }) => calls.some(({ id }) => id.name === "load_nif")));
    if (loadsNif) gaps.push({ lacks: ["everyCaller"], reason: "it loads a NIF" });
    return gaps;
  }
}

/** The name that the compiler expects of the module in a file. */
export function moduleNameOf(path: string): string {
  return (/([^\\/]*?)(\.\w+)?$/.exec(path) as RegExpExecArray)[1];
}

/** `file` and all that it includes in any branch, and the includes that lead to no file. */
function includedFiles(file: SourceFile, host: ModuleHost) {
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
