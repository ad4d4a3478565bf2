// The cells of an attribute as data. A column is integers, numbers, dates or booleans if all its
// cells are, and else text. An empty cell is null.

import { unclearDate, valueFromText } from '../../common/values.js';
import { excerpt, TrigonError } from '../../errors.js';
import { Tag, WORD_BIT } from '../../kernel/protocol.js';
import { datumFromCell } from '../../query/expression/conversions.js';
import { type Datum, Instant, type Property, textOf } from '../../query/expression/datum.js';
import { Arena } from '../../runtime/arena.js';
import { inParallel, type Jobs, ranges } from '../../runtime/job.js';
import { inSlices } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { AttributeColumn } from '../attributes.js';
import { tokenWith } from '../find-vertex.js';
import type { WordTable } from '../words.js';
import type { Classes } from './classes.js';

const WORDS_PER_CALL = 1 << 14;

/** The kernel's tag and bits for each of some data. The three arrays of bits are one. */
export interface Packed {
  tags: Uint8Array;
  integers: BigInt64Array;
  floats: Float64Array;
  halves: Int32Array;
}

export function packedOver(tags: Uint8Array, { buffer, byteOffset }: Uint8Array): Packed {
  const { length } = tags;
  return {
    tags,
    integers: new BigInt64Array(buffer, byteOffset, length),
    floats: new Float64Array(buffer, byteOffset, length),
    halves: new Int32Array(buffer, byteOffset, 2 * length),
  };
}

export interface Column extends Property {
  /** Where these are equal, so are the data. */
  tokens?: Uint32Array;
  /** By those tokens, once a measure has asked. */
  classes?: Classes;
  /** Its type, if it has been read from cells. */
  tag?: Tag;
  /** For text: a cell that keeps it from being anything else. */
  fault?: string;
  /** Writes some of its data without making an object for each. */
  pack?(into: Packed, from: number, to: number): void;
  /** For ids: the index that has a datum, or -1. Nothing if that takes more than a look at its spelling. */
  find?(datum: Datum): number | undefined;
}

/** Makes each word's datum once. */
export function columnOfTokens(
  { words, cells }: AttributeColumn,
  datumOf: (cell: string) => Datum,
): Column {
  const known = new Array<Datum | undefined>(words.size);
  const at = (index: number): Datum => {
    const token = cells[index];
    if (token < WORD_BIT) return datumOf(String(token));
    known[token - WORD_BIT] ??= datumOf(words.idOf(token));
    return known[token - WORD_BIT] as Datum;
  };
  return { at, tokens: cells };
}

export const textColumn = (cells: AttributeColumn): Column => ({
  ...columnOfTokens(cells, (cell) => cell || null),
  tag: Tag.Text,
});

function* readWords({ heap }: Workspace, words: WordTable): Jobs<Packed> {
  const { size, addresses } = words;
  const arena = new Arena(heap);
  try {
    const tags = arena.allocate(size);
    const bits = arena.allocate(8 * size);
    yield* inParallel(
      'readCells',
      ranges(size, WORDS_PER_CALL).map((range) => [...range, addresses, tags, bits]),
    );
    return packedOver(heap.bytes(tags, size).slice(), heap.bytes(bits, 8 * size).slice());
  } finally {
    arena.free();
  }
}

/** Finds a column's type, and reads the words that the kernel has left. */
class Typing {
  /** `Tag.Null` until a cell has something. */
  tag = Tag.Null;
  /** The cell that has made it text or else the first that is no number, and the first date that is unclear. */
  fault: string | undefined;
  unclear: string | undefined;
  /** The words whose data do not fit 64 bits. */
  readonly large = new Map<number, Datum>();
  private readonly tagsOfLarge = new Map<number, Tag>();

  constructor(
    private readonly words: WordTable,
    private readonly read: Packed,
  ) {}

  note(token: number): void {
    let tag = token < WORD_BIT ? Tag.Integer : this.read.tags[token - WORD_BIT];
    if (tag === Tag.Unknown) tag = this.tagsOfLarge.get(token) ?? this.settle(token);
    if (tag === this.tag || tag === Tag.Null) return;
    const isNumber = tag === Tag.Integer || tag === Tag.Float;
    if (!isNumber) this.fault ??= this.words.idOf(token);
    if (this.tag === Tag.Null) this.tag = tag;
    else this.tag = isNumber && this.fault === undefined ? Tag.Float : Tag.Text;
    if (tag === Tag.Text) this.fault = this.words.idOf(token);
  }

