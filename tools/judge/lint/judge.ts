/** Hands a project's modules to Erlang's tools, with the headers and macros that Platen found. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { definesOf } from "../../../src/host/project/profile.js";
import { ProjectFiles, type Unit } from "../../../src/host/project/project-files.js";
import { spell } from "../../../src/tree/spell.js";
import { scratchFolder } from "../../otp.js";
import { PLATEN, PROJECT_ROOT } from "../../project.js";

export interface Subject {
  root: string;
  /** What the project's makefiles would add. */
  flags: string[];
  projectFiles: ProjectFiles;
  modules: Unit[];
}

export function subjectAt(root: string): Subject {
  const shared = new ProjectFiles(root, { includes: [], defines: {} }).library.applications;
  const includes = ["kernel", "stdlib"]
    .map((name) => join(shared.get(name) ?? "", "include"))
    .filter((folder) => folder.startsWith(root));
  // Tests call what only TEST exports.
  const defines = existsSync(join(root, "test")) ? ["TEST"] : [];
  const projectFiles = new ProjectFiles(root, { includes, defines: definesOf(defines) });
  const modules = projectFiles.units.filter(
    ({ path, isBuilt }) => isBuilt && path.endsWith(".erl"),
  );
  const flags = [...includes.map((each) => `-I${each}`), ...defines.map((each) => `-D${each}`)];
  return { root, flags, projectFiles, modules };
}

export function lintCommand({ flags }: Subject, ...args: string[]): string[] {
  return [...PLATEN, "lint", ...flags, ...args];
}

export function judgeCommand(
  mode: string,
  subject: Subject,
  {
    ebin = "",
    modules = subject.modules,
    defines = {} as Record<string, string | undefined>,
    options = /^export_all$/,
  } = {},
): string[] {
  const quoted = (value: string) => spell({ type: "String", value });
  const jobs = modules.map(({ path, setup: { includePath, compilation } }) => {
    const macros = Object.entries({ ...compilation.defines, ...defines })
      .filter(([, value]) => value)
      .map(([name, value]) => `{d, '${name}', ${value}}`);
    const open = compilation.options.filter(
      (option) => typeof option === "string" && options.test(option),
    );
    return `{${quoted(path)}, [${[...includePath.map((folder) => `{i, ${quoted(folder)}}`), ...macros, ...open]}]}`;
  });
  // `-include_lib` finds an application by its `ebin`.
  const own = [...subject.projectFiles.library.applications.values()].filter((folder) =>
    folder.startsWith(subject.root),
  );
  const paths = own.map((folder) => join(folder, "ebin"));
  for (const folder of paths) mkdirSync(folder, { recursive: true });
  const file = join(scratchFolder(), "jobs");
  writeFileSync(file, `{[${paths.map(quoted)}], [${jobs.join(",\n")}]}.\n`);
  return ["escript", join(PROJECT_ROOT, "tools/judge/lint/judge.escript"), mode, file, ebin];
}

/** The fields of each line. */
export function askErlang(...args: Parameters<typeof judgeCommand>): string[][] {
  const [program, ...rest] = judgeCommand(...args);
  const output = execFileSync(program, rest, { encoding: "utf8", maxBuffer: Infinity });
  return output
    .split("\n")
    .map((line) => line.split("\t"))
    .filter((fields) => fields.length > 1);
}
