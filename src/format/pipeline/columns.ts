/** Decides which rows of a run form a column. */

import type { Cell, Column, Row } from "./tables.js";

/**
 * The stretches of a run that line up in `column`. Neighbouring plain rows do so all together or not
 * at all. A loose row joins only a neighbour that starts the column in the same place.
 */
export function linedUpIn(run: readonly Row[], column: Column): Row[][] {
  const stretches: Row[][] = [];
  let stretch: Row[] = [];
  let place = -1;
  let isColumn = false;
  let hasPadding = false;
  for (let first = 0, next = 1; first < run.length; first = next++) {
    while (!run[first].isLoose && next < run.length && !run[next].isLoose) next++;
    const rows = run.slice(first, next);
    const cells = rows.map((row) => cellOf(row, column)).filter((cell) => cell !== undefined);
    const isTable = hasMajority(rows, column);
    const isEven =
      cells.length === rows.length && cells.every((cell) => cell.column === cells[0].column);
    const joins = (isTable || isEven) && cells[0].column === place;
    if (!joins) {
      stretch = [];
      isColumn = hasPadding = false;
    }
    for (const row of rows) stretch.push(row);
    hasPadding ||= cells.some(({ isPadded }) => isPadded);
    if (!isColumn && (isTable || (joins && hasPadding))) {
      stretches.push(stretch);
      isColumn = true;
    }
    place = isTable || isEven ? cells[cells.length - 1].column : -1;
  }
  return stretches;
}

/** As it was written. Of the items that shared a line, only one keeps its comment. */
function cellOf({ printed, written }: Row, column: Column): Cell | undefined {
  return printed[column] && written[column];
}

/** Whether half of the rows, and at least two, start the column in one place, to which one is padded. */
function hasMajority(run: readonly Row[], column: Column): boolean {
  const paddedPlaces = new Map<number, number>();
  for (const row of run) {
    const cell = cellOf(row, column);
    if (cell?.isPadded) paddedPlaces.set(cell.column, 0);
  }
  if (paddedPlaces.size === 0) return false;
  for (const row of run) {
    const place = cellOf(row, column)?.column ?? -1;
    const count = paddedPlaces.get(place);
    if (count === undefined) continue;
    if (count + 1 >= 2 && 2 * (count + 1) >= run.length) return true;
    paddedPlaces.set(place, count + 1);
  }
  return false;
}
