/**
 * Where no short `try` is exact, a module gets the long one once, as `catching/1`, and calls that. A
 * function that a build does not call is a warning, and under `export_all` it would be a new export. There
 * the macro `?CATCHING` takes its place.
 */

import { isEunitTest } from "../../analysis/built-ins.js";
import type { Placed } from "../../analysis/code/form-tree.js";
import { ModuleReadings } from "../../analysis/code/readings.js";
import { bare } from "../../analysis/form/expressions.js";
import { functionIdsIn } from "../../analysis/ids.js";
import { type Module, perModule } from "../../analysis/module/module.js";
import { type Branch, branchesAround } from "../../analysis/preprocess/branches.js";
import type { SourceForm } from "../../analysis/preprocess/source-file.js";
import { memoized } from "../../common/memoized.js";
import { isGrammar } from "../../syntax/source/kind.js";
import { tagged } from "../../syntax/terms/term.js";
import { Token } from "../../syntax/token.js";
import type { Catch } from "../../tree/nodes.js";
import type { Edit } from "../findings/fix.js";
import { aboutTransforms } from "./assumptions.js";
import {
  fullHandlers,
  HANDLERS_VARIABLES,
  NAMES_IN_PASTED_CODE,
  operandLines,
  operandOf,
} from "./catch-to-try.js";
import { Margins, widthOf } from "./margins.js";
import { blanksRound, replacedByCall } from "./place-expression.js";
import type { Site } from "./site.js";

const COMMENT = "%% Turns an exception into a value, just as the old 'catch' operator did.";

/** With a tab for each level of indentation. */
function linesOfTry(subject: string, names: readonly string[]): string[] {
  const handlers = fullHandlers(names).map((each, at) => `\t${each}${at < 2 ? ";" : ""}`);
  return ["try", `\t${subject}`, "catch", ...handlers, "end"];
}

function functionCalled(name: string): string {
  return `${[`${name}(Fun) ->`, ...linesOfTry("Fun()", HANDLERS_VARIABLES)].join("\n\t")}.`;
}

function macroCalled(name: string): string {
  const body = ["(fun() ->", ...linesOfTry("Expr", NAMES_IN_PASTED_CODE)].join("\n\t\t");
  return `-define(${name}(Expr),\n\t${body}\n\tend)()\n).`;
}

export interface HelperCall {
  edits: Edit[];
  isMacro: boolean;
}

/** What is kept of a site that needs the helper. */
interface Caller {
  /** The conditions that hold wherever it is compiled. */
  branches: readonly Branch[];
  /** If it can be what keeps the function in use: the site, and what a transform makes its fix assume. */
  anchor?: Placed<Catch> & { doubts: string };
}

export class CatchHelper {
  static readonly of = perModule((module) => new CatchHelper(module));

  private callers: Caller[] | undefined;

  private constructor(private readonly module: Module) {}

  /** For a site in the module's own file. Each call's edits are complete, and all agree on one helper. */
  callAt(site: Site<Catch>, needsHelper: (other: Site<Catch>) => boolean): HelperCall {
    const own = this.callerAt(site);
    const { existingFunction, existingMacro } = this.definitions();
    if (existingFunction && startsWith(own.branches, branchesAround(existingFunction)))
      return { edits: [callFor(site, nameOf(existingFunction))], isMacro: false };
    const first = Math.min(...formsBehind(site).map(this.placeAmongForms));
    if (existingMacro && existingMacro.end <= first)
      return { edits: [callFor(site, `?${nameOf(existingMacro)}`)], isMacro: true };

    const edits = this.module.knows(["everyExport"]) && this.withFunction(site, own, needsHelper);
    if (edits) return { edits, isMacro: false };
    const name = this.freeMacroName();
    return { edits: [callFor(site, `?${name}`), this.macroDefinition()], isMacro: true };
  }

  /** Whether the module has no helper, and no other site that needs one. */
  isOnlyFor(site: Site<Catch>, needsHelper: (other: Site<Catch>) => boolean): boolean {
    const { existingFunction, existingMacro } = this.definitions();
    return (
      !existingFunction && !existingMacro && this.callersBeside(site, needsHelper).length === 1
    );
  }

