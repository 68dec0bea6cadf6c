/** How a command is declared. Its parsing, its help and its completions all come from that. */

interface AnyFlag {
  short?: string;
  /** A line break goes on in the same column. Without a description, the help lists the choices. */
  description?: string;
  /** The heading that it stands under in the help. */
  group?: string;
  /** Only programs pass it, so the help and the completions leave it out. */
  isHidden?: true;
  /** It is another name of this flag, whose line in the help mentions it. */
  aliasOf?: string;
}

interface Switch extends AnyFlag {
  type: "boolean";
}

interface FlagWithValue extends AnyFlag {
  type: "string";
  /** What stands for the value in the help. */
  placeholder: string;
  /** The command refuses any other value, in its own words. */
  choices?: readonly string[];
  /** The flag may stand alone. `withDefaultRevision` then supplies the value. */
  isValueOptional?: true;
  multiple?: true;
}

/** It is also an option as `parseArgs` takes one. */
export type Flag = Switch | FlagWithValue;

/** By their long names, in the order of the help. */
export type Flags = Readonly<Record<string, Flag>>;

/** Each is made by a function, so that a run builds only its own. */
export interface Command {
  name: string;
  /** The words of which one must follow the name. */
  actions?: readonly string[];
  /** The rest of the usage line. */
  operands?: string;
  /** The help above the flags. */
  about: string;
  flags: Flags;
  /** The help below the flags. */
  notes: string;
}

export function inGroup<const Members extends Flags>(group: string, flags: Members): Members {
  const entries = Object.entries(flags).map(([name, flag]) => [name, { ...flag, group }]);
  return Object.fromEntries(entries);
}

/** The flags that a person may want. */
export function shownFlags({ flags }: Command): [name: string, flag: Flag][] {
  return Object.entries(flags).filter(([, flag]) => !flag.isHidden);
}

export function choicesOf(flag: Flag): readonly string[] | undefined {
  return flag.type === "string" ? flag.choices : undefined;
}
