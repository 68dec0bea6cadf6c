import { format, tokenize } from "../../../src/index.js";

/** The forms of real files that are valid alone and start at the margin, without their comments. */
export function formsOf(texts: readonly string[], longest: number): string[] {
  return texts
    .flatMap((text) => text.replaceAll("\r", "").match(/^[a-z-].*?\.$/gms) ?? [])
    .filter((form) => form.length <= longest && isOneValidForm(form));
}

function isOneValidForm(text: string): boolean {
  const dots = tokenize(text).filter(({ category }) => category === "dot");
  return dots.length === 1 && format(text).diagnostics.length === 0;
}

/** Runs of a few forms, small enough to format by the hundred thousand. */
export function excerptsOf(forms: readonly string[]): string[] {
  return Array.from({ length: Math.ceil(forms.length / 3) }, (_, at) => {
    return `${forms.slice(3 * at, 3 * at + 3).join("\n\n")}\n`;
  });
}
