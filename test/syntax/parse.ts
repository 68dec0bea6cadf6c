import { ParseFailure } from "../../src/syntax/cursor.js";
import { parseForm } from "../../src/syntax/parse-form.js";
import { childrenOf, Kind } from "../../src/syntax/parse-tree.js";
import { scanForm } from "../../src/syntax/scanner.js";
import { Tokens } from "../../src/syntax/tokens.js";

export function parse(text) {
  const tokens = new Tokens();
  scanForm(new TextEncoder().encode(text), 0, tokens);
  return { tokens, form: parseForm(tokens) };
}

/** The text of the token at which the form is rejected, or undefined if it parses. */
export function rejectedAt(text) {
  const { tokens, form } = parse(text);
  return form instanceof ParseFailure ? tokens.text(form.token) : undefined;
}

/** The tree as `Kind‹tokens and children›`. A lone term stands without its sequence. */
export function outline(text) {
  const { tokens, form } = parse(text);
  const isTerm = form.kind === Kind.Sequence && form.items.length === 1;
  return outlineNode(isTerm ? form.items[0] : form, tokens);
}

function outlineNode(node, tokens) {
  if (node.kind === Kind.Leaf) return tokens.text(node.first);
  const parts = [];
  let at = node.first;
  for (const child of childrenOf(node)) {
    while (at < child.first) parts.push(tokens.text(at++));
    parts.push(outlineNode(child, tokens));
    at = child.last + 1;
  }
  while (at <= node.last) parts.push(tokens.text(at++));
  return `${Kind[node.kind]}‹${parts.join(" ")}›`;
}
