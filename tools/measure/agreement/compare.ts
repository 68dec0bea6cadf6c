import { splitForms } from "./forms.js";
import type { Tree } from "./tree.js";

export interface Miss {
  path: string;
  got: string;
  want: string;
}

export interface Agreement {
  forms: number;
  files: number;
  /** The shortest first. */
  misses: Miss[];
}

/**
 * Compares each form in the files of `got` with its twin in `want`, byte for byte, with the comments
 * and blank lines above it.
 */
export function compareTrees(got: Tree, want: Tree): Agreement {
  const misses: Miss[] = [];
  let forms = 0;
  for (const [path, text] of got) {
    const twin = want.get(path);
    if (twin === undefined) throw new Error(`${path} has no twin to compare with`);
    const gotForms = formTexts(text);
    formTexts(twin).forEach((wanted, at) => {
      const isSame = gotForms[at] === wanted;
      if (!isSame || wanted.trim() !== "") forms++;
      if (!isSame) misses.push({ path, got: gotForms[at] ?? "", want: wanted });
    });
  }
  misses.sort((a, b) => a.want.length - b.want.length);
  return { forms, files: got.size, misses };
}

export function percentage({ forms, misses }: Agreement): number {
  return forms > 0 ? (100 * (forms - misses.length)) / forms : 0;
}

export function describeAgreement(agreement: Agreement): string {
  const { forms, files, misses } = agreement;
  const sameFiles = files - new Set(misses.map(({ path }) => path)).size;
  const share = `${percentage(agreement).toFixed(3)}% of ${forms} forms agree`;
  return `${share} (${misses.length} differ); ${sameFiles} of ${files} files`;
}

function formTexts(text: string): string[] {
  return splitForms(text).map((pieces) => pieces.join(""));
}
