/** Follows the answer of `erlang:function_exported/3` and its kin to the code that depends on it. */
import { memoizedWeakly } from "../../common/memoized.js";
import type * as Tree from "../../tree/nodes.js";
import type { Expression, Node } from "../../tree/nodes.js";
import { expandedTree, type FormTree } from "../code/form-tree.js";
import { atomIn, bare, namedBy, operandsOfChain } from "../form/expressions.js";
import { type FunctionId, functionIds, RemoteId } from "../ids.js";
import type { Module } from "../module/module.js";
import type { ExpandedForm } from "../preprocess/source-file.js";
import type { CallGuard, Question } from "./summary.js";

/** Each takes a module first. */
const PROBES = new Set([
  ...functionIds("function_exported/3 is_builtin/3 module_loaded/1").map((id) => id.in("erlang")),
  ...functionIds("ensure_loaded/1 is_loaded/1 load_file/1 which/1").map((id) => id.in("code")),
]);
const PROBE_IDS = new Set([
  ...[...PROBES].map(({ local }) => local),
  ...functionIds("module_info/1"),
]);
const [MEMBER] = functionIds("member/2");

/** What the results of a probe say, by their atom or the tag of their tuple. */
const MEANINGS = new Map([
  ...["true", "module", "file"].map((name): [string, boolean] => [name, true]),
  ...["false", "error", "non_existing"].map((name): [string, boolean] => [name, false]),
]);
const CONNECTIVES = ["andalso", "orelse", "and", "or"];
const EQUALITIES = new Map([
  ["=:=", true],
  ["==", true],
  ["=/=", false],
  ["/=", false],
]);
const LEAVES = ["error", "exit", "throw", "halt"];
/** Of variables and functions that only pass an answer on. */
const MOST_DETOURS = 4;

interface Answer {
  probe: Tree.Call;
  question: Question;
  isThere: boolean;
}

export function guardsByQuestionsIn(module: Module): CallGuard[] {
  const functions = module.ofKind("function");
  const asking = functions.filter(({ calls }) => calls.some(({ id }) => PROBE_IDS.has(id)));
  if (asking.length === 0) return [];
  const probes = asking.flatMap((form) =>
    expandedTree(form, module).nodes.flatMap(
      (node) => (node.type === "Call" && answerOf(node, true)) || [],
    ),
  );
  if (probes.length === 0) return [];
  const helpers = new Map(asking.map((form) => [form.id, form]));
  const callsHelper = ({ calls }: ExpandedForm) =>
    calls.some((call) => !call.module && helpers.has(call.id));
  const flow = new Flow(module, helpers);
  for (const form of new Set([...asking, ...functions.filter(callsHelper)]))
    flow.follow(expandedTree(form, module));
  const lost = probes.filter(({ probe }) => !flow.followed.has(probe));
  return [
    ...flow.guards,
    ...lost.map(({ question }): CallGuard => ({ kind: "question", question, isThere: true })),
  ];
}

class Flow {
  readonly guards: CallGuard[] = [];
  /** The probes whose answers choose between branches, and have no say in what comes after those. */
  readonly followed = new Set<Tree.Call>();

  constructor(
    private readonly module: Module,
    private readonly helpers: ReadonlyMap<FunctionId, ExpandedForm>,
  ) {}

  follow(tree: FormTree): void {
    for (const node of tree.nodes) {
      for (const [answers, branch] of this.branchesOf(node, tree)) {
        if (answers.length === 0) continue;
        const mayLeave = tree
          .wordsOf(node)
          .some(({ text }, at, words) => LEAVES.includes(text) && words[at + 1]?.text === "(");
        for (const { probe, question, isThere } of answers) {
          if (!mayLeave) this.followed.add(probe);
          for (const part of branch)
            this.guards.push({
              kind: "question",
              within: tree.source.locate(tree.spanOf(part)),
              question,
              isThere,
            });
        }
      }
    }
  }

  /** The parts of a node that run only sometimes, each with the answers that lead there. */
  private branchesOf(node: Node, tree: FormTree): [Answer[], readonly Node[]][] {
    switch (node.type) {
      case "Case":
      case "If": {
        const failed: Answer[] = [];
        return node.clauses.flatMap((clause): [Answer[], Node[]][] => {
          if (clause.type !== "Clause" && clause.type !== "IfClause") return [];
          const own = [
            ...(node.type === "Case" && clause.type === "Clause"
              ? this.ifMatches(node.subject, clause.pattern, tree)
              : []),
            ...(clause.guards ?? []).flatMap(({ tests }) =>
              tests.flatMap((test) => this.ifGives(test, true, tree)),
            ),
          ];
          const answers = [
            ...own,
            ...failed.filter((one) => !own.some(({ probe }) => probe === one.probe)),
          ];
          failed.push(...own.map(denied));
          return [[answers, clause.body]];
        });
      }
      case "BinaryOperation": {
        const { operator } = node;
        const parent = tree.parentOf(node);
        const isLink = (each?: Node) =>
          each?.type === "BinaryOperation" && each.operator === operator;
        if ((operator !== "andalso" && operator !== "orelse") || isLink(parent)) return [];
        const operands = operandsOfChain(node, isLink);
        return operands.slice(0, -1).flatMap((operand, at): [Answer[], Node[]][] => {
          const answers = this.ifGives(operand, operator === "andalso", tree);
          return answers.length > 0 ? [[answers, operands.slice(at + 1)]] : [];
        });
      }
      case "Comprehension":
        return node.qualifiers.map((each, at) => [
          each.type === "Generator" || each.type === "ZipGenerator"
            ? []
            : this.ifGives(each, true, tree),
          [...node.templates, ...node.qualifiers.slice(at + 1)],
        ]);
      case "Maybe":
        return node.body.map((each, at) => [
          each.type === "ConditionalMatch" ? this.ifMatches(each.value, each.pattern, tree) : [],
          node.body.slice(at + 1),
        ]);
      default:
        return [];
    }
  }

