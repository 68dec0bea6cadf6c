import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { defaultLoaders } from "cosmiconfig";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { MESSY, messy, sandbox, TIDY } from "../sandbox.js";
import { copyOfCheckout, hostProject } from "./host-project.js";

interface Step {
  run?: string;
  env?: Record<string, string>;
  with?: Record<string, string>;
}

const file = join(PROJECT_ROOT, "action.yml");
const action = defaultLoaders[".yml"](file, readFileSync(file, "utf8"));
const [build, cache, check]: Step[] = action.runs.steps;

/** Runs shell steps in a project as GitHub's runner does. */
function runner(files: Record<string, string>, actionPath = PROJECT_ROOT) {
  const box = hostProject(files);
  const temp = sandbox().path(".");
  const expand = (text = "", inputs: Record<string, string> = {}) =>
    text
      .replace(/\$\{\{ runner\.temp }}/, temp)
      .replace(/\$\{\{ inputs\.(\w+) }}/, (_, name) => inputs[name] ?? action.inputs[name].default);
  function step({ run = "", env = {} }: Step, inputs = {}) {
    const variables = Object.entries(env).map(([name, value]) => [name, expand(value, inputs)]);
    return box.host(
      ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", expand(run, inputs)],
      {
        ...Object.fromEntries(variables),
        GITHUB_ACTION_PATH: actionPath,
        npm_config_prefer_offline: "true",
      },
    );
  }
  return { ...box, expand, step };
}

const annotation = (name: string, line = 1) =>
  `::error file=${name},line=${line},title=Platen::Not formatted: run "platen fmt"\n`;

test("the action builds itself, annotates, and fills the cache", { timeout: 300_000 }, () => {
  const box = runner({ "a.erl": `${MESSY}${TIDY}${MESSY}`, "b.erl": TIDY }, copyOfCheckout());
  expect(box.step(build)).toMatchObject({ status: 0 });
  expect(box.step(check)).toMatchObject({
    status: 1,
    stdout: annotation("a.erl") + annotation("a.erl", 3),
  });
  expect(existsSync(join(box.expand(cache.with?.path), "formatted.store"))).toBe(true);
});

test("the step works in a checkout that is another user's, as in a container", () => {
  const box = runner({ "a.erl": MESSY, ".platenrc": '{"since": "HEAD"}' });
  for (const args of ["init", "add .", "commit -m First"]) box.git(...args.split(" "));
  const env = { ...check.env, GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" };
  expect(box.step({ ...check, env })).toMatchObject({ status: 0 });
});

test("paths and flags are data, whatever they hold", () => {
  const box = runner(messy("-a b.erl", "$(echo x).erl", "src/c.erl", "src/gen.erl", "d.erl"));
  const inputs = { paths: "-a b.erl\n\n$(echo x).erl\nsrc\n", flags: "--exclude-files\n*/gen.erl" };
  expect(box.step(check, inputs)).toMatchObject({
    status: 1,
    stdout: annotation("-a b.erl") + annotation("$(echo x).erl") + annotation("src/c.erl"),
  });
  expect(box.read("src/c.erl")).toBe(MESSY);
});

test("the step passes on formatted files, and fails with 2 on an error", () => {
  const box = runner({ "a.erl": TIDY });
  expect(box.step(check)).toMatchObject({ status: 0, stdout: "" });
  expect(box.step(check, { paths: "missing.erl" }).status).toBe(2);
});
