import { sandbox } from "../sandbox.js";

/** A sandbox in which each `.erl` gets its `-module` on line 1, in front of what is given. */
export function project(files: Record<string, string>) {
  const named = Object.entries(files).map(([path, text]) => {
    const name = /(\w+)\.erl$/.exec(path)?.[1];
    return [path, name ? `-module(${name}). ${text}` : text];
  });
  const box = sandbox(Object.fromEntries(named));
  const lint = (...args: string[]) => box.run(["lint", ...args]);
  const report = (...args: string[]) => JSON.parse(lint("--reporter=json", ...args).stdout);
  /** Each as "path:line rule". */
  const found = (...args: string[]): string[] =>
    report(...args).files.flatMap(
      (file: { path: string; diagnostics: { line: number; code: string }[] }) =>
        file.diagnostics.map(({ line, code }) => `${file.path}:${line} ${code}`),
    );
  return { ...box, lint, report, found };
}
