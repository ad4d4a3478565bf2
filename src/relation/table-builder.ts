import { excerpt, TrigonError } from '../errors.js';
import { Spelling } from '../kernel/protocol.js';
import { Arena } from '../runtime/arena.js';
import type { Jobs } from '../runtime/job.js';
import { endSliceIfDue, forEachIndex, withoutPauses } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Id } from '../types.js';
import { ROWS_PER_SEGMENT, segmentFromCells, type Table, takeCells } from './table.js';
import type { WordTable } from './words.js';

const LARGEST_NUMBER_TOKEN = 999_999_999;
const ROWS_BETWEEN_PAUSES = 1024;
const FIRST_CELLS = 16;
const MOST_DIGITS = 9;
const ZERO = 48;

/** The number that an id spells, or -1 if writing that number would not give the id back. */
export function numberFromText(text: string): number {
  const { length } = text;
  if (length === 0 || length > MOST_DIGITS || (length > 1 && text.charCodeAt(0) === ZERO))
    return -1;
  let number = 0;
  for (let at = 0; at < length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    number = 10 * number + digit;
  }
  return number;
}

/** Builds a table of tokens from JavaScript values. */
export class TableBuilder {
  private readonly table: Table;
  /** It grows to the size of a segment, and then serves one after the other. */
  private cells = new Uint32Array(FIRST_CELLS);
  private filled = 0;
  private texts: string[] = [];
  private textCells: number[] = [];

  constructor(
    private readonly space: Workspace,
    private readonly words: WordTable,
    arity: number,
    private readonly spelling = Spelling.Plain,
  ) {
    this.table = { arity, segments: [] };
  }

  /** Appends the next cell. */
  add(id: Id): void {
    const isText = typeof id === 'string' && this.spelling === Spelling.Plain;
    const number = isText ? numberFromText(id) : id;
    if (typeof number === 'number' && number >>> 0 === number && number <= LARGEST_NUMBER_TOKEN) {
      this.cells[this.filled] = number;
    } else {
      this.texts.push(textFromId(id));
      this.textCells.push(this.filled);
    }
    if (++this.filled === this.cells.length) this.makeRoom();
  }

  finish(): Table {
    if (this.filled > 0) this.flush();
    return this.table;
  }

  private makeRoom(): void {
    const { cells } = this;
    const most = ROWS_PER_SEGMENT * this.table.arity;
    if (cells.length === most) {
      this.flush();
    } else {
      this.cells = new Uint32Array(Math.min(most, 4 * cells.length));
      this.cells.set(cells);
    }
  }

  private flush(): void {
    const cells = this.cells.subarray(0, this.filled);
    const segment = segmentFromCells(this.space.heap, cells, this.table.arity);
    this.table.segments.push(segment);
    if (this.texts.length > 0) this.internTexts(segment.address);
    this.filled = 0;
    this.texts = [];
    this.textCells = [];
  }

  private internTexts(rows: number): void {
    const { heap } = this.space;
    const encoder = new TextEncoder();
    const joined = this.texts.join('');
    const bytes = encoder.encode(joined);
    const isAscii = bytes.length === joined.length;
    const arena = new Arena(heap);
    let start = arena.allocate(bytes.length);
    heap.bytes(start, bytes.length).set(bytes);
    const pending: number[] = [];
    this.texts.forEach((text, index) => {
      const length = isAscii ? text.length : encoder.encode(text).length;
      pending.push(rows + 4 * this.textCells[index], start, length, this.spelling);
      start += length;
    });
    this.words.intern(arena.allocateCells(pending), this.texts.length, bytes.length);
    arena.free();
  }
}

export function tableFromIds(
  space: Workspace,
  words: WordTable,
  ids: Iterable<Id>,
  arity: number,
): Table {
  const builder = new TableBuilder(space, words, arity);
  for (const id of ids) builder.add(id);
  return builder.finish();
}

/** The token of each of so many texts. `Spelling.Apart` makes new ones, so that vertices can share an id. */
export function* tokensOfEach(
  space: Workspace,
  words: WordTable,
  count: number,
  textAt: (index: number) => Id,
  spelling = Spelling.Plain,
): Jobs<Uint32Array> {
  const builder = new TableBuilder(space, words, 1, spelling);
  yield* forEachIndex(count, (index) => builder.add(textAt(index)));
  return takeCells(space.heap, builder.finish());
}

/** The same for a few. */
export function tokensOf(
  space: Workspace,
  words: WordTable,
  texts: readonly string[],
): Uint32Array {
  return withoutPauses(tokensOfEach(space, words, texts.length, (index) => texts[index]));
}

/** Refuses whatever could make two different ids one. */
function textFromId(id: Id): string {
  if (typeof id === 'string') {
    if (!/\p{Surrogate}/u.test(id)) return id;
    throw new TrigonError('BAD_DATA', `the id ${excerpt(id)} is not well-formed Unicode`);
  }
  if (typeof id === 'bigint') return String(id);
  if (typeof id !== 'number') {
    const type = id === null ? 'null' : typeof id;
    throw new TrigonError('BAD_DATA', `an id must be a string, number or bigint, not ${type}`);
  }
  if (Math.abs(id) <= Number.MAX_SAFE_INTEGER) return String(id);
  throw new TrigonError('BAD_DATA', `the id ${id} is not exact; pass it as a string or a bigint`);
}

/** A table of the first `arity` ids in each row. With `isExact`, a row may have no more. */
export function* tableFromRows(
  space: Workspace,
  words: WordTable,
  rows: Iterable<ArrayLike<unknown>>,
  { subject, arity, isExact }: { subject: string; arity: number; isExact?: boolean },
  onLongRow?: (row: ArrayLike<unknown>, index: number) => void,
): Jobs<Table> {
  if (typeof rows?.[Symbol.iterator] !== 'function') {
    throw new TrigonError('BAD_ARGUMENT', `${subject} must be an array or other iterable of rows`);
  }
  const builder = new TableBuilder(space, words, arity);
  let index = 0;
  for (const row of rows) {
    if (typeof row !== 'object' || !(row?.length >= arity) || (isExact && row.length > arity)) {
      throw new TrigonError(
        'BAD_DATA',
        `${subject}: the row at index ${index} is not an array of ${arity} ids`,
      );
    }
    for (let column = 0; column < arity; column++) builder.add(row[column] as Id);
    if (row.length > arity) onLongRow?.(row, index);
    if (++index % ROWS_BETWEEN_PAUSES === 0) yield* endSliceIfDue();
  }
  return builder.finish();
}

/** How many rows there are, up to `most`; and all of them again. */
export function lookAhead<Row>(rows: Iterable<Row>, most: number): [number, Iterable<Row>] {
  if (Array.isArray(rows)) return [rows.length, rows];
  if (typeof rows?.[Symbol.iterator] !== 'function') return [0, rows];
  const iterator = rows[Symbol.iterator]();
  const first: Row[] = [];
  while (first.length < most) {
    const { done, value } = iterator.next();
    if (done) return [first.length, first];
    first.push(copyOfRow(value));
  }
  function* all(): Iterable<Row> {
    yield* first;
    yield* { [Symbol.iterator]: () => iterator };
  }
  return [most, all()];
}

/** A generator may use one row, or one object of attributes, again and again. */
function copyOfRow<Row>(row: Row): Row {
  if (typeof row !== 'object' || row === null) return row;
  return Array.from(row as unknown as ArrayLike<unknown>, (cell, at) =>
    at > 1 && typeof cell === 'object' ? { ...cell } : cell,
  ) as Row;
}
