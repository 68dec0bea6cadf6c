import { calleeOf } from "../../analysis/code/callees.js";
import { bare, literalText } from "../../analysis/form/expressions.js";
import { readFormat } from "../../analysis/form/format-strings.js";
import { functionId, RemoteId } from "../../analysis/ids.js";
import type { Module } from "../../analysis/module/module.js";
import type * as Tree from "../../tree/nodes.js";
import type { Expression } from "../../tree/nodes.js";
import type { Rule } from "../findings/rule.js";

/** For each arity that a function has, the index of its format. The list of arguments follows that. */
type Places = Record<number, number | undefined>;

const LEVELS = "emergency alert critical error warning notice info debug";

const FORMATTERS = new Map<string, Map<string, Places>>([
  ["io", named(["format fwrite", { 1: 0, 2: 0, 3: 1 }])],
  ["io_lib", named(["format fwrite bformat bfwrite", { 2: 0, 3: 0 }])],
  ["error_logger", named(["error_msg info_msg warning_msg", { 1: 0, 2: 0 }], ["format", { 2: 0 }])],
  [
    "logger",
    named([LEVELS, { 2: 0, 3: 0 }], ["log", { 3: 1, 4: 1 }], ["macro_log", { 4: 2, 5: 2 }]),
  ],
]);

function named(...entries: [names: string, Places][]): Map<string, Places> {
  return new Map(entries.flatMap(([names, at]) => names.split(" ").map((name) => [name, at])));
}

export const formatString: Rule = {
  name: "format_string",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: ["formAsCompiled", "possibleMacros", "everyName"],
  checkNode: { Call: (call, { module }) => faultOf(call, module) },
};

function faultOf(call: Tree.Call, module: Module): { at: Expression; message: string } | undefined {
  const [callee, args] = loggedBy(call, module) ?? [calleeOf(call, module), call.arguments];
  const places = callee && FORMATTERS.get(callee.module)?.get(callee.local.name);
  if (callee === undefined || places === undefined) return undefined;
  const at = places[args.length];
  // With its other arities, logger takes a plain text or a report.
  const isLogger = callee.module === "logger";
  if (at === undefined)
    return isLogger ? undefined : { at: call, message: `there is no ${callee}` };
  const name = callee.local.name === "macro_log" ? "logger" : `${callee}`;
  const [format, list] = args.slice(at).map(bare) as [Expression, Expression?];
  const text = literalText(format);
  const given = list ? lengthOf(list) : 0;
  if (text === undefined || given === undefined) return undefined;
  if (given === "none")
    return { at: list ?? call, message: `${name} needs a list of arguments after its format` };
  const read = readFormat(text);
  if ("invalid" in read) {
    const sequence = JSON.stringify(read.invalid);
    return { at: format, message: `${name} gets the invalid control sequence ${sequence}` };
  }
  if (read.count === given) return undefined;
  const gets = `${given} ${given === 1 ? "argument" : "arguments"}`;
  return {
    at: list ?? format,
    message: `${name} gets ${gets} for a format that takes ${read.count}`,
  };
}

const APPLY = RemoteId.of("erlang", functionId("apply", 3));

/** The call that a macro such as `?LOG_INFO` makes, which it does through `apply`. */
function loggedBy(call: Tree.Call, module: Module): [RemoteId, Expression[]] | undefined {
  if (call.arguments.length !== 3 || calleeOf(call, module) !== APPLY) return undefined;
  const [home, name, list] = call.arguments;
  if (literalText(home) !== "logger" || literalText(name) !== "macro_log") return undefined;
  const args: Expression[] = [];
  for (let rest: Expression | undefined = list; rest; rest = rest.tail) {
    if (rest.type !== "List") return undefined;
    args.push(...rest.elements);
  }
  return [RemoteId.of("logger", functionId("macro_log", args.length)), args];
}

/** "none" for a literal that is no list, and nothing if only the run can tell. */
function lengthOf(node: Expression, isTail = false): number | "none" | undefined {
  switch (node.type) {
    case "List": {
      const rest = node.tail ? lengthOf(bare(node.tail), true) : 0;
      return typeof rest === "number" ? node.elements.length + rest : rest;
    }
    case "String":
    case "AdjacentStrings": {
      const text = isTail ? undefined : literalText(node);
      return text === undefined ? undefined : [...text].length;
    }
    case "Atom":
      // The empty atom is what a stand-in for a header of OTP has for any constant.
      return node.value === "" ? undefined : "none";
    case "Integer":
    case "Float":
      return "none";
    default:
      return undefined;
  }
}