  private settle(token: number): Tag {
    const cell = this.words.idOf(token);
    const value = valueFromText(cell);
    const word = token - WORD_BIT;
    if (value.kind === 'text') return Tag.Text;
    if (value.kind === 'unclear date') this.unclear ??= cell;
    else if (value.kind === 'boolean') return this.write(word, Tag.Boolean, value.text === 'true');
    else if (value.kind === 'number' && typeof value.number === 'number')
      return this.write(word, Tag.Float, value.number);
    else this.large.set(word, datumFromCell(cell));
    const tag = value.kind === 'number' ? Tag.Integer : Tag.Date;
    this.tagsOfLarge.set(token, tag);
    return tag;
  }

  private write(word: number, tag: Tag, datum: boolean | number): Tag {
    this.read.tags[word] = tag;
    if (typeof datum === 'number') this.read.floats[word] = datum;
    else this.read.integers[word] = BigInt(datum);
    return tag;
  }
}

function columnOfBits(cells: Uint32Array, read: Packed, { tag, large }: Typing): Column {
  const { tags, integers, floats, halves } = read;
  const floatOf = (token: number): number => {
    if (token < WORD_BIT) return token;
    const word = token - WORD_BIT;
    return tags[word] === Tag.Float ? floats[word] : Number(large.get(word) ?? integers[word]);
  };
  function at(index: number): Datum {
    const token = cells[index];
    const word = token - WORD_BIT;
    if (word >= 0 && tags[word] === Tag.Null) return null;
    if (tag === Tag.Float) return floatOf(token);
    if (word < 0) return BigInt(token);
    if (tags[word] === Tag.Unknown) return large.get(word) as Datum;
    if (tag === Tag.Integer) return integers[word];
    return tag === Tag.Date ? new Instant(integers[word]) : halves[2 * word] === 1;
  }
  function pack(into: Packed, from: number, to: number): void {
    for (let index = from; index < to; index++) {
      const token = cells[index];
      const word = token - WORD_BIT;
      into.tags[index] = word < 0 ? tag : tags[word];
      if (tag === Tag.Float && into.tags[index] !== Tag.Null) {
        into.tags[index] = tag;
        into.floats[index] = floatOf(token);
      } else {
        into.halves[2 * index] = word < 0 ? token : halves[2 * word];
        into.halves[2 * index + 1] = word < 0 ? 0 : halves[2 * word + 1];
      }
    }
  }
  return { at, pack, tokens: cells, tag };
}

/** `name` is for messages. */
export function* typedColumn(space: Workspace, given: AttributeColumn, name: string): Jobs<Column> {
  const { words, cells } = given;
  const read = yield* readWords(space, words);
  const typing = new Typing(words, read);
  yield* inSlices(cells.length, (from, to) => {
    for (let index = from; index < to && typing.tag !== Tag.Text; index++)
      typing.note(cells[index]);
  });
  if (typing.tag === Tag.Text) return { ...textColumn(given), fault: typing.fault };
  if (typing.unclear !== undefined)
    throw new TrigonError('BAD_DATA', unclearDate(`${excerpt(typing.unclear)} in ${name}`));
  return columnOfBits(cells, read, typing);
}

/** Ids stay text unless each number is printed just as it was written. */
export function* columnOfIds(space: Workspace, given: AttributeColumn): Jobs<Column> {
  const { words, cells } = given;
  const read = yield* readWords(space, words);
  const typing = new Typing(words, read);
  const isNumeric = (): boolean => typing.fault === undefined;
  yield* inSlices(cells.length, (from, to) => {
    for (let index = from; index < to && isNumeric(); index++) typing.note(cells[index]);
  });
  const numbers = columnOfBits(cells, read, typing);
  yield* inSlices(cells.length, (from, to) => {
    for (let index = from; index < to && isNumeric(); index++) {
      if (cells[index] < WORD_BIT && typing.tag === Tag.Integer) continue;
      const id = words.idOf(cells[index]);
      if (id === '' || id === '-0.0' || textOf(numbers.at(index)) !== id) typing.fault = id;
    }
  });
  const column = isNumeric()
    ? numbers
    : { ...columnOfTokens(given, (cell) => cell), tag: Tag.Text, fault: typing.fault };
  const type = column.tag === Tag.Text ? 'string' : column.tag === Tag.Integer && 'bigint';
  const find = (datum: Datum) =>
    typeof datum === type && !words.hasTwins
      ? cells.indexOf(tokenWith(words, `${datum}`))
      : undefined;
  return { ...column, find };
}
