/** A bijection on 32 bits in which each input bit moves about half of the output. */
export function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

const rotate = (bits: number, by: number): number => (bits << by) | (bits >>> (32 - by));

/** The xoshiro128** generator. Integer arithmetic only, so every machine draws the same. */
export class Random {
  readonly state = new Int32Array(4);

  /** The seed is a whole number from 0 to 2⁵³ − 1. */
  constructor(seed: number) {
    const high = scramble(Math.floor(seed / 2 ** 32));
    for (let index = 0; index < 4; index++) {
      const spread = scramble((seed % 2 ** 32) + Math.imul(index + 1, 0x9e3779b9));
      this.state[index] = index % 2 === 0 ? spread : scramble(spread ^ high);
    }
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const { state } = this;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result;
  }

  /** A number from 0 up to, and without, 1. */
  fraction(): number {
    return ((this.bits() >>> 11) * 2 ** 32 + (this.bits() >>> 0)) / 2 ** 53;
  }

  below(limit: number): number {
    return limit === 1 ? 0 : Math.floor(this.fraction() * limit);
  }

  /** A seeded shuffle of the numbers under 2^width that needs no table. */
  permutation(width: number): (value: number) => number {
    const mask = 2 ** width - 1;
    const shift = (width + 1) >> 1;
    const offset = this.bits();
    const first = this.bits() | 1;
    const second = this.bits() | 1;
    return (value) => {
      let bits = Math.imul(value + offset, first) & mask;
      bits = Math.imul(bits ^ (bits >>> shift), second) & mask;
      return bits ^ (bits >>> shift);
    };
  }
}
