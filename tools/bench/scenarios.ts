import { basename } from "node:path";

export interface Scenario {
  name: string;
  runs: number;
  /** Picks from the corpus the files that each run formats, fresh every time. */
  select(corpus: string[]): string[];
}

export const SCENARIOS: Scenario[] = [
  { name: "corpus", runs: 3, select: (corpus) => corpus },
  {
    name: "gen_server",
    runs: 15,
    select: (corpus) => corpus.filter((path) => basename(path) === "gen_server.erl"),
  },
];
