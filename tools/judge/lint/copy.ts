/** A project that a judge may change. */
import { cpSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { isWithin } from "../../../src/host/system/paths.js";
import { copyOtpSources, scratchFolder } from "../../otp.js";
import { unmarkGenerated } from "../../unmark-generated.js";
import { type Subject, subjectAt } from "./judge.js";

/** Without a project it is OTP, or those of its `applications` that are named, between commas. */
export function copyOfSubject(project: string | undefined, applications?: string): Subject {
  const root = join(realpathSync(scratchFolder()), project ? basename(resolve(project)) : "otp");
  if (project) cpSync(project, root, { recursive: true });
  else copyOtpSources(root);
  const wanted = project ? undefined : applications?.split(",");
  for (const name of readdirSync(root)) {
    if (wanted && !wanted.includes(name.split("-")[0]))
      rmSync(join(root, name), { recursive: true });
  }
  const subject = subjectAt(root);
  if (project)
    for (const { path } of subject.projectFiles.units)
      if (isWithin(root, path)) unmarkGenerated(path);
  return subject;
}
