/** Counts, for each rule, the findings that two tools share and those that only one has. */

export interface Counts {
  both: number;
  theirs: number;
  ours: number;
  /** Only one has them, for a reason that is no fault of either. */
  explained: number;
}

const TITLES = ["both", "only theirs", "only ours", "explained"];

export class Agreement {
  private readonly findings: { rule: string; side: keyof Counts }[] = [];

  constructor(private readonly rules: readonly string[]) {}

  add(rule: string, side: keyof Counts): void {
    this.findings.push({ rule, side });
  }

  of(rules: readonly string[]): Counts {
    const counts = { both: 0, theirs: 0, ours: 0, explained: 0 };
    for (const { rule, side } of this.findings) if (rules.includes(rule)) counts[side]++;
    return counts;
  }

  print(failing: readonly string[]): void {
    const row = (title: string, cells: readonly (string | number)[]) =>
      `  ${title.padEnd(26)}${cells.map((cell) => `${cell}`.padStart(13)).join("")}`;
    console.log(row("rule", TITLES));
    for (const rule of this.rules) {
      const { both, theirs, ours, explained } = this.of([rule]);
      const verdict = failing.includes(rule) ? "  FAIL" : "";
      console.log(row(rule, [both, theirs, ours, explained]) + verdict);
    }
  }
}
