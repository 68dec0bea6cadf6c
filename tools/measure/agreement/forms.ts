/** Just enough Erlang lexing to cut a file into forms, independent of the scanner under test. */

const PIECE = new RegExp(
  [
    String.raw`%[^\n]*`,
    String.raw`(?:~\w*)?("{3,})[^\n]*\n[^]*?^[ \t]*\1`,
    String.raw`~[BS](?:"[^"]*"|'[^']*'|\([^)]*\)|\[[^\]]*\]|\{[^}]*\}|<[^>]*>|([/|#\x60])[^]*?\2)`,
    String.raw`~[a-z]?(?:\((?:\\[^]|[^)\\])*\)|\[(?:\\[^]|[^\]\\])*\]|\{(?:\\[^]|[^}\\])*\}|<(?:\\[^]|[^>\\])*>|([/|#\x60])(?:\\[^]|[^\\])*?\3)`,
    String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"`,
    String.raw`'[^'\\]*(?:\\[^][^'\\]*)*'`,
    String.raw`\$(?:\\\^[^]|\\[^]|[^])`,
    String.raw`[ \t\r\n]+`,
    String.raw`\w+`,
    "[^]",
  ].join("|"),
  "gm",
);

export function isSpace(piece: string): boolean {
  return /^[ \t\r\n]/.test(piece);
}

export function isComment(piece: string): boolean {
  return piece[0] === "%";
}

/**
 * The top-level forms, each a list of pieces that join to its exact text. A form starts right after
 * the dot before it, and whatever follows the last dot is a form too.
 */
export function splitForms(text: string): string[][] {
  const pieces: string[] = text.match(PIECE) ?? [];
  const forms: string[][] = [[]];
  pieces.forEach((piece, at) => {
    forms[forms.length - 1].push(piece);
    const isDot = piece === "." && pieces[at - 1] !== "." && /^[\s%]/.test(pieces[at + 1] ?? " ");
    if (isDot) forms.push([]);
  });
  return forms;
}
