/** How `platen init` chooses a style, a paper and an indent, and shows why. */
import { STYLES, type StyleName } from "../format/options/style.js";
import { chooseSizes } from "../run/adopt/choose-sizes.js";
import type { Clue } from "../run/adopt/clues.js";
import type { FirstConfig } from "../run/adopt/first-config.js";
import { USUAL_PAPERS } from "../run/adopt/measure-code.js";
import { type Sample, sampleOf } from "../run/adopt/sample.js";
import { changedLines, type Layout, lineCount } from "../run/adopt/survey.js";
import { findFiles } from "../run/select/find-files.js";
import { choose, say } from "./dialogue.js";
import { counted, generatedLeftOut, warn } from "./report.js";
import { STYLE_DESCRIPTIONS } from "./style-descriptions.js";

interface Row {
  style: StyleName;
  /** The lines that would change, by paper. */
  changes: Map<number, number>;
}

export function chooseLayout(told: Partial<Layout>, asks: boolean): FirstConfig {
  const sample = sampleOf(findFiles(["."]).files);
  const flags = { paper: flagClue("paper", told.paper), indent: flagClue("indent", told.indent) };
  const passedOver = new Set<string>();
  const sizes = chooseSizes(sample.own, flags, (message) => passedOver.add(message));
  for (const message of passedOver) warn(`not used: ${message}`);

  const styles = told.style ? [told.style] : (Object.keys(STYLES) as StyleName[]);
  const paperFor = (style: StyleName) => sizes.paper ?? ownClue(style, "paper");
  const indentFor = (style: StyleName) => sizes.indent ?? ownClue(style, "indent");
  const papers = sizes.isPaperStated ? [paperFor(styles[0]).value] : USUAL_PAPERS;
  const rows = styles.map((style): Row => {
    const indent = indentFor(style).value;
    const changesOn = (paper: number) => changedLines(sample.tried, { style, paper, indent });
    return { style, changes: new Map(papers.map((paper) => [paper, changesOn(paper)])) };
  });
  if (sample.own.length > 0) showTable(sample, papers, rows);

  // A wider paper always changes fewer lines, so only the styles compete.
  const cost = ({ style, changes }: Row) => changes.get(paperFor(style).value) ?? Infinity;
  const hasOwnIndent = (style: StyleName) => indentFor(style).value === STYLES[style].indent;
  // Of two that change as little, the one that fits as it comes is more likely the project's.
  const misfit = ({ style }: Row) => Number(sample.own.length > 0 && !hasOwnIndent(style));
  const [least] = rows.toSorted(
    (one, other) => cost(one) - cost(other) || misfit(one) - misfit(other),
  );
  const style =
    asks && told.style === undefined
      ? choose(`Style (${styles.join(", ")})`, least.style, (word) =>
          styles.find((each) => each === word),
        )
      : least.style;
  const paper = asks && told.paper === undefined ? askPaper(paperFor(style)) : paperFor(style);
  const indent = indentFor(style);
  const fewest = sample.own.length > 0 ? "it changes the fewest lines" : "there is no code yet";
  say("Taking:");
  sayChoice(
    "style",
    style,
    told.style ? "from --style" : style === least.style ? fewest : ANSWERED,
  );
  sayChoice("paper", paper.value, paper.origin);
  sayChoice("indent", indent.value, indent.origin);
  return { style, paper: paper.value, indent: hasOwnIndent(style) ? undefined : indent.value };
}

const ANSWERED = "your answer";

function flagClue(flag: string, value: number | undefined): Clue | undefined {
  return value === undefined ? undefined : { value, origin: `from --${flag}` };
}

function ownClue(style: StyleName, option: "paper" | "indent"): Clue {
  return { value: STYLES[style][option], origin: "the style's own, since the code does not tell" };
}

function askPaper(usual: Clue): Clue {
  const value = choose(`Paper (${usual.origin})`, usual.value, (word) =>
    /^[1-9]\d{0,3}$/.test(word) ? Number(word) : undefined,
  );
  return value === usual.value ? usual : { value, origin: ANSWERED };
}

function showTable({ own, tried, generatedCount }: Sample, papers: number[], rows: Row[]): void {
  const part = tried.length < own.length ? `a sample of ${tried.length} of ` : "";
  const facts = [
    counted(lineCount(tried), "line"),
    generatedCount && generatedLeftOut(generatedCount),
  ];
  const sayRow = (label: string, cells: number[], description = "") => {
    const numbers = cells.map((cell) => `${cell}`.padStart(7)).join("");
    say(`  ${label.padEnd(11)}${numbers}  ${description}`.trimEnd());
  };
  say("The paper is the widest line that the formatter writes.");
  say(
    `Lines removed or added, in ${part}${counted(own.length, "file")} (${facts.filter(Boolean).join("; ")}):`,
  );
  sayRow("paper", papers);
  for (const { style, changes } of rows)
    sayRow(style, [...changes.values()], STYLE_DESCRIPTIONS[style]);
}

function sayChoice(key: string, value: string | number, reason: string): void {
  say(`  ${key.padEnd(8)}${`${value}`.padEnd(13)}${reason}`);
}
