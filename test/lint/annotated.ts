/** Inputs that carry their expected findings as comments. fixtures/README.md has the format. */
import { expect } from "vitest";
import { project } from "./project.js";

const AFTER_FIX = " after --fix";
const AFTER_UNSAFE_FIXES = " after --fix --unsafe-fixes";

export function checkAnnotated(input: string, ...flags: string[]) {
  const sections = [...input.matchAll(/^=== (.+)\n((?:(?!=== ).*\n)*)/gm)];
  const texts = new Map(sections.map(([, title, text]) => [title, text]));
  const files = [...texts].filter(([title]) => !title.includes(AFTER_FIX));
  const box = project({});
  for (const [path, text] of files) box.write(path, text);
  const marked = files.flatMap(([path, text]) =>
    text.split("\n").flatMap((line, at) =>
      line
        .split(/ *[%#] found: /)
        .slice(1)
        .map((message) => `${path}:${at + 1}: ${message}`),
    ),
  );
  const choice = texts.has(".platenrc") ? [] : flags;
  const found = box
    .report(...choice)
    .files.flatMap(({ path, diagnostics }) =>
      diagnostics.map(({ line, message }) => `${path}:${line}: ${message}`),
    );
  expect(found.sort()).toEqual(marked.sort());

  box.lint("--fix", ...choice);
  for (const [path, text] of files)
    expect(box.read(path)).toBe(texts.get(path + AFTER_FIX) ?? text);

  if (input.includes(AFTER_UNSAFE_FIXES)) {
    for (const [path, text] of files) box.write(path, text);
    box.lint("--fix", "--unsafe-fixes", ...choice);
    for (const [path, text] of files) {
      const expected = texts.get(path + AFTER_UNSAFE_FIXES) ?? texts.get(path + AFTER_FIX);
      expect(box.read(path)).toBe(expected ?? text);
    }
  }
  return marked;
}