  /** The function goes where all its callers see it, and one of them is always compiled with it. */
  private withFunction(
    site: Site<Catch>,
    own: Caller,
    needsHelper: (other: Site<Catch>) => boolean,
  ): Edit[] | undefined {
    const name = this.freeFunctionName();
    const call = callFor(site, name);
    if (own.anchor && own.branches.length === 0) return [call, this.functionDefinition(undefined)];
    const callers = this.callersBeside(site, needsHelper);
    const home = callers.reduce((common, each) => commonStart(common, each.branches), own.branches);
    const definition = () => this.functionDefinition(home.at(-1));
    if (own.anchor && own.branches.length === home.length) return [call, definition()];
    // A comment may ask to leave the other site alone.
    if (this.module.file.text.includes("deprecated_catch")) return undefined;
    const doubts = aboutTransforms(site, this.module).join();
    const { anchor } =
      callers.find(
        (each) => each.branches.length === home.length && each.anchor?.doubts === doubts,
      ) ?? {};
    const overlaps = (other: Edit) =>
      (other.restsOn as number) < call.end && (call.restsOn as number) < other.end;
    const taken = anchor && callFor(anchor, name);
    if (taken === undefined) return undefined;
    // The other is mended first, and then this one finds the function.
    return overlaps(taken) ? [taken, definition()] : [call, taken, definition()];
  }

  private callersBeside(site: Site<Catch>, needsHelper: (other: Site<Catch>) => boolean): Caller[] {
    if (this.callers === undefined) {
      this.callers = [];
      for (const other of site.all())
        if (other.tree.source.file === this.module.file && needsHelper(other))
          this.callers.push(this.callerAt(other));
    }
    return this.callers;
  }

  private callerAt(site: Site<Catch>): Caller {
    const { module } = this;
    const { node, tree } = site;
    const branches = formsBehind(site)
      .map((form) => (form.file === module.file ? branchesAround(form) : []))
      .reduce(commonStart);
    const isAnchor =
      tree.root.type === "FunctionDeclaration" &&
      !tree.ancestorsOf(node).some(({ type }) => type === "Macro") &&
      ModuleReadings.of(module).ofForm(tree.source).lack === undefined &&
      !this.mayBeLeftIdle(site);
    const doubts = aboutTransforms(site, module).join();
    return { branches, anchor: isAnchor ? { node, tree, doubts } : undefined };
  }

  /** Whether a build may drop its function, or keep quiet about that alone being unused. */
  private mayBeLeftIdle({ tree, copies }: Site<Catch>): boolean {
    const id = copies[0].tree.expansion?.id;
    if (id === undefined || tree.source.isAction) return false;
    const isStripped =
      isEunitTest(id) &&
      branchesAround(tree.source).length === 0 &&
      this.module.transforms.includes("eunit_striptests");
    const excusesSome = this.module.options.some((each) => tagged(each, "nowarn_unused_function"));
    return isStripped || (excusesSome && !this.exported().has(id));
  }

  private readonly exported = memoized<void, ReadonlySet<unknown>>(
    () => new Set(functionIdsIn(this.module.values("export"))),
  );

  /** A header's form counts as coming first, and an action as last. */
  private readonly placeAmongForms = (form: SourceForm): number =>
    form.file !== this.module.file ? 0 : form.isAction ? Infinity : form.start;

  /** Those that an earlier fix has added. They may have been renamed or formatted since. */
  private readonly definitions = memoized<
    void,
    { existingFunction?: SourceForm; existingMacro?: SourceForm }
  >(() => {
    const { file, files, functions, possibleUses } = this.module;
    const squeezed = (text: string) => text.replace(/%.*|[\s()]/g, "");
    const find = (write: (name: string) => string, isOnly: (form: SourceForm) => boolean) =>
      file.forms.find(
        (form) =>
          /Thrown/.test(form.text) &&
          squeezed(form.text) === squeezed(write(nameOf(form))) &&
          isOnly(form),
      );
    const isUndefined = (name: string) =>
      files.some(({ forms }) =>
        forms.some((form) => form.directive === "undef" && form.macroName === name),
      );
    return {
      existingFunction: find(functionCalled, ({ plain }) => !!plain && functions.has(plain.id)),
      existingMacro: find(
        macroCalled,
        (form) =>
          branchesAround(form).length === 0 &&
          possibleUses.definitionsOf(nameOf(form)).length === 1 &&
          !isUndefined(nameOf(form)),
      ),
    };
  });

