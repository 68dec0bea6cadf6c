/** Writes nodes into a draft: what the rules for forms and for expressions share. */
import { type Binding, bindingOf } from "./binding.js";
import type { Draft } from "./draft.js";
import type { Name, Node } from "./nodes.js";
import { Speller } from "./spell.js";

/** Which of the parser's dialects reads the current place. */
export type Place = "expression" | "type" | "macro";

export class Writer {
  readonly speller = new Speller();
  place: Place = "expression";

  constructor(
    readonly draft: Draft,
    /** Whether `{{` would open a tag. */
    readonly isTemplate: boolean,
    private readonly writeTokens: (writer: Writer, node: Node) => void,
  ) {}

  /** With its comments. `tokens` replaces the node's usual rule. */
  node(node: Node, tokens?: () => void): void {
    this.draft.open(node);
    if (tokens) tokens();
    else this.writeTokens(this, node);
    this.draft.close(node);
  }

  /** In parentheses, unless it binds at least as tightly as `least` or `mayBeBare` anyway. */
  operand(node: Node, least: Binding, mayBeBare = false): void {
    if (mayBeBare || bindingOf(node) >= least) this.node(node);
    else this.parenthesized(node);
  }

  parenthesized(node: Node): void {
    this.node(node, () => {
      this.draft.token("(");
      this.writeTokens(this, node);
      this.draft.token(")");
    });
  }

  /** Where a keyword is a name too. */
  name(node: Name, isBareByDefault = false): void {
    if (node.type !== "Atom") this.node(node);
    else this.node(node, () => this.draft.token(this.speller.name(node, isBareByDefault)));
  }

  /** The name after a `#`. To OTP 29, `#_` is one token, which only the variable `_` may form. */
  afterHash(node: Name): void {
    const { draft } = this;
    if (node.type === "Variable" && node.name === "_") this.node({ ...node, position: undefined });
    else if (node.type === "Atom" && node.value === "_" && node.spelling === "_") {
      draft.space();
      this.node(node, () => draft.token("_"));
    } else {
      if (node.type === "Variable" && node.name.startsWith("_")) draft.space();
      this.name(node);
    }
  }

  list<Item extends Node>(
    items: readonly Item[],
    separator = ",",
    write?: (item: Item) => void,
  ): void {
    for (let index = 0; index < items.length; index++) {
      if (index > 0) {
        this.draft.separator(separator);
        this.draft.space();
      }
      if (write) write(items[index]);
      else this.node(items[index]);
    }
  }

  /** `items` between brackets, of which `close` is the last token of `node`. */
  enclosed(open: string, items: readonly Node[], close: string, node: Node): void {
    this.draft.token(open);
    this.list(items);
    this.draft.closer(close, node);
  }

  /** Parentheses in the middle of `node`, whose places no position tells. `next` follows them. */
  parameters(items: readonly Node[], node: Node, next: Node | undefined): void {
    this.draft.token("(");
    this.list(items);
    const [own, first] = [node.position, items[0]?.position];
    if (next && own && first && first.line > own.line) this.draft.breakAbove(next, 1, own.column);
    this.draft.token(")");
  }

  in(place: Place, write: () => void): void {
    const outer = this.place;
    this.place = place;
    write();
    this.place = outer;
  }
}
