import { spawnSync } from "node:child_process";
import { chmodSync, linkSync, readdirSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { NODE_COMMAND, PLATEN } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { MESSY, messy, sandbox, TIDY } from "../sandbox.js";

type Box = ReturnType<typeof sandbox>;

const FMT = `"${PLATEN.join('" "')}" fmt --no-cache`;

function shell(box: Box, script: string) {
  return spawnSync("sh", ["-c", script], { cwd: box.path("."), encoding: "utf8" });
}

/** Runs `platen fmt` with a script that every thread loads first. */
function fmtAfter(box: Box, script: string, ...args: string[]) {
  box.write(
    "fault.cjs",
    `const fs = require("node:fs");
     const { isMainThread } = require("node:worker_threads");
     const waitUntil = (isDone) => { while (!isDone()); };
     const before = (name, fault) => {
       const real = fs[name];
       fs[name] = (...args) => (fault(...args), real(...args));
     };
     ${script}`,
  );
  const command = ["--require", "./fault.cjs", NODE_COMMAND[1], "fmt", "--no-cache", ...args];
  return spawnSync(NODE_COMMAND[0], command, {
    cwd: box.path("."),
    encoding: "utf8",
    timeout: 30_000,
  });
}

function temporaryFiles(box: Box) {
  return readdirSync(box.path("."), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".tmp"),
  );
}

describe("a write that fails leaves the file old, and the others are done", () => {
  const long = MESSY.repeat(3000);

  test("a file size limit", () => {
    const box = sandbox({ "a.erl": long, "b.erl": MESSY });
    expect(shell(box, `ulimit -f 8; ${FMT}`).stderr).toContain("a.erl: cannot write: file too");
    expect([box.read("a.erl"), box.read("b.erl"), temporaryFiles(box)]).toEqual([long, TIDY, []]);
  });

  test("a full disk", (context) => {
    const box = sandbox({ "a.erl": long });
    if (shell(box, "mkdir disk && mount -t tmpfs -o size=64k tmpfs disk").status !== 0) {
      context.skip("mounting is not allowed");
    }
    const { stdout, stderr } = shell(
      box,
      `cp a.erl disk; ${FMT} disk; cmp a.erl disk/a.erl && ls -A disk; umount disk`,
    );
    expect(stderr).toContain("a.erl: cannot write: no space left on device");
    expect(stdout).toBe("a.erl\n");
  });

  test("a read-only file or folder", () => {
    const box = sandbox(messy("a.erl", "b.erl", "shut/c.erl"));
    const modes = { ".": 0o777, "a.erl": 0o444, "b.erl": 0o666, "shut/c.erl": 0o666, shut: 0o555 };
    for (const [name, mode] of Object.entries(modes)) chmodSync(box.path(name), mode);
    // Root may write anything. Another user might not be able to load the command.
    const dropRoot = `before("accessSync", () => process.getuid() === 0 && process.setuid(65534));`;
    const { status, stderr } = fmtAfter(box, dropRoot);
    chmodSync(box.path("shut"), 0o755);
    expect(stderr.match(/cannot write: permission denied/g)).toHaveLength(2);
    const texts = ["a.erl", "b.erl", "shut/c.erl"].map((name) => box.read(name));
    expect([status, texts, temporaryFiles(box)]).toEqual([2, [MESSY, TIDY, MESSY], []]);
  });

  test.each([[[]], [["--out", "."]]])("an edit of the same length meanwhile, with %j", (args) => {
    const box = sandbox(messy("a.erl", "b.erl"));
    const edited = MESSY.replace("1", "2");
    const edit = `before("fchmodSync", () => fs.writeFileSync("a.erl", ${JSON.stringify(edited)}));`;
    expect(fmtAfter(box, edit, ...args).stderr).toMatch(/a\.erl: .*edited during the run/);
    expect([box.read("a.erl"), box.read("b.erl"), temporaryFiles(box)]).toEqual([edited, TIDY, []]);
  });
});

describe("a signal in the middle of a write", () => {
  const killWith = (signal: string) =>
    `before("fchmodSync", () => process.kill(process.pid, "${signal}"));`;

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])("%s ends the run after that file", (signal) => {
    const box = sandbox(messy("a.erl", "b.erl"));
    expect(fmtAfter(box, killWith(signal)).signal).toBe(signal);
    expect([box.read("a.erl"), box.read("b.erl"), temporaryFiles(box)]).toEqual([TIDY, MESSY, []]);
  });

  test("SIGKILL leaves the file old, and the next run does it", () => {
    const box = sandbox(messy("a.erl"));
    expect([fmtAfter(box, killWith("SIGKILL")).signal, box.read("a.erl")]).toEqual([
      "SIGKILL",
      MESSY,
    ]);
    expect(box.fmt().stderr).toBe("1 file formatted\n");
  });
});

