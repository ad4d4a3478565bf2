// The times in an attribute. Each is a whole number of 64 bits and 18 decimals, and a date is in seconds.

import { unclearDate } from '../../common/values.js';
import { excerpt, type TrigonError } from '../../errors.js';
import { TIME_BYTES, TimeKind, WORD_BIT } from '../../kernel/protocol.js';
import type { Arena } from '../../runtime/arena.js';
import { inParallel, type Jobs, ranges } from '../../runtime/job.js';
import { inSlices } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import { type AttributeColumn, EMPTY_CELL } from '../attributes.js';
import { ONE, timeFromNumber } from './timing.js';

const WORDS_PER_CALL = 1 << 14;

export interface Times {
  /** The address of a token for each row. */
  tokens: number;
  /** The address of a time for each word, or 0 if all tokens stand for themselves. */
  ofWords: number;
  areDates: boolean;
}

/** The kernel's form: the fraction, which is never negative, and then the whole part. */
export function storeTime({ heap }: Workspace, address: number, time: bigint): void {
  const fraction = ((time % ONE) + ONE) % ONE;
  const { buffer } = heap.memory;
  new BigUint64Array(buffer, address, 2).set([fraction, (time - fraction) / ONE]);
}

export function timeOfToken({ heap }: Workspace, { ofWords }: Times, token: number): bigint {
  if (token < WORD_BIT) return BigInt(token) * ONE;
  const [fraction, whole] = new BigInt64Array(
    heap.memory.buffer,
    ofWords + TIME_BYTES * (token - WORD_BIT),
    2,
  );
  return whole * ONE + fraction;
}

function whyNoTime(cell: string, kind: TimeKind): string {
  if (kind === TimeKind.UnclearDate) return unclearDate(excerpt(cell));
  return cell === ''
    ? 'the time is empty'
    : `the time ${excerpt(cell)} is neither a date nor a number under 2^63`;
}

export function* timesIn(
  space: Workspace,
  arena: Arena,
  { words, cells }: AttributeColumn,
  refuse: (row: number, cause: string) => TrigonError,
): Jobs<Times> {
  const ofWords = arena.allocate(TIME_BYTES * words.size);
  const kindsAt = arena.allocate(words.size);
  yield* inParallel(
    'readTimes',
    ranges(words.size, WORDS_PER_CALL).map((range) => [
      ...range,
      words.addresses,
      ofWords,
      kindsAt,
    ]),
  );
  const kinds = space.heap.bytes(kindsAt, words.size);
  const tokens = arena.allocate(4 * cells.length);
  const copies = space.heap.cells(tokens, cells.length);
  const kindOf = (token: number): TimeKind =>
    token < WORD_BIT ? TimeKind.Number : kinds[token - WORD_BIT];
  const areDates = cells.length > 0 && kindOf(cells[0]) === TimeKind.Date;
  const expected = areDates ? TimeKind.Date : TimeKind.Number;
  // The empty word is always there.
  const isPlain = words.size === 1 && !cells.includes(EMPTY_CELL);
  const settle = (row: number, kind: TimeKind): void => {
    const cell = words.idOf(cells[row]);
    if (kind === TimeKind.None || kind === TimeKind.UnclearDate)
      throw refuse(row, whyNoTime(cell, kind));
    if (areDates || kind === TimeKind.Date)
      throw refuse(
        row,
        `the time ${excerpt(cell)} and the first, ${excerpt(words.idOf(cells[0]))}, are not both dates or both numbers`,
      );
    const word = cells[row] - WORD_BIT;
    storeTime(space, ofWords + TIME_BYTES * word, timeFromNumber(String(Number(cell))));
    kinds[word] = TimeKind.Number;
  };
  yield* inSlices(cells.length, (from, to) => {
    copies.set(cells.subarray(from, to), from);
    for (let row = from; row < to && !isPlain; row++)
      if (kindOf(cells[row]) !== expected) settle(row, kindOf(cells[row]));
  });
  arena.release(kindsAt);
  return { tokens, ofWords: isPlain ? 0 : ofWords, areDates };
}
