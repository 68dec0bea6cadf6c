/** Which releases compile a call into OTP, and the ways in which code guards it as it runs. */
import { memoized } from "../../common/memoized.js";
import type { Node } from "../../tree/nodes.js";
import { atomIn, bare, type CallNode, eachNode, namedBy } from "../form/expressions.js";
import type { RemoteId } from "../ids.js";
import { type Module, perModule } from "../module/module.js";
import { codeTreesOf, type FormTree } from "./form-tree.js";
import { ReleaseBranches } from "./release-branches.js";

/** Each takes a module first, and tells whether it, or a function of it, is there. */
const PROBES = ["function_exported", "is_builtin", "ensure_loaded", "is_loaded", "which"];

export class OtpCalls {
  readonly branches: ReleaseBranches;

  private constructor(private readonly module: Module) {
    this.branches = new ReleaseBranches(module);
  }

  static readonly of = perModule((module) => new OtpCalls(module));

  mayCompile({ source, expansion }: FormTree, release: number): boolean {
    return this.branches.mayCompile(source, expansion, release);
  }

  /** Whether the code finds out as it runs if the function is there. */
  isGuardedAtRunTime(node: CallNode, tree: FormTree, target: RemoteId): boolean {
    const isAsked = ([home, name]: (string | undefined)[]) =>
      home === target.module && (name ?? target.local.name) === target.local.name;
    return (
      handlesUndef(node, tree) ||
      this.asksForRelease(tree) ||
      this.probesIn(tree).some(([home]) => home === target.module) ||
      this.allProbes().some(isAsked)
    );
  }

  /** The module that each asks about, and the function if it names one. */
  private readonly probesIn = memoized((tree: FormTree) => {
    const probes: (string | undefined)[][] = [];
    // Its facts spare most trees the search.
    if (tree.expansion?.calls.some(({ id }) => PROBES.includes(id.name)) === false) return probes;
    eachNode(tree.root, (node) => {
      if (node.type !== "Call") return;
      const named = namedBy(node);
      if (
        (named?.module === "erlang" || named?.module === "code") &&
        PROBES.includes(named.id.name)
      )
        probes.push(node.arguments.slice(0, 2).map(atomIn));
    });
    return probes;
  });

  private readonly allProbes = memoized<void, (string | undefined)[][]>(() =>
    codeTreesOf(this.module).flatMap(this.probesIn),
  );

  private readonly asksForRelease = memoized(
    ({ words, expansion }: FormTree): boolean =>
      words.some(({ text }) => text === "otp_release" || text === "OTP_RELEASE") ||
      !!expansion?.lookups.some(({ name }) => name === "OTP_RELEASE"),
  );
}

/** A handler for every error does not count: it is there for other faults, and would hide this one. */
export function handlesUndef(node: Node, tree: FormTree): boolean {
  const hasUndef = (pattern: Node) => tree.wordsOf(pattern).some(({ text }) => text === "undef");
  const way = [node, ...tree.ancestorsOf(node)];
  return way.some((each, at) => {
    if (each.type === "Try" && at > 0 && tree.isAmong(way[at - 1], each.body))
      return each.catchClauses?.some((one) => one.type === "CatchClause" && hasUndef(one.pattern));
    if (each.type !== "Case" || each.subject !== way[at - 1]) return false;
    const subject = bare(each.subject);
    const givesErrors =
      subject.type === "Catch" || (subject.type === "Call" && namedBy(subject)?.module === "rpc");
    return (
      givesErrors && each.clauses.some((one) => one.type === "Clause" && hasUndef(one.pattern))
    );
  });
}
