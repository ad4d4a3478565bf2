// Tables of a graph's rows, from which a statement's relations and lists are built.

import { countAt, get, put, putCount } from '../memory';
import { Entry, Tag, WORD_BIT } from '../protocol';

function writeEntry(out: usize, form: Entry, near: u32, far: u32, place: u32): usize {
  let cells: u32 = 0;
  put(out, cells++, near);
  if (form & Entry.HasFar) put(out, cells++, far);
  if (form & Entry.HasRow) put(out, cells++, place);
  return out + (cells << 2);
}

/** An order is pairs whose second cells are the rows. */
function rowAt(order: usize, place: u32): u32 {
  return get(order, 2 * place + 1);
}

/** Returns how many entries some rows have, and writes them unless `out` is 0. `flags` and `order` may be 0 too. */
export function listRows(
  from: u32,
  to: u32,
  ends: usize,
  flags: usize,
  order: usize,
  form: Entry,
  out: usize,
): u32 {
  let entries: u32 = 0;
  for (let place = from; place < to; place++) {
    const row = order ? rowAt(order, place) : place;
    if (flags && !load<u8>(flags + row)) continue;
    const source = get(ends, 2 * row);
    const target = get(ends, 2 * row + 1);
    if (form & (source === target ? Entry.OfLoop : Entry.AtSource)) {
      if (out) out = writeEntry(out, form, source, target, place);
      entries++;
    }
    if (source !== target && form & Entry.AtTarget) {
      if (out) out = writeEntry(out, form, target, source, place);
      entries++;
    }
  }
  return entries;
}

export function replaceByRows(from: u32, to: u32, places: usize, order: usize): void {
  for (let at = from; at < to; at++) put(places, at, rowAt(order, get(places, at)));
}

export function copyKeys(from: u32, to: u32, members: usize, bits: usize, keys: usize): void {
  for (let at = from; at < to; at++) putCount(keys, at, countAt(bits, get(members, at)));
}

/** Makes a word of each datum of a column, with a time that sorts as the datum does. */
export function timesOfData(
  from: u32,
  to: u32,
  tags: usize,
  bits: usize,
  tokens: usize,
  times: usize,
): void {
  for (let at = from; at < to; at++) {
    const own = countAt(bits, at);
    // The bits of negative floats fall as those rise.
    const flip = load<u8>(tags + at) === Tag.Float ? u64(i64(own) >> 63) >> 1 : 0;
    put(tokens, at, WORD_BIT + at);
    putCount(times, 2 * at, 0);
    putCount(times, 2 * at + 1, own ^ flip);
  }
}
