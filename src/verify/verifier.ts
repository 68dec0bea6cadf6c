import { describeError } from "../workspace/errors.js";
import { formatInput, type Job, type Outcome, writeOutput } from "../workspace/job.js";
import { readBriefly } from "../workspace/read-file.js";
import { type FileResult, isError, type Problem, readFailure } from "../workspace/result.js";
import { heedSignals, releaseSignals } from "../workspace/signals.js";
import { type ErlcOptions, startErlcJudge } from "./erlc-judge.js";
import type { Judge, Judgement } from "./judge.js";
import { startTreeSitterJudge } from "./tree-sitter-judge.js";

export type JudgeName = "erlc" | "tree-sitter";

export interface VerifyOptions extends ErlcOptions {
  judges: JudgeName[];
  grammar?: string;
}

/** Does jobs as the workspace does, but lets no change through before the judges have seen it. */
export class Verifier {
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
    if (result.status === "unchanged" || result.status === "failed") return { result, output };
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
    let input: Uint8Array;
    try {
      input = readBriefly(job.path);
    } catch (error) {
      return readFailure(job.path, error);
    }
    return writeOutput(job, input, await this.formatInput(input, job));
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
