import { foreignCalleeOf } from "../../analysis/code/callees.js";
import type { FormTree, Placed } from "../../analysis/code/form-tree.js";
import { newReleaseCompiles, newReleaseOf } from "../../analysis/code/new-release.js";
import { atomIn, bare } from "../../analysis/form/expressions.js";
import type { Call, Expression } from "../../tree/nodes.js";
import type { Rule } from "../findings/rule.js";
import { searchFor } from "../rewrite/search.js";

interface Change {
  from: number;
  module: string;
  functions: string[];
  affects(call: Call, tree: FormTree): boolean;
  /** Follows the function's name in the message. */
  outcome: string;
}

const TIME_OUT_OF_RANGE = "fails for a time outside {0, 0, 0} to {23, 59, 59}";

const CHANGES: readonly Change[] = [
  {
    from: 28,
    module: "socket",
    functions: ["getopt", "setopt"],
    affects: (call) => /^[A-Z]/.test(socketOptionIn(call)[0] ?? ""),
    outcome: "takes only the usual name of a protocol; write it in lower case",
  },
  {
    from: 29,
    module: "socket",
    functions: ["getopt"],
    affects: (call, tree) =>
      socketOptionIn(call).join() === "ip,tos" &&
      !patternsFor(call, tree).some((each) => elementsOf(each)[1]?.type === "Map"),
    outcome: "gives a map for {ip, tos}; the number is under its key native",
  },
  {
    from: 29,
    module: "calendar",
    functions: ["time_to_seconds"],
    affects: (call) => call.arguments.some(isTimeOutOfRange),
    outcome: TIME_OUT_OF_RANGE,
  },
  {
    from: 29,
    module: "calendar",
    functions: ["datetime_to_gregorian_seconds", "time_difference"],
    affects: (call) => call.arguments.some((each) => isTimeOutOfRange(elementsOf(each)[1])),
    outcome: TIME_OUT_OF_RANGE,
  },
  {
    from: 29,
    module: "ets",
    functions: ["update_counter", "update_element"],
    affects: ({ arguments: [, , , fallback] }) =>
      !!fallback && bare(fallback).type === "Tuple" && elementsOf(fallback).length === 0,
    outcome: "refuses a default without a key, even if the key is in the table",
  },
  {
    from: 29,
    module: "zip",
    functions: ["create", "zip"],
    affects: (call, tree) =>
      patternsFor(call, tree).some(
        (each) => elementsOf(each).map(atomIn).join() === "error,enoent",
      ),
    outcome: "names a missing file in its error; {error, enoent} no longer matches that",
  },
];

const MODULES = new Set(CHANGES.map(({ module }) => module));

export const changedCall: Rule = {
  name: "changed_call",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 28 },
  search: searchFor(["Call"], {
    finds: (node, tree) => messageFor({ node, tree }) !== undefined && newReleaseCompiles(tree),
    message: (found) => `${messageFor(found)}`,
    details: ({ node, tree }) => ({ otpModule: foreignCalleeOf(node, tree.module)?.module }),
  }),
};

function messageFor({ node, tree }: Placed<Call>): string | undefined {
  const callee = foreignCalleeOf(node, tree.module);
  if (!callee || !MODULES.has(callee.module)) return undefined;
  const change = CHANGES.find(
    ({ from, module, functions, affects }) =>
      module === callee.module &&
      functions.includes(callee.local.name) &&
      from <= newReleaseOf(tree.module) &&
      affects(node, tree),
  );
  return change && `from OTP ${change.from} on, ${callee} ${change.outcome}`;
}

/** None unless it is a tuple. */
function elementsOf(node: Expression | undefined): Expression[] {
  const inner = node && bare(node);
  return inner?.type === "Tuple" ? inner.elements.map(bare) : [];
}

/** Its level and its name, which are one argument or two. */
function socketOptionIn({ arguments: [, ...rest] }: Call): (string | undefined)[] {
  const pair = elementsOf(rest[0]);
  return (pair.length > 0 ? pair : rest).map(atomIn);
}

function isTimeOutOfRange(time: Expression | undefined): boolean {
  const parts = elementsOf(time);
  return (
    parts.length === 3 &&
    [24, 60, 60].some((limit, at) => {
      const value = integerIn(parts[at]) ?? 0;
      return value < 0 || value >= limit;
    })
  );
}

function integerIn(node: Expression): number | undefined {
  const isNegative = node.type === "UnaryOperation" && node.operator === "-";
  const digits = isNegative ? bare(node.operand) : node;
  return digits.type === "Integer" ? Number(digits.value) * (isNegative ? -1 : 1) : undefined;
}

/** Those that its result is matched with directly. */
function patternsFor(call: Call, tree: FormTree): Expression[] {
  const whole = tree.outermost(call);
  const parent = tree.parentOf(whole);
  if (parent?.type === "Match" || parent?.type === "ConditionalMatch") return [parent.pattern];
  if (parent?.type !== "Case" || parent.subject !== whole) return [];
  return parent.clauses.flatMap((clause) => (clause.type === "Clause" ? clause.pattern : []));
}
