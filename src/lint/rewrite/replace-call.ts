/** Rewrites a call, or a `fun m:f/a`, by the template of its successor. */

import type { FormTree } from "../../analysis/code/form-tree.js";
import type { CallNode } from "../../analysis/code/otp-calls.js";
import { bare } from "../../analysis/form/form-facts.js";
import type { Call, Expression, FunReference } from "../../tree/nodes.js";
import type { Edit } from "../findings/fix.js";
import type { FreshNames } from "./fresh-names.js";
import { Margins } from "./margins.js";
import type { Site } from "./sites.js";
import { filledIn, type Successor } from "./successors.js";

const HAS_COMMENT = "a comment in it would be lost";

/** The edits, or why there are none. */
export function replaceCall(site: Site<Call>, successor: Successor): Edit[] | string {
  const { node, tree } = site;
  const numbers = Array.from(successor.template.matchAll(/\$(\d)/g), ([, each]) => Number(each));
  const keepsArguments = `${numbers}` === `${node.arguments.map((_, at) => at + 1)}`;
  const [open, close] = needsParentheses(site, successor) ? "()" : ["", ""];
  const template = open + successor.template + close;
  if (keepsArguments)
    return hasComment(tree, node.callee) ? HAS_COMMENT : editsRoundArguments(site, template);

  if (hasComment(tree, node)) return HAS_COMMENT;
  const isUsedOnce = (at: number) => numbers.filter((each) => each === at + 1).length === 1;
  const isInert = (copy: Call) =>
    copy.arguments.every((each, at) => isUsedOnce(at) || isPlainValue(each));
  if (!site.copies.every((copy) => isInert(copy.node)))
    return "an argument would no longer be evaluated exactly once";
  const texts = node.arguments.map((each) => {
    const isClosed = /^(Call|Parentheses|Variable|Integer)$/.test(each.type) && !site.isInMacroBody;
    return isOperation(successor) && !isClosed ? `(${tree.textOf(each)})` : tree.textOf(each);
  });
  return [{ ...tree.spanOf(node), text: filledIn({ ...successor, template }, texts) }];
}

/** For a successor that takes the same arguments: its name. */
export function newNameIn({ template }: Successor, arity: number): string | undefined {
  const [, name, list] = /^(\w+:\w+)\((.*)\)$/.exec(template) ?? [];
  const same = Array.from({ length: arity }, (_, at) => `$${at + 1}`).join(", ");
  return list === same ? name : undefined;
}

/** Where the successor takes other arguments, a fun with a clause passes them on. */
export function replaceReference(
  site: Site<FunReference>,
  successor: Successor,
  arity: number,
  freshNames: FreshNames,
): Edit[] | string {
  const { node, tree } = site;
  if (hasComment(tree, node)) return HAS_COMMENT;
  const name = newNameIn(successor, arity);
  if (name) return [{ ...tree.spanOf(node), text: `fun ${name}/${arity}` }];
  if (arity > 0 && (site.isInMacroBody || tree.root.type === "RecordDefinition"))
    return "it needs a fun with variables, whose names may be taken where it is used";
  const wanted = Array.from({ length: arity }, (_, at) => `Arg${at + 1}`);
  const names = freshNames.take(site, wanted);
  const parameters = names.map((each, at) =>
    successor.template.includes(`$${at + 1}`) ? each : "_",
  );
  const text = `fun(${parameters.join(", ")}) -> ${filledIn(successor, names)} end`;
  return [{ ...tree.spanOf(node), text }];
}

/** The old parentheses and commas stay, and with them the comments and the line breaks. */
function editsRoundArguments({ node, tree }: Site<Call>, template: string): Edit[] {
  const [opener, closer] = [tree.wordAfter(node.callee).position, tree.lastWord(node).position];
  const spans = node.arguments.map((each) => tree.spanOf(each));
  const open = template.split(/\$\d/)[0].lastIndexOf("(");
  const close = template.lastIndexOf(")");
  const pieces = template.slice(open + 1, close).split(/\$\d/);
  const insert = (at: number, text: string) => (text ? [{ start: at, end: at, text }] : []);
  const callee = tree.spanOf(node.callee);
  const growth = open + pieces[0].length - (callee.end - callee.start);
  return [
    { ...callee, text: template.slice(0, open) },
    ...Margins.of(tree.source.file).realigned(tree, opener.start, closer.end, growth),
    ...insert(spans[0]?.start ?? opener.end, pieces[0]),
    ...spans.flatMap(({ end }, at) =>
      insert(end, at === spans.length - 1 ? pieces[at + 1] : pieces[at + 1].replace(/, $/, "")),
    ),
    ...insert(closer.end, template.slice(close + 1)),
  ];
}

function isOperation({ template }: Successor): boolean {
  return template.includes(" + ");
}

function needsParentheses(site: Site<CallNode>, successor: Successor): boolean {
  if (!isOperation(successor)) return false;
  return (
    site.isInMacroBody ||
    [site, ...site.copies].some(({ node, tree }) => tree.parentOf(node)?.type.endsWith("Operation"))
  );
}

function isPlainValue(node: Expression): boolean {
  return ["Variable", "Integer", "Atom"].includes(bare(node).type);
}

function hasComment(tree: FormTree, node: Expression): boolean {
  const { text } = tree.source.file;
  return tree
    .wordsOf(node)
    .some(
      ({ position }, at, words) =>
        at > 0 && text.slice(words[at - 1].position.end, position.start).includes("%"),
    );
}
