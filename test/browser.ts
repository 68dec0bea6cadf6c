import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

/** The installed Chromium. A test first says that it `needs` that. */
export function launchChromium() {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], {
    encoding: "utf8",
  }).trim();
  return chromium.launch({ executablePath });
}
