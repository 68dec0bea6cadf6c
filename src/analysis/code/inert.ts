/** Expressions that can be run at any time, or not at all, and no one can tell. */
import type { BinaryOperation, Node } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import { operandsOfChain } from "../form/expressions.js";
import { functionId, RemoteId } from "../ids.js";
import type { Module } from "../module/module.js";
import { calleeOf } from "./callees.js";

/** Whether it cannot fail, and does nothing. */
export function isInert(node: Node, module: Module): boolean {
  switch (node.type) {
    case "Variable":
    case "Atom":
    case "Integer":
    case "Float":
    case "Character":
    case "String":
    case "AdjacentStrings":
    case "Sigil":
    case "Fun":
      return true;
    case "UnaryOperation":
      return /^[+-]$/.test(node.operator)
        ? /^(Integer|Float)$/.test(node.operand.type)
        : isHarmlessTest(node, module);
    case "Bitstring":
      return node.segments.every(
        ({ value, size, specifiers }) => value.type === "String" && !size && !specifiers,
      );
    case "Parentheses":
    case "QualifiedName":
    case "Tuple":
    case "List": {
      let areAll = true;
      eachChild(node, (child) => {
        areAll &&= isInert(child, module);
      });
      return areAll;
    }
    default:
      return (
        isHarmlessTest(node, module) || (node.type === "Call" && calleeOf(node, module) === SELF)
      );
  }
}

/** Whether it is inert, and a boolean. */
export function isHarmlessTest(node: Node, module: Module): boolean {
  switch (node.type) {
    case "Atom":
      return node.value === "true" || node.value === "false";
    case "Parentheses":
      return isHarmlessTest(node.expression, module);
    case "UnaryOperation":
      return node.operator === "not" && isHarmlessTest(node.operand, module);
    case "BinaryOperation": {
      const sides = [node.left, node.right];
      if (COMPARISONS.includes(node.operator)) return sides.every((side) => isInert(side, module));
      return (
        isLogical(node) &&
        operandsOfChain(node, isLogical).every((side) => isHarmlessTest(side, module))
      );
    }
    case "Call":
      return TYPE_TEST.test(`${calleeOf(node, module)}`) && isInert(node.arguments[0], module);
    default:
      return false;
  }
}

function isLogical({ operator }: BinaryOperation): boolean {
  return /^(and|or|xor|andalso|orelse)$/.test(operator);
}

const TYPE_TEST =
  /^erlang:is_(atom|binary|bitstring|boolean|float|function|integer|list|map|number|pid|port|reference|tuple)\/1$/;
const SELF = RemoteId.of("erlang", functionId("self", 0));
export const COMPARISONS = ["==", "/=", "=:=", "=/=", "<", ">", "=<", ">="];
