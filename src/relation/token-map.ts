import { WORD_BIT } from '../kernel/protocol.js';

const DIRECT_PLACES = 1 << 26;
const SPARSE_MAPS = 16;

/** A map from tokens to numbers other than 0. It is quick for dense ids, and holds more than a `Map`. */
export class TokenMap {
  private direct = new Uint32Array(0);
  private readonly sparse = Array.from({ length: SPARSE_MAPS }, () => new Map<number, number>());

  get(token: number): number {
    const place = placeOf(token);
    if (place < DIRECT_PLACES) return this.direct[place] ?? 0;
    return this.sparse[token % SPARSE_MAPS].get(token) ?? 0;
  }

  set(token: number, value: number): void {
    const place = placeOf(token);
    if (place >= DIRECT_PLACES) return void this.sparse[token % SPARSE_MAPS].set(token, value);
    if (place >= this.direct.length) {
      const larger = new Uint32Array(2 * place + 1);
      larger.set(this.direct);
      this.direct = larger;
    }
    this.direct[place] = value;
  }
}

/** Numbers and words take turns. */
const placeOf = (token: number): number =>
  token < WORD_BIT ? 2 * token : 2 * (token - WORD_BIT) + 1;
