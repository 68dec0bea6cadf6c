/**
 * What people write for a `catch` whose value is used, where its `case` cannot become the `try`. Each takes
 * only the exceptions that the code seems to wait for, and so is unsafe.
 */
import { isIgnorable, isNewVariable, patternVariablesIn } from "../../analysis/code/bindings.js";
import { bodyAround, scopeOf } from "../../analysis/code/contexts.js";
import { isValueDropped } from "../../analysis/code/dropped-values.js";
import type { FormTree, Placed } from "../../analysis/code/form-tree.js";
import type { Outcomes } from "../../analysis/code/outcomes.js";
import { bare } from "../../analysis/form/expressions.js";
import type { Module } from "../../analysis/module/module.js";
import { branchesAround, includeGuardOf } from "../../analysis/preprocess/branches.js";
import type { SourceFile, SourceForm } from "../../analysis/preprocess/source-file.js";
import { memoizedWeakly } from "../../common/memoized.js";
import type { Case, Catch, Expression, Node } from "../../tree/nodes.js";
import { type Edit, type Fix, unsafeFix } from "../findings/fix.js";
import { exitReasonIn, likelyClassOf } from "./case-of-catch.js";
import { oneLineTry, operandLines, operandOf, tryFor, tryLines } from "./catch-to-try.js";
import { Margins, widthOf } from "./margins.js";
import { hasComment, hasCommentRound, takesBlock } from "./place-expression.js";
import type { Site } from "./site.js";

/** `?assertError(badarg, f())` for `{'EXIT', {badarg, _}} = (catch f())`, and for the same in `?assertMatch`. */
export function assertionFor(site: Site<Catch>, outcomes: () => Outcomes): Fix | undefined {
  const { node, tree } = site;
  const test = testAround(site);
  const reason = test && exitReasonIn(bare(test.pattern));
  if (!test || !reason || hasCommentRound(tree, test.node, node.expression)) return undefined;
  const { name, assumes } = likelyClassOf(reason, outcomes());
  const term = name === "error" && reason.type === "Tuple" ? reason.elements[0] : reason;
  const macro = `${test.prefix}assert${name === "error" ? "Error" : "Exit"}`;
  if (!isDefinedAt(tree.source, macro, tree.module) || hasComment(tree, term)) return undefined;

  const margins = Margins.of(tree.source.file);
  const { start, end } = tree.spanOf(test.node);
  const operand = operandOf(site, false);
  const head = `?${macro}(${tree.textOf(term)},`;
  const line = `${head} ${tree.source.file.text.slice(operand.start, operand.end)})`;
  const fits = !line.includes("\n") && widthOf(margins.before(start) + line) < margins.paper;
  const margin = margins.alignedWith(start) + " ".repeat(head.indexOf("(") + 1);
  const text = fits
    ? line
    : `${[head, ...operandLines(site, margin, false)].join(margins.newline)})`;
  return unsafeFix(assumes, { start, end, text, restsOn: margins.lineStart(start) });
}

/** The match or the `?assertMatch` whose only job is to test the value. */
function testAround(
  site: Site<Catch>,
): { node: Node; pattern: Expression; prefix: string } | undefined {
  const whole = site.tree.outermost(site.node);
  const node = site.tree.parentOf(whole);
  if (node?.type === "Macro") {
    const [, prefix] = /^(_?)assertMatch$/.exec(node.name.value) ?? [];
    const [pattern, value, comment] = node.arguments ?? [];
    const isTest = prefix !== undefined && value === whole && !comment && pattern.type === "Tuple";
    return isTest ? { node, pattern, prefix } : undefined;
  }
  const onlyTests = ({ node: copy, tree }: Placed) => {
    const match = tree.parentOf(tree.outermost(copy));
    return (
      match?.type === "Match" &&
      (isValueDropped(tree, match) || tree.parentOf(match)?.type === "FunctionClause") &&
      patternVariablesIn(tree, match.pattern).every(
        (each) => isIgnorable(tree, each) || !isNewVariable(tree, each),
      )
    );
  };
  const isTest = node?.type === "Match" && site.copies.every(onlyTests);
  return isTest ? { node, pattern: node.pattern, prefix: "" } : undefined;
}

