/** Calls that are written out as module, function and argument list, for a library to make. */
import { memoizedWeakly } from "../../common/memoized.js";
import type * as Tree from "../../tree/nodes.js";
import type { Expression, Form, Node } from "../../tree/nodes.js";
import { DYNAMIC_ARITY, type FunctionId, functionId, functionIds } from "../ids.js";
import { atomIn, bare, eachNode, namedBy } from "./expressions.js";

export interface HandedCall {
  module: string;
  id: FunctionId;
  /** `sent` goes to another node, and `child` to a supervisor, which may add arguments. */
  how: "handed" | "sent" | "child";
  /** Where a finding about it stands. */
  node: Node;
}

/** For each module: its functions that take the module first, and those that take something before it. */
const TAKERS = new Map(
  Object.entries({
    rpc: [
      "multicall/3 multicall/4 eval_everywhere/3",
      "call/4 call/5 block_call/4 block_call/5 cast/4 async_call/4 multicall/4 multicall/5 eval_everywhere/4",
    ],
    erpc: [
      "",
      "call/4 call/5 cast/4 multicall/4 multicall/5 multicast/4 send_request/4 send_request/6",
    ],
    ct_rpc: ["", "call/4 call/5 call/6 block_call/4 block_call/5 cast/4 cast/5"],
    peer: ["", "call/4 call/5 cast/4"],
    timer: ["tc/3 tc/4", "apply_after/4 apply_interval/4 apply_repeatedly/4"],
    proc_lib: [
      "spawn/3 spawn_link/3 spawn_opt/4 hibernate/3 start/3 start/4 start/5 start_link/3 start_link/4 start_link/5 start_monitor/3 start_monitor/4 start_monitor/5",
      "spawn/4 spawn_link/4 spawn_opt/5",
    ],
    erlang: ["spawn_request/3 spawn_request/4", "spawn_request/4 spawn_request/5"],
  }).map(([module, lists]) => [module, lists.map((list) => (list ? functionIds(list) : []))]),
);

const NODE = functionId("node", 0);
const CHILD_KEYS = ["id", "restart", "shutdown", "modules", "significant"];
const RESTARTS = ["permanent", "transient", "temporary"];
const CHILD_TYPES = ["worker", "supervisor"];

/** `node` calls `module:id`. Nothing unless the module and the function that it is given are atoms. */
export function callHandedTo(
  module: string,
  id: FunctionId,
  node: Tree.Call,
): HandedCall | undefined {
  const takers = TAKERS.get(module);
  if (takers === undefined) return undefined;
  for (const at of [1, 0]) {
    const target = takers[at].includes(id) ? targetOf(node.arguments.slice(at)) : undefined;
    if (target === undefined) continue;
    const isSent =
      at === 0 ? module === "rpc" : module !== "timer" && !isThisNode(node.arguments[0]);
    return { ...target, how: isSent ? "sent" : "handed", node: node.callee };
  }
  return undefined;
}

/** The start function of `#{id => …, start => {M, F, A}}`. */
export function startInMap({ associations }: Tree.MapExpression): HandedCall | undefined {
  const valueAt = (key: string) => {
    for (const each of associations)
      if (each.type === "Association" && each.operator === "=>" && atomIn(each.key) === key)
        return each.value;
    return undefined;
  };
  const start = valueAt("start");
  return start && CHILD_KEYS.some(valueAt) ? childStartedBy(start) : undefined;
}

/** The start function of `{Id, {M, F, A}, Restart, Shutdown, Type, Modules}`, somewhere in `form`. */
export function startInTuple(tuple: Tree.Tuple, form: Form): HandedCall | undefined {
  if (tuple.elements.length !== 6) return undefined;
  const [, start, restart, , type] = tuple.elements;
  const isSpecification =
    RESTARTS.includes(atomIn(restart) ?? "") || CHILD_TYPES.includes(atomIn(type) ?? "");
  const call = isSpecification ? childStartedBy(start) : undefined;
  return call && !tuplesInPatternsOf(form).has(tuple) ? call : undefined;
}

function childStartedBy(start: Expression): HandedCall | undefined {
  const node = bare(start);
  const target = node.type === "Tuple" && node.elements.length === 3 && targetOf(node.elements);
  return target ? { ...target, how: "child", node } : undefined;
}

function targetOf(parts: readonly Expression[]): Pick<HandedCall, "module" | "id"> | undefined {
  const [module, name] = [atomIn(parts[0]), atomIn(parts[1])];
  if (module === undefined || name === undefined) return undefined;
  const list = bare(parts[2]);
  // A supervisor keeps `undefined` in place of the arguments of a temporary child.
  if (list.type === "Atom") return undefined;
  const arity = list.type === "List" && !list.tail ? list.elements.length : DYNAMIC_ARITY;
  return { module, id: functionId(name, arity) };
}

function isThisNode(expression: Expression): boolean {
  const node = bare(expression);
  const named = node.type === "Call" ? namedBy(node) : undefined;
  return named?.id === NODE && (named.module ?? "erlang") === "erlang";
}

const tuplesInPatternsOf = memoizedWeakly((form: Form) => {
  const tuples = new Set<Node>();
  eachNode(form, (node) => {
    const patterns =
      node.type === "FunctionClause" ? node.parameters : "pattern" in node ? [node.pattern] : [];
    for (const pattern of patterns)
      eachNode(pattern, (each) => {
        if (each.type === "Tuple") tuples.add(each);
      });
  });
  return tuples;
});
