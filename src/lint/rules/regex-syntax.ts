import { foreignCalleeOf } from "../../analysis/code/callees.js";
import type { Placed } from "../../analysis/code/form-tree.js";
import { newReleaseCompiles } from "../../analysis/code/new-release.js";
import { literalText } from "../../analysis/form/expressions.js";
import type { Call } from "../../tree/nodes.js";
import type { Rule } from "../findings/rule.js";
import { searchFor } from "../rewrite/search.js";

/** Where each function of `re` has its expression. */
const PLACES: Record<string, number | undefined> = { compile: 0, run: 1, replace: 1, split: 1 };

/** What is quoted, a comment, an escape, a POSIX class, or one character. */
const PIECE =
  /\\Q.*?(?:\\E|$)|\(\?#[^)]*\)|\\[pPx]\{[^}]*\}|\\x[\da-fA-F]{1,2}|\\[pPc].|\\.|\[:\^?[a-z]+:\]|./suy;
/** PCRE took each of these for its letter. */
const UNKNOWN = /^\\[ijmqyFIJMOTY]$/;
const UNKNOWN_IN_CLASS = /^\\[zABCGKRXZ]$/;
const SET = /^(\\[dDhHsSvVwWpP]|\[:)/;

export const regexSyntax: Rule = {
  name: "regex_syntax",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 28 },
  search: searchFor(["Call"], {
    finds: (node, tree) => faultIn({ node, tree }) !== undefined && newReleaseCompiles(tree),
    message: (found) => `from OTP 28 on, re refuses this regular expression: ${faultIn(found)}`,
    details: () => ({ otpModule: "re" }),
  }),
};

function faultIn({ node, tree }: Placed<Call>): string | undefined {
  const callee = foreignCalleeOf(node, tree.module);
  const place = callee?.module === "re" ? PLACES[callee.local.name] : undefined;
  const argument = place === undefined ? undefined : node.arguments[place];
  const pattern = argument && literalText(argument);
  if (!pattern) return undefined;
  const isExtended =
    /\(\?[a-z]*x/.test(pattern) || tree.wordsOf(node).some(({ text }) => text === "extended");
  return firstFault(pattern, isExtended);
}

/** Of those that only PCRE2 finds. In an extended expression, `#` starts a comment. */
function firstFault(pattern: string, isExtended: boolean): string | undefined {
  /** In a class: where its members start. */
  let members: number | undefined;
  /** For each group that is open, whether it looks ahead or behind. */
  const groups: boolean[] = [];
  for (let at = 0; at < pattern.length; ) {
    PIECE.lastIndex = at;
    const [piece] = PIECE.exec(pattern) as RegExpExecArray;
    const rest = pattern.slice(at + piece.length);
    if (piece === "\\x") return "\\x needs hexadecimal digits";
    if (UNKNOWN.test(piece)) return `${piece} is no escape; drop the backslash`;
    if (members === undefined) {
      if (piece === "[") members = at + (rest[0] === "^" ? 2 : 1);
      if (piece === "(") groups.push(/^\?<?[=!]/.test(rest));
      if (piece === ")") groups.pop();
      if (piece === "(" && /^\?(''|P<>)/.test(rest)) return "a group's name cannot be empty";
      if (piece === "\\K" && groups.includes(true))
        return "\\K cannot stand in a group that looks ahead or behind";
      if (piece === "#" && isExtended) at += /^.*/.exec(rest)?.[0].length ?? 0;
      if (
        /^\\[89]$/.test(piece) &&
        !/^\d/.test(rest) &&
        pattern.split("(").length <= Number(piece[1])
      )
        return `${piece} refers to no group`;
    } else if (piece === "]" && at > members) members = undefined;
    else if (UNKNOWN_IN_CLASS.test(piece)) return `${piece} cannot stand in a class`;
    else if (SET.test(piece) && /^-[^\]]/.test(rest))
      return `${piece} cannot start a range; put the hyphen last in the class`;
    at += piece.length;
  }
  return undefined;
}
