/** Git's pkt-line framing: each packet starts with its length in four hex digits. */

const HEADER_LENGTH = 4;
const MOST_DATA = 65516;
const FLUSH = "0000";

export interface Channel {
  /** Reads into the start of `buffer`, and returns how much. Zero is the end. */
  read(buffer: Uint8Array): number;
  write(bytes: Uint8Array): void;
}

/** Sends and receives runs of packets, each ended by a flush packet. */
export class PacketStream {
  constructor(private readonly channel: Channel) {}

  /** Empty when git has hung up. */
  readLines(): string[] {
    return (this.readRun() ?? []).map((packet) => packet.toString().replace(/\n$/, ""));
  }

  readContent(): Uint8Array {
    const packets = this.readRun();
    if (packets === undefined) throw new Error("git hung up before the end of a file");
    return Buffer.concat(packets);
  }

  writeLines(...lines: string[]): void {
    this.writeRun(lines.map((line) => Buffer.from(`${line}\n`)));
  }

  writeContent(content: Uint8Array): void {
    const packets: Uint8Array[] = [];
    for (let at = 0; at < content.length; at += MOST_DATA) {
      packets.push(content.subarray(at, at + MOST_DATA));
    }
    this.writeRun(packets);
  }

  private writeRun(packets: Uint8Array[]): void {
    const framed = packets.flatMap((data) => {
      const length = (HEADER_LENGTH + data.length).toString(16).padStart(HEADER_LENGTH, "0");
      return [Buffer.from(length), data];
    });
    this.channel.write(Buffer.concat([...framed, Buffer.from(FLUSH)]));
  }

  private readRun(): Buffer[] | undefined {
    const packets: Buffer[] = [];
    for (;;) {
      const header = this.readExactly(HEADER_LENGTH)?.toString();
      if (header === undefined) return undefined;
      if (header === FLUSH) return packets;
      const length = /^[0-9a-f]+$/i.test(header) ? Number.parseInt(header, 16) : 0;
      const data = length < HEADER_LENGTH ? undefined : this.readExactly(length - HEADER_LENGTH);
      if (data === undefined) return undefined;
      packets.push(data);
    }
  }

  private readExactly(length: number): Buffer | undefined {
    const bytes = Buffer.allocUnsafe(length);
    for (let done = 0; done < length; ) {
      const count = this.channel.read(bytes.subarray(done));
      if (count === 0) return undefined;
      done += count;
    }
    return bytes;
  }
}
