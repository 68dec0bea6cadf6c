/** The filter's side of git's long-running process protocol (see gitattributes(5)). */

import { UserError } from "../host/system/errors.js";
import { type Channel, PacketStream } from "./packets.js";

/** Paths are from the top of the work tree. */
export interface Filter {
  /** From the work tree to git. Nothing refuses the file, which stops git's command. */
  clean(path: string, content: Uint8Array): Uint8Array | undefined;
  /** From git to the work tree. */
  smudge(path: string, content: Uint8Array): Uint8Array;
  close(): void;
}

/** The filter never delays. It offers to, since git then says which requests are for a checkout. */
const CAPABILITIES = ["capability=clean", "capability=smudge", "capability=delay"];

/** Answers git until it hangs up. */
export function serveFilter(channel: Channel, filter: Filter): void {
  const stream = new PacketStream(channel);
  const [greeting, ...versions] = stream.readLines();
  if (greeting !== "git-filter-client" || !versions.includes("version=2")) {
    throw new UserError('"platen git filter" is for git to run, with version 2 of its protocol');
  }
  stream.writeLines("git-filter-server", "version=2");
  stream.writeLines(...stream.readLines().filter((offer) => CAPABILITIES.includes(offer)));

  for (let request = stream.readLines(); request.length > 0; request = stream.readLines()) {
    const content = stream.readContent();
    const path = request.find((line) => line.startsWith("pathname="))?.slice("pathname=".length);
    const direction = request.includes("command=clean") ? "clean" : "smudge";
    const result =
      path === undefined || isForArchive(request) ? content : filter[direction](path, content);
    if (result === undefined) {
      stream.writeLines("status=error");
      continue;
    }
    stream.writeLines("status=success");
    stream.writeContent(result);
    // An empty list leaves the status as it is.
    stream.writeLines();
  }
  filter.close();
}

/** Of the commands that name the tree which they take a file from, only `git archive` cannot wait. */
function isForArchive(request: string[]): boolean {
  return request.some((line) => line.startsWith("treeish=")) && !request.includes("can-delay=1");
}
