/** The filter's side of git's long-running process protocol (see gitattributes(5)). */

import { UserError } from "../host/system/errors.js";
import { type Channel, PacketStream } from "./packets.js";

export interface Request {
  /** `clean` is from the work tree to git, and `smudge` the way back. */
  direction: "clean" | "smudge";
  /** From the top of the work tree. */
  path: string;
  content: Uint8Array;
  /** The one that the file is taken from, if git says. */
  tree?: string;
  isForArchive: boolean;
}

export interface Filter {
  /** Nothing refuses the file, which stops git's command. */
  convert(request: Request): Uint8Array | undefined;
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
    const [path, tree] = ["pathname=", "treeish="].map((key) =>
      request.find((line) => line.startsWith(key))?.slice(key.length),
    );
    const direction = request.includes("command=clean") ? "clean" : "smudge";
    // Of the commands that name the tree which they take a file from, only `git archive` cannot wait.
    const isForArchive = tree !== undefined && !request.includes("can-delay=1");
    const result =
      path === undefined
        ? content
        : filter.convert({ direction, path, content, tree, isForArchive });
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
