/** Compares a tree with what its printed text reads back as, and notes where each node went. */

import { tokenize } from "../syntax/tokenize.js";
import { Misplaced } from "./check.js";
import { commentLines } from "./draft.js";
import type { AdjacentStrings, Comment, File, Float, Integer, Node, Position } from "./nodes.js";
import { parse } from "./parse.js";
import { FIELDS, fieldOf } from "./shapes.js";
import { isNegative, isSameLiteral } from "./spell.js";
import { walk } from "./walk.js";

export const NOT_ERLANG = "it is not Erlang as it stands";

/** A node of the tree, and its place in the printed text. Each comes before those inside it. */
export interface Printed {
  node: Node;
  start: number;
  end: number;
}

/** Throws `Misplaced` at the first node that `text`, parsed to `read`, does not hold. */
export function compareTrees(tree: File, read: File, text: string): Printed[] {
  const comparison = new Comparison();
  comparison.note(tree, read);
  const [forms, readForms] = [tree, read].map((file) =>
    file.forms.filter(({ type }) => type !== "Comment"),
  );
  forms.forEach((form, index) => {
    const other = readForms[index];
    if (other === undefined) throw new Misplaced(form, "it reads back as part of what is above it");
    if (form.type !== "UnparsedForm") comparison.compare(form, other);
    else comparison.note(form, other);
  });
  if (readForms.length > forms.length || tree.preamble?.trimEnd() !== read.preamble?.trimEnd()) {
    const culprit = forms.find(({ type }) => type === "UnparsedForm") ?? tree;
    throw new Misplaced(culprit, "its text reads back with other forms, or another preamble");
  }
  return [...comparison.printed, ...placeComments(tree, read, text)];
}

/** Whether `node` is a form whose `spelling` still has its code and its comments. */
export function isAsSpelled(node: Node): node is Node & { spelling: string } {
  if (!("spelling" in node) || !node.spelling) return false;
  const { forms } = parse(node.spelling).tree;
  const bare = { ...node, leadingComments: undefined, trailingComments: undefined };
  const textsOf = (form: Node) =>
    commentsOf(form)
      .map(({ text }) => text)
      .join("\n");
  if (forms.length !== 1 || textsOf(forms[0]) !== textsOf(bare)) return false;
  try {
    new Comparison().compare(bare, forms[0]);
    return true;
  } catch (thrown) {
    if (thrown instanceof Misplaced) return false;
    throw thrown;
  }
}

class Comparison {
  readonly printed: Printed[] = [];

  note(node: Node, first: Node, last = first): void {
    const { start } = first.position as Position;
    this.printed.push({ node, start, end: (last.position as Position).end });
  }

  /** Parentheses may come, and an attribute's second pair may go. */
  compare(node: Node, read: Node): void {
    if (read.type === "Parentheses" && node.type !== "Parentheses") {
      this.compare(node, read.expression);
      return;
    }
    this.note(node, read);
    if (node.type === "Parentheses") {
      this.compare(node.expression, read.type === "Parentheses" ? read.expression : read);
    } else if (read.type === "AdjacentStrings" && node.type === "String") {
      this.printed.pop();
      this.compareStrings([node], read);
    } else if (read.type === "AdjacentStrings" && node.type === "AdjacentStrings") {
      this.compareStrings(node.parts, read);
    } else if (read.type === "UnaryOperation" && read.operator === "-" && isSigned(node)) {
      const value = node.type === "Float" ? -node.value : String(-BigInt(node.value));
      this.compareFields(node, { ...node, value } as Node, read.operand);
    } else this.compareFields(node, asWritten(node), asWritten(read));
  }

  private compareFields(culprit: Node, node: Node, read: Node): void {
    if (node.type !== read.type) throw new Misplaced(culprit, readsBackAs(read));
    if (node.type === "Integer" || node.type === "Sigil") {
      if (!isSameLiteral(node, read as typeof node))
        throw new Misplaced(culprit, "it reads back changed");
      return;
    }
    for (const [key, field] of FIELDS.get(node.type) ?? []) {
      const [own, other] = [fieldOf(node, key), fieldOf(read, key)];
      if (!("types" in field)) {
        if (field.isSpelling || own === other || (!own && !other)) continue;
      } else if (field.least === undefined) {
        if (own && other) this.compare(own as Node, other as Node);
        if (!own === !other) continue;
      } else {
        const [items, others] = [own ?? [], other ?? []] as Node[][];
        for (let at = 0; at < Math.min(items.length, others.length); at++)
          this.compare(items[at], others[at]);
        if (items.length === others.length) continue;
      }
      throw new Misplaced(culprit, `its ${key} would read back changed`);
    }
  }

  /** The formatter splits a string at its line breaks. */
  private compareStrings(parts: AdjacentStrings["parts"], { parts: read }: AdjacentStrings): void {
    let at = 0;
    for (const part of parts) {
      const first = read[at++];
      if (first === undefined) throw new Misplaced(part, "it reads back as part of its neighbour");
      if (part.type !== "String" || first.type !== "String") {
        this.compare(part, first);
        continue;
      }
      let { value } = first;
      for (
        let next = read[at];
        value.length < part.value.length && next?.type === "String";
        next = read[++at]
      ) {
        value += next.value;
      }
      if (value !== part.value) throw new Misplaced(part, "it reads back changed");
      this.note(part, first, read[at - 1]);
    }
    if (at < read.length) throw new Misplaced(parts[0], "it reads back joined to its neighbour");
  }
}

function isSigned(node: Node): node is Integer | Float {
  return (node.type === "Integer" || node.type === "Float") && isNegative(node);
}

/** Nodes that have the same text, and differ only by where they stand, become one. */
function asWritten(node: Node): Node {
  switch (node.type) {
    case "NamedType":
      return { type: "Call", callee: node.name, arguments: node.arguments };
    case "NameWithArity":
      return { type: "BinaryOperation", operator: "/", left: node.name, right: node.arity };
    default:
      return node;
  }
}

function readsBackAs(read: Node): string {
  return read.type === "UnparsedForm"
    ? NOT_ERLANG
    : `where it stands, it reads back as ${read.type}`;
}

/** Finds each comment's lines, in their order. The text may have others, such as a pragma. */
function placeComments(tree: File, read: File, text: string): Printed[] {
  const found: { line: string; start: number; end: number }[] = [];
  const add = (lines: readonly string[], { position }: Node) => {
    let end = (position as Position).start;
    for (const line of lines) {
      const start = text.indexOf(line, end);
      end = start + line.length;
      found.push({ line, start, end });
    }
  };
  walk(read, {
    enter(node) {
      if (node.type === "Comment") add(node.text.split("\n"), node);
    },
    leave(node) {
      // A template's form is formatted although it has no nodes, which may move a comment into it.
      if (node.type === "UnparsedForm" && read.kind === "template")
        add(commentsIn(node.text), node);
    },
  });
  found.sort((a, b) => a.start - b.start);
  let at = 0;
  return commentsOf(tree).map((node) => {
    const places = commentLines(node).map((line) => {
      while (at < found.length && found[at].line !== line) at++;
      if (at === found.length) throw new Misplaced(node, "it does not read back as a comment");
      return found[at++];
    });
    return { node, start: places[0].start, end: places[places.length - 1].end };
  });
}

function commentsIn(source: string): string[] {
  return tokenize(source, { comments: true })
    .filter(({ category }) => category === "comment")
    .map(({ text }) => text);
}

function commentsOf(tree: Node): Comment[] {
  const comments: Comment[] = [];
  walk(tree, { enter: (node) => void (node.type === "Comment" && comments.push(node)) });
  return comments;
}
