import { symlinkSync } from "node:fs";
import { delimiter } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { findInstalled } from "../../src/host/project/installed-erlang.js";
import { sandbox } from "../sandbox.js";

type Files = Record<string, string>;

const VERSIONS = { "26.2.5": 26, "27.9": 27, "27.10": 127, "28.0": 28, "ref-maint": 29 };
const SHIMS = { asdf: "home/.asdf/shims", mise: "home/.local/share/mise/shims", other: "wrap/bin" };

/** Both managers as they lie on disk, and a system's OTP 25. No program is executable. */
function machine(files: Files) {
  const box = sandbox({
    [`${SHIMS.asdf}/erl`]:
      '#!/usr/bin/env bash\n# asdf-plugin: erlang 26.2.5\nexec asdf exec "erl" "$@"',
    [`${SHIMS.mise}/.keep`]: "",
    [`${SHIMS.other}/erl`]: '#!/bin/sh\nexec docker run erlang erl "$@"\n',
    "opt/mise": "",
    "usr/bin/erl": "",
    "usr/lib/erlang/releases/25/OTP_VERSION": "",
    "work/shop/rebar.config": "",
    ...files,
  });
  symlinkSync(box.path("opt/mise"), box.path(`${SHIMS.mise}/erl`));
  for (const shims of [SHIMS.asdf, SHIMS.mise])
    for (const [version, release] of Object.entries(VERSIONS))
      box.write(`${shims}/../installs/erlang/${version}/releases/${release}/OTP_VERSION`, "");
  const pathWith = (shims: string) => [shims, "usr/bin"].map(box.path).join(delimiter);
  return { ...box, pathWith };
}

function found(manager: keyof typeof SHIMS, files: Files, variables: Files = {}) {
  const box = machine(files);
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const name of Object.keys(process.env))
    if (/^(ASDF|MISE|XDG)_/.test(name)) vi.stubEnv(name, undefined);
  const all = { HOME: box.path("home"), PATH: box.pathWith(SHIMS[manager]), ...variables };
  for (const [name, value] of Object.entries(all)) vi.stubEnv(name, value);
  const erlang = findInstalled(box.path("work/shop"));
  return erlang && "release" in erlang ? erlang.release : erlang?.problem;
}

const own = (versions: string) => ({ "work/shop/.tool-versions": `erlang ${versions}\n` });
const tools = (value: string) => `[tools]\nerlang = ${value}\n`;
const lost = (words: string) => expect.stringContaining(words);

test.each<[Files, unknown]>([
  [own("26.2.5 # not 28.0"), 26],
  [own("24.0 28.0 26.2.5\r"), 28],
  [own("ref:maint"), 29],
  [own("system"), 25],
  [own("path:../../usr/lib/erlang"), 25],
  [own("path:~/.asdf/installs/erlang/28.0"), 28],
  [{ "work/shop/.tool-versions": "erlang-ls 1\n", "work/.tool-versions": "erlang 28.0\n" }, 28],
  [own("24.0"), lost('no installation matches "24.0"')],
])("both managers read %j", (files, expected) => {
  expect([found("asdf", files), found("mise", files)]).toEqual([expected, expected]);
});

test("asdf takes its variable first and the home folder last, and only whole versions", () => {
  expect(found("asdf", own("26.2.5"), { ASDF_ERLANG_VERSION: "28.0" })).toBe(28);
  expect(found("asdf", { "home/.tool-versions": "erlang 28.0\n" })).toBe(28);
  expect(found("asdf", own("26"))).toEqual(lost('"26"'));
  expect(found("asdf", {})).toEqual(lost("none of its versions is chosen"));
});

test.each<[string, unknown]>([
  [tools('"27"'), 127],
  [tools("'latest' # or \"26\""), 28],
  [tools('[\n  "24", # "28"]\n  "26",\n]'), 26],
  [tools('{ postinstall = "28", version = "26" }'), 26],
  [tools('{ prefix = "26" }'), 26],
  ['[tools]\n"core:erlang" = "26"\n', 26],
  ['tools.erlang = "26"\n', 26],
  ['[tools.erlang]\nversion = "26"\n', 26],
  [`[env]\nerlang = "26"\n[tasks.a]\nrun = """\n${tools('"26"')}"""\n`, 25],
  [tools(`"{{ exec(command='cat version') }}"`), lost("exec(command")],
])("mise reads %j", (text, expected) => {
  expect(found("mise", { "work/shop/mise.toml": text })).toEqual(expected);
});

test("mise's files rank as they do for mise", () => {
  const ranked = [
    "work/shop/mise.ci.toml",
    "work/shop/mise.local.toml",
    "work/shop/.mise.toml",
    "work/shop/mise.toml",
    "work/shop/.config/mise/conf.d/a.toml",
    "work/mise.toml",
    "home/.config/mise/config.toml",
  ];
  for (const at of ranked.keys()) {
    const files = ranked.slice(at).map((path, rank) => [path, tools(rank ? '"28"' : '"26"')]);
    expect(found("mise", Object.fromEntries(files), { MISE_ENV: "ci" }), ranked[at]).toBe(26);
  }
  const toml = { "work/shop/mise.toml": tools('"27"') };
  expect(found("mise", { ...own("28"), ...toml })).toBe(127);
  expect(found("mise", toml, { MISE_ERLANG_VERSION: "26" })).toBe(26);
  const lock = { "work/shop/mise.lock": '[[tools.erlang]]\nversion = "27.9"\n' };
  expect(found("mise", { ...toml, ...lock })).toBe(27);
});

const SOURCE = {
  "work/shop/src/shop.erl":
    "-module(shop).\n-export([f/0]).\n-if(?OTP_RELEASE == 26).\nf() -> 1.\n-endif.\n",
};

test("lint is for the release that the shim would run", () => {
  const box = machine({ ...SOURCE, ...own("26.2.5") });
  const variables = { PATH: box.pathWith(SHIMS.asdf) };
  expect(box.run(["lint"], { cwd: "work/shop", variables })).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining("not found"),
  });
});

test("lint, upgrade and xref say that an erl leads nowhere, and what to do", () => {
  const box = machine({ ...SOURCE, ...own("24.0") });
  const run = (shims: string, ...args: string[]) =>
    box.run(args, { cwd: "work/shop", variables: { PATH: box.pathWith(shims) } });
  expect(run(SHIMS.asdf, "lint").stderr).toMatch(
    /Erlang was not found.*"24.0" in .tool-versions\n {2}What to do: run "asdf install"/,
  );
  for (const args of [
    ["upgrade", "--diff"],
    ["xref", "graph"],
  ])
    expect(run(SHIMS.other, ...args).stderr).toMatch(
      /wrap.bin.erl does not show.*\n {2}What to do/,
    );
  const { summary } = JSON.parse(run(SHIMS.mise, "lint", "--reporter=json").stdout);
  expect(summary.erlangNotFound).toContain("shim of mise");
});
