import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { needs } from "../hosts.js";
import { sandbox } from "../sandbox.js";
import { documented, MESSY_SHOP, TIDY_SHOP, userWithPlaten } from "./documented.js";

// In CI the first is Debian's 0.7, and the second is the name that .ci/install gives to conda-forge's.
test.for(["nvim", "nvim-0.12"])("%s lints and formats on save as documented", (nvim, context) => {
  needs(context, nvim);
  const [current, old] = documented("Neovim", "lua");
  const isOld = /^NVIM v0\.(\d|10)\./.test(`${execFileSync(nvim, ["--version"])}`);
  const box = sandbox({
    "home/.config/nvim/init.lua": isOld ? old : current,
    "rebar.config": "",
    "src/shop.erl": MESSY_SHOP,
  });
  const script = join(import.meta.dirname, "neovim.lua");
  execFileSync(nvim, ["--headless", "-n", "src/shop.erl", "-S", script], {
    cwd: box.path("."),
    env: userWithPlaten(box),
    stdio: "pipe",
    timeout: 90_000,
  });
  expect(JSON.parse(box.read("seen.json"))).toMatchObject([
    { lnum: 5, source: "platen", message: expect.stringContaining("round_up/1") },
  ]);
  expect(box.read("src/shop.erl")).toBe(TIDY_SHOP);
});