  private ifMatches(value: Expression, pattern: Expression, tree: FormTree, detours = 0): Answer[] {
    const [subject, shape] = [bare(value), bare(pattern)];
    if (subject.type === "Tuple" && shape.type === "Tuple")
      return shape.elements.flatMap((each, at) =>
        at < subject.elements.length
          ? this.ifMatches(subject.elements[at], each, tree, detours)
          : [],
      );
    const meaning = MEANINGS.get(atomIn(shape.type === "Tuple" ? shape.elements[0] : shape) ?? "");
    return meaning === undefined ? [] : this.ifGives(subject, meaning, tree, detours);
  }

  /** What the probes in a test may have said, if it has that outcome. */
  private ifGives(test: Expression, outcome: boolean, tree: FormTree, detours = 0): Answer[] {
    const node = bare(test);
    if (detours > MOST_DETOURS) return [];
    if (node.type === "UnaryOperation" && node.operator === "not")
      return this.ifGives(node.operand, !outcome, tree, detours);
    if (node.type === "Variable") {
      const value = valuesIn(tree).get(node.name);
      return value ? this.ifGives(value, outcome, tree, detours + 1) : [];
    }
    if (node.type === "BinaryOperation") {
      const isLink = ({ operator }: Tree.BinaryOperation) => CONNECTIVES.includes(operator);
      if (isLink(node))
        return operandsOfChain(node, isLink).flatMap((each) =>
          this.ifGives(each, outcome, tree, detours),
        );
      const isEqual = EQUALITIES.get(node.operator);
      if (isEqual === undefined) return [];
      const answers = [
        ...this.ifMatches(node.left, node.right, tree, detours),
        ...this.ifMatches(node.right, node.left, tree, detours),
      ];
      return isEqual === outcome ? answers : answers.map(denied);
    }
    if (node.type !== "Call") return [];
    const named = namedBy(node);
    const helper = named && !named.module && this.helpers.get(named.id);
    if (!helper) return [answerOf(node, outcome) ?? []].flat();
    const inner = expandedTree(helper, this.module);
    const [clause, ...others] = inner.root.type === "FunctionDeclaration" ? inner.root.clauses : [];
    const result = clause?.type === "FunctionClause" && others.length === 0 && clause.body.at(-1);
    return result ? this.ifGives(result, outcome, inner, detours + 1) : [];
  }
}

function denied(answer: Answer): Answer {
  return { ...answer, isThere: !answer.isThere };
}

/** What each variable is matched with, for those that are so only once in the form. */
const valuesIn = memoizedWeakly(({ nodes }: FormTree) => {
  const values = new Map<string, Expression | undefined>();
  for (const node of nodes)
    if (node.type === "Match" && node.pattern.type === "Variable")
      values.set(node.pattern.name, values.has(node.pattern.name) ? undefined : node.value);
  return values;
});

function answerOf(probe: Tree.Call, isThere: boolean): Answer | undefined {
  const question = questionOf(probe);
  return question && { probe, question, isThere };
}

function questionOf(node: Tree.Call): Question | undefined {
  const named = namedBy(node);
  if (named?.module === undefined) return undefined;
  const [first, second, third] = node.arguments.map(bare);
  if (PROBES.has(RemoteId.of(named.module, named.id))) {
    const module = atomIn(first);
    if (module === undefined) return undefined;
    return second ? aboutFunction(module, second, third) : { module };
  }
  // lists:member({Name, Arity}, Module:module_info(exports))
  if (named.id !== MEMBER || first.type !== "Tuple" || second.type !== "Call") return undefined;
  const { module, id } = namedBy(second) ?? {};
  return module && id?.name === "module_info"
    ? aboutFunction(module, first.elements[0], first.elements[1])
    : undefined;
}

function aboutFunction(
  module: string,
  named?: Expression,
  count?: Expression,
): Question | undefined {
  const name = atomIn(named);
  const arity = count?.type === "Integer" ? Number(count.value) : undefined;
  return name === undefined ? undefined : { module, name, arity };
}
