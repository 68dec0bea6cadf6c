/** Our findings beside those of erl_lint and xref, by file, line and rule. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { RULES } from "../../../src/lint/rules.js";
import { releaseOf } from "../../erlang-releases.js";
import { Agreement } from "./agreement.js";
import { askErlang, lintCommand, type Subject } from "./judge.js";

const LEAST_SHARE = 0.99;
const LEAST_SHARE_ALONE = 0.995;
const THEIR_NAMES: Record<string, string> = {
  deprecated: "deprecated_function_calls",
  unused_var: "unused_vars",
  shadowed_var: "shadow_vars",
  exported_var: "export_vars",
  spec_fun_undefined: "undefined_function",
  format_error: "format_string",
  future_feature: "keywords",
};

/**
 * The rules that must each agree both ways on their own. The others are judged together, and may
 * have no finding that is only ours.
 */
const JUDGED_ALONE = new Set([
  "undefined_type",
  "undefined_behaviour_func",
  "format_string",
  "keywords",
  "match_float_zero",
  "deprecated_catch",
  "obsolete_bool_op",
  "export_var_subexpr",
  "match_alias_pats",
]);

/** The first release from 25 on whose erl_lint has the warning, where that is before an upgrade asks for it. */
const WARNED_EARLIER: Record<string, number | undefined> = {
  keywords: 25,
  deprecated_type: 25,
  deprecated_catch: 28,
};

/** The rules whose warning that release has. */
function comparedOn(release: number): string[] {
  const known = RULES.filter(
    ({ name, origin, upgrade }) =>
      origin === "erl_lint" && (WARNED_EARLIER[name] ?? upgrade?.from ?? release) <= release,
  );
  return [
    ...known.map(({ name }) => name),
    "undefined_function_calls",
    "deprecated_function_calls",
  ];
}

interface Found {
  path: string;
  line: number;
  rule: string;
  message: string;
}

interface OurFile {
  path: string;
  diagnostics: { line: number; code: string; message: string }[];
  notChecked: string[];
  uncheckedCalls: Record<string, number>;
}

const linesOf = (path: string) => readFileSync(path, "utf8").split("\n");

/** For two rules, the findings on one line are told apart by the type or the callback that they name. */
function idOf({ path, line, rule, message }: Found): string {
  const isNamed = rule === "undefined_type" || rule === "undefined_behaviour_func";
  return `${path}:${line} ${rule}${isNamed ? ` ${/\S+\/\d+/.exec(message)}` : ""}`;
}

/** xref reads `ebin`, where a module that no longer compiles keeps its last version. */
export function theirFindings(subject: Subject, ebin: string) {
  const pathOf = new Map(subject.modules.map(({ path }) => [basename(path, ".erl"), path]));
  const lines = askErlang("lint", subject, { ebin });
  const having = (...kinds: string[]) =>
    new Set(lines.flatMap((fields) => (kinds.includes(fields[3]) ? fields[0] : [])));
  const [failed, unreadable, cut] = [
    having("failed"),
    having("unreadable"),
    having("unreadable", "undefined_macro"),
  ];
  const found = lines.flatMap(([module, file, line, kind, message = ""]): Found | [] => {
    const path = module === "xref" ? (pathOf.get(file) ?? file) : resolve(file);
    // Once epp has dropped a form, erl_lint speaks of another module than the one that was written.
    const isMoot =
      module === "xref"
        ? failed.has(path)
        : (kind === "undefined_macro" ? unreadable : cut).has(module);
    return isMoot || !path.startsWith(subject.root)
      ? []
      : { path, line: Number(line), rule: THEIR_NAMES[kind] ?? kind, message };
  });
  return { found, failed, cut };
}

