/** The table of OTP, held against what is known of the releases and against those installed. */
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, type TestContext, test } from "vitest";
import { functionId, functionIds } from "../../src/analysis/ids.js";
import { deprecationOf } from "../../src/analysis/interface.js";
import { readInterface } from "../../src/host/beam/interface.js";
import {
  isOtpApplication,
  OTP_RELEASES,
  otpApplicationOf,
  otpHeader,
  otpInterface,
  otpRemoval,
  otpTypes,
  releasesWith,
  requiredCallbacks,
} from "../../src/host/otp/otp-table.js";
import { HEADERS } from "../../src/host/otp/otp-table-data.js";
import {
  factsOf,
  type HeaderKind,
  Table,
  writeEntry,
} from "../../src/host/otp/otp-table-format.js";
import { HEADER_MODELS } from "../../src/host/otp/otp-table-models.js";
import { withoutVersion } from "../../src/host/project/application.js";
import { namesIn } from "../../src/host/project/term-files.js";
import { successorsIn } from "../../tools/build/otp-table/successors.js";
import { JUDGING_RELEASES } from "../../tools/erlang-releases.js";
import { scratchFolder } from "../../tools/otp.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { needsOtp } from "../hosts.js";

const id = (written: string) => functionIds(written)[0];
const headers = new Table<HeaderKind>(HEADERS);

test("an entry is read as it was written", () => {
  const long = "a".repeat(50);
  const facts = [
    { kind: "export", parts: ["/ \t`é", "2"], releases: [25, 27] },
    { kind: "type", parts: [long, "1"], releases: OTP_RELEASES },
    { kind: "type", parts: [long, "2"], releases: OTP_RELEASES },
  ];
  const table = new Table(writeEntry("kiln", facts));
  expect(table.facts("kiln")).toEqual(facts);
  expect(table.facts("kiln", 28)).toEqual(facts.slice(1));
  expect(table.facts("constructor")).toEqual([]);
});

test.for([
  ["use glaze/1,2 instead", ["kiln:glaze/1", "kiln:glaze/2"]],
  ["too hot. Use the 'oven' module", ["oven"]],
  ["use oven:bake function instead", ["oven:bake"]],
  ["only of use to fire/1, which is gone", []],
] as const)("the successors in: %s", ([note, successors]) => {
  expect(successorsIn(note, "kiln")).toEqual(successors);
});

describe("modules", () => {
  test("exports are those of any release from the oldest on", () => {
    const has = (module: string, name: string, oldest: number) =>
      otpInterface(module, oldest, oldest)?.exports?.has(id(name));
    expect(has("json", "decode/1", 25)).toBe(true);
    expect(has("lists", "revers/1", 25)).toBe(false);
    expect([21, 26, 27, 40].map((n) => has("zlib", "adler32/2", n))).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect(has("erts_alloc_config", "state/0", 25)).toBe(true);
    expect(has("erts_alloc_config", "state/0", 26)).toBe(false);
    expect(otpInterface("user", 25, 25)).toBeDefined();
    expect(otpInterface("user", 26, 26)).toBeUndefined();
    expect(otpInterface("kiln", 25, 25)).toBeUndefined();
    expect(releasesWith("json", id("decode/1"))).toEqual([27, 28, 29]);
    expect(releasesWith("erlang", functionId("/", 2))).toEqual(OTP_RELEASES);
    expect(releasesWith("lists", id("revers/1"))).toEqual([]);
  });

  test("deprecations are those of one release", () => {
    const reason = (module: string, name: string, release: number) =>
      deprecationOf(otpInterface(module, 25, release) ?? { deprecated: [] }, id(name))?.reason;
    expect(reason("erlang", "phash/2", 20)).toBe("use erlang:phash2/2 instead");
    expect(reason("erlang", "now/0", 40)).toBe("");
    expect(reason("random", "uniform/0", 25)).toBe("use the module rand instead");
    expect(reason("dbg", "stop_clear/0", 25)).toBeUndefined();
    expect(reason("dbg", "stop_clear/0", 27)).toBe("use dbg:stop/0 instead");
  });

  test("removals", () => {
    expect(otpRemoval("zlib", id("adler32/2"))).toEqual({
      release: 27,
      reason: "use erlang:adler32/1 instead",
    });
    expect(otpRemoval("pg2", id("join/2"))).toEqual({
      release: 25,
      reason: "use the module pg instead",
    });
    expect(otpRemoval("erlang", id("now/0"))).toBeUndefined();
    expect(otpRemoval("zlib", id("adler32/9"))).toBeUndefined();
  });

  test("applications, types and callbacks", () => {
    expect(["erlang", "wx", "kiln"].map(otpApplicationOf)).toEqual(["erts", "wx", undefined]);
    expect(["ssl", "ss", "cowboy"].map(isOtpApplication)).toEqual([true, false, false]);
    expect(otpTypes("gen_server", 25)).toContain(id("from/0"));
    expect(otpTypes("gen_server", 25)).not.toContain(id("call/2"));
    expect(otpTypes("kiln", 25)).toBeUndefined();
    expect(requiredCallbacks("gen_server", 25)).toEqual(
      functionIds("handle_call/3 handle_cast/2 init/1"),
    );
    expect(otpInterface("gen_server", 25, 25)?.callbacks).toContain(id("terminate/2"));
    expect(requiredCallbacks("lists", 25)).toBeUndefined();
    expect(otpInterface("lists", 25, 25)?.callbacks).toBeUndefined();
  });
});