  private readonly freeFunctionName = memoized<void, string>(() =>
    this.freeName("catching", (name) => new RegExp(`\\b${name}'?\\s*[(/]`)),
  );

  private readonly freeMacroName = memoized<void, string>(() =>
    this.freeName("CATCHING", (name) => new RegExp(`\\b${name}\\b`)),
  );

  private freeName(stem: string, use: (name: string) => RegExp): string {
    const { files, functions, compilation } = this.module;
    const names = new Set([
      ...[...functions.keys()].map(({ name }) => name),
      ...[compilation.defines, ...compilation.profiles].flatMap(Object.keys),
    ]);
    for (let number = 1; ; number++) {
      const name = number === 1 ? stem : `${stem}${number}`;
      if (!names.has(name) && !files.some(({ text }) => use(name).test(text))) return name;
    }
  }

  /** After the last function that lies directly in the branch, or in none. */
  private readonly functionDefinition = memoized((branch: Branch | undefined): Edit => {
    const { file, functions } = this.module;
    const name = this.freeFunctionName();
    const last = file.forms.findLast(
      (form) => isFunction(form) && branchesAround(form).at(-1) === branch,
    );
    const specs = this.module.ofKind("spec").length;
    const needsSpec =
      this.module.options.includes("warn_missing_spec_all") ||
      (specs > 0 && specs >= USUAL_SHARE * functions.size);
    const spec = needsSpec ? [`-spec ${name}(fun(() -> term())) -> term().`] : [];
    return this.insertion(last, [COMMENT, ...spec, functionCalled(name)]);
  });

  /** After the last attribute that comes before all code, and lies in no branch. */
  private readonly macroDefinition = memoized<void, Edit>(() => {
    const { forms } = this.module.file;
    const isCode = (form: SourceForm) =>
      isFunction(form) ||
      form.text[0] === "?" ||
      (/^-\s*record\b/.test(form.text) && /\bcatch\b|\?/.test(form.text) && this.catchesIn(form));
    const isSettled = (form: SourceForm) =>
      branchesAround(form).length === 0 &&
      !/^(if|ifdef|ifndef|elif|else)$/.test(form.directive ?? "") &&
      !form.isDoc &&
      !/^-\s*spec\b/.test(form.text);
    const firstCode = forms.findIndex(isCode);
    const last = forms.slice(0, firstCode < 0 ? undefined : firstCode).findLast(isSettled);
    const lines = [COMMENT, macroCalled(this.freeMacroName())];
    return last || firstCode < 0 ? this.insertion(last, lines) : this.atTop(lines);
  });

  private catchesIn(form: SourceForm): boolean {
    const { trees } = ModuleReadings.of(this.module).ofForm(form);
    return trees.some(({ words }) => words.some(({ kind }) => kind === Token.Catch));
  }

  /** Without a form to follow, it ends the file, which for a grammar may have no place for code yet. */
  private insertion(after: SourceForm | undefined, lines: readonly string[]): Edit {
    const { text, kind, forms } = this.module.file;
    const end = after?.end ?? text.trimEnd().length;
    const at = end + (/^[ \t]*(%[^\r\n]*)?(?=\r?\n|$)/.exec(text.slice(end))?.[0].length ?? 0);
    const lacksCode =
      isGrammar(kind) && forms.length === 0 && !/^\s*Erlang\s+code\s*\./m.test(text);
    const heading = lacksCode ? "Erlang code.\n\n" : "";
    const gap = "\n".repeat(this.usualBlankLines() + 1);
    return this.edit(at, gap + heading + lines.join("\n"));
  }

  /** For a script or a grammar, whose code need not start with an attribute. */
  private atTop(lines: readonly string[]): Edit {
    return this.edit(this.module.file.forms[0].commentsStart, `${lines.join("\n")}\n\n`);
  }

