import { grownLength } from "./typed-arrays.js";

/** Below this length a loop beats the cost of a native call. */
const SHORT_RUN = 96;
/** Bytes are copied and compared this many at a time, so that most tokens take one step. */
const STEP = 8;

/** Bytes that grow at the end. */
export class ByteBuffer {
  bytes: Uint8Array;
  length = 0;
  private words: DataView;
  /** What was appended from last. It seldom changes. */
  private source: Uint8Array;
  private sourceWords: DataView;

  constructor(capacity = 4096) {
    this.bytes = this.source = new Uint8Array(capacity);
    this.words = this.sourceWords = wordsOf(this.bytes);
  }

  push(byte: number): void {
    if (this.length === this.bytes.length) this.grow(1);
    this.bytes[this.length++] = byte;
  }

  /** May overwrite a few bytes beyond the new length. */
  append(source: Uint8Array, start: number, end: number): void {
    let to = this.length | 0;
    const count = (end - start) | 0;
    if (to + count + STEP > this.bytes.length) this.grow(count + STEP);
    this.length = to + count;
    if (count > SHORT_RUN || end + STEP > source.length) {
      this.appendExactly(source, start, end, to);
      return;
    }
    if (source !== this.source) {
      this.source = source;
      this.sourceWords = wordsOf(source);
    }
    const { words, sourceWords } = this;
    for (let from = start | 0; from < end; from += STEP, to += STEP) {
      words.setInt32(to, sourceWords.getInt32(from, true), true);
      words.setInt32(to + 4, sourceWords.getInt32(from + 4, true), true);
    }
  }

  /** May overwrite a few bytes beyond the new length. */
  repeat(byte: number, count: number): void {
    if (this.length + count + STEP > this.bytes.length) this.grow(count + STEP);
    const { words } = this;
    const word = Math.imul(byte, 0x01010101);
    const end = this.length + count;
    for (let to = this.length; to < end; to += STEP) {
      words.setInt32(to, word, true);
      words.setInt32(to + 4, word, true);
    }
    this.length = end;
  }

  insert(offset: number, bytes: Uint8Array): void {
    this.append(bytes, 0, bytes.length);
    this.bytes.copyWithin(offset + bytes.length, offset, this.length - bytes.length);
    this.bytes.set(bytes, offset);
  }

  /** Valid until the next change. */
  view(start = 0): Uint8Array {
    return this.bytes.subarray(start, this.length);
  }

  private appendExactly(source: Uint8Array, start: number, end: number, offset: number): void {
    const { bytes } = this;
    if (end - start > SHORT_RUN) bytes.set(source.subarray(start, end), offset);
    else for (let from = start, to = offset; from < end; ) bytes[to++] = source[from++];
  }

  private grow(count: number): void {
    const larger = new Uint8Array(Math.max(grownLength(this.bytes.length), this.length + count));
    larger.set(this.view());
    this.bytes = larger;
    this.words = wordsOf(larger);
  }
}

function wordsOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function sameBytes(
  left: Uint8Array,
  leftStart: number,
  leftEnd: number,
  right: Uint8Array,
  rightStart: number,
  rightEnd: number,
): boolean {
  if (leftEnd - leftStart !== rightEnd - rightStart) return false;
  const length = leftEnd - leftStart;
  const skipped = length > SHORT_RUN ? sameSteps(left, leftStart, right, rightStart, length) : 0;
  for (let at = skipped; at < length; at++) {
    if (left[leftStart + at] !== right[rightStart + at]) return false;
  }
  return true;
}

/** How many of `length` bytes are the same, in whole steps. */
function sameSteps(
  left: Uint8Array,
  leftStart: number,
  right: Uint8Array,
  rightStart: number,
  length: number,
): number {
  const a = wordsOf(left);
  const b = wordsOf(right);
  let at = 0;
  for (; at + STEP <= length; at += STEP) {
    const low = a.getInt32(leftStart + at, true) ^ b.getInt32(rightStart + at, true);
    const high = a.getInt32(leftStart + at + 4, true) ^ b.getInt32(rightStart + at + 4, true);
    if ((low | high) !== 0) break;
  }
  return at;
}

export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  return sameBytes(left, 0, left.length, right, 0, right.length);
}

export function concatBytes(head: Uint8Array, tail: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(head.length + tail.length);
  bytes.set(head);
  bytes.set(tail, head.length);
  return bytes;
}
