/** Guesses at what a mistyped word was meant to be. */

export function nearest(word: string, choices: readonly string[]): string {
  const distances = choices.map((choice) => editDistance(word.toLowerCase(), choice.toLowerCase()));
  return choices[distances.indexOf(Math.min(...distances))];
}

/** The nearest choice, if a slip of the fingers would explain the difference. */
export function likelyMeant(word: string, choices: readonly string[]): string | undefined {
  const choice = nearest(word, choices);
  const isNear = editDistance(word.toLowerCase(), choice) <= Math.min(2, word.length - 1);
  return isNear ? choice : choices.find((each) => word.length > 2 && each.startsWith(word));
}

function editDistance(one: string, other: string): number {
  let above = Array.from({ length: other.length + 1 }, (_, column) => column);
  for (let line = 0; line < one.length; line++) {
    const row = [line + 1];
    for (let column = 0; column < other.length; column++) {
      const replacing = above[column] + (one[line] === other[column] ? 0 : 1);
      row.push(Math.min(replacing, above[column + 1] + 1, row[column] + 1));
    }
    above = row;
  }
  return above[other.length];
}
