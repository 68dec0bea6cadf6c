import { type FormTree, writtenTree } from "../../analysis/code/form-tree.js";
import { newReleaseOf, newReleaseReads } from "../../analysis/code/new-release.js";
import { atomIn } from "../../analysis/form/expressions.js";
import type { Module } from "../../analysis/module/module.js";
import { branchesAround, includeGuardOf } from "../../analysis/preprocess/branches.js";
import type { SourceFile, SourceForm } from "../../analysis/preprocess/source-file.js";
import type { OtpFacts } from "../../analysis/releases.js";
import { memoized, memoizedWeakly } from "../../common/memoized.js";
import type { Node } from "../../tree/nodes.js";
import { unexpanded } from "../findings/findings.js";
import type { ReportOnForm, Rule } from "../findings/rule.js";

/** Between the releases before the new one, and that. Names are as in `OtpFacts.namesInHeader`. */
interface Change {
  header: string;
  /** Absent if the header is gone. */
  now: ReadonlySet<string> | undefined;
  lost: string[];
  gained: string[];
}

export const changedHeader: Rule = {
  name: "changed_header",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 26 },
  // The table decides, and the text as it is written: which Erlang is installed must not matter.
  checkModule(module, report) {
    const { host } = module;
    const release = newReleaseOf(module);
    const changes = module.files
      .flatMap(({ includes }) => includes)
      .flatMap((source) => {
        const { include, file } = source;
        const change = include && host.otp && changesOf(host.otp)(release)(include.name);
        if (!include || !change || !newReleaseReads(module, source)) return [];
        const found = host.include(include, file);
        // One installed header includes another, which the table knows better.
        if ((found && host.isOwn(found)) || isOfOtp(file, module)) return [];
        if (!change.now)
          report({ form: unexpanded(source), message: `OTP ${release} has no ${include.name}` });
        return change;
      });
    if (changes.every(({ lost, gained }) => lost.length + gained.length === 0)) return;
    const own = module.files.filter((file) => !isOfOtp(file, module)).flatMap(({ forms }) => forms);
    reportLost(changes, own, module, report);
    reportGained(changes, own, module, report);
  },
};

/** Nothing for a header that OTP never had. */
const changesOf = memoizedWeakly((otp: OtpFacts) =>
  memoized((release: number) =>
    memoized((header: string): Change | undefined => {
      const earlier = otp.releases
        .filter((each) => each < release)
        .flatMap((each) => otp.namesInHeader(header, each) ?? []);
      if (earlier.length === 0) return undefined;
      const now = otp.namesInHeader(header, release);
      const lost = [...new Set(earlier.flatMap((names) => [...names]))].filter(
        (name) => !now?.has(name),
      );
      return {
        header,
        now,
        lost,
        gained: [...(now ?? [])].filter((name) => !earlier[0].has(name)),
      };
    }),
  ),
);

/** Whether it is an installed header of OTP, or the stand-in for one. */
function isOfOtp(file: SourceFile, { host, ownFiles }: Module): boolean {
  const [, application, rest] =
    /(\w+)(?:-[\d.]+)?[/\\]((?:include|src)[/\\][^:]*)$/.exec(file.path) ?? [];
  const name = `${application}/${rest?.replaceAll("\\", "/")}`;
  return (
    !ownFiles.includes(file) &&
    !!host.otp?.releases.some((each) => host.otp?.namesInHeader(name, each))
  );
}

/** `forms` are all that the module has, but for OTP's. */
function reportLost(
  changes: readonly Change[],
  forms: readonly SourceForm[],
  module: Module,
  report: ReportOnForm,
): void {
  const lost = new Map(changes.flatMap(({ header, lost }) => lost.map((name) => [name, header])));
  const defined = new Set(forms.flatMap((form) => nameDefinedBy(form) ?? []));
  const isLost = (name: string) =>
    lost.has(name) &&
    !defined.has(name.replace(/^(#.*)\.[^.]*$/, "$1")) &&
    !changes.some(({ now }) => now?.has(name));
  for (const source of lost.size > 0 ? forms : []) {
    const tree = module.ownFiles.includes(source.file) && writtenTree(source, module);
    if (!tree) continue;
    for (const node of tree.nodes) {
      // The fields of a record that is gone need no word of their own.
      const uses = namesUsedBy(node, tree).filter(([name]) => isLost(name));
      for (const [name, at] of uses[0]?.[0].includes(".") ? uses : uses.slice(0, 1)) {
        if (isTestedFor(name, source) || !newReleaseReads(module, source)) continue;
        const message = `${lost.get(name)} has no ${name} in OTP ${newReleaseOf(module)}`;
        report({ form: unexpanded(source), at: tree.spanOf(at), message });
      }
    }
  }
}

function reportGained(
  changes: readonly Change[],
  forms: readonly SourceForm[],
  module: Module,
  report: ReportOnForm,
): void {
  const gained = new Map(
    changes.flatMap(({ header, gained }) => gained.map((name) => [name, header])),
  );
  for (const source of forms) {
    const name = nameDefinedBy(source);
    if (name === undefined || !gained.has(name) || !module.ownFiles.includes(source.file)) continue;
    // Under a condition, it is likely there for the releases that lack it.
    const guard = includeGuardOf(source.file);
    if (branchesAround(source).some(({ test }) => !test || test !== guard)) continue;
    const message = `${gained.get(name)} defines ${name} too in OTP ${newReleaseOf(module)}`;
    report({ form: unexpanded(source), message });
  }
}

function nameDefinedBy({ macro, plain, text }: SourceForm): string | undefined {
  if (macro) return `?${macro.name}`;
  if (plain?.kind === "type") return `${plain.id}`;
  const [, bare, quoted] = /^-\s*record\s*\(\s*(?:([\w@]+)|'([^']*)')/.exec(text) ?? [];
  return (bare ?? quoted) && `#${bare ?? quoted}`;
}

/** A record comes before its fields. */
function namesUsedBy(node: Node, tree: FormTree): [name: string, at: Node][] {
  switch (node.type) {
    case "Macro":
      return [[`?${node.name.value}`, node]];
    case "NamedType":
      return [[`${atomIn(node.name)}/${node.arguments.length}`, node]];
    case "Record":
    case "RecordAccess": {
      const record = `#${atomIn(node.name)}`;
      const fields =
        node.type === "Record"
          ? node.fields.flatMap((each) =>
              each.type === "RecordField" || each.type === "AnnotatedType" ? each.name : [],
            )
          : [node.field];
      return [
        [record, node.name],
        ...fields.map((field): [string, Node] => [`${record}.${atomIn(field)}`, field]),
      ];
    }
    case "Call": {
      const [, name] = node.arguments;
      const takesRecord = name && /^(is_record|record_info)$/.test(tree.lastWord(node.callee).text);
      return takesRecord ? [[`#${atomIn(name)}`, name]] : [];
    }
    default:
      return [];
  }
}

/** Whether the form stands under `-ifdef` of that macro. */
function isTestedFor(name: string, source: SourceForm): boolean {
  return branchesAround(source).some(
    ({ test }) => test?.directive === "ifdef" && `?${test.macroName}` === name,
  );
}
