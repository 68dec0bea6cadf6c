import { ByteBuffer } from "../common/byte-buffer.js";
import { Field, type Op } from "./ops.js";

/** A document as it is stored: its text as one flat line, and instructions that point into it. */
export class Stream {
  readonly flat = new ByteBuffer();
  ops: Int32Array = new Int32Array(1024 * Field.Size);
  /** The index after the last instruction. */
  size = 0;
  /** How many bytes of `flat` take no column. */
  unseen = 0;

  /** Of the flat text so far. */
  get width(): number {
    return this.flat.length - this.unseen;
  }

  reset(): void {
    this.flat.length = this.size = this.unseen = 0;
  }

  /** Appends an instruction at the end of the text, and returns its index. */
  add(op: Op, argument: number): number {
    const index = this.size;
    if (index === this.ops.length) {
      const larger = new Int32Array(index * 2);
      larger.set(this.ops);
      this.ops = larger;
    }
    const ops = this.ops;
    ops[index] = op;
    ops[index + Field.Offset] = this.flat.length;
    ops[index + Field.Column] = this.flat.length - this.unseen;
    ops[index + Field.Argument] = argument;
    this.size = index + Field.Size;
    return index;
  }

  /** Takes back the last byte of text, which is one column wide. */
  dropLastByte(): void {
    const length = --this.flat.length;
    for (let at = this.size - Field.Size; at >= 0; at -= Field.Size) {
      if (this.ops[at + Field.Offset] <= length) break;
      this.ops[at + Field.Offset]--;
      this.ops[at + Field.Column]--;
    }
  }
}
