/** Writes `case catch` as `try … of`, by a plan. Each clause keeps its text, and takes its comments along. */

import { variablesNamed } from "../../analysis/code/bindings.js";
import { isInPattern } from "../../analysis/code/contexts.js";
import type { Placed } from "../../analysis/code/form-tree.js";
import type * as Tree from "../../tree/nodes.js";
import type { Edit } from "../findings/fix.js";
import type { Handler, Plan } from "./case-of-catch.js";
import { operandOf } from "./catch-to-try.js";
import { Margins } from "./margins.js";
import { commentsBefore, hasComment, hasCommentRound, unenclosed } from "./place-expression.js";

/** A clause with what lies round it. */
interface Piece {
  /** White space, and the comments above it. */
  lead: string;
  text: string;
  /** A comment at the end of its line. */
  tail: string;
}

/**
 * Nothing if a comment has no place in the result. `fresh` gives a new variable with that stem.
 */
export function tryOfFor(
  { node, tree }: Placed<Tree.Case>,
  caught: Tree.Catch,
  plan: Plan,
  fresh: (stem: string) => string,
): Edit | undefined {
  const { text } = tree.source.file;
  const margins = Margins.of(tree.source.file);
  const { start, end } = tree.spanOf(node);
  const operand = operandOf({ node: caught, tree });
  const clauses = node.clauses.filter((clause) => clause.type === "Clause");
  const of = tree.wordAfter(node.subject);
  const subjectEnd = tree.spanOf(node.subject).end;
  const losesComment =
    commentsBefore(tree, node.subject).length > 0 ||
    hasCommentRound(tree, node.subject, unenclosed(tree, caught.expression));
  if (losesComment || clauses.length < node.clauses.length) return undefined;

  const commentAt = (offset: number) => /^[ \t]*%[^\r\n]*/.exec(text.slice(offset, end))?.[0] ?? "";
  const afterOf = commentAt(of.end);
  let done = of.end + afterOf.length;
  const pieces: Piece[] = [];
  for (const [at, clause] of clauses.entries()) {
    const span = tree.spanOf(clause);
    const next = tree.wordAfter(clause);
    const stop = next.text === ";" ? next.end : span.end;
    const isRewritten = plan.handlers.some((handler) => handler.clause === at);
    const last = tree.lastOf(clause);
    if (next.text === ";" && !tree.hasOnlyBlanksBetween(last, last + 1)) return undefined;
    // A clause that is also kept is written twice, and its comments would be.
    if (isRewritten && hasComment(tree, plan.kept.includes(at) ? clause : clause.pattern))
      return undefined;
    const tail = commentAt(stop);
    pieces.push({ lead: text.slice(done, span.start), text: tree.textOf(clause), tail });
    done = stop + tail.length;
  }

  const handlerOf = ({ clause: at, head, rebuilds }: Handler): Piece | undefined => {
    const clause = clauses[at];
    const isRepeated = plan.kept.includes(at);
    const { lead, tail } = isRepeated
      ? { lead: /(\r?\n)?[ \t]*$/.exec(pieces[at].lead)?.[0] ?? " ", tail: "" }
      : pieces[at];
    const afterPattern = tree.spanOf(clause.pattern).end;
    const { end } = tree.spanOf(clause);
    /** `change` is made in what follows the pattern. */
    const piece = (pattern: string, change: Edit = { start: end, end, text: "" }) => {
      const rest =
        text.slice(afterPattern, change.start) + change.text + text.slice(change.end, end);
      return { lead, text: pattern + rest.replace(/^ +/, " "), tail };
    };
    if (rebuilds === undefined) return piece(head);
    const { name, isWhole, hasStack } = rebuilds;
    const use = rebuilds.uses === 1 ? onlyUseIn({ node: clause, tree }, name) : undefined;
    if (isRepeated && !use) return undefined;
    const reason = use && !isWhole ? name : fresh("Reason");
    const stack = hasStack ? fresh("Stack") : undefined;
    const pattern = [head, reason, stack ?? []].flat().join(":");
    const withStack = stack ? `{${reason}, ${stack}}` : reason;
    const value = isWhole ? `{'EXIT', ${withStack}}` : withStack;
    if (use) return piece(pattern, { ...tree.spanOf(use), text: value });
    const body = tree.spanOf(clause.body[0]).start;
    const gap = margins.startsLine(body) ? margins.newline + margins.marginAt(body) : " ";
    return piece(pattern, { start: body, end: body, text: `${name} = ${value},${gap}` });
  };
  const joined = (list: Piece[], tailBefore = "") =>
    list
      .map((piece, at) => {
        // After a comment, a clause that followed another on its line needs a line of its own.
        const needsLine = (list[at - 1]?.tail ?? tailBefore) !== "" && !piece.lead.includes("\n");
        const lead = at === 0 ? piece.lead.replace(/^\s*\n/, margins.newline) : piece.lead;
        const separator = at < list.length - 1 ? ";" : "";
        return (needsLine ? onNewLine(margins.step) : lead) + piece.text + separator + piece.tail;
      })
      .join("");

  const closer = tree.lastWord(node).start;
  const keywordMargin = margins.startsLine(closer)
    ? margins.marginAt(closer)
    : margins.alignedWith(start);
  const onNewLine = (indent = "") => margins.newline + keywordMargin + indent;
  const beforeKeyword = text.slice(of.end, closer).includes("\n") ? onNewLine() : " ";
  const margin = margins.marginAt(start);
  const subject = margins.moved(
    tree,
    operand.start,
    operand.end,
    margin,
    `${margins.alignedWith(start)}    `,
  );
  const kept = plan.kept.map((at) => pieces[at]);
  const handlers = plan.handlers.map(handlerOf);
  if (!handlers.every((handler) => handler !== undefined)) return undefined;
  const beforeOf = text.slice(subjectEnd, of.start) || " ";
  const values = ` ${subject}${beforeOf}of${afterOf}${joined(kept, afterOf)}`;
  const passesValueOn = /^\s*([A-Z]\w*)\s*->\s*\1$/.test(afterOf + beforeOf + joined(kept));
  const alone =
    beforeKeyword === " "
      ? ` ${subject}`
      : onNewLine(margins.step) +
        margins.moved(tree, operand.start, operand.end, keywordMargin + margins.step);
  const beforeEnd = text.slice(done, closer);
  const ending = handlers.at(-1)?.tail && !beforeEnd.includes("\n") ? onNewLine() : beforeEnd;
  return {
    start,
    end,
    restsOn: margins.lineStart(start),
    text: `try${passesValueOn ? alone : values}${beforeKeyword}catch${joined(handlers)}${ending}end`,
  };
}

/** Where the variable stands in the body, if that is one place which takes any term. */
function onlyUseIn({ node, tree }: Placed<Tree.Clause>, name: string): Tree.Variable | undefined {
  const [use, ...others] = variablesNamed(tree, name).filter((each) =>
    tree.isAmong(each, node.body),
  );
  if (use === undefined || others.length > 0 || isInPattern(tree, use)) return undefined;
  const around = tree.ancestorsOf(use);
  const [parent] = around;
  const takesTerm =
    ["Clause", "Tuple", "List"].includes(parent.type) ||
    (parent.type === "Call" && parent.callee !== use);
  const isInMacro = around.slice(0, around.indexOf(node)).some(({ type }) => type === "Macro");
  return takesTerm && !isInMacro ? use : undefined;
}
