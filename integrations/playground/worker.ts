/** Does all the work off the page's thread, so that typing never waits for it. */
import { structuredPatch } from "diff";
import { format } from "../../src/browser.js";
import { resolveStyle } from "../../src/format/options/options.js";
import { ownOptions } from "../../src/format/pipeline/format-source.js";
import { inspect } from "../../src/format/pipeline/inspect.js";
import type { Reported } from "../../src/lint/check-project.js";
import { sourceOf } from "../../src/syntax/source/kind.js";
import { Preamble } from "../../src/syntax/source/preamble.js";
import { type Node, parse, walk } from "../../src/tree/index.js";
import { lint, upgrade } from "./linting.js";
import type { State } from "./state.js";

export interface Problem {
  severity: "error" | "warning";
  code: string;
  message: string;
  line: number;
  column: number;
  /** A lint finding has an end. */
  endLine?: number;
  endColumn?: number;
}

export interface Widths {
  paper: number;
  ribbon: number;
}

export type Answer =
  { text: string; summary: string; widths: Widths; problems: Problem[] } | { fault: string };

/** Past this, the search for the smallest diff would hold up the answer. */
const DIFF_PATIENCE_MS = 1500;

self.onmessage = ({ data }: MessageEvent<State>) => {
  try {
    self.postMessage(answer(data));
  } catch (error) {
    self.postMessage({ fault: error instanceof Error ? error.message : String(error) });
  }
};

function answer({ source, tab, ...options }: State): Answer {
  const { text, diagnostics } = format(source, options);
  const file = sourceOf(source, undefined);
  const { paper, ribbon } = resolveStyle({
    ...options,
    ...ownOptions(new Preamble(file.source, file.kind)).options,
  });
  const upgraded = tab === "upgrade" ? upgrade(source, options) : undefined;
  const views = {
    result: () => text,
    diff: () => diffOf(source, text),
    tree: () => outlineOf(parse(source).tree),
    document: () => inspect(file, options, "document"),
    upgrade: () => diffOf(source, upgraded?.text ?? source),
  };
  const findings = upgraded?.findings ?? lint(source);
  const problems = [...diagnostics, ...findings.map(problemOf)].sort(
    (a, b) => a.line - b.line || a.column - b.column,
  );
  const formatted =
    text === source ? "Nothing changes." : "Formatted, and checked to be the same program.";
  const summary = upgraded ? summaryOf(upgraded) : formatted;
  return { text: views[tab](), summary, widths: { paper, ribbon }, problems };
}

function problemOf({ rule, message, line, column, endLine, endColumn }: Reported): Problem {
  return {
    severity: rule.kind === "error" ? "error" : "warning",
    code: rule.name,
    message,
    line,
    column,
    endLine,
    endColumn,
  };
}

function summaryOf({ findings, left, hasError }: ReturnType<typeof upgrade>): string {
  if (hasError) return "Mend the syntax error first: the upgrade leaves such a file alone.";
  if (findings.length === 0) return "There is nothing to upgrade.";
  return `Upgraded for OTP 29: ${findings.length - left} mended, ${left} left for you.`;
}

function diffOf(before: string, after: string): string {
  const patch = structuredPatch("", "", before, after, "", "", { timeout: DIFF_PATIENCE_MS });
  const marked = (text: string, mark: string) => text.replace(/^(?=.|\n)/gm, mark);
  if (patch === undefined) return `${marked(before, "-").trimEnd()}\n${marked(after, "+")}`;
  const hunks = patch.hunks.map(({ oldStart, oldLines, newStart, newLines, lines }) =>
    [`@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`, ...lines].join("\n"),
  );
  return hunks.join("\n") || "Nothing changes.";
}

/** A line for each node: the field that holds it, its type, its plain values and its place. */
function outlineOf(tree: Node): string {
  const lines: string[] = [];
  const open: Map<unknown, string>[] = [];
  walk(tree, {
    enter(node) {
      const fields = Object.entries(node).filter(([key]) => key !== "type" && key !== "position");
      const values = fields.flatMap(([key, value]) =>
        typeof value === "object" || value === undefined ? [] : `${key}=${JSON.stringify(value)}`,
      );
      const field = open.at(-1)?.get(node);
      const place = node.position ? `  % ${node.position.line}:${node.position.column}` : "";
      lines.push(
        `${"  ".repeat(open.length)}${field ? `${field}: ` : ""}${[node.type, ...values].join(" ")}${place}`,
      );
      open.push(
        new Map(
          fields.flatMap(([key, value]) => [value].flat().map((child) => [child, key] as const)),
        ),
      );
    },
    leave: () => void open.pop(),
  });
  return lines.join("\n");
}
