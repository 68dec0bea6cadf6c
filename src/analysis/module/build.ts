/** One build of a module: what it defines, and what keeps it from being sure. */
import { membersOf, nameOf, tagged } from "../../syntax/terms/term.js";
import { BIFS, EUNIT_TEST, GENERATED, isEunitTest } from "../built-ins.js";
import type { Call } from "../form/uses.js";
import { type FunctionId, functionIdsIn } from "../ids.js";
import type { Preprocessed } from "../preprocess/preprocessor.js";
import type { Expansion, FailedForm, SourceForm } from "../preprocess/source-file.js";
import { type BuildSettings, gapsOf } from "./build-gaps.js";
import { Forms } from "./forms.js";
import { type Gap, isKnown, type Knowledge } from "./knowledge.js";
import { effectsOf } from "./transforms.js";

export class Build extends Forms {
  readonly when: string;
  /** The modules whose functions a transform takes the place of. */
  readonly replacedModules: string[];
  readonly failed: FailedForm[];
  readonly refusedIncludes: Preprocessed["refused"];
  /** The module of each imported function. */
  readonly imports = new Map<FunctionId, string>();
  /** The built-in functions that an option takes out of its scope. */
  readonly notAutoImported: ReadonlySet<FunctionId>;
  readonly active: Preprocessed["active"];
  readonly redefinedMacros: Preprocessed["redefined"];
  readonly transforms: string[];
  readonly exportsAll: boolean;
  readonly gaps: readonly Gap[];
  /** Each failed form leaves a gap that only gives a reason, and there may be thousands. */
  private readonly gapsInEffect: readonly Gap[];
  private failedWords: string | undefined;
  private failedSources: ReadonlySet<SourceForm> | undefined;

  constructor(preprocessed: Preprocessed, settings: BuildSettings, otherGaps: readonly Gap[]) {
    const { expansions, missingHeaders, refused } = preprocessed;
    super(expansions);
    this.failed = expansions.filter((form) => form.kind === "failed");
    this.when = settings.when;
    this.refusedIncludes = refused;
    const options = [...settings.options, ...membersOf(this.values("compile"))];
    this.notAutoImported = options.includes("no_auto_import")
      ? BIFS
      : new Set(functionIdsIn(options.map((each) => tagged(each, "no_auto_import") ?? [])));
    this.active = preprocessed.active;
    this.redefinedMacros = preprocessed.redefined;
    this.exportsAll = options.includes("export_all");
    this.transforms = options.flatMap((each) => tagged(each, "parse_transform")?.map(nameOf) ?? []);
    if (missingHeaders.some(({ name }) => name.startsWith("eunit/")))
      this.transforms.push("eunit_autoexport");
    for (const { values } of this.attributes("import"))
      for (const id of functionIdsIn(values[1])) this.imports.set(id, nameOf(values[0]));
    const sinks = membersOf(options.flatMap((each) => tagged(each, "lager_extra_sinks") ?? []));
    const replaced = this.transforms.flatMap((name) => effectsOf(name)?.replacesCallsTo ?? []);
    // lager's transform is often set where we do not look, and its functions never exist.
    this.replacedModules = ["lager", ...replaced, ...sinks.map(nameOf)];
    this.gaps = [...gapsOf(preprocessed, this.transforms, settings), ...otherGaps];
    this.gapsInEffect = this.gaps.filter(({ forms }) => forms?.size !== 0);
  }

  get runsEunit(): boolean {
    return this.transforms.includes("eunit_autoexport");
  }

  /** What it exports although no attribute lists it. */
  get implicitExports(): FunctionId[] {
    if (!this.exportsAll && !this.runsEunit) return [];
    const own = [...this.functions.keys()].filter((id) => this.exportsAll || isEunitTest(id));
    return this.runsEunit ? [...own, EUNIT_TEST] : own;
  }

  /** Whether the compiler or a transform adds this function. */
  generates(id: FunctionId): boolean {
    return GENERATED.includes(id) || (id === EUNIT_TEST && this.transforms.length > 0);
  }

  /** The module that a call reaches: `own` for a local function. Nothing if there is none. */
  moduleOf({ module, id }: Pick<Call, "module" | "id">, own: string): string | undefined {
    if (module !== undefined) return module;
    if (this.functions.has(id)) return own;
    return this.imports.get(id) ?? (BIFS.has(id) ? "erlang" : this.generates(id) ? own : undefined);
  }

  hasFailed(source: SourceForm): boolean {
    this.failedSources ??= new Set(this.failed.map((each) => each.source));
    return this.failedSources.has(source);
  }

  /** Whether a form that could not be read may be the definition of something with this name. */
  mayDefineInFailedForm(name: string): boolean {
    if (this.failed.length === 0) return false;
    this.failedWords ??= [
      ...new Set(this.failed.flatMap(({ source }) => source.readWords().map(({ text }) => text))),
    ].join("\0");
    return this.failedWords.includes(name);
  }

  /** Whether all of that is known: of `form`, or without one of the build as a whole. */
  knows(needs: readonly Knowledge[], form?: Expansion): boolean {
    return isKnown(this.gapsInEffect, needs, form);
  }
}
