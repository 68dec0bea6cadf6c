/** Completion scripts, made from the declarations of the commands. */

import { UserError } from "../host/system/errors.js";
import { ExitCode, parseArguments, printHelp } from "./command.js";
import { allCommands, commandNames } from "./commands/all.js";
import { choicesOf, shownFlags } from "./commands/declaration.js";
import { completionsCommand } from "./commands/setup.js";
import { stdout } from "./streams.js";

const firstWords = () => [...commandNames(), "help"].join(" ");

function bash(): string {
  const commands = allCommands().map((command) => {
    const { name, actions = [] } = command;
    const flags = shownFlags(command).map(([flag]) => `--${flag}`);
    return `    ${name}) words="${actions.join(" ")}" flags="${flags.join(" ")}" ;;`;
  });
  const values = allCommands().flatMap((command) =>
    shownFlags(command).flatMap(([name, flag]) => {
      const words = choicesOf(flag)?.join(" ");
      return words ? `    "${command.name} --${name}") words="${words}" ;;` : [];
    }),
  );
  return `_platen() {
  local word="\${COMP_WORDS[COMP_CWORD]}" words="" flags=""
  case "\${COMP_WORDS[1]}" in
${commands.join("\n")}
    help) words="${firstWords()}" ;;
  esac
  if [ "$COMP_CWORD" -eq 1 ]; then words="${firstWords()}" flags="--help --version"; fi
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
  const lines = allCommands().flatMap((command) => {
    const start = `complete -c platen -n "__fish_seen_subcommand_from ${command.name}"`;
    return [
      ...(command.actions ?? []).map((action) => `${start} -f -a ${action}`),
      ...shownFlags(command).map(([name, flag]) => {
        const words = choicesOf(flag)?.join(" ");
        return `${start} -l ${name}${words ? ` -x -a "${words}"` : ""}`;
      }),
    ];
  });
  return `complete -c platen -n __fish_use_subcommand -f -a "${firstWords()}"\n${lines.join("\n")}\n`;
}

const SCRIPTS = new Map(Object.entries({ bash, zsh, fish }));

export function runCompletions(args: string[]): ExitCode {
  const command = completionsCommand();
  const { values, positionals } = parseArguments(command, args);
  if (values.help) return printHelp(command);
  const text = SCRIPTS.get(positionals.join(" "))?.();
  if (text === undefined) throw new UserError("completions takes bash, zsh or fish");
  stdout.write(text);
  return ExitCode.Done;
}
