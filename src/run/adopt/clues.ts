/** What a project's files say of the paper and the indent that it wants. */
import { indexBy } from "../../common/collections.js";

export interface Clue {
  value: number;
  /** Where it is from, as words that can follow the value. */
  origin: string;
}

export interface Clues {
  paper?: Clue;
  indent?: Clue;
}

/** Hears of what could not be used. Another tool's configuration never stops `platen init`. */
export type OnPassedOver = (message: string) => void;

/** The first clue with the value that most have. */
export function commonest(clues: readonly Clue[]): Clue | undefined {
  const byValue = [...indexBy(clues, ({ value }) => [value]).values()];
  return byValue.sort((one, other) => other.length - one.length)[0]?.[0];
}
