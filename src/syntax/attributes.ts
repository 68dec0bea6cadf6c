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
}

const NAMES: readonly (readonly [string, AttributeKind])[] = [
  ["spec", AttributeKind.Spec],
  ["define", AttributeKind.Define],
  ["type", AttributeKind.Type],
  ["export", AttributeKind.FunctionList],
  ["record", AttributeKind.Record],
  ["doc", AttributeKind.Doc],
  ["callback", AttributeKind.Spec],
  ["opaque", AttributeKind.Type],
  ["nominal", AttributeKind.Type],
  ["export_type", AttributeKind.FunctionList],
  ["import", AttributeKind.FunctionList],
  ["moduledoc", AttributeKind.Doc],
];

/** For a form that starts with `-`. */
export function attributeKind(tokens: Tokens): AttributeKind {
  for (const entry of NAMES) if (tokens.is(1, entry[0])) return entry[1];
  return AttributeKind.Other;
}
