import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, symlinkSync } from "node:fs";
import { onTestFinished, vi } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { launchChromium } from "../browser.js";
import type { sandbox } from "../sandbox.js";
import { eventually } from "./documented.js";

const QUIET_SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "json.schemaDownload.enable": false,
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
};

/** All that code-server's start script runs. With only these on the PATH, no Platen is. */
const TOOLS = ["code-server", "dirname", "readlink", "uname"];

/** How long one attempt waits for its effect. */
export const BRIEFLY = { timeout: 4000 };

/** VS Code drops a key or a request if it is still starting, or if the focus moves meanwhile. */
export const retrying = (attempt: () => Promise<unknown>) =>
  vi.waitFor(attempt, { timeout: 90_000 });

/**
 * Builds the extension, installs it in a new code-server, and opens a folder of the sandbox there.
 * The folder is not trusted yet.
 */
export async function openInVsCode(
  box: ReturnType<typeof sandbox>,
  folder: string,
  settings: object,
) {
  const vsix = box.path("platen.vsix");
  execFileSync(process.execPath, ["--import", "tsx", "tools/build/vsix.ts", vsix], {
    cwd: PROJECT_ROOT,
    timeout: 100_000,
  });
  box.write("data/User/settings.json", JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
  for (const name of ["bin", "tmp"]) mkdirSync(box.path(name));
  for (const name of TOOLS) {
    const path = execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" });
    symlinkSync(path.trim(), box.path(`bin/${name}`));
  }
  // The empty gallery keeps it from asking a marketplace about the extension.
  const env = {
    PATH: box.path("bin"),
    HOME: box.path("home"),
    TMPDIR: box.path("tmp"),
    EXTENSIONS_GALLERY: "{}",
  };
  const flags = [
    ...["--user-data-dir", box.path("data"), "--extensions-dir", box.path("extensions")],
    ...["--disable-telemetry", "--disable-update-check"],
  ];
  execFileSync("code-server", [...flags, "--install-extension", vsix], { env, timeout: 100_000 });

  const listening = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"];
  // In a group of its own, so that the processes that it starts end with it.
  const server = spawn("code-server", [...flags, ...listening], { env, detached: true });
  const closed = once(server, "close");
  onTestFinished(async () => {
    if (server.pid && server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    await closed;
  });
  let log = "";
  for (const stream of [server.stdout, server.stderr]) {
    stream.on("data", (bytes) => {
      log += bytes;
    });
  }
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const address = /http:\/\/127\.0\.0\.1:\d+\//;
  await eventually(() => log).toMatch(address);

  const page = await browser.newPage({ viewport: { width: 960, height: 480 } });
  page.setDefaultTimeout(60_000);
  await page.route(
    ({ hostname }) => hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  await page.goto(`${address.exec(log)?.[0]}?folder=${box.path(folder)}`);
  await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();

  /** Types into the quick-open box, and takes the entry that has this label. */
  const pick = (typed: string, label: string) =>
    retrying(async () => {
      await page.keyboard.press("F1");
      await page.locator(".quick-input-box input").fill(typed, BRIEFLY);
      const labels = page.locator(".quick-input-list .label-name");
      await labels.getByText(label, { exact: true }).first().click(BRIEFLY);
    });
  const editorOf = (name: string) =>
    page.locator(`.editor-instance .monaco-editor[data-uri$="/${name}"]`);

  return {
    page,
    editorOf,
    run: (command: string) => pick(`>${command}`, command),
    open: (name: string) =>
      retrying(async () => {
        await pick(name, name);
        await editorOf(name).locator(".view-line").first().click(BRIEFLY);
      }),
  };
}
