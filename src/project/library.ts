/** The dependencies and the Erlang/OTP that are on disk. No program is run to find them. */
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { isFile } from "../system/paths.js";
import { readText } from "./term-files.js";

/** What `?OTP_RELEASE` is without an installed Erlang. */
const ASSUMED_RELEASE = 28;

/** The parts of OTP that a system may leave out, each with the names of its modules. */
const OPTIONAL_APPLICATIONS = Object.entries({
  asn1: /^asn1/,
  common_test: /^(ct$|ct_|cth_|test_server|erl2html2|unix_telnet)/,
  compiler: /^(compile$|beam_|cerl|core_|v3_|sys_|erl_bifs|rec_env)/,
  crypto: /^crypto/,
  debugger: /^(debugger|i|int|dbg_\w+)$/,
  dialyzer: /^(dialyzer|erl_types|erl_bif_types|typer|cerl_)/,
  diameter: /^diameter/,
  edoc: /^edoc/,
  eldap: /^eldap/,
  et: /^et($|_)/,
  eunit: /^eunit/,
  ftp: /^ftp/,
  inets: /^(inets|http[cd_]|mod_)/,
  megaco: /^megaco/,
  mnesia: /^mnesia/,
  observer: /^(observer|crashdump_viewer|etop|ttb|cdv_)/,
  odbc: /^odbc/,
  os_mon: /^(os_mon|cpu_sup|memsup|disksup|os_sup|nteventlog)/,
  parsetools: /^(yecc|leex)/,
  public_key: /^(public_key|pubkey_)/,
  reltool: /^reltool/,
  runtime_tools: /^(dbg$|dyntrace|msacc|scheduler|erts_alloc_config|system_information|instrument)/,
  sasl: /^(sasl|systools|release_handler|alarm_handler|rb$)/,
  snmp: /^snmp/,
  ssh: /^ssh/,
  ssl: /^(ssl|d?tls|inet6?_tls)/,
  syntax_tools:
    /^(erl_syntax|erl_prettypr|erl_recomment|erl_comment_scan|epp_dodger|merl|prettypr)/,
  tftp: /^tftp/,
  tools: /^(cover|[cef]prof|tprof|xref|make|lcnt|tags)($|_)/,
  wx: /^(wx|glu?$)/,
  xmerl: /^xmerl/,
});

export interface Installation {
  /** Its `lib` folder. */
  folder?: string;
  release: number;
}

/** Finds it from the `erl` on the PATH, which may be a link or a script that names the root. */
export function findErlang(): Installation {
  const programs = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => [join(folder, "erl"), join(folder, "erl.exe")]);
  for (const program of programs.filter(isFile).slice(0, 1)) {
    const above = dirname(dirname(realpathSync(program)));
    const named = program.endsWith(".exe")
      ? undefined
      : /^\s*ROOTDIR="?([^"$\n]+)/m.exec(readText(program))?.[1];
    for (const root of [above, join(above, "lib", "erlang"), dirname(above), named ?? above]) {
      const release = Math.max(...namesIn(join(root, "releases")).map(Number).filter(Boolean));
      if (release > 0) return { folder: join(root, "lib"), release };
    }
  }
  return { release: ASSUMED_RELEASE };
}

/** Empty for what is no readable folder. */
export function namesIn(folder: string, recursive = false): string[] {
  try {
    return readdirSync(folder, { recursive, encoding: "utf8" }).sort();
  } catch {
    return [];
  }
}

/** The name of the application in a folder such as `stdlib-4.2`. */
export function withoutVersion(folder: string): string {
  return basename(folder).replace(/-\d[^/]*$/, "");
}

export class Library {
  /** The folder of each. */
  readonly applications = new Map<string, string>();
  private modules: Map<string, string> | undefined;

  /** `own` are the project's applications, whose generated modules are only in `ebin`. */
  constructor(
    roots: readonly string[],
    own: Iterable<[string, string]>,
    private readonly extraFolders: readonly string[],
    erlang: Installation,
  ) {
    const shelves = roots.flatMap((root) => [
      join(root, "_checkouts"),
      ...["default", ...namesIn(join(root, "_build"))].map((profile) =>
        join(root, "_build", profile, "lib"),
      ),
      join(root, "deps"),
    ]);
    shelves.push(
      ...(process.env.ERL_LIBS ?? "").split(delimiter).filter(Boolean),
      ...(erlang.folder ? [erlang.folder] : []),
    );
    const folders = shelves.flatMap((shelf) =>
      namesIn(shelf)
        .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
        .map((name) => join(shelf, name)),
    );
    const found = folders.map((folder): [string, string] => [withoutVersion(folder), folder]);
    for (const [name, folder] of [...own, ...found]) {
      const hasCode = () =>
        ["ebin", "src", "include"].some((part) => existsSync(join(folder, part)));
      if (!this.applications.has(name) && hasCode()) this.applications.set(name, folder);
    }
  }

  /** A `.beam`, or else a source. */
  fileOf(module: string): string | undefined {
    this.modules ??= this.index();
    return this.modules.get(module);
  }

  applicationOf(module: string): string | undefined {
    const file = this.fileOf(module);
    return [...this.applications].find(([, folder]) => file?.startsWith(join(folder, "/")))?.[0];
  }

  /** Whether OTP is here, with the part that a module of this name would be in. */
  hasOtpFor(module: string): boolean {
    const isMissing = ([name, pattern]: [string, RegExp]) =>
      !this.applications.has(name) && pattern.test(module);
    return this.fileOf("erlang") !== undefined && !OPTIONAL_APPLICATIONS.some(isMissing);
  }

  private index(): Map<string, string> {
    const modules = new Map<string, string>();
    const add = (folder: string, pattern: RegExp) => {
      const names = namesIn(folder, basename(folder) === "src").filter((name) =>
        pattern.test(name),
      );
      for (const name of names) {
        const module = basename(name).replace(pattern, "");
        if (!modules.has(module)) modules.set(module, join(folder, name));
      }
      return names.length > 0;
    };
    for (const folder of this.extraFolders) add(folder, /\.beam$/);
    for (const folder of this.applications.values()) {
      if (!add(join(folder, "ebin"), /\.beam$/)) add(join(folder, "src"), /\.[exy]rl$/);
    }
    return modules;
  }
}
