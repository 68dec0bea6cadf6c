/** Runs a JavaScript configuration, and runs it again after an edit. */

import { inspect } from "node:util";
import { asking, hasListener } from "../system/disk.js";
import { load, packaging } from "../system/packaging.js";
import { ConfigError, readBytes } from "./config-file.js";

/** How a configuration that is code becomes data. Nothing else in `config` runs any. */
export interface Scripts {
  /** `importers` are the files whose `$import` led to it, the outermost first. */
  exportOf(file: string, text: string, importers: readonly string[]): unknown;
  /** Whether a search goes on as if the script were not there. */
  isPassedOver(file: string): boolean;
}

/** For a command that a person gave. */
export const RUN_SCRIPTS: Scripts = {
  exportOf: (file, text) => (hasListener() ? exportOnDisk(file) : loadScript(file, text)),
  isPassedOver: () => false,
};

/** For a project that is not trusted. To pass over a script would format in the wrong style. */
export const REFUSE_SCRIPTS: Scripts = {
  exportOf(file) {
    throw new ConfigError(
      "a JavaScript configuration is not run until you trust the project",
      file,
    );
  },
  isPassedOver: () => false,
};

const NO_DEFAULT = "the module has no default export";

/** Answers after a NUL, which JSON never holds, as the script may print. */
const PRINT_EXPORT = `
  const answer = (outcome) => {
    require("node:fs").writeFileSync(1, "\\0" + JSON.stringify(outcome));
    process.exit();
  };
  import(process.argv[1])
    .then((all) => answer("default" in all ? { value: all.default } : { fault: "${NO_DEFAULT}" }))
    .catch((error) => answer({ fault: "cannot load: " + String(error?.message ?? error) }));`;

/** The text first run, for each file that is not known to be CommonJS. */
const firstTexts = new Map<string, string>();

/**
 * What the script exports. Node.js keeps an ES module, or its failure, for the life of a process,
 * so one that was edited since is run in a process of its own.
 */
function loadScript(file: string, text: string): unknown {
  if (file.endsWith(".ts")) return load("cosmiconfig").defaultLoadersSync[".ts"](file, text);
  if ((firstTexts.get(file) ?? text) !== text) return loadInNewProcess(file);
  if (!packaging.canReloadModules) firstTexts.set(file, text);
  // `require` takes ES modules too, and returns their namespace.
  const exported = load("cosmiconfig").defaultLoadersSync[".js"](file, text);
  if (exported?.[Symbol.toStringTag] !== "Module") {
    firstTexts.delete(file);
    return exported;
  }
  if ("default" in exported) return exported.default;
  throw new ConfigError(NO_DEFAULT, file);
}

const exportOnDisk = asking({
  answer: (file) => loadScript(file, new TextDecoder().decode(readBytes(file))),
  describe: (value) => inspect(value, { depth: null, maxArrayLength: null }),
  // A script may read whatever it likes.
  changesWith: "time",
});

function loadInNewProcess(file: string): unknown {
  const { stdout, error } = load("node:child_process").spawnSync(
    process.execPath,
    ["--eval", PRINT_EXPORT, load("node:url").pathToFileURL(file).href],
    {
      stdio: ["ignore", "pipe", "ignore"],
      maxBuffer: Infinity,
      encoding: "utf8",
    },
  );
  if (error) throw error;
  const [, answer] = stdout.split(/\0(?!.*\0)/s);
  if (!answer) throw new ConfigError("cannot load: the script ended its process", file);
  const { value, fault }: { value?: unknown; fault?: string } = JSON.parse(answer);
  if (fault !== undefined) throw new ConfigError(fault.split("\n")[0], file);
  return value;
}
