/** What one form, with its macros expanded, defines and uses. */
import { readAttributeValues } from "../../syntax/terms/read-term.js";
import type { Term } from "../../syntax/terms/term.js";
import type * as Tree from "../../tree/nodes.js";
import type { Form } from "../../tree/nodes.js";
import { DYNAMIC, type FunctionId, functionId } from "../ids.js";
import type { Span } from "../locations.js";
import { recordNameOf } from "./expressions.js";
import type { FormReader } from "./form-reader.js";
import { refusalsOf } from "./strict/form.js";
import type { Refusal } from "./strict/refusals.js";
import { collectUses, type Named, nameOf, type Uses } from "./uses.js";
import { type Resolution, resolveVariables, type VariableProblem } from "./variables.js";

export type FormKind =
  "function" | "record" | "type" | "spec" | "callback" | "attribute" | "expressions";

/** A problem with a variable, without its tree. */
export interface VariableFact extends Named, Pick<VariableProblem, "problem"> {
  construct: { keyword: string; start: number } | undefined;
}

/** Its span is where a finding about it stands: the name of a function or an attribute, or else all of it. */
export interface FormFacts extends Uses, Span {
  kind: FormKind;
  /** Of the function, the record, the type or the attribute. */
  name: string;
  /** The name with the arity, which for a record or an attribute is 0. */
  id: FunctionId;
  /** An attribute's arguments. */
  values: readonly Term[];
  fields: readonly Named[];
  /** For a record: whether it is written `-record #name{…}`. */
  isNative: boolean;
  /** For a spec that is written with a module. */
  module: string | undefined;
  variables: readonly VariableFact[];
  /** What the compiler refuses in it, or does if the rest of the module meets a proviso. */
  refusals: readonly Refusal[];
  /** The parameters, from 1, that no clause of the function looks at. */
  ignoredParameters: readonly number[];
}

/** A tree, with what its reader and its scopes knew of it. */
export interface ParsedForm {
  root: Form;
  /** By the number of a node: its first and its last word. */
  spans: Int32Array;
  /** For a function. */
  resolution: Resolution | undefined;
}

export const NONE: readonly never[] = [];

/** `reader` has just parsed `root`. */
export function parsedForm(
  root: Form,
  reader: FormReader,
  resolution = resolutionOf(root),
): ParsedForm {
  return { root, spans: reader.copySpans(), resolution };
}

export function resolutionOf(root: Form): Resolution | undefined {
  return root.type === "FunctionDeclaration" ? resolveVariables(root) : undefined;
}

/** `reader` has just parsed `root`. */
export function factsOf(
  root: Form,
  reader: FormReader,
  resolution: Resolution | undefined,
): FormFacts {
  const { kind, id } = definedBy(root);
  const uses = collectUses(root, reader);
  const clauses = root.type === "FunctionDeclaration" && (root.clauses as Tree.FunctionClause[]);
  const hasValues =
    (root.type === "Attribute" || root.type === "Directive") && root.arguments.length > 0;
  const { kinds } = reader.tokens;
  const { start, end } =
    clauses || kind === "attribute" ? reader.spanOfTokens(0, clauses ? 0 : 1) : reader.spanOf(root);
  return {
    kind,
    name: id.name,
    id,
    start,
    end,
    values: hasValues ? readAttributeValues({ kinds, text: (token) => reader.text(token) }) : NONE,
    fields:
      root.type === "RecordDefinition"
        ? root.fields.map((field) => ({ name: nameOf(field.name), ...reader.spanOf(field) }))
        : NONE,
    isNative: root.type === "RecordDefinition" && !!root.native,
    module: root.type === "Specification" && root.module ? nameOf(root.module) : undefined,
    refusals: refusalsOf(root, reader) ?? NONE,
    calls: kept(uses.calls),
    impliedCalls: kept(uses.impliedCalls),
    possibleCalls: kept(uses.possibleCalls),
    records: kept(uses.records),
    types: kept(uses.types),
    remoteTypes: kept(uses.remoteTypes),
    atoms: kept(uses.atoms),
    tags: kept(uses.tags),
    variables: resolution ? kept(resolution.problems.map((each) => factOf(each, reader))) : NONE,
    ignoredParameters: clauses && resolution ? kept(ignoredParameters(clauses, resolution)) : NONE,
  };
}

/** The parameters, from 1, that no clause of a function looks at. */
function ignoredParameters(
  clauses: readonly Tree.FunctionClause[],
  { bindings }: Resolution,
): number[] {
  let unused: Set<Tree.Node> | undefined;
  const isUnderscored = (node: Tree.Node | undefined) =>
    node?.type === "Variable" && node.name[0] === "_";
  const isIgnoredAt = (at: number) => {
    const nodes = clauses.map(({ parameters }) => parameters[at]);
    if (!nodes.every(isUnderscored)) return false;
    unused ??= new Set(bindings.filter(({ lastUse }) => !lastUse).map(({ node }) => node));
    return nodes.every((node) => (node as Tree.Variable).name === "_" || unused?.has(node));
  };
  const ignored: number[] = [];
  for (let at = 0; at < clauses[0].parameters.length; at++) {
    if (isUnderscored(clauses[0].parameters[at]) && isIgnoredAt(at)) ignored.push(at + 1);
  }
  return ignored;
}

function factOf({ problem, node, construct }: VariableProblem, reader: FormReader): VariableFact {
  const { start, end } = reader.spanOf(node);
  return {
    problem,
    name: node.name,
    start,
    end,
    construct: construct && {
      keyword: construct.keyword,
      start: reader.spanOf(construct.node).start,
    },
  };
}

/** Most lists of most forms are empty, and a module keeps all of them alive. */
function kept<Item>(items: readonly Item[]): readonly Item[] {
  return items.length > 0 ? items : NONE;
}

function definedBy(form: Form): { kind: FormKind; id: FunctionId } {
  const named = (kind: FormKind, name?: Tree.Expression, arity = 0) => ({
    kind,
    id: functionId(nameOf(name), arity),
  });
  switch (form.type) {
    case "FunctionDeclaration": {
      const { name, parameters } = form.clauses[0] as Tree.FunctionClause;
      return named("function", name, parameters.length);
    }
    case "RecordDefinition":
      return { kind: "record", id: functionId(recordNameOf(form.name) ?? DYNAMIC, 0) };
    case "TypeDefinition":
      return named("type", form.name, form.parameters.length);
    case "Specification":
      return named(form.keyword, form.name, form.signatures[0].parameters.length);
    case "Attribute":
    case "Directive":
      return named("attribute", form.name);
    default:
      return named("expressions");
  }
}
