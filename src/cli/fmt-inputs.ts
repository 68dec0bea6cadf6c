/** Which text `platen fmt` judges for a file, and which earlier versions it needs from git. */
import { dirname } from "node:path";
import { storedTexts } from "../git/stored-text.js";
import { installedProfile } from "../host/config/installed-profile.js";
import { ConfigResolver } from "../host/config/resolver.js";
import type { Job } from "../run/fmt/job.js";
import type { FileResult } from "../run/result.js";
import { baseVersions, INDEX } from "../run/select/revisions.js";
import type { DatedFile } from "../run/select/since.js";
import { earlierVersions } from "../run/select/since.js";
import type { FmtRequest } from "./fmt-arguments.js";
import { warn } from "./report.js";

type Inputs = Pick<Job, "content" | "bases" | "earlier" | "wantsRuns" | "wantsWideLines">;

/** A check says what CI will, so it takes the project's style whatever profile is installed. */
function predictsCi({ action, config, isNameless }: FmtRequest): boolean {
  return action !== "write" && config.profile === undefined && !config.noConfig && !isNameless;
}

/** What to tell someone whose check failed on text that their work tree does not show. */
export function storedTextNotes(request: FmtRequest, results: readonly FileResult[]): string[] {
  const isHidden = ({ path, status }: FileResult) =>
    status === "would-change" && installedProfile(dirname(path)) !== undefined;
  if (!predictsCi(request) || !results.some(isHidden)) return [];
  const remedy = '"platen fmt --diff | git apply --index" mends it';
  return [`with a profile installed, the text that git would store is checked; ${remedy}`];
}

export function resolverFor(request: FmtRequest): ConfigResolver {
  const profile = predictsCi(request) ? null : request.config.profile;
  return new ConfigResolver({ ...request.config, profile, overrides: request.options });
}

/** One for each file. */
export function inputsOf(files: readonly DatedFile[], request: FmtRequest): Inputs[] {
  const { restoreFrom, since, fetchesSince, reporter, verbosity } = request;
  const paths = files.map(({ realPath }) => realPath);
  const bases = restoreFrom === undefined ? [] : baseVersions(paths, restoreFrom);
  let contents: (Uint8Array | undefined)[] = [];
  if (request.isStaged && request.action !== "write") {
    contents = baseVersions(paths, INDEX).map((versions) => versions.at(-1));
  } else if (predictsCi(request) && paths.some((path) => installedProfile(dirname(path)))) {
    contents = storedTexts(files, warn);
  }
  const dated = files.map((file, at) => ({
    realPath: file.realPath,
    content: contents[at] ?? file.content,
    since: since === null ? undefined : (since ?? file.since),
  }));
  return earlierVersions(dated, fetchesSince).map((earlier, at) => ({
    content: contents[at],
    bases: bases[at],
    earlier,
    wantsRuns: reporter === "github" || reporter === "gitlab",
    wantsWideLines: reporter === "text" && verbosity === "verbose",
  }));
}