/** Whether an include above the form brings the macro, under no condition that the form lacks. */
function isDefinedAt(form: SourceForm, macro: string, { host }: Module): boolean {
  const conditionsOf = (each: SourceForm) =>
    branchesAround(each)
      .filter(({ test }) => test !== includeGuardOf(each.file) || test === undefined)
      .map(({ test, earlier }) => [...earlier, test].map((it) => it?.text).join());
  const given = conditionsOf(form);
  const seen = new Set<SourceFile>();
  const brings = (include: SourceForm): boolean => {
    const header = include.include && host.include(include.include, include.file);
    // EUnit's own conditions only serve a build that turns tests off.
    const holds =
      !host.isOwn(include.file) || conditionsOf(include).every((each) => given.includes(each));
    if (header === undefined || !holds || seen.has(header)) return false;
    seen.add(header);
    return header.macros.has(macro) || header.includes.some(brings);
  };
  return form.file.includes.some((include) => include.end <= form.start && brings(include));
}

/**
 * A `try` with one handler. If it is what a `case` looks at, it is bound to a variable first. `fresh` gives
 * a new variable with that stem.
 */
export function oneHandlerFor(
  site: Site<Catch>,
  around: Case | undefined,
  outcomes: () => Outcomes,
  fresh: (stem: string) => string,
): Fix | undefined {
  const step = around && stepEndingIn({ node: around, tree: site.tree });
  if (around ? !step : !takesBlock(site) || isMatchedWithExit(site)) return undefined;
  const { throws } = outcomes();
  const { hasExit, looksIntoReason } = exitsIn(site.tree)(around ?? scopeOf(site.tree, site.node));
  if (throws ? hasExit : looksIntoReason) return undefined;
  const { tree, node } = site;
  if (around && hasCommentRound(tree, around.subject, node)) return undefined;
  if (around && !tree.hasOnlyBlanksBetween(tree.firstOf(around), tree.firstOf(around.subject)))
    return undefined;
  const name = fresh(throws ? "Thrown" : "Reason");
  const handlers = [throws ? `throw:${name} -> ${name}` : `_:${name} -> {'EXIT', ${name}}`];
  const assumes = throws
    ? "only a throw is meant to be caught"
    : "the expression never throws, and nothing needs the stack trace of an error";
  return unsafeFix(
    assumes,
    ...(around && step
      ? bindFirst(site, around, step, handlers, fresh("Result"))
      : [tryFor(site, handlers)]),
  );
}

/** Such a test is one line with the helper, and a `try` would only undo itself. */
function isMatchedWithExit({ node, tree }: Placed): boolean {
  const parent = tree.parentOf(tree.outermost(node));
  return parent?.type === "Match" && exitReasonIn(bare(parent.pattern)) !== undefined;
}

/** What the text of a node says about `'EXIT'`. */
const exitsIn = memoizedWeakly((tree: FormTree) =>
  memoizedWeakly((node: Node) => {
    const text = tree.textOf(node);
    return { hasExit: text.includes("'EXIT'"), looksIntoReason: /'EXIT'\s*,\s*\{/.test(text) };
  }),
);

/** The step of a body that is `node`, or only matches its value. */
function stepEndingIn({ node, tree }: Placed): Node | undefined {
  const parent = tree.parentOf(node);
  if (bodyAround(tree, node)) return node;
  return parent?.type === "Match" ? stepEndingIn({ node: parent, tree }) : undefined;
}

function bindFirst(
  site: Site<Catch>,
  { subject }: Case,
  step: Node,
  handlers: readonly string[],
  variable: string,
): Edit[] {
  const { tree } = site;
  const margins = Margins.of(tree.source.file);
  const { start } = tree.spanOf(step);
  const margin = margins.alignedWith(start);
  const oneLine = oneLineTry(site, handlers, `${margin}${variable} = `);
  const binding = oneLine
    ? [`${variable} = ${oneLine}`]
    : [`${variable} =`, ...tryLines(site, handlers, margin + margins.step)];
  const staysOnLine = oneLine && !margins.startsLine(start) && !tree.textOf(step).includes("\n");
  const text = `${binding.join(margins.newline)},${staysOnLine ? " " : margins.newline + margin}`;
  const [before, after] = [tree.firstOf(subject) - 1, tree.lastOf(subject) + 1];
  // A comment before `of` stays.
  const isBare = tree.hasOnlyBlanksBetween(after - 1, after);
  const end = isBare ? tree.words[after].start : tree.spanOf(subject).end;
  return [
    { start, end: start, text, restsOn: margins.lineStart(start) },
    { start: tree.words[before].end, end, text: ` ${variable}${isBare ? " " : ""}` },
  ];
}
