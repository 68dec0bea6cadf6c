/** What may come of an expression, as far as OTP's table and the project's own functions tell. */
import { memoized } from "../../common/memoized.js";
import { Propagation, type Step } from "../../common/propagation.js";
import type * as Tree from "../../tree/nodes.js";
import { type FunctionId, functionIds, RemoteId } from "../ids.js";
import { type Module, perModule } from "../module/module.js";
import { calleeOf, LOCAL } from "./callees.js";
import type { FormTree } from "./form-tree.js";
import { isInert } from "./inert.js";
import {
  ANY_VALUE,
  bitsOf,
  EXITS,
  OUTCOME_NAMES,
  THROWS,
  UNSEEN,
  VALUE_KINDS,
  type ValueKind,
} from "./outcome-bits.js";
import { type CodeStep, OutcomeSteps } from "./outcome-steps.js";

/** Any expression may raise an error. */
export interface Outcomes {
  /** Absent if it may return anything, `{'EXIT', _}` included. */
  values: ReadonlySet<ValueKind> | undefined;
  mayThrow: boolean;
  mayExit: boolean;
  /** Whether a throw is in sight: in what it runs, or in a fun that it makes. */
  throws: boolean;
  exits: boolean;
  /** Whether `badarg` is the one error that it may raise. */
  raisesOnlyBadarg: boolean;
}

export function outcomesOf(node: Tree.Expression, tree: FormTree): Outcomes {
  const { module, isSure } = tree;
  const step = OutcomeSteps.of(module).ofCode([node], tree);
  const bits = searchIn(module).bitsOf(step) | (isSure ? 0 : UNSEEN);
  const callee =
    node.type === "Call" &&
    node.arguments.every((each) => isInert(each, module)) &&
    calleeOf(node, module);
  const isKnown = !(bits & ANY_VALUE);
  return {
    values: isKnown ? new Set(VALUE_KINDS.filter((kind) => bits & bitsOf(kind))) : undefined,
    mayThrow: (bits & THROWS) !== 0,
    mayExit: (bits & EXITS) !== 0,
    throws: (bits & bitsOf("throws")) !== 0,
    exits: (bits & bitsOf("exits")) !== 0,
    raisesOnlyBadarg: isKnown && !!callee && ONLY_BADARG.has(callee),
  };
}

/** As bits, for the table of OTP. */
export function outcomesOfFunction(module: Module, id: FunctionId): number {
  return searchIn(module).bitsOf({ bits: 0, next: [{ key: RemoteId.of(LOCAL, id), mask: -1 }] });
}

export function isBoolean({ values }: Outcomes): boolean {
  return values !== undefined && [...values].every((kind) => kind === "true" || kind === "false");
}

/** The runtime has these in C, so no source tells their errors. A test calls each with all sorts of arguments. */
export const ONLY_BADARG: ReadonlySet<RemoteId> = new Set(
  Object.entries({
    erlang:
      "atom_to_list/1 binary_to_float/1 list_to_float/1 list_to_pid/1 register/2 unregister/1",
    ets: "delete/1 delete/2 insert/2 insert_new/2 lookup/2 member/2 update_counter/3",
  }).flatMap(([module, ids]) => functionIds(ids).map((id) => RemoteId.of(module, id))),
);

/** Stands for the outcomes of a call to another module, which has not been read. */
const LEAVES_MODULE = 1 << OUTCOME_NAMES.length;

/** Follows calls within one module. */
const searchWithin = perModule((module) => {
  const within = ({ bits, next }: CodeStep): CodeStep => {
    const local = next.filter(({ key }) => key.module === LOCAL);
    return {
      bits: bits | (local.length < next.length ? LEAVES_MODULE : 0),
      next: local.map(({ key, mask }) => ({ key, mask: mask | LEAVES_MODULE })),
    };
  };
  const steps = OutcomeSteps.of(module);
  const propagation = new Propagation(({ local }: RemoteId) => within(steps.ofFunction(local)));
  return (step: CodeStep) => propagation.bitsOf(within(step));
});

/** A function of some module of the project. */
type Callee = () => Step<Callee>;

/** Reading another module is dear, so that is done only for code of which its own has not shown the worst. */
const searchIn = perModule((home) => {
  const moduleNamed = memoized((name: string) =>
    name === home.name ? home : home.host.modules?.read(name),
  );
  const calleesIn = memoized((module: Module) =>
    memoized(
      (id: FunctionId): Callee =>
        () =>
          across(OutcomeSteps.of(module).ofFunction(id), module),
    ),
  );
  const remote = memoized(
    ({ module: name, local }: RemoteId): Callee =>
      () => {
        const module = moduleNamed(name);
        return module && OutcomeSteps.of(module).answersByName
          ? calleesIn(module)(local)()
          : { bits: UNSEEN, next: [] };
      },
  );
  function across(step: CodeStep, module: Module): Step<Callee> {
    const bits = searchWithin(module)(step);
    if (!(bits & LEAVES_MODULE)) return { bits, next: [] };
    if (bits & THROWS) return { bits: (bits & ~LEAVES_MODULE) | UNSEEN, next: [] };
    const next = step.next.map(({ key, mask }) => ({
      key: key.module === LOCAL ? calleesIn(module)(key.local) : remote(key),
      mask,
    }));
    return { bits: step.bits, next };
  }
  const propagation = new Propagation((callee: Callee) => callee());
  return { bitsOf: (step: CodeStep) => propagation.bitsOf(across(step, home)) };
});
