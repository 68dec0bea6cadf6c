/** The reasons to leave a whole source alone before any of it is laid out. */

import { Byte } from "../../syntax/characters.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import { atTop } from "../../syntax/diagnostic.js";
import { Locator } from "../../syntax/positions.js";
import type { Fault } from "../../syntax/read-form.js";
import { findMarkerInCode, hasWholeConflict, markerLines } from "../../syntax/source/conflict.js";
import type { Source } from "../../syntax/source/kind.js";
import type { Preamble } from "../../syntax/source/preamble.js";
import { findStructureTag, hasPlaceholder } from "../../syntax/source/template.js";
import { isOpeningBracket } from "../../syntax/token.js";
import { Tokens } from "../../syntax/tokens.js";
import { ChunkReader } from "./chunk-reader.js";

export function reasonToLeave(file: Source, preamble: Preamble): Diagnostic | undefined {
  return (
    mergeConflict(file, preamble) ??
    unexpandedTemplate(file) ??
    (file.isCertain ? undefined : otherLanguage(preamble))
  );
}

/** In text that need not be Erlang, a lone line of `=` is no marker. */
function mergeConflict({ source, isCertain }: Source, preamble: Preamble): Diagnostic | undefined {
  const report = (text: Uint8Array, offset: number): Diagnostic => ({
    severity: "error",
    code: "merge-conflict",
    message: "unresolved merge conflict; the file is left as it was",
    ...new Locator(text).locate(offset),
  });
  const [aboveCode] = markerLines(preamble.bytes);
  if (aboveCode !== undefined && hasWholeConflict(source)) return report(source, aboveCode);
  const marker = findMarkerInCode(preamble.code);
  if (marker < 0 || !(isCertain || hasWholeConflict(source))) return undefined;
  return preamble.place(report(preamble.code, marker));
}

function unexpandedTemplate({ source, kind }: Source): Diagnostic | undefined {
  if (kind !== "template" && !(kind === "terms" && source.includes(Byte.Dollar))) return undefined;
  let offset = findStructureTag(source);
  const tokens = new Tokens();
  const reader = new ChunkReader(source, tokens, false);
  while (offset < 0 && reader.next()) {
    if (reader.fault !== undefined && hasPlaceholder(tokens)) offset = reader.fault.offset;
  }
  if (offset < 0) return undefined;
  const message =
    "the file is kept as written: it is a template, and not terms until it is expanded";
  return { severity: "warning", code: "template", message, ...new Locator(source).locate(offset) };
}

/** Prose can parse too, as `re-fire.` does. Erlang has a bracket somewhere. */
function otherLanguage(preamble: Preamble): Diagnostic | undefined {
  const { code } = preamble;
  const tokens = new Tokens();
  const reader = new ChunkReader(code, tokens, false);
  let fault: Fault | undefined;
  let hasBracket = false;
  while (fault?.severity !== "error" && reader.next()) {
    if (fault === undefined || reader.fault?.severity === "error") fault = reader.fault;
    hasBracket ||= tokens.kinds.subarray(0, tokens.count).some(isOpeningBracket);
  }
  const doubt = "the file is left as it was, since it may not be Erlang";
  if (fault === undefined) {
    const isBlank = code.every((byte) => byte <= Byte.Space);
    if (hasBracket || isBlank || preamble.hiddenLines > 0) return undefined;
    return atTop("warning", "not-erlang", `${doubt}: it holds no function, attribute or term`);
  }
  const { severity, message, offset } = fault;
  const position = preamble.place(new Locator(code).locate(offset));
  return { severity, code: "not-erlang", message: `${doubt}: ${message}`, ...position };
}
