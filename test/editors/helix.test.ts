import { spawn } from "node:child_process";
import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { needs } from "../hosts.js";
import { sandbox } from "../sandbox.js";
import { documented, eventually, FIXED_SHOP, MESSY_SHOP, userWithPlaten } from "./documented.js";

test("Helix lints, formats on save and applies a fix as documented", async (context) => {
  needs(context, "hx", "script");
  const box = sandbox({
    "home/.config/helix/languages.toml": documented("Helix", "toml")[0],
    "rebar.config": "",
    "src/shop.erl": MESSY_SHOP,
  });
  const command = "stty rows 24 cols 120; exec hx src/shop.erl:6";
  const helix = spawn("script", ["--quiet", "--command", command, "/dev/null"], {
    cwd: box.path("."),
    env: { ...userWithPlaten(box), TERM: "xterm-256color" },
  });
  const closed = once(helix, "close");
  onTestFinished(async () => {
    helix.kill();
    await closed;
  });
  let output = "";
  helix.stdout.on("data", (bytes) => {
    output += bytes;
  });
  const shown = () => stripVTControlCharacters(output);

  await eventually(shown).toContain("round_up/1");
  helix.stdin.write(" a");
  await eventually(shown).toContain("Delete:");
  // The fix leaves the rest as messy as it was. Saving formats it.
  helix.stdin.write("\r:wq\r");
  await closed;
  expect(box.read("src/shop.erl")).toBe(FIXED_SHOP);
});