  private edit(at: number, code: string): Edit {
    const { step, newline } = Margins.of(this.module.file);
    const text = code.replaceAll("\t", step).replaceAll("\n", newline);
    return { start: at, end: at, text, isShared: true };
  }

  /** Between two functions: one, or two. */
  private usualBlankLines(): number {
    const { text, forms } = this.module.file;
    const gaps = forms.filter(isFunction).map(({ end }) => text.slice(end, end + 8));
    return 2 * gaps.filter((gap) => /^(\r?\n){3}/.test(gap)).length > gaps.length ? 2 : 1;
  }
}

/** Where this share of a module's functions have a spec, the helper gets one too. */
const USUAL_SHARE = 0.8;

function isFunction({ text }: SourceForm): boolean {
  return text[0] !== "-" && text[0] !== "?";
}

function nameOf({ macro, text }: SourceForm): string {
  return macro?.name ?? /^\w*/.exec(text)?.[0] ?? "";
}

/** The forms that the compiler gets it in. */
function formsBehind({ tree, copies, isInMacroBody }: Site<Catch>): SourceForm[] {
  return isInMacroBody ? copies.map((copy) => copy.tree.source) : [tree.source];
}

function commonStart(one: readonly Branch[], other: readonly Branch[]): readonly Branch[] {
  return one.filter((branch, at) => branch === other[at]);
}

function startsWith(branches: readonly Branch[], start: readonly Branch[]): boolean {
  return commonStart(start, branches).length === start.length;
}

/** `name` has its `?` if it is a macro's. */
function callFor(found: Placed<Catch>, name: string): Edit {
  const { node, tree } = found;
  const margins = Margins.of(tree.source.file);
  const { step, newline, paper } = margins;
  const { start, end } = tree.spanOf(replacedByCall(found));
  const isMacro = name[0] === "?";
  const operand = operandOf(found, !isMacro);
  const [gap] = blanksRound(tree, { start, end }, name);
  const edit = (text: string) => ({
    start,
    end,
    text: gap + text,
    restsOn: margins.lineStart(start),
    isShared: true,
  });
  const inner = bare(node.expression);
  const isCallOfFun =
    inner.type === "Call" &&
    inner.callee.type === "Variable" &&
    inner.arguments.length === 0 &&
    !tree.source.macro &&
    tree.hasOnlyBlanksBetween(tree.firstOf(node), tree.lastOf(node));
  if (isCallOfFun && !isMacro) return edit(`${name}(${tree.textOf(inner.callee)})`);

  // The preprocessor of some releases takes the commas of a `maybe` for those of the macro.
  const hasMaybe = tree.wordsOf(inner).some(({ kind }) => kind === Token.Maybe);
  const [open, close] = !isMacro
    ? [`${name}(fun() -> `, " end)"]
    : hasMaybe
      ? [`${name}((`, "))"]
      : [`${name}(`, ")"];
  const column = margins.alignedWith(start) + gap;
  const margin = margins.marginAt(start);
  const hanging = column + " ".repeat(open.length);
  const inline = open + margins.moved(tree, operand.start, operand.end, margin, hanging) + close;
  const rest = /^[^%\r\n]*/.exec(tree.source.file.text.slice(end, end + paper))?.[0].trimEnd();
  const lines = `${margins.before(start)}${gap}${inline}${rest}`.split(/\r?\n/);
  // A `case` that its author wrote on one line stays so.
  const staysInline = lines.every((line) => widthOf(line) <= paper) || /\bof\s+\S/.test(`${rest}`);
  const hasSteps = inner.type === "Block" && lines.length > 1;
  if (((staysInline && !hasSteps) || isMacro) && operand.comments.length === 0) return edit(inline);
  const fitsAligned = operandLines(found, column + step)
    .flatMap((each) => each.split(/\r?\n/))
    .every((line) => widthOf(line) <= paper);
  // Where tabs indent, no margin could match a column in the middle of a line.
  const hangs = (step === "\t" || !fitsAligned) && widthOf(column) > widthOf(margin + step + step);
  const outer = hangs || (step === "\t" && column !== margin) ? margin + step : column;
  const block = [
    open.trimEnd(),
    ...operandLines(found, outer + step, !isMacro),
    outer + close.trimStart(),
  ];
  return edit(block.join(newline));
}
