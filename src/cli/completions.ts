/** Completion scripts, made from the help texts so that the two cannot drift apart. */

import { UserError } from "../host/system/errors.js";
import { ExitCode, parseArguments } from "./command.js";
import { COMMAND_HELP, COMPLETIONS_HELP, FMT_HELP } from "./help.js";
import { stdout } from "./streams.js";

/** A function, so that no other command pays for it. */
const describeCommands = () =>
  Object.entries(COMMAND_HELP).map(([name, help]) => ({
    name,
    words: /^Usage: platen \w+ ([a-z|]+)/.exec(help)?.[1].split("|") ?? [],
    flags: [...help.matchAll(/^ {2}(?:-\w, | {4})--([a-z-]+)/gm)].map((match) => match[1]),
    choices: new Map([...choicesIn(FMT_HELP), ...choicesIn(help)]),
  }));
const NAMES = [...Object.keys(COMMAND_HELP), "help"].join(" ");

/** The values of each flag that has a fixed set. A command's help need not repeat those of `fmt`. */
function choicesIn(help: string): [flag: string, words: string][] {
  const lines = [...help.matchAll(/--(\w+) [A-Z]+ +One of: (.*)/g)];
  return lines.map(([, flag, choices]) => [flag, choices.replaceAll(",", "")]);
}

function bash(): string {
  const commands = describeCommands().map(({ name, words, flags }) => {
    const all = flags.map((flag) => `--${flag}`).join(" ");
    return `    ${name}) words="${words.join(" ")}" flags="${all}" ;;`;
  });
  const values = describeCommands().flatMap(({ name, flags, choices }) =>
    flags
      .filter((flag) => choices.has(flag))
      .map((flag) => `    "${name} --${flag}") words="${choices.get(flag)}" ;;`),
  );
  return `_platen() {
  local word="\${COMP_WORDS[COMP_CWORD]}" words="" flags=""
  case "\${COMP_WORDS[1]}" in
${commands.join("\n")}
    help) words="${NAMES}" ;;
  esac
  if [ "$COMP_CWORD" -eq 1 ]; then words="${NAMES}" flags="--help --version"; fi
  case "\${COMP_WORDS[1]} \${COMP_WORDS[COMP_CWORD-1]}" in
${values.join("\n")}
  esac
  case "$word" in -*) words="$flags" ;; esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _platen platen
`;
}

function zsh(): string {
  return `(( $+functions[compdef] )) || { autoload -U compinit && compinit; }
autoload -U +X bashcompinit && bashcompinit
${bash()}`;
}

function fish(): string {
  const lines = describeCommands().flatMap(({ name, words, flags, choices }) => {
    const start = `complete -c platen -n "__fish_seen_subcommand_from ${name}"`;
    return [
      ...words.map((word) => `${start} -f -a ${word}`),
      ...flags.map(
        (flag) => `${start} -l ${flag}${choices.has(flag) ? ` -x -a "${choices.get(flag)}"` : ""}`,
      ),
    ];
  });
  return `complete -c platen -n __fish_use_subcommand -f -a "${NAMES}"\n${lines.join("\n")}\n`;
}

const SCRIPTS = new Map(Object.entries({ bash, zsh, fish }));

export function runCompletions(args: string[]): ExitCode {
  const { values, positionals } = parseArguments("completions", args, {
    help: { type: "boolean", short: "h" },
  });
  const text = values.help ? COMPLETIONS_HELP : SCRIPTS.get(positionals.join(" "))?.();
  if (text === undefined) throw new UserError("completions takes bash, zsh or fish");
  stdout.write(text);
  return ExitCode.Done;
}
