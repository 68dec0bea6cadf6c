import { isComment, isSpace, splitForms } from "./forms.js";
import type { Tree } from "./tree.js";

const OPTS_OUT = /erlfmt[-:]ignore|@noformat/;

/**
 * Ruins the layout and leaves the tokens alone, the same way on every run. With the line breaks
 * `kept`, formatting must restore formatted code. `joined` puts each form without inner comments on
 * one line, so that the formatter chooses every break. Files that opt out anywhere are left out.
 */
export function scramble(tree: Tree, lines: "kept" | "joined"): Tree {
  let seed = 1;

  function blanks(least: number): string {
    seed = (seed * 48271) % 2147483647;
    return " ".repeat(least + (seed % 4));
  }

  function ruin(form: string[]): string {
    const start = form.findIndex((piece) => !isSpace(piece) && !isComment(piece));
    if (start < 0) return form.join("");
    const code = form.slice(start);
    const isJoined = lines === "joined" && !code.some(isComment);
    const ruined = code.map((piece, at) => {
      if (!isSpace(piece)) return piece;
      const breaks = piece.replace(/[^\r\n]/g, "");
      if (breaks && !isJoined) return breaks + blanks(0);
      // What an author may line up gets one blank, so that no table arises by chance.
      const startsColumn = /^([=:%]|->)/.test(code.slice(at + 1, at + 3).join(""));
      return startsColumn || (code[1] === "define" && code[at - 1] === ",") ? " " : blanks(1);
    });
    return form.slice(0, start).join("") + ruined.join("");
  }

  const files = [...tree].filter(([, text]) => !OPTS_OUT.test(text));
  return new Map(files.map(([path, text]) => [path, splitForms(text).map(ruin).join("")]));
}
