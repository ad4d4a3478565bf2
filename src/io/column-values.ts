// What the cells in a sample of rows say about their columns. The two ends of an edge share a
// vocabulary, or at least a range or a spelling. A time, a row number or a weight does not.

import { isNumeric } from '../common/values.js';
import { MISSING_VALUES } from '../relation/odd-ids.js';

const DATE = /^(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?:\d\d)\b|^\d{4}-\d\d-\d\dT/;

/** Seconds since 1970, from 1985 to 2040. */
const EPOCH = { from: 4.7e8, to: 2.2e9 };

export const isBlankCell = (cell: string): boolean =>
  cell === '' || cell === '-' || MISSING_VALUES.includes(cell);

/** An id with its runs of letters and of digits reduced to one sign each. */
export const spellingOf = (id: string): string =>
  id
    .replace(/\p{Lu}+/gu, 'A')
    .replace(/\p{Ll}+/gu, 'a')
    .replace(/\d+/g, '0');

function overlap<Item>(left: ReadonlySet<Item>, right: ReadonlySet<Item>): number {
  const common = [...left].filter((item) => right.has(item)).length;
  return common && common / (left.size + right.size - common);
}

export class ColumnValues {
  readonly cells: string[];
  readonly distinct: Set<string>;
  readonly kind: 'integers' | 'decimals' | 'dates' | 'words' | 'empty';
  readonly least: number;
  readonly most: number;
  private readonly spellings: Set<string>;

  constructor(
    private readonly rows: readonly string[][],
    column: number,
  ) {
    const cells = rows.map((row) => row[column] ?? '').filter((cell) => !isBlankCell(cell));
    const mostly = (test: (cell: string) => boolean): boolean =>
      cells.filter(test).length > 0.8 * cells.length;
    const isFraction = (cell: string): boolean => !Number.isInteger(Number(cell.replace(',', '.')));
    const numbers = cells.filter(isNumeric).map(Number);
    this.cells = cells;
    this.distinct = new Set(cells);
    this.least = Math.min(...numbers);
    this.most = Math.max(...numbers);
    if (2 * cells.length < rows.length) this.kind = 'empty';
    else if (mostly((cell) => DATE.test(cell))) this.kind = 'dates';
    else if (!mostly((cell) => isNumeric(cell.replace(',', '.')))) this.kind = 'words';
    else this.kind = cells.filter(isFraction).length > 0.2 * cells.length ? 'decimals' : 'integers';
    this.spellings = new Set(this.kind === 'words' ? cells.map(spellingOf) : []);
  }

  get isUnique(): boolean {
    return this.distinct.size === this.rows.length;
  }

  /** Whether the first rows count up by one. Later ones need not be neighbours in the file. */
  get isRowNumber(): boolean {
    const start = this.cells.slice(0, 50);
    return (
      this.isUnique &&
      start.length >= 3 &&
      start.every((cell, at) => Number(cell) === this.least + at)
    );
  }

  get isTime(): boolean {
    const isEpoch = (unit: number): boolean =>
      this.least >= EPOCH.from * unit && this.most <= EPOCH.to * unit;
    return this.kind === 'dates' || (this.kind === 'integers' && [1, 1e3, 1e6, 1e9].some(isEpoch));
  }

  /** Whether it has only a few values, such as the types of the edges. */
  get isCategory(): boolean {
    return (
      this.rows.length >= 3 &&
      this.distinct.size <= Math.max(1, this.rows.length / 3) &&
      this.distinct.size <= 30
    );
  }

  /** The share of their values that both columns have, from 0 to 1. */
  shared(other: ColumnValues): number {
    return overlap(this.distinct, other.distinct);
  }

  /** How well the two would do as the ends of edges, from 0 to 1.5. A sample of a large graph shares little. */
  affinity(other: ColumnValues): number {
    const sizes = [this.distinct.size, other.distinct.size];
    const balance = Math.sqrt(Math.min(...sizes) / Math.max(1, ...sizes));
    return this.shared(other) + 0.5 * balance * this.likeness(other);
  }

  private likeness(other: ColumnValues): number {
    if (this.kind !== other.kind || this.kind === 'empty') return 0;
    if (this.kind === 'words') return overlap(this.spellings, other.spellings);
    const common = Math.min(this.most, other.most) - Math.max(this.least, other.least) + 1;
    const span = Math.max(this.most, other.most) - Math.min(this.least, other.least) + 1;
    return Math.max(0, common / span) || 0;
  }
}
