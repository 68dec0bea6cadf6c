import { patternVariablesIn, variablesNamed } from "../../analysis/code/bindings.js";
import { isValueDropped } from "../../analysis/code/dropped-values.js";
import type { Placed } from "../../analysis/code/form-tree.js";
import { outcomesOf } from "../../analysis/code/outcomes.js";
import { ModuleReadings } from "../../analysis/code/readings.js";
import { bare } from "../../analysis/form/expressions.js";
import type { Module } from "../../analysis/module/module.js";
import type { SourceForm } from "../../analysis/preprocess/source-file.js";
import { firstOfEach } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import type { Case, Catch, Node } from "../../tree/nodes.js";
import { type Fix, safeFix, withAssumptions } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { planFor } from "../rewrite/case-of-catch.js";
import { tryOfFor } from "../rewrite/case-to-try.js";
import { DROPPING_HANDLERS, fullHandlers, tryFor } from "../rewrite/catch-to-try.js";
import { FreshNames } from "../rewrite/fresh-names.js";
import { searchFor } from "../rewrite/search.js";
import { isReadAsWritten, NOT_AS_WRITTEN, type Site } from "../rewrite/site.js";

export const deprecatedCatch: Rule = {
  name: "deprecated_catch",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 29 },
  search: searchFor(["Catch"], {
    message: () => "'catch ...' is deprecated; use 'try ... catch ... end'",
    fix: fixFor,
  }),
};

/** The first release that has `Class:Reason:Stack`. */
const STACKS_IN_PATTERNS = 21;
const NAMES = ["Thrown", "Reason", "Stack"] as const;
/** Code that is pasted into other clauses cannot pick its names for each, so it takes unlikely ones. */
const NAMES_IN_PASTED_CODE = NAMES.map((name) => `__${name}`);

/** The shortest `try` that does just what the `catch` does. */
function fixFor(site: Site<Catch>): Fix | string {
  const { module } = site.tree;
  const freshNames = FreshNames.of(module);
  if (!isReadAsWritten(site)) return NOT_AS_WRITTEN;
  // Other modules, and other projects, may use a header's macro in other ways.
  const isShared = site.isInMacroBody && site.tree.source.file.kind === "header";
  const uses = isShared ? [site, ...site.copies] : site.copies;
  if (uses.every(({ node, tree }) => isValueDropped(tree, node)))
    return safeFix(tryFor(site, DROPPING_HANDLERS));

  const names = memoized<void, readonly string[]>(() => freshNames.take(site, NAMES));
  const isRepeated = firstOfEach(site.copies, ({ tree }) => tree).length < site.copies.length;
  const isPasted = site.isInMacroBody || site.tree.root.type === "RecordDefinition";
  const short = isPasted || isRepeated ? undefined : shortFormOf(site, module, names);
  if (short && short.assumes === undefined) return short;
  if (module.compilation.oldestRelease < STACKS_IN_PATTERNS)
    return (
      short ??
      `the project supports releases before OTP ${STACKS_IN_PATTERNS}, whose try cannot name a stack trace; if it no longer does, set lint.otp`
    );
  const doubts = isRepeated && isBoundInRepeatedText(site) ? [EQUAL_STACKS] : [];
  if (!isPasted) {
    const full = safeFix(tryFor(site, fullHandlers(names()), isRepeated));
    return withAssumptions({ ...full, shorter: short }, [...freshNames.doubtsAt(site), ...doubts]);
  }

  const isInDefault = site.copies.some(({ tree }) => tree.root.type === "RecordDefinition");
  const places = isInDefault ? [...site.copies, ...recordsMadeIn(module)] : site.copies;
  const taken = NAMES_IN_PASTED_CODE.find((name) =>
    places.some((place) => mayBeBoundAt(place, name)),
  );
  if (taken) return `the code that it is pasted into has a variable ${taken}`;
  return withAssumptions(safeFix(tryFor(site, fullHandlers(NAMES_IN_PASTED_CODE), true)), doubts);
}

const EQUAL_STACKS = "the copies that a macro makes of it need not have equal stack traces";

/** A variable that two copies bind is compared. Each copy gets a fun of its own, which shows in its stack. */
function isBoundInRepeatedText({ node, tree, isInMacroBody }: Site<Catch>): boolean {
  const around = tree.ancestorsOf(node);
  const isApart = ({ type }: Node) => type === "Fun" || type === "Comprehension";
  const inside = around.slice(0, around.some(isApart) ? around.findIndex(isApart) : undefined);
  const text = isInMacroBody ? inside.at(-1) : inside.findLast(({ type }) => type === "Macro");
  return text !== undefined && patternVariablesIn(tree, text).length > 0;
}

/** `try … of` for `case catch`, with what that assumes. */
function shortFormOf(
  site: Site<Catch>,
  module: Module,
  names: () => readonly string[],
): Fix | undefined {
  const written = caseAround(site);
  const plans = site.copies.map((copy) => {
    const found = caseAround(copy);
    if (found === undefined || found.node.clauses.length !== written?.node.clauses.length)
      return undefined;
    return planFor(found.node, copy.tree, outcomesOf(bare(copy.node.expression), copy.tree));
  });
  const [plan] = plans;
  if (!written || !plan || new Set(plans.map((each) => JSON.stringify(each))).size > 1)
    return undefined;
  if (plan.takesStack && module.compilation.oldestRelease < STACKS_IN_PATTERNS) return undefined;
  const edit = tryOfFor(written, site.node, plan, () => names().slice(1));
  return edit && withAssumptions(safeFix(edit), plan.assumptions);
}

/** The places that a record's default may be pasted into. */
function recordsMadeIn(module: Module): Placed[] {
  const mayHaveName = (form: SourceForm) => {
    const names = module.possibleUses.namesIn(form.readWords());
    return NAMES_IN_PASTED_CODE.some((name) => names.has(name));
  };
  return module.files
    .flatMap(({ forms }) => forms)
    .filter((form) => !form.directive && mayHaveName(form))
    .flatMap((form) => ModuleReadings.of(module).ofForm(form).trees)
    .flatMap((tree) => tree.nodes.map((node) => ({ node, tree })))
    .filter(({ node }) => node.type === "Record");
}

/** Whether that variable may be bound already where the node runs, so that a handler would compare with it. */
function mayBeBoundAt({ node, tree }: Placed, name: string): boolean {
  const around = tree.ancestorsOf(node);
  return variablesNamed(tree, name).some((each) => {
    const isLater = tree.firstOf(each) > tree.lastOf(node);
    // A template runs after its generators, and a pattern after its value.
    const isOrdered = around.every(({ type }) => type !== "Comprehension" && type !== "Match");
    if (isLater && isOrdered) return false;
    const home = tree.ancestorsOf(each).find(({ type }) => type === "FunctionClause");
    return home === undefined || around.includes(home);
  });
}

function caseAround({ node, tree }: Placed<Catch>): Placed<Case> | undefined {
  const parent = tree.parentOf(tree.outermost(node));
  return parent?.type === "Case" ? { node: parent, tree } : undefined;
}
