/** Stacked brackets, as Steamroller sets them: a construct is on one line, or each part has its own. */

import { AttributeKind, attributeKind } from "../../syntax/attributes.js";
import { isAttribute } from "../../syntax/parse-form.js";
import type {
  Attribute,
  Block,
  Chain,
  Comprehension,
  Fun,
  Guarded,
  Node,
  Signature,
  Signatures,
} from "../../syntax/parse-tree.js";
import { Kind } from "../../syntax/parse-tree.js";
import { Token } from "../../syntax/token.js";
import { encloseInBlock } from "./block.js";
import type { BracketStrategy, ItemList } from "./brackets.js";
import {
  ATTRIBUTE_VALUES,
  ELEMENTS,
  plainPair,
  printBracketed,
  printElements,
} from "./brackets.js";
import { forEachSignature, printApart, printItems } from "./clauses.js";
import { printIndented } from "./keywords.js";
import { print } from "./node.js";
import { groupBelow, isOperation, printMembers } from "./operators.js";
import type { Printer } from "./printer.js";

export const STACKED: BracketStrategy = {
  enclose: (printer, pair, content) => encloseInBlock(printer, pair, content),
  printItemList,
  hugs: () => false,
  allowsTags: false,
  fillsData: false,
  groupsArities: false,
  printParens: (printer, { first, last }, content) =>
    encloseInBlock(printer, plainPair(first, last), content),
  anchor: (_, content) => content(),
  printBlock,
  printFun,
  printGuardedHead,
  printWhen,
  printPattern: (printer, pattern) => {
    print(printer, pattern);
    printer.doc.countNextAs(0);
  },
  printOperation,
  printUnion: (printer, members) => printMembers(printer, members),
  tailOutdent: 0,
  printComprehension,
  printSignatures,
  printDefinition: printValues,
  printRecord: printValues,
};

/**
 *     f(A, B)      f(
 *                    A,
 *                    B
 *                  )
 */
function printItemList(printer: Printer, list: ItemList): void {
  encloseInBlock(printer, list, () => printElements(printer, list, 1));
}

function printValues(printer: Printer, { mark, items, last }: Attribute): void {
  printBracketed(printer, mark, items, last, ATTRIBUTE_VALUES);
}

/**
 *     case A of B -> C end      try A of
 *                                 B -> C
 *                               catch
 *                                 D -> E
 *                               end
 */
function printBlock(printer: Printer, block: Block): void {
  const { doc, comments } = printer;
  const isBroken = block.items.some(
    ({ items }) => items[0]?.kind === Kind.Clauses && items[0].items.length > 1,
  );
  doc.group(isBroken, () => {
    printer.token(block.first);
    for (const { items, last } of block.items) {
      if (printer.kind(last + 1) === Token.Of && items.length === 1) {
        doc.space();
        print(printer, items[0]);
        printer.afterHead(last + 1);
        continue;
      }
      if (items.length === 0) comments.writeDangling(last + 1);
      else if (printer.kind(block.first) === Token.Begin) printSteps(printer, items, last + 1);
      else printIndented(printer, items, last + 1);
      doc.line();
      printer.token(last + 1);
    }
  });
}

/** The expressions of a `begin` may share its line. */
function printSteps(printer: Printer, steps: readonly Node[], closer: number): void {
  printer.doc.indent(printer.indent, () => {
    for (const step of steps) {
      if (step !== steps[0]) printer.token(step.first - 1);
      printer.doc.line();
      print(printer, step);
    }
    printer.comments.writeDangling(closer);
  });
}

/**
 *     fun (a) -> 1; (b) -> 2 end      fun
 *                                       (a) -> 1;
 *                                       (b) -> 2
 *                                     end
 */
function printFun(printer: Printer, { first, right, last }: Fun): void {
  const { doc } = printer;
  doc.group(false, () => {
    printer.token(first);
    doc.indent(printer.indent, () => {
      doc.line();
      printer.comments.writeAbove(right.first);
      printApart(printer, right.items, 0, true);
      printer.comments.writeDangling(last);
    });
    doc.line();
    printer.token(last);
  });
}

/**
 *     head(A)
 *     when is_atom(A),
 *          is_list(B) ->
 */
