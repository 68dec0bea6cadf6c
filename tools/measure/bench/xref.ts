/** A query about OTP with a warm cache, beside xref's loading of the same modules. */
import { realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { subjectAt } from "../../judge/lint/judge.js";
import { PLATEN } from "../../project.js";
import { type Bench, freshCopy } from "./bench.js";
import { compare, timeProcess } from "./measure.js";

export function benchXref(bench: Bench): void {
  const root = join(realpathSync(bench.scratch), "otp");
  freshCopy(bench, bench.corpus, root);
  const { flags, modules } = subjectAt(root);
  const query = [
    ...PLATEN,
    "xref",
    "query",
    "# (closure E | gen_server)",
    ...flags,
    `--cache-dir=${join(bench.scratch, "cache")}`,
  ];
  // It passes over the modules that are not installed, or have no debug information.
  const load = `
    {ok, Xref} = xref:start([]),
    Beams = [code:which(Module) || Module <- [${modules.map(({ path }) => `'${basename(path, ".erl")}'`)}]],
    [_ | _] = [ok || Beam <- Beams, is_list(Beam), {ok, _} <- [xref:add_module(Xref, Beam, [{warnings, false}])]],
    halt().`;
  timeProcess(query, root);
  compare("A query about the corpus", bench.runs(5), [
    { name: "platen, warm cache", sample: () => timeProcess(query, root) },
    {
      name: "xref, only loading",
      sample: () => timeProcess(["erl", "-noshell", "-eval", load], root),
      mostRuns: 3,
    },
  ]);
}