describe("a worker in the middle of a write", () => {
  const names = ["a.erl", "b.erl", "c.erl"];
  const padded = MESSY.padEnd(300_000, "\n");
  const files = Object.fromEntries(names.map((name) => [name, padded]));
  /** The main thread waits until the worker has a temporary file. */
  const inWorker = (fault: string) => `before("fchmodSync", () => {
    if (isMainThread) return waitUntil(() => fs.existsSync("reached"));
    fs.writeFileSync("reached", "");
    ${fault}
  });`;

  test("dies: its file is reported, and the others are done", () => {
    const box = sandbox(files);
    const { status, stderr } = fmtAfter(box, inWorker("process.exit(1);"), "-j", "2");
    expect(stderr).toContain(".erl: the thread that had this file stopped");
    expect(names.map((name) => box.read(name)).sort()).toEqual([padded, TIDY, TIDY]);
    expect([status, temporaryFiles(box)]).toEqual([2, []]);
  }, 60_000);

  test("is stopped by SIGINT", () => {
    const box = sandbox(files);
    const fault = inWorker(`process.kill(process.pid, "SIGINT"); waitUntil(() => false);`);
    expect([fmtAfter(box, fault, "-j", "2").signal, temporaryFiles(box)]).toEqual(["SIGINT", []]);
    for (const name of names) expect([padded, TIDY]).toContain(box.read(name));
  }, 60_000);
});

test("a loop of links is an error only when it is named", () => {
  const box = sandbox(messy("a.erl"));
  symlinkSync("loop.erl", box.path("loop.erl"));
  symlinkSync(".", box.path("again"));
  expect(box.fmt().stderr).toBe("1 file formatted\n");
  expect(box.fmt("loop.erl").stderr).toContain("loop.erl: cannot read: too many symbolic links");
});

test("another hard link keeps the old text", () => {
  const box = sandbox(messy("a.erl"));
  linkSync(box.path("a.erl"), box.path("b.erl"));
  box.fmt("a.erl");
  expect([box.read("a.erl"), box.read("b.erl")]).toEqual([TIDY, MESSY]);
});

test("a closed output pipe changes neither the exit code nor the summary", () => {
  const box = sandbox({ "a.erl": `%${"x".repeat(200_000)}\n${MESSY}` });
  const { stderr } = shell(box, `(${FMT} --diff; echo $? >&2) | true`);
  expect(stderr).toBe("1 file would change\n1\n");
});

test("an internal error names the file and the form, and the others are done", () => {
  const text = `${MESSY}g() -> a + % here\n b.\n`;
  const box = sandbox({ "a.erl": text, "b.erl": MESSY });
  const breakComments = `const { push } = Array.prototype;
    Array.prototype.push = function (...items) {
      if (typeof items[0]?.anchor === "number") throw new Error("injected");
      return push.apply(this, items);
    };`;
  const { status, stderr } = fmtAfter(box, breakComments);
  expect(stderr).toContain("a.erl:2:1: internal error in this form");
  expect([status, box.read("a.erl"), box.read("b.erl")]).toEqual([2, text, TIDY]);
});

test.for([
  "fmt --diff --verbose",
  "fmt --check --reporter json",
  "fmt --diff --reporter github",
  "fmt - < input",
  "fmt --style a*",
  "equiv a* b.erl",
  "config a*",
])("platen %s sends no control character to a terminal", (command, context) => {
  needs(context, "script");
  const controls = "\x1b]0;x\x07\u009b\u202e";
  const source = `-format(#{paper => 80}).\nf( )->"${controls}".\ng( "${controls}" .\n`;
  const box = sandbox({ [`a${controls}.erl`]: source, input: source, "b.erl": TIDY });
  const platen = `NO_COLOR=1 TERM=dumb "${PLATEN.join('" "')}"`;
  const { stdout } = shell(
    box,
    `SHELL=/bin/sh PLATEN_CACHE_DIR="${box.cache}" script -qc '${platen} ${command}' /dev/null`,
  );
  expect(stdout).toContain("]0;x");
  expect(stdout.replace(/\r?\n/g, "")).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
});
