/** A link needs a file to lead to, so the pages that are built in are written out to the cache. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

export class RuleLinks {
  private isWritten = false;

  constructor(
    private readonly pages: ReadonlyMap<string, string>,
    private readonly folder: string,
  ) {}

  /** Nothing for a code that has no page, or if the page cannot be written. */
  to(rule: string): string | undefined {
    if (!this.pages.has(rule)) return undefined;
    const path = this.pathOf(rule);
    try {
      if (!this.isWritten || !existsSync(path)) this.writeAll();
    } catch {
      return undefined;
    }
    return pathToFileURL(path).href;
  }

  /** All, since they link to each other. */
  private writeAll(): void {
    mkdirSync(this.folder, { recursive: true });
    for (const [rule, page] of this.pages) {
      const path = this.pathOf(rule);
      // The rest of the docs is not built in, so a link to it becomes a mention.
      const text = page.replace(/\[([^\]]+)\]\(\.\.\/([^)]+)\)/g, "$1 (Platen's docs/$2)");
      if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
    }
    this.isWritten = true;
  }

  private pathOf(rule: string): string {
    return join(this.folder, `${rule}.md`);
  }
}