export function compareFindings(subject: Subject, ebin: string, isAsWritten: boolean): boolean {
  const title = isAsWritten ? "as written" : "with slips";
  const { found, failed, cut } = theirFindings(subject, ebin);
  const rules = comparedOn(releaseOf());
  const [program, ...args] = lintCommand(
    subject,
    "--no-cache",
    "--reporter=json",
    `--select=${rules},exports_not_used`,
  );
  const { stdout } = spawnSync(program, args, {
    cwd: subject.root,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const files = new Map<string, OurFile>(
    JSON.parse(stdout).files.map((file: OurFile) => [resolve(subject.root, file.path), file]),
  );
  const judged = new Set(subject.modules.map(({ path }) => path));
  const all = [...files].flatMap(([path, { diagnostics }]) =>
    judged.has(path) || path.endsWith(".hrl")
      ? diagnostics.map(({ line, code, message }) => ({ path, line, rule: code, message }))
      : [],
  );
  const compared = (list: Found[]) =>
    new Map(list.filter(({ rule }) => rules.includes(rule)).map((each) => [idOf(each), each]));
  const [ours, theirs] = [compared(all), compared(found)];
  const grammars = subject.projectFiles.units.flatMap(
    ({ path }) => /(\w+)\.[xy]rl$/.exec(path)?.[1] ?? [],
  );
  const unbuilt = new Set(
    [...failed]
      .map((path) => basename(path, ".erl"))
      .filter((name) => !existsSync(join(ebin, `${name}.beam`))),
  );
  // That slip changes no variable and no call, and is the only kind in its module.
  const misspelt = new Set(
    found.flatMap(({ rule, path }) => (rule === "undefined_field" ? path : [])),
  );
  const unbound = new Set(
    found.flatMap(({ rule, path, message }) =>
      rule === "unbound_var" ? `${path} ${message}` : [],
    ),
  );
  const counts = new Map<string, number>();
  const note = (reason: string, finding?: Found) => {
    counts.set(reason, (counts.get(reason) ?? 0) + 1);
    if (finding)
      console.log(
        `  ${reason}: ${idOf(finding).slice(subject.root.length + 1)} ${finding.message} | ${linesOf(finding.path)[finding.line - 1]?.trim()}`,
      );
  };
  const agreement = new Agreement(rules);
  for (const [id, finding] of theirs) {
    const file = files.get(finding.path);
    if (ours.has(id)) {
      agreement.add(finding.rule, "both");
      continue;
    }
    let side: "theirs" | "explained" = "explained";
    if (grammars.includes(finding.message.split(":")[0]))
      note("theirs, into a grammar that was not compiled");
    else if (unbuilt.has(finding.message.split(":")[0]))
      note("theirs, into a module that does not compile");
    else if (/_vars?$|^unused_function$/.test(finding.rule) && misspelt.has(finding.path))
      note("theirs, from skipping the value of a misspelt field");
    else if (
      finding.rule === "export_var_subexpr" &&
      unbound.has(`${finding.path} ${finding.message}`)
    )
      note("theirs, from taking an unbound variable for bound at its first use");
    else if (file?.uncheckedCalls[finding.message.split(":")[0]])
      note("theirs, into a module that is not on disk");
    else {
      side = "theirs";
      note("missed", { ...finding, message: `${finding.message} ${file?.notChecked[0] ?? ""}` });
    }
    agreement.add(finding.rule, side);
  }
  for (const [id, finding] of ours) {
    if (theirs.has(id)) continue;
    const reason = whyOnlyOurs(finding, failed.has(finding.path), cut.has(finding.path));
    note(reason ? `ours, ${reason}` : "unexplained", reason ? undefined : finding);
    agreement.add(finding.rule, reason ? "explained" : "ours");
  }
  // A module that has stopped compiling has calls in `ebin` that its source has lost.
  const named = (list: Found[], rule: string) =>
    new Set(list.flatMap((each) => (each.rule === rule ? each.message.split(" ")[0] : [])));
  const [uncalled, called] = [named(found, "exports_not_used"), named(found, "exports_used")];
  let callsAgree = true;
  for (const finding of isAsWritten ? all.filter(({ rule }) => rule === "exports_not_used") : []) {
    const [name] = finding.message.split(" ");
    if (called.has(name)) {
      note("unexplained", finding);
      callsAgree = false;
    } else if (uncalled.has(name)) note(`exports_not_used, of xref's ${uncalled.size}`);
  }
  const total = agreement.of(rules);
  console.log(`${title}: ${total.both} of their ${total.both + total.theirs} findings`);
  for (const [reason, count] of [...counts].sort()) console.log(`  ${count} ${reason}`);
  const failing = rules.filter((rule) => {
    const { both, theirs, ours } = agreement.of([rule]);
    return JUDGED_ALONE.has(rule) && both < LEAST_SHARE_ALONE * (both + Math.max(theirs, ours));
  });
  agreement.print(failing);
  const rest = agreement.of(rules.filter((rule) => !JUDGED_ALONE.has(rule)));
  const restAgrees = rest.both >= LEAST_SHARE * (rest.both + rest.theirs) && rest.ours === 0;
  return restAgrees && callsAgree && failing.length === 0;
}

function whyOnlyOurs(
  { path, line, rule, message }: Found,
  hasFailed: boolean,
  isCut: boolean,
): string | undefined {
  const above = linesOf(path).slice(0, line);
  const count = (pattern: RegExp) => above.filter((text) => pattern.test(text)).length;
  const isConditional = rule.startsWith("unused_") && count(/^\s*-\s*if/) > count(/^\s*-\s*endif/);
  if (isConditional) return "dead code under a condition";
  if (message.includes(" (when ")) return "in a branch that is off";
  if (
    rule === "export_vars" &&
    above.some((text) => /\bfun\b/.test(text) && text.includes(message.split(" ")[1]))
  )
    return "a use after one in a fun, where erl_lint tells only the first";
  if (rule === "format_string" && !/^(there is no )?(io:|io_lib:f\w+\/(?!3))/.test(message))
    return "a format of a function that erl_lint does not check";
  if (rule === "keywords" && above.findLast((text) => /^[^\s%]/.test(text))?.startsWith("-"))
    return "a keyword in an attribute, which the parser refuses and erl_lint does not look at";
  if (isCut) return "in a module that epp cannot read whole";
  if (hasFailed && rule.endsWith("_calls"))
    return "in a module that does not compile, which xref cannot see";
  if (path.endsWith(".hrl") && rule === "unused_record")
    return "a header's record, which erl_lint does not judge";
  return undefined;
}
