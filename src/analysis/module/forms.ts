/** Expanded forms, sorted by what they are: what a build and a whole module have in common. */
import { addTo } from "../../common/collections.js";
import type { Term } from "../../syntax/terms/term.js";
import type { FormKind } from "../form/form-facts.js";
import type { FunctionId } from "../ids.js";
import type { ExpandedForm, Expansion } from "../preprocess/source-file.js";

export class Forms {
  /** In the order given, as are all the lists here. */
  readonly forms: ExpandedForm[] = [];
  /** The definitions of each function. */
  readonly functions = new Map<FunctionId, ExpandedForm[]>();
  private readonly byKind = new Map<FormKind, ExpandedForm[]>();
  private readonly attributesByName = new Map<string, ExpandedForm[]>();
  private members: ReadonlySet<ExpandedForm> | undefined;

  constructor(expansions: Iterable<Expansion>) {
    for (const form of expansions) {
      if (form.kind === "failed") continue;
      this.forms.push(form);
      addTo(this.byKind, form.kind, form);
      if (form.kind === "function") addTo(this.functions, form.id, form);
      else if (form.kind === "attribute") addTo(this.attributesByName, form.name, form);
    }
  }

  has(form: ExpandedForm): boolean {
    this.members ??= new Set(this.forms);
    return this.members.has(form);
  }

  ofKind(kind: FormKind): readonly ExpandedForm[] {
    return this.byKind.get(kind) ?? [];
  }

  attributes(name: string): readonly ExpandedForm[] {
    return this.attributesByName.get(name) ?? [];
  }

  /** The attributes that name one, in either spelling. */
  get behaviours(): readonly ExpandedForm[] {
    return [...this.attributes("behaviour"), ...this.attributes("behavior")];
  }

  /** The first argument of each attribute with this name. */
  values(name: string): Term[] {
    return this.attributes(name).flatMap(({ values }) => values.slice(0, 1));
  }
}
