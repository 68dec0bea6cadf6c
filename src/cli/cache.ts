import { existsSync } from "node:fs";
import { describeError, UserError } from "../host/system/errors.js";
import { CacheFile, defaultCacheFolder, FACTS, isDamage } from "../run/cache/cache-file.js";
import { ExitCode, parseArguments, printHelp } from "./command.js";
import { cacheCommand } from "./commands/setup.js";
import { printable, stdout } from "./streams.js";

/** What each action does to an existing cache before its figures are shown. */
const ACTIONS = new Map<string, (cache: CacheFile) => void>([
  ["stats", () => {}],
  ["compact", (cache) => cache.compact()],
  ["clear", (cache) => cache.store.clear()],
]);

export function runCache(args: string[]): ExitCode {
  const command = cacheCommand();
  const { values, positionals } = parseArguments(command, args);
  if (values.help) return printHelp(command);
  const act = positionals.length === 1 ? ACTIONS.get(positionals[0]) : undefined;
  if (act === undefined) throw new UserError("platen cache takes one of stats, compact and clear");
  if (values["cache-dir"] === "") throw new UserError("--cache-dir needs a value");

  const folder = values["cache-dir"] ?? defaultCacheFolder();
  const facts = new CacheFile(folder, undefined, FACTS);
  for (const cache of [new CacheFile(folder), ...(existsSync(facts.path) ? [facts] : [])]) {
    try {
      if (existsSync(cache.path)) act(cache);
      stdout.write(describe(cache));
    } catch (error) {
      const remedy = isDamage(error) ? '; "platen cache clear" starts it afresh' : "";
      throw new UserError(`${cache.path}: ${describeError(error)}${remedy}`);
    }
  }
  return ExitCode.Done;
}

function describe({ path, store }: CacheFile): string {
  return store.read(
    (snapshot) =>
      `file:    ${printable(path)}\nentries: ${snapshot.count()}\n` +
      `bytes:   ${snapshot.logBytes} (${snapshot.liveBytes} in use)\n`,
  );
}
