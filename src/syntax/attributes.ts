import { Byte } from "./characters.js";
import { atomValue } from "./literals.js";
import { Token } from "./token.js";
import type { Tokens } from "./tokens.js";

/** The attributes whose value has a grammar or a layout of its own. */
export enum AttributeKind {
  Other,
  Define,
  /** `-spec`, `-callback`. */
  Spec,
  /** `-type`, `-opaque`, `-nominal`. */
  Type,
  Record,
  /** `-doc`, `-moduledoc`. */
  Doc,
  /** `-export`, `-export_type`, `-import`. */
  FunctionList,
  /** What epp reads token by token: `-include`, `-ifdef` and the like. */
  Directive,
  /** epp reads this one too, for `?MODULE`. */
  Module,
}

const NAMES: Readonly<Record<string, AttributeKind>> = {
  spec: AttributeKind.Spec,
  define: AttributeKind.Define,
  type: AttributeKind.Type,
  export: AttributeKind.FunctionList,
  record: AttributeKind.Record,
  doc: AttributeKind.Doc,
  module: AttributeKind.Module,
  callback: AttributeKind.Spec,
  opaque: AttributeKind.Type,
  nominal: AttributeKind.Type,
  export_type: AttributeKind.FunctionList,
  import: AttributeKind.FunctionList,
  moduledoc: AttributeKind.Doc,
  ...Object.fromEntries(
    "include include_lib ifdef ifndef if elif else endif undef error warning file feature extends"
      .split(" ")
      .map((name) => [name, AttributeKind.Directive]),
  ),
};
/** The entries of `NAMES` by the first byte of the name. */
const ENTRIES: [string, AttributeKind][][] = Array.from({ length: 256 }, () => []);
for (const entry of Object.entries(NAMES)) ENTRIES[entry[0].charCodeAt(0)].push(entry);

/** For a form that starts with `-`. Erlang takes `-'spec'` for `-spec`. */
export function attributeKind(tokens: Tokens): AttributeKind {
  if (isNameQuoted(tokens)) {
    const name = atomValue(tokens.text(1));
    return Object.hasOwn(NAMES, name) ? NAMES[name] : AttributeKind.Other;
  }
  const candidates = ENTRIES[tokens.source[tokens.starts[1]] ?? 0];
  for (const entry of candidates) if (tokens.is(1, entry[0])) return entry[1];
  return AttributeKind.Other;
}

export function isNameQuoted({ source, starts, kinds }: Tokens): boolean {
  return kinds[1] === Token.Atom && source[starts[1]] === Byte.Apostrophe;
}