test("a header has a stand-in only if names can stand in for it", () => {
  expect(otpHeader("kernel/include/file.hrl", 25)).toContain("-record('file_info', {'size', ");
  expect(otpHeader("xmerl/include/xmerl.hrl", 25)).toContain(
    "-define('whitespace'(A), ?'$opaque').",
  );
  expect(otpHeader("kernel/include/kiln.hrl", 25)).toBeUndefined();
  expect(otpHeader("diameter/include/diameter_gen.hrl", 25)).toBeUndefined();
});

test.for([...HEADER_MODELS.keys()])("no macro of %s is left opaque", (name) => {
  expect(otpHeader(name, 25)).not.toContain("$opaque");
});

describe.for(JUDGING_RELEASES)("with OTP %i", (release) => {
  /** The rows that test/project/otp-table.escript prints. */
  function ask(context: TestContext, ...args: string[]): string[][] {
    const env = { ...process.env, ...needsOtp(context, release) };
    const script = join(PROJECT_ROOT, "test/project/otp-table.escript");
    return execFileSync("escript", [script, ...args], { env, encoding: "utf8", maxBuffer: 1 << 28 })
      .split("\n")
      .filter(Boolean)
      .map((line) => line.split("\t"));
  }

  /** The installed patch may be another than the table's, so a few facts may differ. */
  function expectNearly(installed: string[], listed: string[], atLeast: number) {
    const [real, ours] = [new Set(installed), new Set(listed)];
    const differences = [
      ...installed.filter((each) => !ours.has(each)).map((each) => `missing ${each}`),
      ...listed.filter((each) => !real.has(each)).map((each) => `extra ${each}`),
    ];
    expect(installed.length).toBeGreaterThan(atLeast);
    expect(differences.length, differences.slice(0, 40).join("\n")).toBeLessThan(
      installed.length / 25,
    );
  }

  /** Where epp finds them before the real ones. */
  function writeStandIns(oldest: number): string {
    const folder = scratchFolder();
    for (const name of headers.names()) {
      const source = otpHeader(name, oldest);
      if (source === undefined) continue;
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), source);
    }
    return folder;
  }

  function writeModule(lines: string[]): string {
    const path = join(scratchFolder(), "kiln.erl");
    writeFileSync(path, `${["-module(kiln).", ...lines].join("\n")}\n`);
    return path;
  }

  const include = (name: string) => `-include_lib("${name}").`;

  test("exports, deprecations and applications are those of the .beam files", (context) => {
    const [[library]] = ask(context, "library");
    const installed: Record<string, string[]> = { modules: [], exports: [], deprecated: [] };
    const listed: typeof installed = { modules: [], exports: [], deprecated: [] };
    for (const folder of readdirSync(library)) {
      const ebin = join(library, folder, "ebin");
      if (!isOtpApplication(withoutVersion(folder))) continue;
      for (const file of namesIn(ebin).filter((name) => name.endsWith(".beam"))) {
        const module = basename(file, ".beam");
        const real = readInterface(readFileSync(join(ebin, file)));
        const ours = otpInterface(module, release, release) ?? { deprecated: [] };
        installed.modules.push(`${module} in ${withoutVersion(folder)}`);
        listed.modules.push(`${module} in ${otpApplicationOf(module)}`);
        for (const each of real.exports ?? []) {
          installed.exports.push(`${module}:${each}`);
          if (deprecationOf(real, each)) installed.deprecated.push(`${module}:${each}`);
        }
        for (const each of ours.exports ?? []) {
          if (!releasesWith(module, each).includes(release)) continue;
          listed.exports.push(`${module}:${each}`);
          if (deprecationOf(ours, each)) listed.deprecated.push(`${module}:${each}`);
        }
      }
    }
    expectNearly(installed.modules, listed.modules, 500);
    expectNearly(installed.exports, listed.exports, 15_000);
    expectNearly(installed.deprecated, listed.deprecated, 50);
    // These do not change within a release.
    const isStable = (each: string) => /^(lists|maps|queue|string):/.test(each);
    expect(listed.exports.filter(isStable).sort()).toEqual(
      installed.exports.filter(isStable).sort(),
    );
  });

  test("types, callbacks and removals are those that OTP reports", (context) => {
    const rows = ask(context, "declarations");
    const isListed: Record<string, (module: string, each: ReturnType<typeof id>) => unknown> = {
      type: (module, each) => otpTypes(module, release)?.has(each),
      callback: (module, each) => otpInterface(module, release, release)?.callbacks?.includes(each),
      optional: (module, each) => requiredCallbacks(module, release)?.includes(each) === false,
      removed: (module, each) => (otpRemoval(module, each)?.release ?? Infinity) <= release,
    };
    for (const [kind, holds] of Object.entries(isListed)) {
      const real = rows.filter((row) => row[0] === kind);
      const ours = real.filter(([, module, name, arity]) =>
        holds(module, functionId(name, Number(arity))),
      );
      expectNearly(real.map(String), ours.map(String), 10);
    }
  });

  test("stand-ins can be included twice, and define the names that the headers do", (context) => {
    const [[library]] = ask(context, "library");
    const names = readdirSync(library)
      .filter((folder) => isOtpApplication(withoutVersion(folder)))
      .flatMap((folder) =>
        namesIn(join(library, folder, "include")).map(
          (file) => `${withoutVersion(folder)}/include/${file}`,
        ),
      )
      .filter((name) => name.endsWith(".hrl") && !/leexinc|yeccpre|diameter_gen\./.test(name));
    const modules = names.map((name) => writeModule([include(name)]));
    const real = ask(context, "names", scratchFolder(), ...modules).map(String);
    const standIns = writeStandIns(25);
    const ours = new Set(ask(context, "names", standIns, ...modules).map(String));
    expectNearly(
      real,
      real.filter((each) => ours.has(each)),
      5000,
    );

    const twice = headers.names().map((name) => writeModule([include(name), include(name)]));
    const related = ["public_key", "OTP-PUB-KEY", "PKCS-FRAME"].map((name) =>
      include(`public_key/include/${name}.hrl`),
    );
    const together = [related, related.toReversed()].map(writeModule);
    expect(ask(context, "lint", standIns, ...twice, ...together)).toEqual([]);
  });

  const SWITCHES = [
    "TEST",
    "NOTEST",
    "DEBUG",
    "NODEBUG",
    "ASSERT",
    "NOASSERT",
    "EUNIT",
    "EUNIT_NOAUTO",
  ];

  test("switches and transforms come out as with the real headers", (context) => {
    const settings = SWITCHES.flatMap((one, index) =>
      SWITCHES.slice(index).map((other) => new Set([one, other])),
    );
    const modules = [new Set<string>(), ...settings].flatMap((defined) =>
      ["eunit/include/eunit.hrl", "stdlib/include/assert.hrl"].map((name) =>
        writeModule([
          ...[...defined].map((macro) => `-define(${macro}, true).`),
          ...[name, "stdlib/include/ms_transform.hrl", "stdlib/include/qlc.hrl"].map(include),
        ]),
      ),
    );
    const effects = (folder: string) =>
      ask(context, "names", folder, ...modules)
        .filter(
          ([, kind, name]) =>
            kind === "transform" || /^(NO|ASSERT|TEST|DEBUG|EUNIT(_HRL)?$)/.test(name),
        )
        .map(String);
    const real = effects(scratchFolder());
    expect(real).toContain(`${modules[0]},transform,eunit_autoexport`);
    expect(effects(writeStandIns(release))).toEqual(real);
  });

  /** Bodies of a function of `Bound`, which put variables in each argument and each pair of them. */
  function uses(name: string, arity: number | undefined): string[] {
    if (name === "line") return ["?line New = Bound", "?line New"];
    if (name === "config") return ["?config(New, Bound)", "?config(key, New = Bound), New"];
    if (arity === undefined) return [`{?${name}, Bound}`];
    const places = Array.from({ length: arity }, (_, index) => index);
    const call = (given: Record<number, string>) =>
      `?${name}(${places.map((place) => given[place] ?? "any").join(", ")})`;
    const alone = ["Bound", "New", "New = any", "_", "New when New > Bound", "fun(Bound) -> 1 end"];
    const calls = places.flatMap((one) => [
      ...alone.map((argument) => call({ [one]: argument })),
      ...places
        .filter((other) => other !== one)
        .flatMap((other) =>
          ["New", "New = any"].map((text) => call({ [one]: "New = any", [other]: text })),
        ),
    ]);
    return [call({}), ...calls].flatMap((each) => [
      each,
      `${each}, New`,
      `case Bound of 1 -> New = 1; _ -> ok end, ${each}`,
    ]);
  }

  test.for([
    ["kernel/include/logger.hrl", "NOTHING"],
    ["common_test/include/ct.hrl", "NOTHING"],
    ["stdlib/include/assert.hrl", "NOTHING"],
    ["stdlib/include/assert.hrl", "NOASSERT"],
    ["eunit/include/eunit.hrl", "NOTHING"],
    ["eunit/include/eunit.hrl", "NODEBUG"],
  ])(
    "erl_lint finds the same with the models of %s, with %s defined",
    ([header, defined], context) => {
      const models = HEADER_MODELS.get(header)?.().macros ?? {};
      const start = [`-define(${defined}, true).`, include(header)];
      const installed = ask(context, "names", scratchFolder(), writeModule(start));
      const bodies = factsOf(headers.facts(header, release), "macro", "opaque", "value")
        .filter(({ parts }) => parts.join("/") in models)
        .filter(({ parts: [macro, arity = "none"] }) =>
          installed.some(([, , name, has]) => name === macro && has === arity),
        )
        .flatMap(({ parts: [name, arity] }) =>
          uses(name, arity === undefined ? undefined : Number(arity)),
        );
      const lines = [...start, ...bodies.map((body, index) => `f${index}(Bound) -> ${body}.`)];
      const module = writeModule(lines);
      const findings = (folder: string) =>
        new Set(
          ask(context, "lint", folder, module).map(
            ([, line, what]) => `${lines[Number(line) - 2]} ${what}`,
          ),
        );
      const [real, ours] = [findings(scratchFolder()), findings(writeStandIns(release))];
      expect([...real].join()).toContain("unbound_var");
      expect({
        missing: [...real].filter((each) => !ours.has(each)),
        extra: [...ours].filter((each) => !real.has(each)),
      }).toEqual({ missing: [], extra: [] });
    },
  );
});
