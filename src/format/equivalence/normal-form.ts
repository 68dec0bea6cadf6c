/** A form's tree with its spelling taken away, as two flat lists that compare in a loop. */

import {
  atomValue,
  charValue,
  floatValue,
  integerValue,
  sigilContent,
  splitSigil,
  stringValue,
} from "../../syntax/literals.js";
import { childrenOf, type Form, Kind } from "../../syntax/parse-tree.js";
import { startsAnyRecord } from "../../syntax/record-name.js";
import { Token } from "../../syntax/token.js";
import { hasOptionalParens } from "../../syntax/token-sensitive.js";
import type { Tokens } from "../../syntax/tokens.js";
import type { Site } from "./parentheses.js";
import { extendsChain, Place, placeOf, withoutRedundantParens } from "./parentheses.js";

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

export function normalise(form: Form, tokens: Tokens): NormalForm {
  const builder = new Builder(tokens);
  const site: Site = { node: form, place: Place.Expression, parent: undefined };
  builder.addNode(site, true);
  builder.addToken(form.last + 1, site);
  return builder;
}

class Builder implements NormalForm {
  readonly words: Word[] = [];
  readonly groups: Group[] = [];
  private readonly kinds: Uint8Array;

  constructor(private readonly tokens: Tokens) {
    this.kinds = tokens.kinds;
  }

  /** Recurses only as deep as the parser did, since chains and sequences are flat. */
  addNode(site: Site, isGroup: boolean): void {
    const { node } = site;
    const group = { kind: node.kind, start: this.words.length, end: 0 };
    // Adjacent strings are no group, so that they can equal a single one.
    if (isGroup && node.kind !== Kind.Leaf && node.kind !== Kind.Adjacent) this.groups.push(group);
    const skipsParens =
      node.kind === Kind.Attribute && node.mark >= 0 && hasOptionalParens(node, this.tokens);
    const children = childrenOf(node);
    let at = node.first;
    for (let index = 0; index < children.length; index++) {
      const child = children[index];
      for (; at < child.first; at++) {
        if (!skipsParens || at !== node.mark) this.addToken(at, site);
      }
      const place = placeOf(child, site, this.tokens);
      const bare = withoutRedundantParens(child, place, node, this.tokens);
      this.addNode(
        { node: bare, place, parent: site },
        !extendsChain(node, index, bare, this.kinds),
      );
      at = child.last + 1;
    }
    if (!skipsParens) for (; at <= node.last; at++) this.addToken(at, site);
    group.end = this.words.length;
  }

  addToken(token: number, { node, place }: Site): void {
    const kind = this.kinds[token];
    const value = tokenValue(this.tokens, token);
    // A string that is no leaf is an argument of a macro that names a record or a field.
    const mayJoin = place !== Place.MacroArgument && node.kind === Kind.Leaf;
    if (kind === Token.String && mayJoin && this.kinds[token - 1] === Token.String) {
      this.words[this.words.length - 1].value += value;
      return;
    }
    const isName = (kind === Token.Maybe || kind === Token.Else) && node.kind !== Kind.Section;
    this.words.push({ kind: isName ? Token.Atom : kind, value, token });
  }
}

/** Two tokens of one kind mean the same exactly when they give the same string here. */
export function tokenValue(tokens: Tokens, index: number): string {
  switch (tokens.kinds[index]) {
    case Token.Variable:
    case Token.Stray:
    case Token.Maybe:
    case Token.Else:
      return tokens.text(index);
    case Token.Hash:
      return startsAnyRecord(tokens, index) ? "_" : "";
    case Token.Atom:
      return atomValue(tokens.text(index));
    case Token.Integer:
      return integerValue(tokens.text(index)).toString(16);
    case Token.Float: {
      const value = floatValue(tokens.text(index));
      return Number.isFinite(value) ? String(value) : tokens.text(index);
    }
    case Token.Char:
      return charValue(tokens.text(index));
    case Token.String:
      return stringValue(tokens.text(index));
    case Token.Sigil: {
      const sigil = splitSigil(tokens.text(index));
      return `${sigil.prefix} ${sigil.suffix} ${sigilContent(sigil)}`;
    }
    default:
      return "";
  }
}
