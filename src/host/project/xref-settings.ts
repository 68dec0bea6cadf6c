/** What a project tells xref, in `rebar.config` and in an erlang.mk Makefile. */
import { join } from "node:path";
import type { ExpectedAnswer } from "../../analysis/program/project.js";
import { termsIn } from "../../syntax/terms/read-term.js";
import { isTuple, nameOf, type Term, textOf } from "../../syntax/terms/term.js";
import { type BuildFile, makeVariable } from "./build-file.js";
import { listed, locationOfTerm } from "./term-files.js";

export function xrefQueriesIn({ folder, terms }: BuildFile): ExpectedAnswer[] {
  return listed(terms, "xref_queries").map((entry) => {
    const { term } = entry;
    const [query, expected] = isTuple(term) && term.items.length === 2 ? term.items : [];
    const text = typeof query === "string" ? query : textOf(query);
    return {
      ...locationOfTerm(entry, join(folder, "rebar.config")),
      query: text,
      expected,
    };
  });
}

/** The term, or the members of the list, that a variable such as `XREF_IGNORE` holds. */
export function makefileTerms(build: BuildFile, name: string): Term[] {
  return termsIn(makeVariable(build, name));
}

/** The name of each of `XREF_CHECKS`. */
export function makefileChecks(build: BuildFile): string[] {
  return makefileTerms(build, "XREF_CHECKS").map((check) =>
    nameOf(isTuple(check) ? check.items[0] : check),
  );
}
