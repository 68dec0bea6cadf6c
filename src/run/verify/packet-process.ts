import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { describeError } from "../../host/system/errors.js";
import { load } from "../../host/system/packaging.js";

const HEADER_BYTES = 4;

/** A child process that speaks as an Erlang port does under `{packet, 4}`. */
export class PacketProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly chunks: AsyncIterator<Buffer>;
  /** Settles with the cause when the process is gone. */
  private readonly exit: Promise<string>;
  private unread = Buffer.alloc(0);

  constructor(program: string, args: string[], env: NodeJS.ProcessEnv) {
    const child = load("node:child_process").spawn(program, args, { env });
    this.child = child;
    this.chunks = child.stdout[Symbol.asyncIterator]();
    let complaint = "";
    child.stderr.on("data", (chunk) => {
      complaint += chunk;
    });
    // A broken pipe shows as the end of the output, which `receive` reports.
    child.stdin.on("error", () => {});
    this.exit = new Promise((resolve) => {
      child.on("error", (error) => resolve(describeError(error)));
      child.on("close", (code, signal) =>
        resolve(complaint.trim().split("\n")[0] || `it ended with ${signal ?? `code ${code}`}`),
      );
    });
  }

  send(packet: Uint8Array): void {
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32BE(packet.length);
    this.child.stdin.write(Buffer.concat([header, packet]));
  }

  /** The next packet, as text. Throws if the process ends first. */
  async receive(): Promise<string> {
    const length = (await this.take(HEADER_BYTES)).readUInt32BE();
    return (await this.take(length)).toString();
  }

  async close(): Promise<void> {
    this.child.stdin.end();
    this.child.stdout.destroy();
    await this.exit;
  }

  private async take(count: number): Promise<Buffer> {
    while (this.unread.length < count) {
      const { done, value } = await this.chunks.next();
      if (done) throw new Error(await this.exit);
      this.unread = Buffer.concat([this.unread, value]);
    }
    const taken = this.unread.subarray(0, count);
    this.unread = this.unread.subarray(count);
    return taken;
  }
}
