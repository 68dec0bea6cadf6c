/** What a file is. The formatter, its check, the cache and every front end ask here. */
import { scanForm } from "../scanner.js";
import { Token } from "../token.js";
import { Tokens } from "../tokens.js";
import { escriptBody, lineAt } from "./header.js";
import { isTemplate } from "./template.js";

export type FileKind =
  | "module"
  | "header"
  | "escript"
  /** An escript that holds an archive or BEAM code. */
  | "archive"
  /** For `file:consult`. */
  | "terms"
  /** Terms with `{{name}}` tags, which a release tool expands first. */
  | "template"
  /** For `file:script`. */
  | "script"
  | "yecc"
  | "leex";

export function isGrammar(kind: FileKind): kind is "yecc" | "leex" {
  return kind === "yecc" || kind === "leex";
}

export interface Identity {
  kind: FileKind;
  /** False if the file may not be Erlang at all. `kind` is then what it would be. */
  isCertain: boolean;
}

/** Valid UTF-8 without a byte-order mark, and what it is. */
export interface Source extends Identity {
  source: Uint8Array;
}

/** What a search of a folder takes. To add to these would make `--check` fail where it passes. */
export const ERLANG_EXTENSIONS = [".erl", ".hrl", ".escript", ".app.src", ".appup.src"];
export const ERLANG_FILE_NAMES = [
  "rebar.config",
  "rebar.config.script",
  "sys.config",
  "elvis.config",
];

export function isFoundBySearch(path: string): boolean {
  return (
    ERLANG_EXTENSIONS.some((extension) => path.endsWith(extension)) ||
    ERLANG_FILE_NAMES.includes(baseName(path))
  );
}

const NAMES: readonly (readonly [RegExp, FileKind])[] = [
  [/\.erl$/, "module"],
  [/\.hrl$/, "header"],
  [/\.escript$/, "escript"],
  [/\.yrl$/, "yecc"],
  [/\.xrl$/, "leex"],
  [/\.(config|app\.src|appup\.src)\.script$/, "script"],
  [/\.(app|appup)\.src$|^(rebar|sys|elvis)\.config$/, "terms"],
];

/** Nothing for a name that other languages use too, such as `.spec`, `.schema` or `web.config`. */
export function kindByName(path: string): FileKind | undefined {
  const name = baseName(path);
  return NAMES.find(([pattern]) => pattern.test(name))?.[1];
}

/** `bytes` has no byte-order mark. Text without a `path` is Erlang, on the caller's word. */
export function identify(bytes: Uint8Array, path: string | undefined): Identity {
  const named = path === undefined ? undefined : kindByName(path);
  const firstLine = lineAt(bytes, 0);
  const hasShebang = firstLine.startsWith("#!");
  const isCertain =
    path === undefined || named !== undefined || (hasShebang && /\bescript\b/.test(firstLine));
  const kind = hasShebang && (named ?? "module") === "module" ? "escript" : named;
  return { kind: refine(kind ?? kindByContent(bytes, path), bytes), isCertain };
}

export function sourceOf(text: string, path: string | undefined): Source {
  const source = new TextEncoder().encode(text);
  return { ...identify(source, path), source };
}

function refine(kind: FileKind, bytes: Uint8Array): FileKind {
  if (kind === "terms") return isTemplate(bytes) ? "template" : kind;
  if (kind !== "escript") return kind;
  const body = escriptBody(bytes);
  if ([0, body].some((at) => /^(PK|FOR1)/.test(lineAt(bytes, at)))) return "archive";
  // escript refuses a file of one line, so that line can only be meant as code.
  return body === bytes.length && !lineAt(bytes, 0).startsWith("#!") ? "module" : kind;
}

const YECC_DECLARATION = /^(Header|Nonterminals|Terminals|Rootsymbol|Endsymbol|Expect)$/;

function kindByContent(bytes: Uint8Array, path: string | undefined): FileKind {
  if (path !== undefined && /\.script$|^\.erlang$/.test(baseName(path))) return "script";
  const tokens = new Tokens();
  scanForm(bytes, 0, tokens);
  const [first, second] = tokens.kinds;
  if (first === Token.OpenBrace || first === Token.OpenBracket) return "terms";
  if (first !== Token.Variable) return "module";
  if (second === Token.Dot && tokens.is(0, "Definitions")) return "leex";
  const declares = [Token.Atom, Token.String, Token.Variable, Token.Integer].includes(second);
  return declares && YECC_DECLARATION.test(tokens.text(0)) ? "yecc" : "module";
}

function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}
