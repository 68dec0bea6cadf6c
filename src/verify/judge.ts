import type { Verdict } from "../workspace/result.js";

export interface Judgement {
  verdict: Verdict;
  /** Why the file is not verified, or what differs. */
  reason?: string;
}

/** A reader of Erlang that shares no code with the formatter. It takes one file at a time. */
export interface Judge {
  /** Neither version is read from `path`, which gives the file's kind and the place of its headers. */
  compare(path: string, before: Uint8Array, after: Uint8Array): Promise<Judgement>;
  close(): Promise<void>;
}
