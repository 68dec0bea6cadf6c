/**
 * Usage: npm run corpus:grammars -- [FOLDER...]
 *
 * Formats a copy of each `.yrl` and `.xrl` in OTP's sources or under the folders. Each must exit 0,
 * be stable, and generate the same module, which must compile.
 */
import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { otpLibrary, scratchFolder } from "../../otp.js";
import { PLATEN } from "../../project.js";

const folders = process.argv.length > 2 ? process.argv.slice(2) : [otpLibrary()];
const grammars = folders.flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.[xy]rl$/.test(name) && !name.includes("_build"))
    .map((name) => resolve(folder, name)),
);

function faultIn(original: string): string | undefined {
  const [cwd, name] = [scratchFolder(), basename(original)];
  const run = (...[program, ...args]: string[]) =>
    spawnSync(program, args, { cwd, encoding: "utf8" });
  const includes = [".", "..", "../include", "../../include", "../.."].flatMap((folder) => [
    "-I",
    join(dirname(original), folder),
  ]);
  const compile = () => {
    const generated = run("erlc", name);
    return generated.status === 0
      ? run("erlc", "+strong_validation", ...includes, `${name.slice(0, -4)}.erl`)
      : generated;
  };
  copyFileSync(original, join(cwd, name));
  const fmt = run(
    ...PLATEN,
    "fmt",
    "--no-config",
    "--no-cache",
    "--verify=erlc",
    ...includes,
    name,
  );
  if (fmt.status !== 0 || fmt.stderr.includes("Warning")) return `platen fmt says: ${fmt.stderr}`;
  if (run(...PLATEN, "fmt", "--no-config", "--no-cache", "--check", name).status !== 0)
    return "it is not stable";
  const [before, after] = [original, join(cwd, name)].map(
    (path) => readFileSync(path, "latin1").split(/^Erlang code\./m)[0],
  );
  if (before !== after) return "the grammar itself changed";
  const { status, stdout } = compile();
  return status === 0 ? undefined : `it does not compile: ${stdout}`;
}

for (const grammar of grammars) {
  const fault = faultIn(grammar);
  console.log(fault === undefined ? `ok   ${basename(grammar)}` : `FAIL ${grammar}: ${fault}`);
  if (fault !== undefined) process.exitCode = 1;
}
if (grammars.length === 0) throw new Error("no grammar was found");
