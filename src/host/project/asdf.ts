/** Which Erlang a shim of asdf would run. */
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { followLinks } from "../system/disk.js";
import { readText } from "./term-files.js";
import {
  foldersUpFrom,
  requestInToolVersions,
  requestInVariable,
  type VersionManager,
} from "./tool-versions.js";

/** As it acts in the folder `root`. Nothing if `program` is not its shim. */
export function asdfBehind(program: string, root: string): VersionManager | undefined {
  if (!/^# asdf-plugin: erlang\s/m.test(readText(program))) return undefined;
  const { env } = process;
  const data = env.ASDF_DATA_DIR || dirname(dirname(followLinks(program)));
  const file =
    env.ASDF_TOOL_VERSIONS_FILENAME || env.ASDF_DEFAULT_TOOL_VERSIONS_FILENAME || ".tool-versions";
  let request = requestInVariable("ASDF_ERLANG_VERSION", root);
  for (const folder of [...foldersUpFrom(root), homedir()])
    request ??= requestInToolVersions(join(folder, file));
  return {
    name: "asdf",
    request,
    passesOn: false,
    folderOf: (version) => join(data, "installs", "erlang", version),
  };
}
