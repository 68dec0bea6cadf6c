/** A form's tree with its spelling taken away, as two flat lists that compare in a loop. */
import { Token } from "../syntax/token.js";
import type { Tokens } from "../syntax/tokens.js";
import { childrenOf, type Form, Kind, type Node } from "../syntax/tree.js";
import { extendsChain, withoutRedundantParens } from "./parentheses.js";
import { tokenValue } from "./token-value.js";

/** A token by its value, or several adjacent strings by theirs. */
export interface Word {
  readonly kind: Token;
  value: string;
  /** Where it came from. No part of the comparison. */
  readonly token: number;
}

/** A node, which covers the words from `start` up to `end`. */
export interface Group {
  readonly kind: Kind;
  readonly start: number;
  end: number;
}

export interface NormalForm {
  readonly words: readonly Word[];
  /** Each before those inside it. */
  readonly groups: readonly Group[];
}

enum Scope {
  Code,
  /** Every parenthesis counts, since the preprocessor substitutes tokens and not trees. */
  MacroBody,
  /** So does the boundary between two strings, which `??X` shows. */
  MacroArgument,
}

export function normalise(form: Form, tokens: Tokens): NormalForm {
  const builder = new Builder(tokens);
  builder.addNode(form, Scope.Code, true);
  builder.addToken(form.last + 1, form, Scope.Code);
  return builder;
}

/** Whether the form is an attribute that means the same with and without its parentheses. */
export function hasOptionalParens(form: Node, tokens: Tokens): boolean {
  if (form.kind !== Kind.Attribute || form.items.length === 0) return false;
  // After `-?NAME` they may hold the macro's arguments.
  return form.left.kind !== Kind.Macro && !isDefinition(tokens);
}

function isDefinition(tokens: Tokens): boolean {
  return tokens.kinds[1] === Token.Atom && tokenValue(tokens, 1) === "define";
}

class Builder implements NormalForm {
  readonly words: Word[] = [];
  readonly groups: Group[] = [];
  private readonly kinds: Uint8Array;
  /** Whether the last string ended with a line feed. */
  private endedLine = false;

  constructor(private readonly tokens: Tokens) {
    this.kinds = tokens.kinds;
  }

  /** Recurses only as deep as the parser did, since chains and sequences are flat. */
  addNode(node: Node, scope: Scope, isGroup: boolean): void {
    const group = { kind: node.kind, start: this.words.length, end: 0 };
    // Adjacent strings are no group, so that they can equal a single one.
    if (isGroup && node.kind !== Kind.Leaf && node.kind !== Kind.Adjacent) this.groups.push(group);
    const skipsParens = node.mark >= 0 && hasOptionalParens(node, this.tokens);
    const itemScope = this.scopeOfItems(node, scope);
    const children = childrenOf(node);
    let at = node.first;
    for (let index = 0; index < children.length; index++) {
      const child = children[index];
      for (; at < child.first; at++) {
        if (!skipsParens || at !== node.mark) this.addToken(at, node, scope);
      }
      const childScope = child === node.left ? scope : itemScope;
      const bare =
        childScope === Scope.Code ? withoutRedundantParens(child, node, this.kinds) : child;
      this.addNode(bare, childScope, !extendsChain(node, index, bare, this.kinds));
      at = child.last + 1;
    }
    if (!skipsParens) for (; at <= node.last; at++) this.addToken(at, node, scope);
    group.end = this.words.length;
  }

  addToken(token: number, owner: Node, scope: Scope): void {
    const kind = this.kinds[token];
    const value = tokenValue(this.tokens, token);
    if (kind === Token.String) this.addString(token, value, owner, scope);
    else {
      const isName = (kind === Token.Maybe || kind === Token.Else) && owner.kind !== Kind.Section;
      this.words.push({ kind: isName ? Token.Atom : kind, value, token });
    }
  }

  /** A string may be split after a line feed even in a macro's argument, as erlfmt splits it. */
  private addString(token: number, value: string, owner: Node, scope: Scope): void {
    // A string that is no leaf is an argument of a macro that names a record or a field.
    const isArgument = scope === Scope.MacroArgument || owner.kind !== Kind.Leaf;
    if (this.kinds[token - 1] === Token.String && (!isArgument || this.endedLine)) {
      this.words[this.words.length - 1].value += value;
      if (value === "") return;
    } else this.words.push({ kind: Token.String, value, token });
    this.endedLine = value.endsWith("\n");
  }

  private scopeOfItems(node: Node, scope: Scope): Scope {
    if (node.kind !== Kind.Call && node.kind !== Kind.Attribute) return scope;
    if (node.mark >= 2 && this.kinds[node.mark - 2] === Token.Question) return Scope.MacroArgument;
    return node.kind === Kind.Attribute && isDefinition(this.tokens) ? Scope.MacroBody : scope;
  }
}
