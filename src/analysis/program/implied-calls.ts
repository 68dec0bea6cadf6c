/**
 * The calls that belong in a call graph although no rule judges them: those of funs, those that a
 * record's defaults make where it is built, and those in forms that cannot be expanded.
 */
import { addTo } from "../../common/collections.js";
import { ParseFailure } from "../../syntax/cursor.js";
import { Token } from "../../syntax/token.js";
import type { Node } from "../../tree/nodes.js";
import { spell } from "../../tree/spell.js";
import { isInPattern } from "../code/contexts.js";
import { expandedTree, type FormTree } from "../code/form-tree.js";
import { FormReader } from "../form/form-reader.js";
import type { Call } from "../form/uses.js";
import type { Module } from "../module/module.js";
import type { ExpandedForm, SourceForm } from "../preprocess/source-file.js";

/** For each function that makes some. */
export function impliedCallsOf(module: Module): [ExpandedForm, readonly Call[]][] {
  const defaults = new RecordDefaults(module);
  const expanded = new Set(module.forms.map(({ source }) => source));
  const failed = new Set(module.builds.flatMap(({ failed }) => failed.map(({ source }) => source)));
  const unexpanded = [...failed].flatMap((form) =>
    expanded.has(form) ? [] : (asWritten(form, module) ?? []),
  );
  return [
    ...module
      .ofKind("function")
      .map((form): [ExpandedForm, Call[]] => [
        form,
        [...form.impliedCalls, ...defaults.callsIn(form)],
      ]),
    ...unexpanded.map((form): [ExpandedForm, Call[]] => [
      form,
      [...form.calls, ...form.impliedCalls],
    ]),
  ].filter(([, calls]) => calls.length > 0);
}

/** The facts of a function in which only `?MODULE` is expanded. */
function asWritten(form: SourceForm, { name }: Module): ExpandedForm | undefined {
  const words = form.readWords().flatMap((word, at, all) => {
    if (word.kind === Token.Question && all[at + 1]?.text === "MODULE") return [];
    const isModule = word.text === "MODULE" && all[at - 1]?.kind === Token.Question;
    return isModule
      ? { ...word, kind: Token.Atom, text: spell({ type: "Atom", value: name }) }
      : word;
  });
  const reader = new FormReader().take(words);
  const tree = reader.parse();
  const isFunction =
    !(tree instanceof ParseFailure) &&
    tree.type === "FunctionDeclaration" &&
    tree.clauses.every(
      (clause) => clause.type === "FunctionClause" && clause.name?.type === "Atom",
    );
  return isFunction ? form.expandedAs(tree, reader) : undefined;
}

class RecordDefaults {
  /** The definitions of the records whose defaults call something, or build a record that does. */
  private readonly active = new Map<string, ExpandedForm[]>();

  constructor(private readonly module: Module) {
    for (const form of module.ofKind("record")) {
      if (form.calls.length > 0 || form.impliedCalls.length > 0 || this.mayBuildOne(form))
        addTo(this.active, form.name, form);
    }
  }

  callsIn(form: ExpandedForm): Call[] {
    if (!this.mayBuildOne(form)) return [];
    const tree = expandedTree(form, this.module);
    return tree.nodes.flatMap((node) =>
      this.callsOf(node, tree, []).map((call) => ({ ...call, ...tree.spanOf(node) })),
    );
  }

  private mayBuildOne({ records }: ExpandedForm): boolean {
    return (
      this.active.size > 0 && records.some(({ name, isType }) => !isType && this.active.has(name))
    );
  }

  /** `open` are the records whose defaults are being followed. */
  private callsOf(node: Node, tree: FormTree, open: readonly string[]): Call[] {
    if (node.type !== "Record" || node.base || node.name.type !== "Atom" || isInPattern(tree, node))
      return [];
    const { value: name } = node.name;
    const given = node.fields.map((field) =>
      field.type === "RecordField" && field.name.type === "Atom" ? field.name.value : undefined,
    );
    // A field without a name is `_ = Value`, which leaves no default to run.
    if (given.includes(undefined) || open.includes(name)) return [];
    return (this.active.get(name) ?? []).flatMap((form) => {
      const definition = expandedTree(form, this.module);
      const fields = definition.root.type === "RecordDefinition" ? definition.root.fields : [];
      return fields.flatMap(({ default: value }, at) => {
        if (value === undefined || given.includes(form.fields[at].name)) return [];
        const { start, end } = definition.spanOf(value);
        const inner = definition.nodes.filter((each) => definition.isWithin(each, value));
        return [
          ...[...form.calls, ...form.impliedCalls].filter(
            (call) => start <= call.start && call.start < end,
          ),
          ...inner.flatMap((each) => this.callsOf(each, definition, [...open, name])),
        ];
      });
    });
  }
}
