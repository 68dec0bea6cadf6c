import { ByteBuffer } from "../../common/byte-buffer.js";
import { Tokens } from "../../syntax/tokens.js";
import { Doc } from "../doc/doc.js";

/** After a larger source, the arrays have grown too much to be worth keeping. */
const LARGEST_REUSE = 1 << 20;

/** The arrays that a pass works in. New ones for each file would be freed late, and pile up. */
export class Workbench {
  private static spare: Workbench | undefined;

  readonly tokens = new Tokens();
  readonly doc = new Doc();
  readonly output = new ByteBuffer(1 << 16);
  /** For reading a form's output again, to settle it or to check it. */
  readonly draftTokens = new Tokens();
  readonly draftOutput = new ByteBuffer();

  /** `work` has the workbench to itself: a pass that starts meanwhile gets another. */
  static lend<Result>(sourceLength: number, work: (workbench: Workbench) => Result): Result {
    const workbench = Workbench.spare ?? new Workbench();
    Workbench.spare = undefined;
    const result = work(workbench);
    if (sourceLength <= LARGEST_REUSE) Workbench.spare = workbench;
    return result;
  }
}
