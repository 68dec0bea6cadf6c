/** What `--fix` leaves must compile as before. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { scratchFolder } from "../../otp.js";
import { theirFindings } from "./findings.js";
import { askErlang, lintCommand, type Subject } from "./judge.js";

export function checkFix(subject: Subject): boolean {
  const lint = (flag: string) => {
    const [program, ...args] = lintCommand(
      subject,
      "--no-cache",
      "--select=all",
      "--reporter=json",
      flag,
    );
    const { stdout } = spawnSync(program, args, {
      cwd: subject.root,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    const files: { path: string; fixed?: boolean }[] = JSON.parse(stdout).files;
    return files.filter(({ fixed }) => fixed).map(({ path }) => basename(path));
  };
  const touched = new Set(lint("--diff"));
  // Those that include a changed header only through another are judged by erl_lint, below.
  const modules = subject.modules.filter(({ path }) =>
    [basename(path), ...(readFileSync(path, "latin1").match(/[\w-]+\.hrl/g) ?? [])].some((name) =>
      touched.has(name),
    ),
  );
  const observe = () => {
    const compiled = [{ TEST: undefined }, { TEST: "true" }].flatMap((defines, at) =>
      askErlang("compile", subject, { modules, defines }).map(
        (fields) => `${fields.join(" ")} ${at ? "with" : "without"} TEST`,
      ),
    );
    const { found, failed } = theirFindings(subject, scratchFolder());
    const calls = found
      .filter(({ rule }) => rule === "undefined_function_calls")
      .map(({ path, message }) => `${path} calls ${message}`);
    return { compiled: new Set(compiled), broken: new Set([...failed, ...calls]) };
  };
  const before = observe();
  const fixed = lint("--fix");
  const after = observe();
  const faults = [
    ...[...before.compiled].filter((each) => !after.compiled.has(each)),
    ...[...after.broken].filter((each) => !before.broken.has(each)),
    ...lint("--diff").map((name) => `${name} has more to fix`),
  ];
  for (const fault of faults) console.log(`FAIL ${fault}`);
  console.log(
    `fix: ${fixed.length} files changed, ${before.compiled.size} compilations repeated, ${faults.length} faults`,
  );
  return faults.length === 0;
}
