// What an expression gives, as far as 64 bits can say it. query/expression/ has the whole meaning.

import { get } from '../memory';
import { Outcome, Tag } from '../protocol';

/** Every integer up to this is a double too. */
const EXACT_IN_DOUBLE: i64 = 1 << 53;

@unmanaged
export class Datum {
  bits: u64;
  tag: Tag;

  get float(): f64 {
    return this.tag === Tag.Float ? reinterpret<f64>(this.bits) : f64(i64(this.bits));
  }

  get isNumber(): bool {
    return this.tag === Tag.Integer || this.tag === Tag.Float;
  }

  /** Whether `float` loses nothing of a number. */
  get fitsDouble(): bool {
    return this.tag === Tag.Float || this.bits + EXACT_IN_DOUBLE <= u64(2 * EXACT_IN_DOUBLE);
  }

  assign(tag: Tag, bits: u64): void {
    this.tag = tag;
    this.bits = bits;
  }
}

/** A text is stored once: its length, and then UTF-8, whose order is that of code points. */
export function lengthOf(text: u64): u32 {
  return get(usize(text), 0);
}

export function bytesOf(text: u64): usize {
  return usize(text) + 4;
}

function compareTexts(left: u64, right: u64): i32 {
  const shared = min(lengthOf(left), lengthOf(right));
  for (let at: u32 = 0; at < shared; at++) {
    const difference = i32(load<u8>(bytesOf(left) + at)) - i32(load<u8>(bytesOf(right) + at));
    if (difference) return difference;
  }
  return i32(lengthOf(left) - lengthOf(right));
}

function outcomeOf<Key>(left: Key, right: Key): Outcome {
  if (left === right) return Outcome.Equal;
  return left < right ? Outcome.Less : left > right ? Outcome.Greater : Outcome.Incomparable;
}

/** For two of one tag, up to `Tag.Text`. Only a NaN is incomparable. */
export function compareBits(tag: Tag, left: u64, right: u64): Outcome {
  if (tag === Tag.Float) return outcomeOf<f64>(reinterpret<f64>(left), reinterpret<f64>(right));
  if (tag !== Tag.Text) return outcomeOf<i64>(left, right);
  return left === right ? Outcome.Equal : outcomeOf<i32>(compareTexts(left, right), 0);
}

export function haveOrder(left: Datum, right: Datum): bool {
  if (left.tag === right.tag) return left.tag !== Tag.Null && left.tag <= Tag.Text;
  return left.isNumber && right.isNumber && left.fitsDouble && right.fitsDouble;
}

/** For two that have an order. */
export function compareData(left: Datum, right: Datum): Outcome {
  if (left.tag === right.tag) return compareBits(left.tag, left.bits, right.bits);
  return outcomeOf<f64>(left.float, right.float);
}
