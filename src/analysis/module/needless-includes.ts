/** The includes that a module can do without, whichever of its branches are on. */
import { reachable } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { branchesAround, includeGuardOf } from "../preprocess/branches.js";
import type { SourceFile, SourceForm } from "../preprocess/source-file.js";
import { HeaderOffers, NAME_KINDS, type Names } from "./header-offers.js";
import type { Module } from "./module.js";

export interface NeedlessInclude {
  form: SourceForm;
  /** The first thing that it brings which is more than a definition, if there is one. */
  extra: string | undefined;
}

/** Those of the module's own file. Any choice of them can go together. */
export function needlessIncludes(module: Module): NeedlessInclude[] {
  const search = new Search(module);
  return module.file.includes
    .toReversed()
    .flatMap((form) => search.judge(form) ?? [])
    .reverse();
}

/** What the compiler meets, in its order, once an include is gone. */
type Step =
  | { kind: "gap" }
  /** Wherever the include was on, this header is now read. */
  | { kind: "arrival"; file: SourceFile }
  | { kind: "form"; form: SourceForm };

class Search {
  private readonly offers: HeaderOffers;
  /** These may go or stay, so they bring nothing for sure, and what they use still counts. */
  private readonly needless = new Set<SourceForm>();

  constructor(private readonly module: Module) {
    this.offers = new HeaderOffers(module);
  }

  judge(form: SourceForm): NeedlessInclude | undefined {
    const header = this.headerOf(form);
    if (header === undefined) return undefined;
    const brought = [
      ...reachable([header], ({ includes }) =>
        includes.flatMap((each) => this.headerOf(each) ?? []),
      ),
    ];
    const isReadable = brought.every(({ includes }) =>
      includes.every((each) => this.headerOf(each)),
    );
    if (!isReadable || this.isNeeded(form, header, brought)) return undefined;
    this.needless.add(form);
    return { form, extra: brought.map((file) => this.offers.offerOf(file).extra).find(Boolean) };
  }

  private isNeeded(include: SourceForm, header: SourceFile, brought: SourceFile[]): boolean {
    const { offerOf, usesOf } = this.offers;
    // An include that names what the module uses is right, even if another brings the same.
    const steps = this.stepsWithout(include).filter(
      (step) => step.kind !== "arrival" || step.file !== header,
    );
    const arrivals = new Set(steps.flatMap((step) => (step.kind === "arrival" ? step.file : [])));
    const lost = brought.filter((file) => !arrivals.has(file));
    if (lost.some((file) => offerOf(file).isInEffect || this.leansOnModule(file))) return true;

    const awaited = new Set(brought);
    let isPastGap = false;
    for (const step of steps) {
      if (step.kind === "arrival") awaited.delete(step.file);
      else if (step.kind === "gap") {
        isPastGap = true;
        if ([...awaited].some((file) => this.mayBeUsedUnseen(file))) return true;
      } else {
        const { form } = step;
        const changed = form.directive === "undef" ? form.macroName : form.macro?.name;
        // A header's macro takes nothing until it is expanded.
        const isIdle = form.macro !== undefined && form.file !== this.module.file;
        for (const file of isPastGap ? awaited : lost) {
          if (file === form.file) continue;
          const { names, switches } = offerOf(file);
          if (!isIdle && overlap(usesOf(form), names)) return true;
          // A header that now comes later would take other branches.
          if (changed !== undefined && arrivals.has(file) && switches.has(changed)) return true;
        }
      }
    }
    return false;
  }

  private stepsWithout(include: SourceForm): Step[] {
    const steps: Step[] = [];
    const [arrived, passed] = [new Set<SourceFile>(), new Set<SourceFile>()];
    const alongside = branchesAround(include);
    const read = (file: SourceFile, isSure: boolean) => {
      const guard = this.guardOf(file);
      for (const form of file.forms) {
        const header = this.headerOf(form);
        if (form === include) {
          steps.push({ kind: "gap" });
          passed.clear();
        } else if (header === undefined) steps.push({ kind: "form", form });
        else {
          const isOn =
            isSure &&
            !this.needless.has(form) &&
            branchesAround(form).every(
              (branch) => alongside.includes(branch) || (guard && branch.test === guard),
            );
          if (header === this.module.file || arrived.has(header)) continue;
          if (!isOn && passed.has(header)) continue;
          (isOn ? arrived : passed).add(header);
          // Without a guard, a second reading may do something that the first did not.
          if (isOn && this.guardOf(header)) steps.push({ kind: "arrival", file: header });
          read(header, isOn);
        }
      }
    };
    read(this.module.file, true);
    return steps;
  }

  /** Only a guard that no other file can open or close. */
  private readonly guardOf = memoized((file: SourceFile) => {
    const guard = file === this.module.file ? undefined : includeGuardOf(file);
    const isShared = (other: SourceFile) =>
      other !== file && this.offers.offerOf(other).names.macros.has(guard?.macroName ?? "");
    return guard && !this.module.files.some(isShared) ? guard : undefined;
  });

  /** Whether it uses, or has the spec of, what the module defines: that might be left unused. */
  private leansOnModule({ forms }: SourceFile): boolean {
    const own = { ...this.offers.offerOf(this.module.file).names, macros: new Set<string>() };
    return forms.some((form) => !form.directive && overlap(this.offers.usesOf(form), own));
  }

  private mayBeUsedUnseen(file: SourceFile): boolean {
    const { records, types, functions } = this.offers.offerOf(file).names;
    return [...records, ...types, ...functions].some((name) => this.module.mayUse(name));
  }

  private headerOf({ include, file }: SourceForm): SourceFile | undefined {
    return include && this.module.host.include(include, file);
  }
}

function overlap(few: Names, many: Names): boolean {
  return NAME_KINDS.some((kind) => {
    for (const name of few[kind]) if (many[kind].has(name)) return true;
    return false;
  });
}
