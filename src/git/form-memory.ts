/** What has passed through the filter, so that the way back can find a form wherever it has moved. */
import { join } from "node:path";
import { cutIntoPieces } from "../format/restore/pieces.js";
import { isDamage } from "../run/cache/cache-file.js";
import { digestOf } from "../run/cache/entries.js";
import { FileBackend } from "../store/file-backend.js";
import type { Entry } from "../store/node.js";
import type { Snapshot } from "../store/snapshot.js";
import { Store } from "../store/store.js";
import { decodeFile } from "../syntax/source/encoding.js";
import { Preamble } from "../syntax/source/preamble.js";

export const MEMORY_FILE = "platen-forms.store";

const MOST_BYTES = 64 << 20;
/** What is held back before it is written. */
const MOST_PENDING_BYTES = 8 << 20;
const PATIENCE_MS = 500;
const TIME_SIZE = 6;

/**
 * The first byte of a key, which goes on with a hash. A value starts with when it was written.
 * A version's goes on with its text, and every other with the key of a version.
 */
enum Table {
  /** By its text, in the project's style. */
  Version = 1,
  /** By a text that was checked out, the version that it shows. */
  Shown,
  /** By a form's code, the last version that had it. */
  Form,
  /** By a path, the last version that was checked out there. */
  Path,
}

/** Only ever helps: when the store is lost, damaged or locked, it knows nothing and keeps nothing. */
export class FormMemory {
  private readonly store: Store;
  private readonly pending = new Map<string, Uint8Array>();
  private pendingBytes = 0;
  private lastTime = 0;

  constructor(
    gitDirectory: string,
    private readonly mostBytes = MOST_BYTES,
  ) {
    this.store = new Store(new FileBackend(join(gitDirectory, MEMORY_FILE), PATIENCE_MS, false));
  }

  /** `shown` is what the work tree has at `path` for `version`. Kept at the latest by `save`. */
  remember(path: string, version: Uint8Array, shown: Uint8Array): void {
    const key = keyOf(Table.Version, version);
    const pointer = Buffer.from(key, "hex");
    const time = Buffer.alloc(TIME_SIZE);
    this.lastTime = Math.max(Date.now(), this.lastTime + 1);
    time.writeUIntBE(this.lastTime, 0, TIME_SIZE);
    const forms = [...formsOf(version, path).keys()].map((form) => keyOf(Table.Form, form));
    const value = Buffer.concat([time, pointer]);
    for (const each of [keyOf(Table.Shown, shown), keyOf(Table.Path, path), ...forms]) {
      this.pending.set(each, value);
    }
    this.pending.set(key, Buffer.concat([time, version]));
    this.pendingBytes += version.length;
    if (this.pendingBytes > MOST_PENDING_BYTES) this.save();
  }

  /** The version that exactly this text stood for. */
  versionShownAs(shown: Uint8Array): Uint8Array | undefined {
    return this.follow([keyOf(Table.Shown, shown)]).at(0);
  }

  /** The last version at `path`, and the last ones that had any of the `forms`. */
  versionsNear(path: string, forms: readonly string[]): Uint8Array[] {
    return this.follow([keyOf(Table.Path, path), ...forms.map((form) => keyOf(Table.Form, form))]);
  }

  save(): void {
    const entries = [...this.pending].map(([key, value]) => ({
      key: Buffer.from(key, "hex"),
      value,
    }));
    this.pending.clear();
    this.pendingBytes = 0;
    try {
      this.write(entries);
    } catch {
      // A locked, read-only, full or newer store.
    }
  }

  private write(entries: Entry[]): void {
    if (entries.length === 0) return;
    try {
      this.store.commit(entries);
      if (this.store.read(({ logBytes }) => logBytes) <= this.mostBytes) return;
      this.store.compact((snapshot) => newest(snapshot, this.mostBytes / 2));
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.store.clear();
      this.store.commit(entries);
    }
  }

  private follow(keys: string[]): Uint8Array[] {
    const pointers = this.lookup(keys).map((pointer) => Buffer.from(pointer).toString("hex"));
    return this.lookup([...new Set(pointers)]);
  }

  /** Without the keys that are unknown. */
  private lookup(keys: string[]): Uint8Array[] {
    let stored: (Uint8Array | undefined)[] = [];
    try {
      stored = this.store.read((tree) => tree.lookup(keys.map((key) => Buffer.from(key, "hex"))));
    } catch {
      // The next `save` starts a damaged store afresh.
    }
    return keys.flatMap((key, at) => {
      const value = this.pending.get(key) ?? stored[at];
      return value === undefined ? [] : [value.subarray(TIME_SIZE)];
    });
  }
}

/** Each form's name, by a key for its code that is the same in every style. */
export function formsOf(bytes: Uint8Array, path: string): Map<string, string> {
  const file = decodeFile(bytes, path);
  if ("refusal" in file || file.kind === "archive") return new Map();
  const pieces = cutIntoPieces(new Preamble(file.source, file.kind).code);
  return new Map(
    pieces.filter(({ kind }) => kind !== "comment").map(({ key, name }) => [key, name]),
  );
}

/** In hex. */
function keyOf(table: Table, content: Uint8Array | string): string {
  return `0${table}${digestOf(content).slice(0, 32)}`;
}

/** The newest entries that fit in `room`, in the order of their keys. */
function* newest(snapshot: Snapshot, room: number): Generator<Entry> {
  const timeOf = ({ value }: Entry) =>
    Buffer.from(value.subarray(0, TIME_SIZE)).readUIntBE(0, TIME_SIZE);
  const sizes = new Map<number, number>();
  for (const entry of snapshot.scan()) {
    const time = timeOf(entry);
    sizes.set(time, (sizes.get(time) ?? 0) + entry.key.length + entry.value.length);
  }
  let left = room;
  const tooOld = [...sizes]
    .sort(([a], [b]) => b - a)
    .find(([, size]) => {
      left -= size;
      return left < 0;
    });
  for (const entry of snapshot.scan()) if (timeOf(entry) > (tooOld?.[0] ?? 0)) yield entry;
}
