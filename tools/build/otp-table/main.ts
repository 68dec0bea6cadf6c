/**
 * Writes src/host/otp/otp-table-data.ts from one whole installation of each release.
 *
 *     npm run otp-table -- otp-25/bin/erl otp-26/bin/erl ...
 */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { addTo } from "../../../src/common/collections.js";
import { type Fact, OTP_RELEASES, writeEntry } from "../../../src/host/otp/otp-table-format.js";
import { releaseOf } from "../../erlang-releases.js";
import { PROJECT_ROOT } from "../../project.js";
import { successorsIn } from "./successors.js";

/** Not public, but projects include them. */
const PRIVATE_HEADERS = [
  "compiler/src/core_parse.hrl",
  "inets/src/http_server/httpd.hrl",
  "kernel/src/inet_dns.hrl",
  "kernel/src/inet_int.hrl",
  "kernel/src/inet_res.hrl",
  "mnesia/src/mnesia.hrl",
  "ssh/src/ssh.hrl",
  "ssh/src/ssh_connect.hrl",
  "ssl/src/ssl_alert.hrl",
  "ssl/src/ssl_api.hrl",
];

const MACRO_KINDS = ["integer", "string", "value", "opaque", "macro"];

type Entries = Map<string, Fact<string>[]>;

/** The name of an entry, a kind of fact, and its parts. */
type Row = string[];

function run(erl: string, script: string, ...args: string[]): Row[] {
  const escript = dirname(erl) === "." ? "escript" : join(dirname(erl), "escript");
  const path = join(PROJECT_ROOT, "tools/build/otp-table", script);
  return execFileSync(escript, [path, ...args], { encoding: "utf8", maxBuffer: 1 << 28 })
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
}

function moduleRows(erl: string): Row[] {
  const rows = run(erl, "modules.escript");
  const known = new Set(
    rows
      .filter(([, kind]) => ["export", "optional"].includes(kind))
      .flatMap(([module, , name, arity]) => [
        module,
        `${module}:${name}`,
        `${module}:${name}/${arity}`,
      ]),
  );
  return rows.map((row) => {
    const [module, kind, name, arity, note] = row;
    if (note === undefined) return row;
    const successors = successorsIn(note, module).filter((each) => known.has(each));
    return [module, kind, name, arity, ...successors];
  });
}

/** `rows` has a list for each release, in their order. */
function merge(rows: Row[][]): Entries {
  const releases = new Map<string, number[]>();
  OTP_RELEASES.forEach((release, index) => {
    for (const line of new Set(rows[index].map((row) => row.join("\t"))))
      addTo(releases, line, release);
  });
  const entries: Entries = new Map();
  for (const [line, holding] of releases) {
    const [name, kind, ...parts] = line.split("\t");
    addTo(entries, name, { kind, parts, releases: holding });
  }
  return entries;
}

/**
 * Names move between an application's headers from one release to the next. Stand-ins for several
 * releases at once would define those twice, so they are marked.
 */
function markShared(headers: Entries): void {
  const marksOf = (header: string) => {
    const marks = new Set<string>();
    for (const { kind, parts } of headers.get(header) ?? []) {
      const start = `${header.split("/")[0]}\t`;
      if (MACRO_KINDS.includes(kind)) marks.add(`${start}yielding\t${parts[0]}`);
      if (kind === "record" || kind === "type") marks.add(`${start}shared\t${parts[0]}`);
    }
    return marks;
  };
  const owners = new Map<string, string[]>();
  for (const header of headers.keys())
    for (const mark of marksOf(header)) addTo(owners, mark, header);
  for (const [mark, names] of owners) {
    const [, kind, name] = mark.split("\t");
    for (const header of names.length > 1 ? names : []) {
      const others = headers.get(header)?.filter((f) => f.kind !== kind || f.parts[0] !== name);
      headers.set(header, [...(others ?? []), { kind, parts: [name], releases: OTP_RELEASES }]);
    }
  }
}

function written(entries: Entries): string {
  const lines = [...entries].map(([name, facts]) => writeEntry(name, facts));
  return `\`${lines.sort().join("\n")}\``;
}

const erls = process.argv.slice(2).sort((a, b) => releaseOf(a) - releaseOf(b));
if (erls.map((erl) => releaseOf(erl)).join() !== OTP_RELEASES.join()) {
  console.error(`Give the path of one erl for each of OTP ${OTP_RELEASES.join(", ")}.`);
  process.exit(2);
}

const headers = merge(erls.map((erl) => run(erl, "headers.escript", ...PRIVATE_HEADERS)));
for (const [name, facts] of headers) {
  // Names cannot stand in for functions, which call those of the including module.
  if (facts.some(({ kind }) => kind === "function")) headers.delete(name);
}
markShared(headers);

const modules = merge(erls.map(moduleRows));
const applications = [...modules.values()].flatMap((facts) =>
  facts.filter(({ kind }) => kind === "application").map(({ parts }) => parts[0]),
);

const READ_VERSION = `{ok, Version} = file:read_file(filename:join(
  [code:root_dir(), "releases", erlang:system_info(otp_release), "OTP_VERSION"])),
  io:put_chars(Version), halt().`;
const versions = erls.map((erl) =>
  execFileSync(erl, ["-noshell", "-eval", READ_VERSION], { encoding: "utf8" }).trim(),
);

writeFileSync(
  join(PROJECT_ROOT, "src/host/otp/otp-table-data.ts"),
  `// Written by \`npm run otp-table\`. otp-table-format.ts says how to read it.

/** The installations that it was made from. */
export const VERSIONS: string = "${versions.join(" ")}";

export const APPLICATIONS: string = \`${[...new Set(applications)].sort().join("\n")}\`;

export const MODULES: string = ${written(modules)};

export const HEADERS: string = ${written(headers)};
`,
);
console.log(`${modules.size} modules and ${headers.size} headers of OTP ${versions.join(", ")}`);
