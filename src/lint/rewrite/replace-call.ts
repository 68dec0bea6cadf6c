/** Rewrites a call, or a `fun m:f/a`, by the template of its successor. */
import { bare } from "../../analysis/form/expressions.js";
import type { Call, Expression, FunReference } from "../../tree/nodes.js";
import type { Edit } from "../findings/fix.js";
import { FreshNames } from "./fresh-names.js";
import { Margins } from "./margins.js";
import { asOperand, hasComment, LOSES_COMMENT, parenthesesAt } from "./place-expression.js";
import type { Site } from "./site.js";
import type { Frame, Template } from "./template.js";

/** The edits, or why there are none. */
export function replaceCall(site: Site<Call>, template: Template): Edit[] | string {
  const { node, tree } = site;
  const [open, close] = parenthesesAt(site, template.root);
  if (template.keepsArguments(node.arguments.length)) {
    if (hasComment(tree, node.callee)) return LOSES_COMMENT;
    const frame = template.frame();
    return editsRoundArguments(site, {
      ...frame,
      beforeOpener: open + frame.beforeOpener,
      afterCloser: frame.afterCloser + close,
    });
  }

  if (hasComment(tree, node)) return LOSES_COMMENT;
  const isInert = (copy: Call) =>
    copy.arguments.every((each, at) => template.countUsesOf(at) === 1 || isPlainValue(each));
  if (!site.copies.every((copy) => isInert(copy.node)))
    return "an argument would no longer be evaluated exactly once";
  const text = template.filled(({ argument, isOperand }) => {
    const value = node.arguments[argument];
    return isOperand ? asOperand({ node: value, tree }) : tree.textOf(value);
  });
  return [{ ...tree.spanOf(node), text: open + text + close }];
}

/** Where the successor takes other arguments, a fun with a clause passes them on. */
export function replaceReference(
  site: Site<FunReference>,
  template: Template,
  arity: number,
): Edit[] | string {
  const { node, tree } = site;
  if (hasComment(tree, node)) return LOSES_COMMENT;
  const name = template.newName(arity);
  if (name) return [{ ...tree.spanOf(node), text: `fun ${name}/${arity}` }];
  if (arity > 0 && (site.isInMacroBody || tree.root.type === "RecordDefinition"))
    return "it needs a fun with variables, whose names may be taken where it is used";
  const wanted = Array.from({ length: arity }, (_, at) => `Arg${at + 1}`);
  const names = FreshNames.of(tree.module).take(site, wanted);
  const parameters = names.map((each, at) => (template.countUsesOf(at) > 0 ? each : "_"));
  const body = template.filled(({ argument }) => names[argument]);
  return [{ ...tree.spanOf(node), text: `fun(${parameters.join(", ")}) -> ${body} end` }];
}

/** The old parentheses and commas stay, and with them the comments and the line breaks. */
function editsRoundArguments({ node, tree }: Site<Call>, frame: Frame): Edit[] {
  const [opener, closer] = [tree.wordAfter(node.callee), tree.lastWord(node)];
  const spans = node.arguments.map((each) => tree.spanOf(each));
  const insert = (at: number, text: string) => (text ? [{ start: at, end: at, text }] : []);
  const callee = tree.spanOf(node.callee);
  const growth = (frame.beforeOpener + frame.afterOpener).length - (callee.end - callee.start);
  return [
    { ...callee, text: frame.beforeOpener },
    ...Margins.of(tree.source.file).realigned(tree, opener.start, closer.end, growth),
    ...insert(spans[0]?.start ?? opener.end, frame.afterOpener),
    ...spans.flatMap(({ end }, at) => insert(end, frame.afterArguments[at])),
    ...insert(closer.end, frame.afterCloser),
  ];
}

function isPlainValue(node: Expression): boolean {
  return ["Variable", "Integer", "Atom"].includes(bare(node).type);
}
