/** The `Docs` chunk (EEP 48), as the `-moduledoc` and `-doc` attributes that give that chunk again. */

import {
  isKind,
  properties,
  type Term,
  tagged,
  textOf,
  writeTerm,
} from "../../syntax/terms/term.js";
import type { Association, Expression, Form } from "../nodes.js";
import { parse } from "../parse.js";
import { spell } from "../spell.js";
import { atom, list, literal, open, tuple, word } from "./abstract.js";
import { attribute } from "./abstract-form.js";

/** Metadata that the compiler adds by itself. */
const ADDED_BY_COMPILER = new Set([
  "behaviours",
  "exported",
  "otp_doc_vsn",
  "source_anno",
  "source_path",
  "specification",
]);

/** The start of what the compiler writes for a `-deprecated` attribute. */
const FROM_DEPRECATED_ATTRIBUTE = /^(the (type|callback) )?\S+:.+ is deprecated\b/;

const DEFAULT_FORMAT = "text/markdown";

interface Entry {
  signature: string | undefined;
  text: Term;
  metadata: Map<string, Term>;
}

/** A function, a type or a callback, and the terms from which the compiler derives its signature. */
interface Subject {
  kind: string;
  name: string;
  parameters: Term[];
}

export class Documentation {
  private readonly module: Entry | undefined;
  private readonly entries = new Map<string, Entry>();
  private readonly specifiedParameters = new Map<string, Term[]>();
  private readonly hasDeprecatedAttribute: boolean = false;

  /** Gives no attributes if there is no chunk, or if the abstract code still has its own. */
  constructor(chunk: Term | undefined, forms: Term[]) {
    const [, , format, text, metadata, entries] = tagged(chunk, "docs_v1") ?? [];
    if (entries === undefined) return;
    for (const term of forms) {
      const [shape, keyword, value] = open(term);
      if (shape !== "attribute/2") continue;
      if (keyword === "doc" || keyword === "moduledoc") return;
      if (word(keyword).startsWith("deprecated")) this.hasDeprecatedAttribute = true;
      if (keyword !== "spec" && keyword !== "callback") continue;
      const { name, parameters } = specified(keyword, value);
      if (parameters.every(nameOf))
        this.specifiedParameters.set(`${name}/${parameters.length}`, parameters);
    }
    this.module = { signature: undefined, text, metadata: properties(metadata) };
    if (textOf(format) === DEFAULT_FORMAT) this.module.metadata.delete("format");
    for (const entry of list(entries)) {
      const [id, , signatures, text, metadata] = tuple(entry, 5);
      const [kind, name, arity] = tuple(id, 3);
      this.entries.set(`${word(kind)} ${word(name)}/${writeTerm(arity)}`, {
        signature: textOf(list(signatures)[0]),
        text,
        metadata: properties(metadata),
      });
    }
  }

  ofModule(): Form[] {
    return this.module ? attributesOf("moduledoc", this.module, []) : [];
  }

  /** The attributes that belong above this form of the abstract code. */
  above(term: Term): Form[] {
    const subject = this.entries.size > 0 ? subjectOf(term) : undefined;
    if (subject === undefined) return [];
    const { kind, name, parameters } = subject;
    const entry = this.entries.get(`${kind} ${name}/${parameters.length}`);
    if (entry === undefined) return [];
    const { signature, metadata } = entry;
    const implied: string[] = [];
    const since = textOf(metadata.get("since"));
    if (since !== undefined && since === textOf(this.module?.metadata.get("since")))
      implied.push("since");
    const deprecation = textOf(metadata.get("deprecated")) ?? "";
    if (this.hasDeprecatedAttribute && FROM_DEPRECATED_ATTRIBUTE.test(deprecation))
      implied.push("deprecated");
    const isWritten = signature?.endsWith(")") && signature !== this.impliedSignature(subject);
    return attributesOf("doc", { ...entry, signature: isWritten ? signature : undefined }, implied);
  }

