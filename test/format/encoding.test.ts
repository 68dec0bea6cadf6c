import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { firstInvalidUtf8, latin1ToUtf8, utf8ToLatin1 } from "../../src/common/utf8.js";
import { formatFile } from "../../src/format/pipeline/format-file.js";

const latin1 = (text: string) => Buffer.from(text, "latin1");

function formatBytes(bytes: Uint8Array) {
  const result = formatFile(bytes, {});
  return { ...result, output: Buffer.from(result.output) };
}

describe("UTF-8 on bytes", () => {
  test("validation agrees with Node's", () => {
    const edges = [
      0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf5,
    ];
    const piece = fc.oneof(
      fc.array(fc.constantFrom(...edges), { maxLength: 4 }),
      fc.string({ unit: "binary" }).map((text) => [...Buffer.from(text)]),
      fc.string().map((text) => [...Buffer.from(text)]),
    );
    const property = fc.property(fc.array(piece, { maxLength: 3 }), (pieces) => {
      const bytes = Uint8Array.from(pieces.flat());
      return firstInvalidUtf8(bytes) < 0 === isUtf8(bytes);
    });
    fc.assert(property, { seed: 1, numRuns: 20_000 });
  });

  test("every Latin-1 byte converts there and back", () => {
    const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    expect(Buffer.from(latin1ToUtf8(all)).toString()).toBe(Buffer.from(all).toString("latin1"));
    expect(utf8ToLatin1(latin1ToUtf8(all))).toEqual(all);
  });
});

describe("formatFile", () => {
  test("returns the input itself when nothing changes", () => {
    const bytes = Buffer.from('f() -> "né".\n');
    const { output, changed, diagnostics } = formatFile(bytes, {});
    expect(output).toBe(bytes);
    expect([changed, diagnostics]).toEqual([false, []]);
  });

  test("writes declared Latin-1 back as Latin-1, even where it would pass for UTF-8", () => {
    const { output, diagnostics } = formatBytes(latin1('%% coding: latin-1\nf()->"Ã©".\n'));
    expect(output).toEqual(latin1('%% coding: latin-1\nf() -> "Ã©".\n'));
    expect(diagnostics).toEqual([]);
  });

  test("warns at the first byte of undeclared Latin-1", () => {
    const { output, diagnostics } = formatBytes(latin1("% \nf()->été.\n"));
    expect(output).toEqual(latin1("%\nf() -> été.\n"));
    expect(diagnostics).toMatchObject([
      { severity: "warning", line: 2, column: 6, message: expect.stringContaining("0xE9") },
    ]);
  });

  test("keeps the UTF-8 in a comment whole when one stray byte makes the file Latin-1", () => {
    const comments = Buffer.concat([Buffer.from("% voilà\n% Å\n"), latin1("% é\n")]);
    const { output } = formatBytes(Buffer.concat([comments, latin1("f()->1.\n")]));
    expect(output).toEqual(Buffer.concat([comments, latin1("f() -> 1.\n")]));
  });

  test("keeps a byte-order mark, with a warning", () => {
    const { output, diagnostics } = formatBytes(Buffer.from("\uFEFFf()->1.\n"));
    expect(output).toEqual(Buffer.from("\uFEFFf() -> 1.\n"));
    expect(diagnostics).toMatchObject([
      { severity: "warning", message: expect.stringContaining("erlc rejects") },
    ]);
  });

  test("warns that a comment swallows lines that end in CR alone", () => {
    const { output, diagnostics } = formatBytes(latin1("% one\rf()->1.\r"));
    expect(output.toString()).toContain("% one\rf()->1.");
    expect(diagnostics).toMatchObject([
      { severity: "warning", message: expect.stringContaining("CR alone") },
    ]);
  });

  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  const utf32 = (text: string) =>
    Buffer.from(Uint32Array.from(text, (each) => each.charCodeAt(0)).buffer);
  const SOURCE = "% ж\nf()->1.\n";

  test.each([
    ...["", "\uFEFF"].flatMap((mark) => [
      ["UTF-16LE", utf16(mark + SOURCE)],
      ["UTF-16BE", utf16(mark + SOURCE).swap16()],
      ["UTF-32LE", utf32(mark + SOURCE)],
      ["UTF-32BE", utf32(mark + SOURCE).swap32()],
    ]),
    ["binary", latin1("FOR1\0\0\x02\x10BEAMAtU8\0\0\0\x33")],
    ["binary", Buffer.alloc(64)],
    ["coding comment", latin1('%% coding: utf-8\nf()->"é".\n')],
    ["byte-order mark", latin1('\xEF\xBB\xBFf()->"é".\n')],
  ])("refuses a file and names the cause: %s (%#)", (cause, bytes) => {
    expect(formatBytes(bytes)).toMatchObject({
      output: bytes,
      changed: false,
      diagnostics: [
        { severity: "error", code: "encoding", message: expect.stringContaining(cause) },
      ],
    });
  });
});
