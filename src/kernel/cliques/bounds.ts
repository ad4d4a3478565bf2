// Two ways to tell that some candidates hold no clique of the size that is needed.

import { spend } from '../join/work';
import { clearBit, copyWords, countCommon, lowestNumber } from '../universe/bits';

/** Drops candidates with too few neighbours among the others, until none is left. Returns how many stay, if enough do. */
export function keepCore(rows: usize, bytes: u32, candidates: usize, needed: u32): u32 {
  let size = countCommon(candidates, candidates, bytes);
  for (let before = size + 1; size < before && size >= needed; ) {
    before = size;
    spend(size * (bytes >> 3));
    for (let at: u32 = 0; at < bytes; at += 8) {
      for (let word = load<u64>(candidates + at); word; word &= word - 1) {
        const vertex = lowestNumber(at, word);
        if (countCommon(candidates, rows + vertex * bytes, bytes) + 1 >= needed) continue;
        clearBit(candidates, vertex);
        size--;
      }
    }
  }
  return size;
}

/**
 * Takes so many colours out of a set, greedily, and returns how many members are left. A clique has
 * at most one vertex of each colour, so any larger one has a vertex among those.
 */
export function takeColours(rows: usize, bytes: u32, set: usize, colours: u32, free: usize): u32 {
  for (let colour: u32 = 0; colour < colours; colour++) {
    copyWords(free, set, bytes);
    for (let at: u32 = 0; at < bytes; at += 8) {
      for (let word = load<u64>(free + at); word; ) {
        const row = rows + lowestNumber(at, word) * bytes;
        store<u64>(set + at, load<u64>(set + at) ^ (word & -word));
        word &= (word - 1) & ~load<u64>(row + at);
        for (let later = at + 8; later < bytes; later += 8)
          store<u64>(free + later, load<u64>(free + later) & ~load<u64>(row + later));
      }
    }
  }
  spend(colours * bytes);
  return countCommon(set, set, bytes);
}
