/** Talks with the user at a terminal. */
import { printable, readSomeInput, stdout } from "./streams.js";

export function say(line: string): void {
  stdout.write(`${printable(line)}\n`);
}

/** A terminal hands over one line at a time. */
export function ask(question: string): string {
  stdout.write(`${question} `);
  const line = Buffer.alloc(1024);
  return line.toString("utf8", 0, readSomeInput(line)).trim();
}

/** Asks until `read` understands the answer. */
export function choose<Choice>(
  subject: string,
  usual: Choice,
  read: (answer: string) => Choice | undefined,
): Choice {
  const answer = ask(`${subject}? [${usual}]`);
  return answer === "" ? usual : (read(answer) ?? choose(subject, usual, read));
}
