/** Draws from a fixed distribution over 2^k outcomes in constant time, by the alias method. */
export class AliasTable {
  private readonly thresholds: Int32Array;
  /** For each slot, its own outcome and then the one that fills it up. */
  private readonly outcomes: Int32Array;
  private readonly shift: number;

  constructor(entries: readonly { outcome: number; probability: number }[]) {
    const slots = entries.length;
    this.shift = 32 - Math.round(Math.log2(slots));
    this.thresholds = new Int32Array(slots).fill(2 ** this.shift);
    this.outcomes = Int32Array.from(entries.flatMap(({ outcome }) => [outcome, outcome]));
    const loads = entries.map(({ probability }) => probability * slots);
    const light = [...loads.keys()].filter((slot) => loads[slot] < 1);
    const heavy = [...loads.keys()].filter((slot) => loads[slot] >= 1);
    while (light.length > 0 && heavy.length > 0) {
      const slot = light.pop() as number;
      const donor = heavy.pop() as number;
      this.thresholds[slot] = Math.round(loads[slot] * 2 ** this.shift);
      this.outcomes[2 * slot + 1] = entries[donor].outcome;
      loads[donor] -= 1 - loads[slot];
      (loads[donor] < 1 ? light : heavy).push(donor);
    }
  }

  /** The high bits pick a slot, and the low bits one of its two outcomes. */
  draw(bits: number): number {
    const slot = bits >>> this.shift;
    const low = bits & ((1 << this.shift) - 1);
    return this.outcomes[2 * slot + ((this.thresholds[slot] - 1 - low) >>> 31)];
  }
}
