/** The lists of `-export`, `-export_type` and `-import`. */
import { sameBytes } from "../common/byte-buffer.js";
import { Token } from "../syntax/token.js";
import { Kind, type Node } from "../syntax/tree.js";
import { printBracketed } from "./brackets.js";
import { printItems } from "./clauses.js";
import { print } from "./node.js";
import { isFunctionName } from "./operators.js";
import type { Printer } from "./printer.js";

const RUNS = { hugsLast: false, heedsBreaks: true, isContainer: true, printItem: printRun };

/** Arities of one name stay together when the list expands. */
export function printFunctionList(printer: Printer, list: Node): void {
  const { items } = list;
  const hasTail = items.length > 1 && printer.kind(items[items.length - 1].first - 1) === Token.Bar;
  if (
    printer.style.commaFirst ||
    list.kind !== Kind.List ||
    hasTail ||
    printer.comments.due <= list.first
  ) {
    print(printer, list);
    return;
  }
  const runs: Node[] = [];
  for (let start = 0, end = 1; start < items.length; start = end++) {
    while (end < items.length && continuesName(printer, items[end - 1], items[end])) end++;
    runs.push(
      end === start + 1 ? items[start] : printer.series(Kind.Sequence, items.slice(start, end)),
    );
  }
  printBracketed(printer, list.mark, runs, list.last, RUNS);
}

/** Only a break after the first arity gives each one a line. */
function printRun(printer: Printer, run: Node): void {
  if (run.kind === Kind.Sequence)
    printItems(printer, run.items, printer.breaksAround(run.items[1]));
  else print(printer, run);
}

function continuesName(printer: Printer, previous: Node, item: Node): boolean {
  if (!isFunctionName(printer, previous) || !isFunctionName(printer, item)) return false;
  const { source, starts, ends } = printer.tokens;
  const [left, right] = [previous.first, item.first];
  return sameBytes(source, starts[left], ends[left], source, starts[right], ends[right]);
}
