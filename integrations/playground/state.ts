/** What the page shows, and the link that carries it. */
import { STYLES, type StyleName } from "../../src/format/options/style.js";

export const TABS = ["result", "diff", "tree", "document", "upgrade"] as const;

export interface State {
  source: string;
  style: StyleName;
  /** Unset, each is the style's. */
  paper?: number;
  ribbon?: number;
  tab: (typeof TABS)[number];
}

/** A short link could otherwise unpack to gigabytes. */
const MOST_BYTES = 8 << 20;
/** Chromium opens no address over 2 MiB. */
const MOST_LINK_LENGTH = 2_000_000;

/** For the part after `#`, which a browser does not send to the server. Empty if it could not be opened again. */
export async function encodeState(state: State): Promise<string> {
  const json = new Blob([JSON.stringify(state)]);
  if (json.size > MOST_BYTES) return "";
  const packed = json.stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  if (base64.length > MOST_LINK_LENGTH) return "";
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Throws for a link that is cut short, or is none of ours. */
export async function decodeState(fragment: string): Promise<State> {
  const bytes = Uint8Array.from(atob(fragment.replaceAll("-", "+").replaceAll("_", "/")), (each) =>
    each.charCodeAt(0),
  );
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new RangeError("too large");
      output.enqueue(chunk);
    },
  });
  const unpacked = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(limit);
  return stateFrom(await new Response(unpacked).json());
}

/** Throws if there is no source. */
export function stateFrom({ source, style, paper, ribbon, tab }: Record<string, unknown>): State {
  if (typeof source !== "string") throw new TypeError("no source");
  const width = (value: unknown) => (typeof value === "number" ? value : undefined);
  return {
    source,
    style: (Object.keys(STYLES).find((name) => name === style) ?? "default") as StyleName,
    paper: width(paper),
    ribbon: width(ribbon),
    tab: TABS.find((name) => name === tab) ?? "result",
  };
}
