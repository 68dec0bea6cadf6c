/** Where configuration files are looked for. */

import { isAbsolute, join } from "node:path";
import { load } from "../system/packaging.js";
import { isFile } from "../system/paths.js";
import { ConfigError } from "./config-file.js";
import {
  DATA_EXTENSIONS,
  hasPlatenKey,
  isScript,
  readDataFile,
  SCRIPT_EXTENSIONS,
} from "./data-file.js";
import { RebarConfig } from "./rebar-config.js";
import { RUN_SCRIPTS, type Scripts } from "./script-file.js";
import {
  NO_SETTINGS,
  type Profile,
  readSettings,
  readUserProfiles,
  type Settings,
} from "./settings.js";

const OWN_FILES = [
  ...DATA_EXTENSIONS.map((extension) => `.platenrc${extension}`),
  ...SCRIPT_EXTENSIONS.map((extension) => `platen.config${extension}`),
];

/** What the files in `folder` itself say. */
export function settingsIn(folder: string, scripts: Scripts): Settings {
  const dataFile = dataFileIn(folder, scripts);
  const rebarFile = join(folder, "rebar.config");
  const rebar = isFile(rebarFile) ? new RebarConfig(rebarFile) : undefined;
  if (dataFile === undefined) return yieldingTo(rebar, rebar?.settings() ?? NO_SETTINGS);
  const settings = readSettings(readDataFile(dataFile, scripts));
  const profiles = [...settings.profiles, ...(rebar?.profiles() ?? [])];
  return yieldingTo(rebar, { ...settings, profiles });
}

/** The file in `folder` that holds settings of Platen's own. */
export function ownConfigurationIn(folder: string): string | undefined {
  const rebarFile = join(folder, "rebar.config");
  const hasSection = isFile(rebarFile) && new RebarConfig(rebarFile).hasOwnSection;
  return dataFileIn(folder, RUN_SCRIPTS) ?? (hasSection ? rebarFile : undefined);
}

/** To define a profile must not change the style that another formatter's section sets. */
function yieldingTo(rebar: RebarConfig | undefined, settings: Settings): Settings {
  const project = settings.setsNoStyle ? rebar?.borrowedProject() : undefined;
  return project === undefined ? settings : { ...settings, project, setsNoStyle: false };
}

/** What a file that was named outright says. One called `*.config` holds Erlang terms. */
export function settingsOf(file: string, scripts: Scripts): Settings {
  if (!isFile(file)) throw new ConfigError("no such configuration file", file);
  if (!file.toLowerCase().endsWith(".config")) return readSettings(readDataFile(file, scripts));
  const rebar = new RebarConfig(file);
  const settings = yieldingTo(rebar, rebar.settings());
  if (settings.project || settings.lint || settings.profiles.length > 0) return settings;
  throw new ConfigError("there is no {platen, [...]} section", file);
}

export function userProfiles(scripts: Scripts): Profile[] {
  const folder = userFolder();
  const file = DATA_EXTENSIONS.map((extension) => join(folder, `config${extension}`)).find(isFile);
  return file === undefined ? [] : readUserProfiles(readDataFile(file, scripts));
}

/** The XDG specification has a relative path ignored. */
export function userFolder(): string {
  const base = process.env.XDG_CONFIG_HOME ?? "";
  return join(isAbsolute(base) ? base : join(load("node:os").homedir(), ".config"), "platen");
}

function dataFileIn(folder: string, scripts: Scripts): string | undefined {
  const counts = (file: string) => isFile(file) && !(isScript(file) && scripts.isPassedOver(file));
  const own = OWN_FILES.map((name) => join(folder, name)).find(counts);
  if (own !== undefined) return own;
  const packageJson = join(folder, "package.json");
  return isFile(packageJson) && hasPlatenKey(packageJson) ? packageJson : undefined;
}
