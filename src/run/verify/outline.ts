/** A tree as a flat list, in which the spellings that the styles exchange are one. */

import type { SyntaxNode } from "./tree-sitter-judge.js";

/** A token, or the start or the end of a node. */
export interface Mark {
  text: string;
  offset: number;
}

/** Attributes whose optional parentheses are their own tokens. */
const DECLARATIONS = new Set(["type_alias", "opaque", "nominal", "spec", "callback"]);
/** Attributes whose optional parentheses are part of their value. */
const VALUED_ATTRIBUTES = new Set(["wild_attribute", "pp_if", "pp_elif"]);
const HASH_SUFFIXED = new Set(["map_expr_update", "record_update_expr", "record_field_expr"]);

enum Scope {
  Code,
  /** The preprocessor substitutes tokens, so every parenthesis counts. */
  MacroBody,
  /** So does the boundary between two strings, which `??X` shows. */
  MacroArgument,
}

export function outline(root: SyntaxNode, source: string): Mark[] {
  const marks: Mark[] = [];
  const pending: ({ node: SyntaxNode; scope: Scope } | Mark)[] = root.children
    .map((node) => ({ node, scope: Scope.Code }))
    .reverse();
  let continuesString = false;
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (!("node" in next)) {
      marks.push(next);
      continuesString = false;
      continue;
    }
    const { node } = next;
    const { type, start: offset } = node;
    if (node.children.length === 0) {
      const text = spelling(type, source.slice(offset, node.end));
      const isPlain = type === "string" && isPlainString(text);
      if (isPlain && continuesString) {
        const last = marks[marks.length - 1];
        last.text = last.text.slice(0, -1) + text.slice(1);
      } else marks.push({ text: `${type} ${text}`, offset });
      continuesString = isPlain && next.scope !== Scope.MacroArgument && text.endsWith('\\n"');
      continue;
    }
    // Adjacent strings have no marks of their own, so that they can equal the one that was split.
    if (type !== "concatables") {
      marks.push({ text: `<${type}`, offset });
      pending.push({ text: `${type}>`, offset });
    }
    continuesString = false;
    const scope = scopeInside(type, next.scope);
    const children = scope === Scope.Code ? withoutOptionalParens(node) : node.children;
    for (let at = children.length - 1; at >= 0; at--) pending.push({ node: children[at], scope });
  }
  return marks;
}

function scopeInside(type: string, outside: Scope): Scope {
  if (type === "macro_call_args") return Scope.MacroArgument;
  return type === "pp_define" ? Scope.MacroBody : outside;
}

function withoutOptionalParens({ type, children }: SyntaxNode): SyntaxNode[] {
  if (DECLARATIONS.has(type)) return children.filter(({ type }) => type !== "(" && type !== ")");
  if (VALUED_ATTRIBUTES.has(type) || type === "paren_expr") return children.map(unwrapped);
  if (HASH_SUFFIXED.has(type) && unwrapped(children[0]).type === "integer") {
    return [unwrapped(children[0]), ...children.slice(1)];
  }
  return children;
}

function unwrapped(node: SyntaxNode): SyntaxNode {
  return node.type === "paren_expr" ? unwrapped(node.children[1]) : node;
}

function spelling(type: string, text: string): string {
  switch (type) {
    case "char":
      return text === "$ " ? "$\\s" : text;
    case "atom":
      return text === "'maybe'" || text === "'else'" ? text.slice(1, -1) : text;
    case "shebang":
      return text.trimEnd();
    case "string":
      if (isPlainString(text)) return withEscapedNewlines(text);
      return /^(~\w*)?"""/.test(text) ? withoutMargin(text) : text;
    default:
      return text;
  }
}

function isPlainString(text: string): boolean {
  return text.startsWith('"') && !text.startsWith('"""');
}

function withEscapedNewlines(text: string): string {
  return text.replace(/\\\^.|\\.|\n/gs, (each) =>
    each === "\n" || each === "\\\n" ? "\\n" : each,
  );
}

/** The margin is the white space before the closing quotes. */
function withoutMargin(text: string): string {
  const lastLine = text.slice(text.lastIndexOf("\n") + 1);
  const margin = lastLine.slice(0, lastLine.indexOf('"'));
  const [opening, ...lines] = text.split("\n");
  const content = lines.map((line) => {
    if (line === "" || line === "\r") return `|${line}`;
    return line.startsWith(margin) ? `|${line.slice(margin.length)}` : `outside ${line}`;
  });
  return [opening, ...content].join("\n");
}
