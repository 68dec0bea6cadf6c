import { type Command, choicesOf, type Flag, shownFlags } from "./commands/declaration.js";

export const MAIN_HELP = `Platen formats Erlang, and checks on every run that the program is unchanged.

Usage:
  platen fmt [OPTION...] [PATH...]   Format files, folders or globs
  platen lint [OPTION...] [PATH...]  Find dead code and broken references
  platen upgrade [PATH...]           Mend what OTP 29 warns about or refuses
  platen xref callers|callees NAME   List call sites
  platen xref graph|query            Who depends on whom; ask in xref's query language
  platen init                        Write a project's configuration
  platen equiv A B                   Are two files, or two folders, the same program?
  platen parse FILE                  The syntax tree, as JSON
  platen print FILE                  Source from a .beam, abstract forms, or that JSON
  platen config [FILE]               The options in force, and where each came from
  platen cache stats|compact|clear   Look after the cache
  platen git install --profile NAME  A personal style in the work tree, the project's in git
  platen git install --merge         Merge and rebase across a reformat
  platen lsp                         A language server, for editors
  platen completions bash|zsh|fish   Print a completion script
  platen help COMMAND
  platen --version

Examples:
  platen fmt                         Format the current folder
  platen fmt --check                 List the files that would change
  platen fmt --help                  Show every option
`;

const DESCRIPTION_COLUMN = 28;

export function helpOf(command: Command): string {
  const { name, actions, operands, about, notes } = command;
  const usage = ["Usage: platen", name, actions?.join("|"), operands].filter(Boolean).join(" ");
  return `${[usage, about, ...flagSections(command), notes].join("\n\n")}\n`;
}

function flagSections(command: Command): string[] {
  const flags = shownFlags(command);
  const sections = new Map<string | undefined, string[]>();
  for (const [name, flag] of flags) {
    if (flag.aliasOf !== undefined) continue;
    const aliases = flags.filter(([, { aliasOf }]) => aliasOf === name).map(([alias]) => alias);
    const lines = sections.get(flag.group) ?? (flag.group ? [`${flag.group}:`] : []);
    sections.set(flag.group, [...lines, flagLine(name, flag, aliases)]);
  }
  return [...sections.values()].map((lines) => lines.join("\n"));
}

function flagLine(name: string, flag: Flag, aliases: string[]): string {
  const spelling = `  ${flag.short ? `-${flag.short},` : "   "} --${name}${valueIn(flag)} `;
  const choices = choicesOf(flag);
  const description = [
    flag.description ?? (choices ? `One of: ${choices.join(", ")}` : ""),
    ...aliases.map((alias) => `also --${alias}`),
  ].join("; ");
  const indented = description.replaceAll("\n", `\n${" ".repeat(DESCRIPTION_COLUMN)}`);
  return (spelling.padEnd(DESCRIPTION_COLUMN) + indented).trimEnd();
}

function valueIn(flag: Flag): string {
  if (flag.type === "boolean") return "";
  return flag.isValueOptional ? `[=${flag.placeholder}]` : ` ${flag.placeholder}`;
}
