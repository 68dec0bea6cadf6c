import { describeError } from "../../host/system/errors.js";
import { FileReader } from "../../host/system/read-file.js";
import { heedSignals, releaseSignals } from "../../host/system/signals.js";
import type { Job, Outcome } from "../fmt/job.js";
import { formatInput, readInput, writeOutput } from "../fmt/job.js";
import type { FileResult, Problem, Verdict } from "../result.js";
import { isError } from "../result.js";
import type { ErlcOptions } from "./erlc-judge.js";
import { startErlcJudge } from "./erlc-judge.js";
import { startTreeSitterJudge } from "./tree-sitter-judge.js";

export interface Judgement {
  verdict: Verdict;
  /** Why the file is not verified, or what differs. */
  reason?: string;
}

/** A reader of Erlang that shares no code with the formatter. It takes one file at a time. */
export interface Judge {
  /** Neither version is read from `path`, which gives the file's kind and the place of its headers. */
  compare(path: string, before: Uint8Array, after: Uint8Array): Promise<Judgement>;
  close(): Promise<void>;
}

export type JudgeName = "erlc" | "tree-sitter";

export interface VerifyOptions extends ErlcOptions {
  judges: JudgeName[];
  grammar?: string;
}

/** Does jobs as the workspace does, but lets no change through before the judges have seen it. */
export class Verifier {
  private readonly reader = new FileReader();

  constructor(private readonly judges: ReadonlyMap<JudgeName, Judge>) {}

  /** Throws a `UserError` if a judge is not to be had. */
  static async start(options: VerifyOptions): Promise<Verifier> {
    const judges = new Map<JudgeName, Judge>();
    // Erlang comes last, so that no failure leaves it running.
    if (options.judges.includes("tree-sitter")) {
      judges.set("tree-sitter", await startTreeSitterJudge(options.grammar));
    }
    if (options.judges.includes("erlc")) judges.set("erlc", await startErlcJudge(options));
    return new Verifier(judges);
  }

  async runJobs(jobs: readonly Job[], onProgress: (count: number) => void): Promise<FileResult[]> {
    const results: FileResult[] = [];
    for (const job of jobs) {
      results.push(await this.runJob(job));
      onProgress(results.length);
      await heedSignals();
    }
    await releaseSignals();
    return results;
  }

  /** As `formatInput`. If a judge objects or breaks down, `output` is the input. */
  async formatInput(input: Uint8Array, job: Job): Promise<Outcome> {
    const { result, output } = formatInput(input, job);
    if (result.status !== "formatted" && result.status !== "would-change")
      return { result, output };
    const verdicts: FileResult["verdicts"] = {};
    const problems: Problem[] = [];
    for (const [name, judge] of this.judges) {
      try {
        const judgement = await judge.compare(job.realPath, input, output);
        verdicts[name] = judgement.verdict;
        problems.push(...problemsOf(name, judgement));
      } catch (error) {
        verdicts[name] = "not-verified";
        const message = `${name} stopped, the file is left as it was: ${describeError(error)}`;
        problems.push({ severity: "error", code: "internal", message });
      }
    }
    const judged = { ...result, verdicts, problems: [...result.problems, ...problems] };
    if (!problems.some(isError)) return { result: judged, output };
    return {
      result: { ...judged, status: "failed", diff: undefined, changedRuns: undefined },
      output: input,
    };
  }

  async close(): Promise<void> {
    for (const judge of this.judges.values()) await judge.close();
  }

  private async runJob(job: Job): Promise<FileResult> {
    const input = readInput(job, this.reader);
    if (!(input instanceof Uint8Array)) return input;
    return writeOutput(job, input, await this.formatInput(input, job), this.reader);
  }
}

function problemsOf(name: JudgeName, { verdict, reason }: Judgement): Problem[] {
  if (verdict === "verified") return [];
  if (verdict === "not-verified") {
    return [{ severity: "warning", code: verdict, message: `not verified by ${name}: ${reason}` }];
  }
  const message = `${name} finds that formatting would change the program, so the file is left as it was: ${reason}`;
  return [{ severity: "error", code: verdict, message }];
}
