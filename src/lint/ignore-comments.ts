/** The `% platen:ignore-lint` comments of a file. */
import type { SourceFile, SourceForm } from "../analysis/preprocess/source-file.js";
import { scanForm } from "../syntax/scanner.js";
import { Tokens } from "../syntax/tokens.js";
import { readComments } from "../tree/attach-comments.js";
import { Places } from "../tree/places.js";

export interface IgnoreComment {
  rules: string[];
  line: number;
  column: number;
  endColumn: number;
  /** The lines that it covers. */
  from: number;
  to: number;
}

const IGNORE = /^%+\s*platen:ignore-lint(?![\w-])[ \t]*((?:\w+(?:\s*,\s*\w+)*)?)/;

export function ignoreCommentsIn(file: SourceFile): IgnoreComment[] {
  if (!file.text.includes("platen:ignore-lint")) return [];
  const ignores: IgnoreComment[] = [];
  const source = new TextEncoder().encode(file.text);
  const places = new Places(new Tokens(), file.text);
  let offset = file.codeStart;
  let form = 0;
  do {
    offset = scanForm(source, offset, places.tokens);
    places.follow();
    const { count } = places.tokens;
    for (const { comment, next } of readComments(places)) {
      const { line, column } = comment.position;
      const from = comment.ownLine && next < count ? places.position(next, next).line : line;
      const isAboveForm = comment.ownLine && next === 0 && count > 0;
      comment.text.split("\n").forEach((text, index) => {
        const rules = IGNORE.exec(text)?.[1].split(/\s*,\s*/);
        if (rules === undefined) return;
        const to = isAboveForm ? endOfDefinition(file, form) : from;
        ignores.push({
          rules,
          line: line + index,
          column,
          endColumn: column + [...text].length,
          from,
          to,
        });
      });
    }
    form++;
  } while (places.tokens.count > 0);
  return ignores;
}

/** Above a spec or a doc, a comment covers what they describe too. */
function endOfDefinition({ forms, lines }: SourceFile, first: number): number {
  const describesNext = (form: SourceForm) => form.isDoc || /^-\s*spec\b/.test(form.text);
  let last = first;
  while (last < forms.length && describesNext(forms[last])) last++;
  return last < forms.length ? lines.lineOf(forms[last].end) : forms[first].line;
}
