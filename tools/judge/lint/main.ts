/**
 * Usage: npm run corpus:lint -- [--only CHECK] [--applications A,B] [--runs N] [PROJECT...]
 * Holds the linter against epp, erl_lint, xref and the compiler, on copies of OTP or of the projects.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { scratchFolder } from "../../otp.js";
import { copyOfSubject } from "./copy.js";
import { compareFindings } from "./findings.js";
import { checkFix } from "./fix.js";
import type { Subject } from "./judge.js";
import { checkWithFewerHeaders } from "./less.js";
import { withSlips } from "./slips.js";
import { compareTokens } from "./tokens.js";

const { values, positionals } = parseArgs({
  options: {
    only: { type: "string" },
    applications: { type: "string" },
    runs: { type: "string", default: "10" },
  },
  allowPositionals: true,
});

/** Latin-1 keeps every byte. */
function rewrite(path: string, edit: (text: string) => string): void {
  writeFileSync(path, edit(readFileSync(path, "latin1")), "latin1");
}

/** Each tool has its own ways to be silenced, and `-file` moves only their lines. */
function unsilence({ projectFiles, root }: Subject): void {
  const paths = projectFiles.paths.filter(
    (path) => /\.[eh]rl$/.test(path) || path === join(root, "rebar.config"),
  );
  for (const path of paths) {
    rewrite(path, (text) =>
      text
        .replace(/^-file\(.*\)\.[ \t]*$/gm, "")
        .replace(
          /\bnowarn_(?=unused|shadow|deprecated|export_var|obsolete|match_|keywords|format|behaviours|undefined_behaviour)/g,
          "unheeded_",
        )
        .replace(/^-ignore_xref\b|\bxref_ignores\b/gm, "$&_unheeded"),
    );
  }
}

function addSlips({ modules }: Subject): void {
  const behaviours = modules
    .filter(({ path }) => /^(-callback\b|behaviour_info\()/m.test(readFileSync(path, "latin1")))
    .map(({ path }) => basename(path, ".erl"));
  for (const [seed, { path }] of modules.entries())
    rewrite(path, (text) => withSlips(text, seed, behaviours));
}

const CHECKS: Record<string, (subject: Subject) => boolean> = {
  tokens: compareTokens,
  findings(subject) {
    const ebin = scratchFolder();
    unsilence(subject);
    const isRight = compareFindings(subject, ebin, true);
    addSlips(subject);
    return compareFindings(subject, ebin, false) && isRight;
  },
  fix: checkFix,
  less(subject) {
    addSlips(subject);
    return checkWithFewerHeaders(subject, Number(values.runs));
  },
};

for (const project of positionals.length > 0 ? positionals : [undefined]) {
  console.log(`\n${project ?? "OTP"}`);
  for (const [name, check] of Object.entries(CHECKS)) {
    if ((values.only ?? name) === name && !check(copyOfSubject(project, values.applications)))
      process.exitCode = 1;
  }
}