  /** What the compiler puts, unless the first line of the text is a signature. */
  private impliedSignature({ name, parameters }: Subject): string | undefined {
    const specified = this.specifiedParameters.get(`${name}/${parameters.length}`)?.map(nameOf);
    const names = specified ?? parameters.map((each) => nameOf(each)?.replace(/^_+/, ""));
    return names.every(Boolean) ? `${spell(atom(name))}(${names.join(", ")})` : undefined;
  }
}

function subjectOf(term: Term): Subject | undefined {
  const [shape, a, b, clauses] = open(term);
  if (shape === "function/3")
    return {
      kind: "function",
      name: word(a),
      parameters: parametersOf(list(clauses), (clause) => list(open(clause)[1])),
    };
  if (shape !== "attribute/2") return undefined;
  if (a === "callback") return specified(a, b);
  if (a !== "type" && a !== "opaque" && a !== "nominal") return undefined;
  const [name, , parameters] = tuple(b, 3);
  return { kind: "type", name: word(name), parameters: list(parameters) };
}

/** To the compiler, a function or a specification of several clauses names no parameter. */
function parametersOf(clauses: Term[], inClause: (clause: Term) => Term[]): Term[] {
  return clauses.length === 1 ? inClause(clauses[0]) : inClause(clauses[0]).map(() => []);
}

function specified(kind: string, value: Term): Subject {
  const [head, signatures] = tuple(value, 2);
  const name = word(tuple(head, 2, 3).at(-2) as Term);
  const partsOf = (type: Term) => list(open(type)[2]);
  const parameters = parametersOf(list(signatures), (type) =>
    partsOf(partsOf(open(type)[1] === "bounded_fun" ? partsOf(type)[0] : type)[0]),
  );
  return { kind, name, parameters };
}

function nameOf(parameter: Term): string | undefined {
  const [shape, part] = open(parameter);
  if (shape === "ann_type/1") return nameOf(list(part)[0]);
  return shape === "var/1" ? word(part) : undefined;
}

function attributesOf(keyword: string, entry: Entry, implied: string[]): Form[] {
  const forms: Form[] = [];
  const text = englishOf(entry.text);
  if (entry.text === "hidden") forms.push(attribute(keyword, "false"));
  if (text !== undefined) {
    const whole = [entry.signature, text].filter(Boolean).join("\n\n");
    forms.push(attribute(keyword, { kind: "string", value: whole }));
  }
  const associations = [...entry.metadata]
    .filter(([key]) => !ADDED_BY_COMPILER.has(key) && !implied.includes(key))
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .map(
      ([key, value]): Association => ({
        type: "Association",
        operator: "=>",
        key: atom(key),
        value: (key === "equiv" ? expressionIn(value) : undefined) ?? metadataValue(value),
      }),
    );
  if (associations.length > 0)
    forms.push({
      type: "Attribute",
      name: atom(keyword),
      arguments: [{ type: "Map", associations }],
    });
  return forms;
}

/** The compiler writes one language, and only text. */
function englishOf(texts: Term): string | undefined {
  if (!isKind(texts, "map")) return undefined;
  const at = texts.items.findIndex((item, index) => index % 2 === 0 && textOf(item) === "en");
  return at < 0 ? undefined : textOf(texts.items[at + 1]);
}

function metadataValue(value: Term): Expression {
  if (Array.isArray(value) && value.length > 0 && value.every(textOf))
    return { type: "List", elements: value.map(metadataValue) };
  const text = textOf(value);
  return text === undefined ? literal(value) : { type: "Sigil", prefix: "", value: text };
}

/** `equiv` is stored as the text of a call, or of a name with its arity. */
function expressionIn(value: Term): Expression | undefined {
  const text = textOf(value);
  if (text === undefined) return undefined;
  const { tree, diagnostics } = parse(`f() -> ${text}.`);
  const [only] = tree.forms;
  const isRead = diagnostics.length === 0 && only?.type === "FunctionDeclaration";
  const [clause] = isRead ? only.clauses : [];
  return clause?.type === "FunctionClause" ? clause.body[0] : undefined;
}
