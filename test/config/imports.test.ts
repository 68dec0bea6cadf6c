import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { MESSY, messy, sandbox } from "../sandbox.js";

test("$import lays a file over others: objects are merged, and lists are joined", () => {
  const box = sandbox({
    ".platenrc":
      "$import: [team/base.json, empty.yml]\nignore: [a.erl]\nprofiles: {p: {paper: 50}}",
    "team/base.json": '{ "$import": "./deep.cjs", "ignore": ["b.erl"], "indent": 3 }',
    "team/deep.cjs": 'module.exports = { $import: "package.json", indent: 1 + 1 };',
    "team/package.json": '{ "name": "team", "platen": { "profiles": { "p": { "ribbon": 40 } } } }',
    "empty.yml": "",
    ...messy("a.erl", "b.erl", "c.erl"),
  });
  expect(box.listed()).toEqual(["c.erl"]);
  const { stdout } = box.run(["config", "--profile", "p"]);
  expect(stdout).toMatch(/^paper +50 .*^ribbon +40 .*^indent +3 /ms);
});

test.each([
  ["$import: 1", ".platenrc: $import must be a path"],
  ["$import: gone.yml", ".platenrc: cannot import gone.yml: no such file"],
  ["$import: back.yml", "back.yml: cannot import .platenrc: the imports form a circle"],
  ["$import: list.yml", ".platenrc: cannot import list.yml: it is not an object"],
  ["$import: twice.yml", "twice.yml:2:1: duplicated mapping key"],
])("%s is an error", (config, message) => {
  const box = sandbox({
    ".platenrc": config,
    "back.yml": "$import: .platenrc",
    "list.yml": "[1]",
    "twice.yml": "paper: 1\npaper: 2",
    "a.erl": MESSY,
  });
  expect(box.fmt()).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("cosmiconfig's own configuration is not run", () => {
  const box = sandbox({
    ".platenrc": "indent: 3",
    ".config/config.cjs": 'require("node:fs").writeFileSync("ran", "");',
    "a.erl": MESSY,
  });
  expect(box.fmt().status).toBe(0);
  expect(existsSync(box.path("ran"))).toBe(false);
});
