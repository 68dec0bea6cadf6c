/** What the modules of a project's dependencies and of OTP offer. Each is read when a rule asks. */
import { dirname, join } from "node:path";
import type { Contract, Interface } from "../../analysis/interface.js";
import { ModuleSummary } from "../../analysis/program/summary.js";
import { memoized } from "../../common/memoized.js";
import { readContract } from "../../host/beam/contract.js";
import { readInterface } from "../../host/beam/interface.js";
import { otpContract, otpInterface } from "../../host/otp/otp-table.js";
import type { ProjectFiles } from "../../host/project/project-files.js";
import { bytesIn, exists } from "../../host/system/disk.js";
import type { Analyser, Basis, Task } from "./analyser.js";

export class LibraryModules {
  /** By path, for each file that was analysed. */
  private readonly bases = new Map<string, [Basis, Task]>();

  /** `analyser` gives the one that the run has at the time. */
  constructor(
    private readonly projectFiles: ProjectFiles,
    private readonly analyser: () => Analyser,
  ) {}

  /** Whether the sources that it has analysed, and their headers, are as they were. */
  isCurrent(): boolean {
    return [...this.bases.values()].every((each) => this.analyser().isCurrent(...each));
  }

  readonly interfaceOf = memoized((module: string): Interface | undefined => {
    const path = this.projectFiles.library.fileOf(module);
    const { oldest, target } = this.projectFiles.erlang;
    if (path === undefined) return otpInterface(module, oldest, target);
    if (!path.endsWith(".beam")) return this.summaryAt(path);
    try {
      return readInterface(bytesIn(path));
    } catch {
      // The module is there, and may export anything.
      return { exports: new Set(), mayExportMore: true, deprecated: [] };
    }
  });

  readonly contractOf = memoized((module: string): Contract | undefined => {
    const path = this.projectFiles.library.fileOf(module);
    if (path === undefined) return otpContract(module, this.projectFiles.erlang.oldest);
    if (!path.endsWith(".beam")) return this.summaryAt(path)?.contract();
    try {
      return readContract(bytesIn(path));
    } catch {
      // Without debug information, only the source can tell.
      const source = join(dirname(path), "..", "src", `${module}.erl`);
      return exists(source) ? this.summaryAt(source)?.contract() : {};
    }
  });

  summaryOf(module: string): ModuleSummary | undefined {
    for (const path of this.projectFiles.library.codeOf(module)) {
      const summary = this.summaryAt(path);
      if (summary && summary.read("definitions").length > 0) return summary;
    }
    return undefined;
  }

  private summaryAt(path: string): ModuleSummary | undefined {
    const task = { path, size: 0, setup: this.projectFiles.setupOf(path) };
    const { report, ...basis } = this.analyser().analyse(task, []);
    // The name of an include is cut from its source, and would keep all that text alive.
    if (!this.bases.has(path)) this.bases.set(path, [structuredClone(basis), task]);
    return report.module && new ModuleSummary(report.module, "");
  }
}
