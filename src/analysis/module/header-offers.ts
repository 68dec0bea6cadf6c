/** What a header gives to the module that includes it, and what a form takes, in any branch. */
import { indexBy, reachable } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { membersOf, nameOf, tagged } from "../../syntax/terms/term.js";
import { Token } from "../../syntax/token.js";
import { isEunitTest } from "../built-ins.js";
import { nameIn, type Word } from "../form/words.js";
import { functionIdsIn } from "../ids.js";
import { macrosNamedBy } from "../preprocess/branches.js";
import type { ExpandedForm, SourceFile, SourceForm } from "../preprocess/source-file.js";
import type { Module } from "./module.js";

/** Without arities: a namesake of another arity is rare, and only keeps an include. */
export interface Names {
  macros: Set<string>;
  records: Set<string>;
  types: Set<string>;
  functions: Set<string>;
}

export const NAME_KINDS = ["macros", "records", "types", "functions"] as const;

export interface Offer {
  /** What it defines, imports or undefines. */
  names: Names;
  /** The macros that decide its branches. */
  switches: Set<string>;
  /** Whether it acts on the module although nothing names it, as an export does. */
  isInEffect: boolean;
  /** The first thing in it that is more than a macro, a record or a type, such as "a function". */
  extra: string | undefined;
}

/** The attributes that change what a module is to others, or how it is compiled. */
const ACTIVE_ATTRIBUTES = new Set(
  "module export export_type export_record import_record behaviour behavior optional_callbacks on_load nifs vsn deprecated dialyzer".split(
    " ",
  ),
);

/** The transforms that do nothing unless the module has such a form. */
const TRIGGERS = new Map<string, (form: ExpandedForm) => boolean>([
  ["ms_transform", ({ calls }) => calls.some(({ id }) => id.name === "fun2ms")],
  ["qlc", ({ calls }) => calls.some(({ id }) => id.name === "q")],
  ["eunit_autoexport", ({ kind, id }) => kind === "function" && isEunitTest(id)],
  ["eunit_striptests", ({ kind, id }) => kind === "function" && isEunitTest(id)],
]);

export class HeaderOffers {
  private readonly expansions: Map<SourceForm, ExpandedForm[]>;

  constructor(private readonly module: Module) {
    this.expansions = indexBy(module.forms, ({ source }) => [source]);
  }

  /** Of the file alone, without those that it includes. */
  readonly offerOf = memoized((file: SourceFile): Offer => {
    const names = { ...noNames(), macros: new Set(file.macros.keys()) };
    const offer: Offer = { names, switches: new Set(), isInEffect: false, extra: undefined };
    for (const source of file.forms) {
      const { directive, macroName = "" } = source;
      const expansions = this.expansions.get(source);
      if (directive === "undef") names.macros.add(macroName);
      else if (directive === "error" || directive === "warning")
        offer.extra ??= `the -${directive}`;
      else if (directive === "feature") offer.isInEffect = true;
      else if (directive) for (const name of macrosNamedBy(source)) offer.switches.add(name);
      else if (expansions) for (const form of expansions) this.add(form, offer);
      else addUnexpanded(source, offer);
    }
    return offer;
  });

  /** Under any definition of its macros. For a `-define`, what its body would take. */
  readonly usesOf = memoized((source: SourceForm): Names => {
    const uses = noNames();
    const expansions = this.expansions.get(source) ?? [];
    const written = source.plain ? [] : this.macrosIn(source.readWords());
    const expanded = expansions.flatMap(({ lookups }) => lookups.map(({ name }) => name));
    uses.macros = reachable(
      [...macrosNamedBy(source), ...written, ...expanded],
      this.macrosInBodies,
    );
    const addToAll = (name: string | undefined) => {
      if (name !== undefined)
        for (const set of [uses.records, uses.types, uses.functions]) set.add(name);
    };
    source.macro?.body.forEach((word, at, body) => {
      if (body[at - 1]?.text === "#" || body[at + 1]?.kind === Token.OpenParen)
        addToAll(nameIn(word));
    });
    for (const form of expansions) {
      for (const { name } of form.records) uses.records.add(name);
      for (const { name } of form.types) uses.types.add(name);
      for (const { module = this.module.name, id } of form.calls)
        if (module === this.module.name) uses.functions.add(id.name);
      if (form.kind === "spec") uses.functions.add(form.name);
      if (form.kind !== "attribute") continue;
      for (const { name } of functionIdsIn([...form.values])) {
        if (form.name !== "import")
          uses[form.name === "export_type" ? "types" : "functions"].add(name);
      }
      for (const atom of form.atoms) addToAll(atom);
    }
    return uses;
  });

  private add(form: ExpandedForm, offer: Offer): void {
    const { kind, name, values, source } = form;
    const { names } = offer;
    if (kind === "record") {
      names.records.add(name);
      if (form.isNative) offer.extra ??= "a native record";
    } else if (kind === "type") {
      names.types.add(name);
      // The compiler keeps it among the module's attributes.
      if (/^-\s*nominal\b/.test(source.text)) offer.extra ??= "a nominal type";
    } else if (kind === "function") {
      names.functions.add(name);
      offer.extra ??= "a function";
      offer.isInEffect ||= !this.module.knows(["everyExport"]) || isEunitTest(form.id);
    } else if (kind === "spec") offer.extra ??= "a -spec";
    else if (kind === "attribute") {
      offer.extra ??= `the -${name}`;
      if (name === "import")
        for (const id of functionIdsIn(values[1])) names.functions.add(id.name);
      offer.isInEffect ||=
        name === "compile" ? this.hasActiveOption(form) : ACTIVE_ATTRIBUTES.has(name);
    } else offer.isInEffect = true;
  }

  private hasActiveOption({ values }: ExpandedForm): boolean {
    return membersOf(values[0]).some((option) => {
      const trigger = TRIGGERS.get(nameOf(tagged(option, "parse_transform")?.[0]));
      return trigger === undefined || this.module.forms.some(trigger);
    });
  }

  private readonly macrosInBodies = memoized((name: string) =>
    this.module.files
      .flatMap(({ macros }) => macros.get(name) ?? [])
      .flatMap(({ body }) => this.macrosIn(body)),
  );

  private macrosIn(words: readonly Word[]): string[] {
    const mayBeAny = this.module.files.some(({ passesMacroNames }) => passesMacroNames);
    return words.flatMap((word, at) =>
      mayBeAny || words[at - 1]?.kind === Token.Question ? (nameIn(word) ?? []) : [],
    );
  }
}

function noNames(): Names {
  return { macros: new Set(), records: new Set(), types: new Set(), functions: new Set() };
}

/** A form with macros, in a branch that no build has on. */
function addUnexpanded({ text }: SourceForm, offer: Offer): void {
  const [, keyword, name] = /^-\s*(record|type|opaque)\b[\s(]*([a-z]\w*)\s*[,(]/.exec(text) ?? [];
  if (name === undefined) offer.isInEffect = true;
  else offer.names[keyword === "record" ? "records" : "types"].add(name);
}
