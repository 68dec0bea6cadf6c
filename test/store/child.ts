/** A process that uses a store: `node child.js ROLE PATH NAME`. */
import { writeSync } from "node:fs";
import { FileBackend } from "../../src/store/file-backend.js";
import { Store } from "../../src/store/store.js";

const [role, path, name] = process.argv.slice(2);
const backend = new FileBackend(path, 50_000);
const store = new Store(backend);
const entry = (key, value) => ({ key: Buffer.from(key), value: Buffer.from(String(value)) });
const die = () => process.kill(process.pid, "SIGKILL");

const roles = {
  "die-before-header"() {
    const open = backend.open.bind(backend);
    backend.open = (access) => Object.assign(open(access), { sync: die });
    store.commit([entry("lost", "")]);
  },

  "die-compacting"() {
    store.compact(() => ({ [Symbol.iterator]: die }));
  },

  /** Each commit gives all of its keys the next number, which is then printed. */
  churn() {
    for (let round = 1; round < 5000; round++) {
      store.commit(Array.from({ length: 500 }, (_, n) => entry(`key-${n}`, round)));
      writeSync(1, `${round}\n`);
      if (round % 4 === 0) store.compact();
    }
  },

  wait() {
    store.commit([entry("waited", "")]);
  },

  /** Each commit adds two keys, so a reader that sees an odd count sees half of one. */
  share() {
    for (let round = 0; round < 20; round++) {
      const held = store.snapshot();
      store.commit(["a", "z"].map((end) => entry(`${end}-${name}-${round}`, name.repeat(100))));
      if (round % 5 === Number(name) % 5) store.compact();
      const keys = [...held.scan()].map(({ key }) => String(key));
      held.close();
      const own = keys.filter((key) => key.includes(`-${name}-`));
      if (keys.length % 2 !== 0 || own.length !== 2 * round) throw new Error(`saw ${keys}`);
    }
  },
};

roles[role]();
