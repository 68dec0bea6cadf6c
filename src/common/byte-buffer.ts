/** Below this length a loop beats the cost of a native call. */
const SHORT_RUN = 48;

/** Bytes that grow at the end. */
export class ByteBuffer {
  bytes: Uint8Array;
  length = 0;

  constructor(capacity = 4096) {
    this.bytes = new Uint8Array(capacity);
  }

  push(byte: number): void {
    if (this.length === this.bytes.length) this.grow(1);
    this.bytes[this.length++] = byte;
  }

  append(source: Uint8Array, start: number, end: number): void {
    const count = end - start;
    if (this.length + count > this.bytes.length) this.grow(count);
    const bytes = this.bytes;
    if (count > SHORT_RUN) bytes.set(source.subarray(start, end), this.length);
    else for (let from = start, to = this.length; from < end; ) bytes[to++] = source[from++];
    this.length += count;
  }

  repeat(byte: number, count: number): void {
    if (this.length + count > this.bytes.length) this.grow(count);
    const bytes = this.bytes;
    const end = this.length + count;
    if (count > SHORT_RUN) bytes.fill(byte, this.length, end);
    else for (let to = this.length; to < end; to++) bytes[to] = byte;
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

  private grow(count: number): void {
    const larger = new Uint8Array(Math.max(this.bytes.length * 2, this.length + count));
    larger.set(this.view());
    this.bytes = larger;
  }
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
  for (let l = leftStart, r = rightStart; l < leftEnd; l++, r++) {
    if (left[l] !== right[r]) return false;
  }
  return true;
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
