import { WORD_BIT } from '../kernel/protocol.js';

/** The array may have so many places, and so many more for each entry. Other tokens go to maps. */
const FREE_PLACES = 1 << 18;
const PLACES_PER_ENTRY = 64;
const MOST_PLACES = 1 << 26;
const SPARSE_MAPS = 16;

/** A map from tokens to numbers other than 0. It is quick for dense ids, and holds more than a `Map`. */
export class TokenMap {
  private direct = new Uint32Array(0);
  private readonly sparse = Array.from({ length: SPARSE_MAPS }, () => new Map<number, number>());
  private allowed = FREE_PLACES;

  get(token: number): number {
    const place = placeOf(token);
    const value = place < this.direct.length ? this.direct[place] : 0;
    return value || (this.sparse[token % SPARSE_MAPS].get(token) ?? 0);
  }

  set(token: number, value: number): void {
    const place = placeOf(token);
    this.allowed = Math.min(MOST_PLACES, this.allowed + PLACES_PER_ENTRY);
    if (place >= this.direct.length && place < this.allowed) {
      const larger = new Uint32Array(2 * place + 1);
      larger.set(this.direct);
      this.direct = larger;
    }
    if (place < this.direct.length) this.direct[place] = value;
    else this.sparse[token % SPARSE_MAPS].set(token, value);
  }
}

/** Numbers and words take turns. */
const placeOf = (token: number): number =>
  token < WORD_BIT ? 2 * token : 2 * (token - WORD_BIT) + 1;
