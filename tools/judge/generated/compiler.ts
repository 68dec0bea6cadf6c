/** OTP 29's scanner and parser, in a process that stays for many questions. */
import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";

export type Reading =
  | { refusal: string }
  | {
      /** The abstract form without its places, encoded so that equal forms are equal strings. */
      form: string;
      comments: string[];
    };

export type Read = (texts: readonly string[]) => Promise<Reading[]>;

/** Gives `use` a reader, which takes one question at a time. `PATH` must have OTP 29 first. */
export async function withCompiler<Result>(
  PATH: string,
  use: (read: Read) => Promise<Result>,
): Promise<Result> {
  const erlang = spawn("escript", [join(import.meta.dirname, "read.escript")], {
    env: { ...process.env, PATH },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const answers = createInterface(erlang.stdout)[Symbol.asyncIterator]();
  try {
    return await use(async (texts) => {
      erlang.stdin.write(`${JSON.stringify(texts)}\n`);
      const { done, value } = await answers.next();
      if (done) throw new Error("read.escript has stopped");
      return JSON.parse(value);
    });
  } finally {
    erlang.stdin.end();
  }
}
