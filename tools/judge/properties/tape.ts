import fc from "fast-check";

/** Random choices, read off an array. Zeros choose the simplest thing, so programs shrink well. */
export class Tape {
  private at = 0;

  constructor(private readonly choices: readonly number[]) {}

  /** From 0 to `count - 1`. */
  below(count: number): number {
    return (this.choices[this.at++] ?? 0) % count;
  }

  /** True one time in `count`. */
  oneIn(count: number): boolean {
    return this.below(count) === count - 1;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}

export function anyChoices(most: number): fc.Arbitrary<number[]> {
  return fc.array(fc.noBias(fc.nat(5039)), { maxLength: most, size: "max" });
}
