/** Gives a word that comes again the same string, which a map then need not hash and compare anew. */
import { Places } from "../../tree/places.js";

const SLOTS = 1 << 12;
/** Longer tokens are strings and such, which rarely come twice. */
const LONGEST_SHARED = 32;

export class SharingPlaces extends Places {
  /** The latest word with each hash. */
  private readonly words: string[] = new Array(SLOTS).fill("");

  override restart(...args: Parameters<Places["restart"]>): void {
    // A word is cut from its text, and would keep all of that alive.
    if (args[0] !== this.whole) this.words.fill("");
    super.restart(...args);
  }

  override text(token: number): string {
    const { source, starts, ends } = this.tokens;
    const start = starts[token];
    const length = ends[token] - start;
    if (length > LONGEST_SHARED) return super.text(token);
    let hash = length;
    for (let at = 0; at < length; at++) hash = (hash * 31 + source[start + at]) & 0xffffff;
    const slot = hash & (SLOTS - 1);
    const known = this.words[slot];
    let same = 0;
    if (known.length === length)
      while (same < length && known.charCodeAt(same) === source[start + same]) same++;
    if (same === length && known.length === length) return known;
    this.words[slot] = super.text(token);
    return this.words[slot];
  }
}
