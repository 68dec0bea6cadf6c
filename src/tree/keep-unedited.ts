/** Gives the forms that a codemod has not edited their text back. */
import type { Printed } from "./compare.js";
import type { File, Node, Position } from "./nodes.js";
import { walk } from "./walk.js";

type Span = Pick<Position, "start" | "end">;

export interface Text {
  text: string;
  tree: File;
}

/**
 * `printed.text`, with the original's text for each form or comment at the top that is still as it
 * was parsed, and the original's space between two that were neighbours. `places` are in `printed.text`.
 */
export function keepUnedited(printed: Text, places: readonly Printed[], original: Text): string {
  const { forms } = printed.tree;
  const olds = original.tree.forms;
  const placeOf = new Map<Node, Span>(places.map((each) => [each.node, each]));
  const newSpans = forms.map((form) => extentOf(form, (node) => placeOf.get(node)));
  const oldSpans = olds.map((form) => extentOf(form, (node) => node.position));
  const byStart = new Map(olds.map(({ position }, at) => [position?.start, at]));
  const origins = forms.map(({ position }) => byStart.get(position?.start));
  const unedited = origins.map((origin, at) =>
    origin !== undefined && isSame(forms[at], olds[origin]) ? oldSpans[origin] : undefined,
  );

  /** Above the form at `at`, or at the end of the file. */
  function spaceAbove(at: number): string {
    const above = at === 0 ? -1 : origins[at - 1];
    const below = at === forms.length ? olds.length : origins[at];
    const isAsBefore =
      above !== undefined &&
      below === above + 1 &&
      !forms[at]?.blankLineAbove === !olds[below]?.blankLineAbove &&
      (at > 0 || printed.tree.preamble === original.tree.preamble);
    const space =
      isAsBefore && original.text.slice(oldSpans[above]?.end ?? 0, oldSpans[below]?.start);
    // An edited form may end in a comment, or start with one.
    const isBetween = at > 0 && at < forms.length;
    const needsLine = isBetween && !(unedited[at - 1] && unedited[at]);
    return space !== false && (space.includes("\n") || !needsLine)
      ? space
      : printed.text.slice(newSpans[at - 1]?.end ?? 0, newSpans[at]?.start);
  }

  const texts = newSpans.map(({ start, end }, at) => {
    const old = unedited[at];
    return old ? original.text.slice(old.start, old.end) : printed.text.slice(start, end);
  });
  return [...texts, ""].map((text, at) => spaceAbove(at) + text).join("");
}

/** With all its comments. */
function extentOf(form: Node, placeOf: (node: Node) => Span | undefined): Span {
  const extent = { start: Infinity, end: 0 };
  walk(form, {
    enter(node) {
      const { start, end } = placeOf(node) ?? extent;
      extent.start = Math.min(extent.start, start);
      extent.end = Math.max(extent.end, end);
    },
  });
  return extent;
}

/** Positions do not count, nor the caller's own fields, nor the space above the form. */
function isSame(form: Node, old: Node): boolean {
  const [text, oldText] = [form, old].map((node) =>
    JSON.stringify({ ...node, blankLineAbove: undefined }, (key, value) =>
      key === "position" || key.startsWith("_") ? undefined : value,
    ),
  );
  return text === oldText;
}
