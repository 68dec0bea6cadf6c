import {
  exportsVariables,
  patternVariablesIn,
  variablesNamed,
} from "../../analysis/code/bindings.js";
import { isValueDroppedInModule } from "../../analysis/code/dropped-values.js";
import type { Placed } from "../../analysis/code/form-tree.js";
import { type Outcomes, outcomesOf } from "../../analysis/code/outcomes.js";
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
import { assertionFor, oneHandlerFor } from "../rewrite/catch-by-hand.js";
import { CatchHelper } from "../rewrite/catch-helper.js";
import {
  DROPPING_HANDLERS,
  fullHandlers,
  HANDLERS_VARIABLES,
  NAMES_IN_PASTED_CODE,
  tryFor,
} from "../rewrite/catch-to-try.js";
import { FreshNames } from "../rewrite/fresh-names.js";
import { takesBlock } from "../rewrite/place-expression.js";
import { searchFor } from "../rewrite/search.js";
import { isReadAsWritten, NOT_AS_WRITTEN, type Site } from "../rewrite/site.js";

export const deprecatedCatch: Rule = {
  name: "deprecated_catch",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  followsCalls: true,
  upgrade: { from: 29 },
  search: searchFor(["Catch"], {
    message: () => "'catch ...' is deprecated; use 'try ... catch ... end'",
    fix: fixFor,
  }),
};

/** The first release that has `Class:Reason:Stack`. */
const STACKS_IN_PATTERNS = 21;

/** Gives a new variable with that stem. */
type Fresh = (stem: string) => string;

/** The shortest code that does just what the `catch` does, and beside it what a person would write. */
function fixFor(site: Site<Catch>): Fix | string {
  if (!isReadAsWritten(site)) return NOT_AS_WRITTEN;
  if (isDropped(site)) return safeFix(tryFor(site, DROPPING_HANDLERS));
  const names = FreshNames.of(site.tree.module);
  const fresh = memoized((stem: string) => names.take(site, [stem])[0]);
  const short = tryOfAt(site, true, fresh);
  if (short?.isPlain) return short.fix;
  const byHand = byHandAt(site, fresh);
  const exact = short?.fix ?? longFormAt(site, fresh);
  if (typeof exact === "string") return byHand ?? exact;
  return exact.assumes === undefined ? { ...exact, shorter: byHand } : (byHand ?? exact);
}

function isDropped(site: Site<Catch>): boolean {
  // Other modules, and other projects, may use a header's macro in other ways.
  const isShared = site.isInMacroBody && site.tree.source.file.kind === "header";
  const uses = isShared ? [site, ...site.copies] : site.copies;
  return takesBlock(site) && uses.every(({ node, tree }) => isValueDroppedInModule(tree, node));
}

/** Whether it is compiled once, in a function, so that a fix can give it variables of its own. */
function hasOneHome(site: Site<Catch>): boolean {
  return !isPasted(site) && !isRepeated(site);
}

function isPasted({ isInMacroBody, tree }: Site<Catch>): boolean {
  return isInMacroBody || tree.root.type === "RecordDefinition";
}

function isRepeated({ copies }: Site<Catch>): boolean {
  return firstOfEach(copies, ({ tree }) => tree).length < copies.length;
}

const outcomesByNode = new WeakMap<Catch, Outcomes>();

function outcomesAt({ node, tree }: Placed<Catch>): Outcomes {
  const outcomes = outcomesByNode.get(node) ?? outcomesOf(bare(node.expression), tree);
  outcomesByNode.set(node, outcomes);
  return outcomes;
}

/** `try … of` for `case catch`. */
function tryOfAt(
  site: Site<Catch>,
  isExact: boolean,
  fresh: Fresh,
): { fix: Fix; isPlain: boolean } | undefined {
  const written = caseAround(site);
  if (!written || !hasOneHome(site) || !takesBlock(written)) return undefined;
  const plans = site.copies.map((copy) => {
    const found = caseAround(copy);
    if (found?.node.clauses.length !== written.node.clauses.length) return undefined;
    return planFor(found.node, copy.tree, outcomesAt(copy), isExact);
  });
  const [plan] = plans;
  if (!plan || new Set(plans.map((each) => JSON.stringify(each))).size > 1) return undefined;
  if (plan.takesStack && !hasStacksInPatterns(site.tree.module)) return undefined;
  const edit = tryOfFor(written, site.node, plan, fresh);
  return edit && { fix: withAssumptions(safeFix(edit), plan.assumptions), isPlain: plan.isPlain };
}

