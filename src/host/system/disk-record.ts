/** Remembers what the disk has answered, and tells cheaply whether it would answer the same now. */
import { dirname } from "node:path";
import { type Listener, listening, type Question } from "./disk.js";
import { describeError } from "./errors.js";
import { load } from "./packaging.js";
import { isUnchanged, MISSING, type Stamp, stampOf } from "./stamps.js";

type Asked = [question: Question<unknown>, path: string];

/** A file or folder that must change before any of these answers can. */
interface Witness {
  stamp: Stamp;
  asked: Asked[];
}

/** A longer description is kept as its digest. */
const LONGEST_KEPT = 200;

export class DiskRecord implements Listener {
  private readonly answers = new Map<Question<unknown>, Map<string, string>>();
  private readonly witnesses = new Map<string, Witness>();
  private readonly unwitnessed = { anyPath: [] as Asked[], time: [] as Asked[] };
  private hasChanged = false;

  ask<Answer>(question: Question<Answer>, path: string): Answer {
    if (!this.answers.get(question)?.has(path)) this.watch([question, path]);
    let answer: Answer;
    try {
      answer = question.answer(path);
    } catch (error) {
      this.note(question, path, `failed: ${describeError(error)}`);
      throw error;
    }
    this.note(question, path, question.describe(answer));
    return answer;
  }

  /**
   * Asks again only where a stamp has moved, so a file that was saved unchanged is no change. Once
   * false, it stays so. `stampNow` lets several records share one look at each path.
   */
  isCurrent(stampNow: (path: string) => Stamp): Promise<boolean> {
    return listening(this, () => {
      const moved = [...this.witnesses].filter(
        ([path, { stamp }]) => !isUnchanged(stamp, stampNow(path)),
      );
      for (const [path] of moved) this.witnesses.delete(path);
      const doubted = moved.flatMap(([, { asked }]) => asked);
      // What was missing may have a nearer witness now.
      for (const each of doubted) this.watch(each);
      const { anyPath, time } = this.unwitnessed;
      for (const each of [...doubted, ...(moved.length > 0 ? anyPath : []), ...time])
        if (!this.hasChanged) this.check(each);
      return !this.hasChanged;
    });
  }

  private check([question, path]: Asked): void {
    try {
      this.ask(question, path);
    } catch {
      // A failure is an answer too, and has been noted.
    }
  }

  private note(question: Question<unknown>, path: string, description: string | Uint8Array): void {
    const isShort = typeof description === "string" && description.length <= LONGEST_KEPT;
    const answer = isShort ? description : load("node:crypto").hash("sha256", description, "hex");
    const answers = this.answers.get(question) ?? new Map<string, string>();
    if ((answers.get(path) ?? answer) !== answer) this.hasChanged = true;
    this.answers.set(question, answers.set(path, answer));
  }

  private watch(asked: Asked): void {
    const [question, path] = asked;
    const { changesWith } = question;
    if (changesWith === "anyPath" || changesWith === "time") {
      this.unwitnessed[changesWith].push(asked);
      return;
    }
    const folder = dirname(path);
    if (changesWith === "wayThere" && folder !== path && !this.answers.get(question)?.has(folder))
      this.check([question, folder]);
    this.witnessOf(typeof changesWith === "function" ? changesWith(path) : path).asked.push(asked);
  }

  /** What is missing cannot appear without a change to the nearest folder that is there. */
  private witnessOf(path: string): Witness {
    const known = this.witnesses.get(path);
    if (known !== undefined) return known;
    const stamp = stampOf(path);
    if (stamp === MISSING && dirname(path) !== path) return this.witnessOf(dirname(path));
    const witness = { stamp, asked: [] };
    this.witnesses.set(path, witness);
    return witness;
  }
}
