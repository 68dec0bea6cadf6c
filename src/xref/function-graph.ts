/** Calls between functions that are known by number: a project has hundreds of thousands. */
import type { FunctionId } from "../analysis/ids.js";

const NONE = -1;

export class FunctionGraph {
  private readonly numbers = new Map<string, Map<FunctionId, number>>();
  /** For each function its latest call, and for each call its callee and its caller's call before. */
  private readonly lastCalls: number[] = [];
  private readonly callees: number[] = [];
  private readonly earlierCalls: number[] = [];

  numberOf(module: string, id: FunctionId): number {
    let numbers = this.numbers.get(module);
    if (numbers === undefined) {
      numbers = new Map();
      this.numbers.set(module, numbers);
    }
    let number = numbers.get(id);
    if (number === undefined) {
      number = this.lastCalls.push(NONE) - 1;
      numbers.set(id, number);
    }
    return number;
  }

  addCall(caller: number, callee: number): void {
    this.earlierCalls.push(this.lastCalls[caller]);
    this.lastCalls[caller] = this.callees.push(callee) - 1;
  }

  /** A test for the functions that calls lead to from `roots`, these among them. */
  reachableFrom(roots: readonly number[]): (number: number) => boolean {
    const isReached = new Uint8Array(this.lastCalls.length);
    const pending = [...roots];
    for (let number = pending.pop(); number !== undefined; number = pending.pop()) {
      if (isReached[number]) continue;
      isReached[number] = 1;
      for (let call = this.lastCalls[number]; call !== NONE; call = this.earlierCalls[call])
        pending.push(this.callees[call]);
    }
    return (number) => isReached[number] === 1;
  }
}