function printWhen(printer: Printer, guard: Node, arrow = -1): void {
  const { doc } = printer;
  doc.line();
  printer.token(guard.first - 1);
  doc.space();
  doc.indent("when ".length, () => print(printer, guard));
  if (arrow >= 0) printer.afterHead(arrow);
}

/** The arrow may run past the paper. */
function printGuardedHead(printer: Printer, { left, right }: Guarded, arrow: number): void {
  printer.doc.group(false, () => {
    print(printer, left);
    printWhen(printer, right);
  });
  printer.doc.countNextAs(0);
  if (arrow >= 0) printer.afterHead(arrow);
}

/**
 *     Name =      A              A
 *       Value     andalso B      +
 *                                B
 */
function printOperation(printer: Printer, chain: Chain): void {
  const { doc } = printer;
  const operator = printer.kind(chain.mark);
  const [first, ...rest] = chain.items;
  if (operator === Token.DoubleColon && namesType(printer, chain)) {
    print(printer, first);
    doc.space();
    doc.align(() =>
      doc.indent(1, () => {
        printer.token(chain.mark);
        doc.space();
        print(printer, rest[0]);
      }),
    );
  } else if (operator === Token.Match) {
    print(printer, first);
    for (const operand of rest) {
      printer.spaced(operand.first - 1);
      groupBelow(printer, false, printer.indent, () => print(printer, operand));
    }
  } else doc.group(false, () => printOperands(printer, chain));
}

/**
 *     -type name() :: a
 *                   | b.
 */
function namesType({ tokens }: Printer, { first, items }: Chain): boolean {
  return (
    first <= 3 &&
    items.length === 2 &&
    isAttribute(tokens) &&
    attributeKind(tokens) === AttributeKind.Type
  );
}

function isLogical(operator: Token): boolean {
  return operator === Token.Andalso || operator === Token.Orelse;
}

/** Whatever their precedence, operators of one family break together. */
function printOperands(printer: Printer, { items, mark }: Chain): void {
  const { doc } = printer;
  const leads = isLogical(printer.kind(mark));
  for (const operand of items) {
    if (operand !== items[0]) {
      doc.line();
      printer.token(operand.first - 1);
      if (leads) doc.space();
      else doc.line();
    }
    const isKin =
      isOperation(printer, operand) &&
      printer.kind(operand.mark) !== Token.Match &&
      isLogical(printer.kind(operand.mark)) === leads;
    if (isKin) printOperands(printer, operand);
    else print(printer, operand);
  }
}

/**
 *     [
 *       Template
 *       || Generator,
 *       Filter
 *     ]
 */
function printComprehension(printer: Printer, node: Comprehension): void {
  const { doc } = printer;
  const qualifiers = node.right;
  printer.tight(node.first, node.mark - 1);
  encloseInBlock(
    printer,
    plainPair(node.mark, node.last, false, printer.style.spacesInsideBrackets),
    () => {
      doc.group(false, () => {
        printItems(printer, node.items);
        doc.line();
        printer.token(qualifiers.first - 1);
        doc.space();
        print(printer, qualifiers.items[0]);
      });
      for (const qualifier of qualifiers.items.slice(1)) {
        printer.token(qualifier.first - 1);
        doc.line();
        print(printer, qualifier);
      }
    },
  );
}

/**
 *     -spec name(A) ->
 *       Result
 *       when A :: term();
 *               (B) -> Other.
 */
function printSignatures(printer: Printer, { items }: Signatures): void {
  const { doc } = printer;
  print(printer, items[0].left?.left as Node);
  const signatures = () =>
    forEachSignature(printer, items, (each) => printSignature(printer, each), "besideBroken");
  if (items.length > 1) doc.align(signatures);
  else signatures();
}

function printSignature(printer: Printer, signature: Signature): void {
  const { doc } = printer;
  const {
    left: head,
    items: [result],
    right: constraints,
  } = signature;
  doc.group(false, () => {
    printBracketed(printer, head.mark, head.items, head.last, ELEMENTS);
    doc.countNextAs(0);
    printer.afterHead(signature.mark);
    doc.indent(printer.indent, () => {
      doc.line();
      doc.group(false, () => {
        print(printer, result);
        if (constraints !== null) printWhen(printer, constraints);
      });
    });
  });
}
