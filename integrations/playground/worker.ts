/** Does all the work off the page's thread, so that typing never waits for it. */
import { structuredPatch } from "diff";
import { type FormatOptions, resolveStyle } from "../../src/format/options/options.js";
import { format, textRefusal } from "../../src/format/pipeline/format-file.js";
import { ownOptions } from "../../src/format/pipeline/format-source.js";
import { inspect } from "../../src/format/pipeline/inspect.js";
import type { Reported } from "../../src/lint/check-project.js";
import { sourceOf } from "../../src/syntax/source/kind.js";
import { Preamble } from "../../src/syntax/source/preamble.js";
import { type Node, parse, walk } from "../../src/tree/index.js";
import { canBeLinted, type Linted, lint, upgrade } from "./linting.js";
import type { State } from "./state.js";
import { aboutFormatting, aboutGaps, aboutUpgrade } from "./summary.js";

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

export interface Answer {
  text: string;
  summary: string;
  /** What was not checked, and which controls have no effect. */
  notes: string[];
  problems: Problem[];
  widths?: Widths;
}

const NOT_LINTED: Linted = {
  findings: [],
  faults: [],
  gaps: ["only a module, a header or an escript is linted and upgraded"],
};

/** Past this, the search for the smallest diff would hold up the answer. */
const DIFF_PATIENCE_MS = 1500;

self.onmessage = ({ data }: MessageEvent<State>) => {
  try {
    self.postMessage(answer(data));
  } catch (error) {
    const summary = `Nothing was done: ${error instanceof Error ? error.message : error}`;
    self.postMessage({ text: "", summary, notes: [], problems: [] } satisfies Answer);
  }
};

function answer({ source, tab, ...options }: State): Answer {
  const { text, diagnostics } = format(source, options);
  // Only the formatter takes a byte-order mark, and no column counts it.
  const code = source.replace(/^\uFEFF/, "");
  const refusal = textRefusal(code);
  if (refusal) {
    const summary = `Nothing was done: ${refusal.message}.`;
    return { text: "", summary, notes: [], problems: diagnostics };
  }
  const file = sourceOf(code, undefined);
  const own = ownOptions(new Preamble(file.source, file.kind)).options;
  const { paper, ribbon } = resolveStyle({ ...options, ...own });
  const isCode = canBeLinted(code);
  const upgraded = isCode && tab === "upgrade" ? upgrade(code, options) : undefined;
  const linted = upgraded ?? (isCode ? lint(code) : NOT_LINTED);
  const views = {
    result: () => text,
    diff: () => diffOf(source, text),
    tree: () => outlineOf(parse(source).tree),
    document: () => inspect(file, options, "document"),
    upgrade: () => diffOf(code, upgraded?.text ?? code),
  };
  // The formatter has told most of these already.
  const faults = linted.faults
    .filter(
      ({ line, code }) => !diagnostics.some((each) => each.line === line && each.code === code),
    )
    .map((fault): Problem => ({ ...fault, severity: "error" }));
  const problems = [...diagnostics, ...faults, ...linted.findings.map(problemOf)].sort(
    (a, b) => a.line - b.line || a.column - b.column,
  );
  const isHeldByRibbon =
    tab === "result" &&
    ribbon < paper &&
    format(source, { ...options, ribbon: paper }).text !== text;
  const notes = [
    ...(code.trim() === "" ? [] : aboutGaps(linted)),
    ...aboutOwnOptions(own),
    ...(isHeldByRibbon
      ? [`The ribbon of ${ribbon} breaks lines that the paper has room for.`]
      : []),
  ];
  const summary = upgraded
    ? aboutUpgrade(upgraded)
    : tab === "upgrade"
      ? "Not upgraded."
      : aboutFormatting(diagnostics, text !== source);
  return { text: views[tab](), summary, notes, widths: { paper, ribbon }, problems };
}

function aboutOwnOptions(own: FormatOptions): string[] {
  const names = (["style", "paper", "ribbon"] as const).filter((name) => name in own);
  return names.length === 0
    ? []
    : [
        `The source's @format comment sets the ${names.join(" and the ")}, whatever you choose above.`,
      ];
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
