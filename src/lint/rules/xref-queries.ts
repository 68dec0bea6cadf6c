import { memoized } from "../../common/memoized.js";
import { differenceFrom, withNames } from "../../xref/answers.js";
import { ProgramGraph } from "../../xref/program-graph.js";
import { answer } from "../../xref/query.js";
import { parseQuery, QueryError } from "../../xref/query-syntax.js";
import type { Rule } from "../findings/rule.js";

export const xrefQueries: Rule = {
  name: "xref_queries",
  origin: "xref",
  isDefault: false,
  kind: "warning",
  needs: [],
  readsCallGraph: true,
  checkProject({ modules, surroundings }, report) {
    const graph = memoized<void, ProgramGraph>(
      () =>
        new ProgramGraph(
          modules.filter(({ path }) => surroundings.isInProgram(path)),
          surroundings,
        ),
    );
    for (const { query, expected, ...location } of surroundings.xrefQueries()) {
      const say = (message: string) => report({ ...location, message });
      if (query === undefined || expected === undefined) {
        say("an entry of xref_queries must be {Query, ExpectedResult}");
        continue;
      }
      try {
        const difference = differenceFrom(
          expected,
          withNames(answer(parseQuery(query), graph()), graph()),
        );
        if (difference !== undefined) say(`the query "${query}" ${difference}`);
      } catch (error) {
        if (!(error instanceof QueryError)) throw error;
        say(`the query "${query}" has a mistake at character ${error.at + 1}: ${error.message}`);
      }
    }
  },
};