function byHandAt(site: Site<Catch>, fresh: Fresh): Fix | undefined {
  if (isPasted(site)) return undefined;
  const outcomes = () => outcomesAt(site.copies[0]);
  const assertion = assertionFor(site, outcomes);
  if (assertion || !hasOneHome(site)) return assertion;
  return (
    tryOfAt(site, false, fresh)?.fix ?? oneHandlerFor(site, caseAround(site)?.node, outcomes, fresh)
  );
}

function hasStacksInPatterns({ compilation }: Module): boolean {
  return compilation.oldestRelease >= STACKS_IN_PATTERNS;
}

function needsHelper(site: Site<Catch>): boolean {
  return (
    isReadAsWritten(site) &&
    !isDropped(site) &&
    !tryOfAt(site, true, (stem) => stem) &&
    !obstacleToLongForm(site)
  );
}

function obstacleToLongForm({ tree, copies }: Site<Catch>): string | undefined {
  if (!hasStacksInPatterns(tree.module))
    return `the project supports releases before OTP ${STACKS_IN_PATTERNS}, whose try cannot name a stack trace; if it no longer does, set lint.otp`;
  const sharesVariables = (copy: Placed<Catch>) =>
    patternVariablesIn(copy.tree, copy.node).length > 0 && exportsVariables(copy.tree, copy.node);
  return copies.some(sharesVariables)
    ? "a variable that it binds may be bound beside it too"
    : undefined;
}

/** The `try` that takes all three classes: in the module's helper, or in place in a header. */
function longFormAt(site: Site<Catch>, fresh: Fresh): Fix | string {
  const { node, tree } = site;
  const { module } = tree;
  const obstacle = obstacleToLongForm(site);
  if (obstacle) return obstacle;
  const doubts = isRepeated(site) && isBoundInRepeatedText(site) ? [EQUAL_STACKS] : [];
  const isOwn = tree.source.file === module.file;
  const isWholeMacro = tree.parentOf(tree.outermost(node))?.type === "MacroDefinition";
  const helper = CatchHelper.of(module);
  const staysInPlace = isOwn
    ? isWholeMacro && helper.isOnlyFor(site, needsHelper)
    : takesBlock(site);
  if (!isOwn && !staysInPlace)
    return "a header cannot call a function of its own, and a try would not read well there";
  if (staysInPlace && hasOneHome(site)) {
    const edit = tryFor(site, fullHandlers(HANDLERS_VARIABLES.map(fresh)));
    return withAssumptions(safeFix(edit), FreshNames.of(module).doubtsAt(site));
  }
  const { edits, isMacro } = staysInPlace
    ? { edits: [tryFor(site, fullHandlers(NAMES_IN_PASTED_CODE), true)], isMacro: true }
    : helper.callAt(site, needsHelper);
  if (!isMacro) return withAssumptions(safeFix(...edits), doubts);

  const isInDefault = site.copies.some(({ tree }) => tree.root.type === "RecordDefinition");
  const places = isInDefault ? [...site.copies, ...recordsMadeIn(module)] : site.copies;
  const taken = NAMES_IN_PASTED_CODE.find((name) =>
    places.some((place) => mayBeBoundAt(place, name)),
  );
  if (taken) return `the code that it is pasted into has a variable ${taken}`;
  return withAssumptions(safeFix(...edits), doubts);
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
  const isHandlerAround = ({ type }: Node, holder: Node) =>
    type === "CatchClause" && holder.type === "Try" && tree.isAmong(node, holder.body);
  return variablesNamed(tree, name).some((each) => {
    const isLater = tree.firstOf(each) > tree.lastOf(node);
    // A template runs after its generators, and a pattern after its value.
    const isOrdered = around.every(({ type }) => type !== "Comprehension" && type !== "Match");
    if (isLater && isOrdered) return false;
    // What a handler binds is not yet bound in the body of its own `try`.
    const home = tree
      .ancestorsOf(each)
      .find(
        ({ type }, at, path) =>
          type === "FunctionClause" || isHandlerAround(path[at], path[at + 1]),
      );
    return home === undefined || around.includes(home);
  });
}

function caseAround({ node, tree }: Placed<Catch>): Placed<Case> | undefined {
  const parent = tree.parentOf(tree.outermost(node));
  return parent?.type === "Case" ? { node: parent, tree } : undefined;
}
