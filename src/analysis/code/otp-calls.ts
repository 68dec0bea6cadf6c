/** Calls into OTP, what each release makes of them, and the ways in which code guards them as it runs. */
import { memoized, memoizedWeakly } from "../../common/memoized.js";
import type { Call, Expression, FunReference, Node } from "../../tree/nodes.js";
import { BIFS } from "../built-ins.js";
import { bare } from "../form/form-facts.js";
import { type FunctionId, functionId, RemoteId } from "../ids.js";
import type { Module } from "../module/module.js";
import { codeTreesOf, type FormTree } from "./form-tree.js";
import { ReleaseBranches } from "./release-branches.js";

/** What the releases of OTP have. Advice may be empty. */
export interface OtpFacts {
  /** Those that it knows, in rising order. */
  releases: readonly number[];
  releasesWith(id: RemoteId): readonly number[];
  /** For a function that OTP declares removed: the first known release without it. */
  removalOf(id: RemoteId): { release: number; reason: string } | undefined;
  /** The advice, if that release has the function and deprecates it. */
  deprecationOf(id: RemoteId, release: number): string | undefined;
}

export type CallNode = Call | FunReference;

export function isCallNode(node: Node): node is CallNode {
  return node.type === "Call" || node.type === "FunReference";
}

/** What a node names in its own words. Nothing if a variable or a macro has a part in that. */
export function namedBy(node: CallNode): { module?: string; id: FunctionId } | undefined {
  const { module, name } = node.type === "Call" ? partsOf(bare(node.callee)) : node;
  const arity =
    node.type === "Call"
      ? node.arguments.length
      : node.arity?.type === "Integer" && Number(node.arity.value);
  const [home, local] = [module && atomIn(module), atomIn(name)];
  if (arity === false || local === undefined || (module && home === undefined)) return undefined;
  return { module: home, id: functionId(local, arity) };
}

function partsOf(callee: Expression): { module?: Expression; name: Expression } {
  return callee.type === "QualifiedName" ? callee : { name: callee };
}

function atomIn(node: Expression | undefined): string | undefined {
  const inner = node && bare(node);
  return inner?.type === "Atom" ? inner.value : undefined;
}

/** Each takes a module first, and tells whether it, or a function of it, is there. */
const PROBES = ["function_exported", "is_builtin", "ensure_loaded", "is_loaded", "which"];

export class OtpCalls {
  readonly branches: ReleaseBranches;

  private constructor(private readonly module: Module) {
    this.branches = new ReleaseBranches(module);
  }

  static readonly of = memoizedWeakly((module: Module) => new OtpCalls(module));

  /** The function in another module that a node reaches: by its name, an import, or as a BIF. */
  targetOf(node: CallNode): RemoteId | undefined {
    const named = namedBy(node);
    const home = named && (named.module ?? this.homeOf(named.id));
    return named && home !== undefined ? RemoteId.of(home, named.id) : undefined;
  }

  mayCompile({ source, making }: FormTree, release: number): boolean {
    return this.branches.mayCompile(source, making.expansion, release);
  }

  /** Whether the code finds out as it runs if the function is there. */
  isGuardedAtRunTime(node: CallNode, tree: FormTree, target: RemoteId): boolean {
    const isAsked = ([home, name]: (string | undefined)[]) =>
      home === target.module && (name ?? target.local.name) === target.local.name;
    return (
      handlesUndef(node, tree) ||
      asksForRelease(tree) ||
      this.probesIn(tree).some(([home]) => home === target.module) ||
      codeTreesOf(this.module).some((each) => this.probesIn(each).some(isAsked))
    );
  }

  /** The module that each asks about, and the function if it names one. */
  private readonly probesIn = memoized((tree: FormTree) =>
    [...tree.nodes].flatMap((node) => {
      const named = node.type === "Call" ? namedBy(node) : undefined;
      const isProbe =
        (named?.module === "erlang" || named?.module === "code") && PROBES.includes(named.id.name);
      return isProbe && node.type === "Call" ? [node.arguments.slice(0, 2).map(atomIn)] : [];
    }),
  );

  private readonly homeOf = memoized((id: FunctionId): string | undefined => {
    const { module } = this;
    if (module.functions.has(id)) return undefined;
    const imported = module.builds.find(({ imports }) => imports.has(id))?.imports.get(id);
    if (imported !== undefined || !BIFS.has(id)) return imported;
    // A function that no build could expand is not among the module's.
    const isDefined = codeTreesOf(module).some(({ root, words }) => {
      const head = root.type === "FunctionDeclaration" ? root.clauses[0] : undefined;
      return (
        head?.type === "FunctionClause" &&
        words[0].text === id.name &&
        head.parameters.length === id.arity
      );
    });
    return isDefined ? undefined : "erlang";
  });
}

/** A handler for every error does not count: it is there for other faults, and would hide this one. */
function handlesUndef(node: Node, tree: FormTree): boolean {
  const hasUndef = (pattern: Node) => tree.wordsOf(pattern).some(({ text }) => text === "undef");
  const way = [node, ...tree.ancestorsOf(node)];
  return way.some((each, at) => {
    if (each.type === "Try" && each.body.some((step) => step === way[at - 1]))
      return each.catchClauses?.some((one) => one.type === "CatchClause" && hasUndef(one.pattern));
    if (each.type !== "Case" || each.subject !== way[at - 1]) return false;
    return (
      bare(each.subject).type === "Catch" &&
      each.clauses.some((one) => one.type === "Clause" && hasUndef(one.pattern))
    );
  });
}

function asksForRelease({ words, making }: FormTree): boolean {
  return (
    words.some(({ text }) => text === "otp_release" || text === "OTP_RELEASE") ||
    !!making.expansion?.lookups.some(({ name }) => name === "OTP_RELEASE")
  );
}
