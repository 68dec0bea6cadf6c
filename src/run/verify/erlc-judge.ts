import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describeError, UserError } from "../../host/system/errors.js";
import { load } from "../../host/system/packaging.js";
import type { Verdict } from "../result.js";
import { PacketProcess } from "./packet-process.js";
import type { Judge } from "./verifier.js";

/** The text of compare-forms.escript, which the build puts in. */
declare const PLATEN_ERLC_JUDGE: string;

export interface ErlcOptions {
  includes: string[];
  /** Each is `NAME` or `NAME=TERM`. */
  defines: string[];
}

/** Starts the one Erlang process of a run. compare-forms.escript describes the exchange. */
export async function startErlcJudge({ includes, defines }: ErlcOptions): Promise<Judge> {
  const scratch = mkdtempSync(join(load("node:os").tmpdir(), "platen-verify-"));
  const script = join(scratch, "compare-forms.escript");
  writeFileSync(script, PLATEN_ERLC_JUDGE);
  const args = [
    script,
    scratch,
    ...includes.map((folder) => `I${resolve(folder)}`),
    ...defines.map((definition) => `D${definition}`),
  ];
  const env = { ...process.env, ERL_CRASH_DUMP_SECONDS: "0" };
  const erlang = new PacketProcess("escript", args, env);
  async function close(): Promise<void> {
    await erlang.close();
    rmSync(scratch, { recursive: true, force: true });
  }

  const greeting = await erlang
    .receive()
    .catch((error) => `--verify erlc needs Erlang's escript on the PATH: ${describeError(error)}`);
  if (greeting !== "ready") {
    await close();
    throw new UserError(greeting);
  }
  return {
    close,
    async compare(path, before, after) {
      for (const packet of [Buffer.from(resolve(path)), before, after]) erlang.send(packet);
      const verdict = (await erlang.receive()) as Verdict;
      return { verdict, reason: (await erlang.receive()) || undefined };
    },
  };
}
