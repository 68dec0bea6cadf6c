import { sandbox } from "../sandbox.js";

export const SHOP = "src/my shop.erl";
export const COMMITTED =
  "-module shop.\n\n\nf( )->\n  one.\n\n\ng( )->\n  two.\n\n\nh( )->\n  three.\n";

const CONFIG = {
  ignore: ["vendor/**"],
  profiles: { two: { indent: 2 }, eight: { indent: 8 } },
};

/** The committed module as a profile with this indent shows it. */
export function shown(indent: number) {
  const body = (word: string) => `() ->\n${" ".repeat(indent)}${word}.\n`;
  return `-module(shop).\n\nf${body("one")}\ng${body("two")}\nh${body("three")}`;
}

/** A repository with one commit, on the branch `main`. */
export function repository(files: Record<string, string> = {}) {
  const box = sandbox({ ".platenrc": JSON.stringify(CONFIG), [SHOP]: COMMITTED, ...files });
  const git = (...args: string[]) => box.git(...args).toString();
  git("init", "--initial-branch=main");
  git("add", ".");
  git("commit", "-m", "First");
  return {
    ...box,
    git,
    edit: (from: string, to: string) => box.write(SHOP, box.read(SHOP).replace(from, to)),
    status: () => git("status", "--porcelain"),
    install: (profile = "eight") => box.run(["git", "install", "--profile", profile]),
    uninstall: () => box.run(["git", "uninstall"]),
  };
}

/** `text` with the function that returns `from` edited, and so in the project's style. */
export function withEdit(text: string, from: string, to: string) {
  return text.replace(`( )->\n  ${from}`, `() ->\n    ${to}`);
}
