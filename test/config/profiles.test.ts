import { expect, test } from "vitest";
import { ConfigError, resolveOptions } from "../../src/index.js";
import { sandbox } from "../sandbox.js";

const FILES = {
  "rebar.config": `{platen, [{paper, 90}, {indent, 3}]}.
    {profiles, [{test, [{deps, []}]}, {airy, [{platen, [{indent, 2}, spaces_inside_brackets]}]}]}.`,
  "home/.config/platen/config.yaml": "profiles: { mine: { indent: 6 }, airy: { indent: 8 } }",
  "xdg/platen/config": "profiles: { mine: { indent: 7 } }",
};
const input = "f() ->\n{a}.\n";

test("a profile comes from the project, or else from the user's folder", () => {
  const box = sandbox(FILES);
  const formatted = (name, variables = {}) =>
    box.run(["fmt", "-", "--profile", name], { input, variables }).stdout;
  expect(formatted("airy")).toBe("f() ->\n  { a }.\n");
  expect(formatted("mine")).toBe("f() ->\n      {a}.\n");
  expect(formatted("mine", { XDG_CONFIG_HOME: box.path("xdg") })).toBe("f() ->\n       {a}.\n");
});

test("an unknown profile lists the known ones", () => {
  const { status, stderr } = sandbox(FILES).fmt("--profile", "test");
  expect(status).toBe(2);
  expect(stderr).toContain('unknown profile "test": the known profiles are airy, mine');
});

test("the user's file holds nothing but profiles", () => {
  const box = sandbox({ "home/.config/platen/config": "paper: 80" });
  expect(box.run(["config", "--profile=p"]).stderr).toContain('"paper" must be inside a profile');
});

test("resolveOptions follows the installed profile unless told otherwise", () => {
  const box = sandbox({ ...FILES, ".git/platen-profile": "airy\n" });
  const path = box.path("src/a.erl");
  expect(resolveOptions(path)).toEqual({ paper: 90, indent: 2, spacesInsideBrackets: true });
  expect(resolveOptions(box.path("."), { profile: null })).toEqual({ paper: 90, indent: 3 });
  box.write("rebar.config", "{platen, [{papr, 90}]}.");
  expect(() => resolveOptions(path)).toThrow(ConfigError);
});

test("platen config names the origin of each value", () => {
  const box = sandbox({ ...FILES, "a.erl": "-format(#{ribbon => 50}).\n" });
  const { stdout } = box.run(["config", "a.erl", "--profile=airy"]);
  expect(stdout).toMatch(/^paper +90 +rebar.config$/m);
  expect(stdout).toMatch(/^ribbon +50 +a.erl$/m);
  expect(stdout).toMatch(/^indent +2 +profile airy in rebar.config$/m);
  expect(stdout).toMatch(/^comments +keep +the default style$/m);
});
