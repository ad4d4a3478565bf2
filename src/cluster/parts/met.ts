// Tells most of the vertices that have been met before, in little memory.

export class MetBefore {
  /** A bit for each small number. */
  private readonly bits: Uint32Array;
  /** The other tokens that were last met, each plus 1 at the place of its low bits. */
  private readonly latest: Uint32Array;

  /** `cells` is a power of 2. */
  constructor(cells: number) {
    this.bits = new Uint32Array(cells);
    this.latest = new Uint32Array(cells);
  }

  /** Visits the tokens that may be new, among every `step`th from `first` on. */
  forEachNew(
    tokens: Uint32Array,
    first: number,
    step: number,
    visit: (token: number, at: number) => void,
  ): void {
    const { bits, latest } = this;
    const mask = latest.length - 1;
    for (let at = first; at < tokens.length; at += step) {
      const token = tokens[at];
      const cell = token >>> 5;
      if (cell <= mask) {
        if (bits[cell] & (1 << token)) continue;
        bits[cell] |= 1 << token;
      } else {
        if (latest[token & mask] === token + 1) continue;
        latest[token & mask] = token + 1;
      }
      visit(token, at);
    }
  }

  /** For when the same tokens are to stand for other words. */
  forgetWords(): void {
    this.latest.fill(0);
  }
}
