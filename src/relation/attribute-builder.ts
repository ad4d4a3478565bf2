import { cellOf } from '../common/values.js';
import type { Jobs } from '../runtime/job.js';
import { endSliceIfDue } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import {
  type AttributeTable,
  EMPTY_CELL,
  noAttributes,
  type Wanted,
  wordsForColumn,
} from './attributes.js';
import { cellsOf, freeTable } from './table.js';
import { TableBuilder } from './table-builder.js';
import type { WordTable } from './words.js';

/** What a record says of an edge or a vertex. */
export type Attributes = Record<string, unknown>;

const NO_MEMBERS: object = Object.create(null);

/** For any name, `__proto__` too. V8 keeps an object with no prototype at all as a slow dictionary. */
export const emptyAttributes = (): Attributes => Object.create(NO_MEMBERS);

/** Records may each have names of their own, and every name would cost a whole column. */
const MOST_NAMES = 256;

interface Growing {
  words: WordTable;
  /** Pairs of a row and its cell. */
  cells: TableBuilder;
}

/** Collects the wanted attributes of records, one row after another. */
export class AttributeBuilder {
  rows = 0;
  private readonly wanted: Set<string> | undefined;
  private readonly columns = new Map<string, Growing | undefined>();

  constructor(
    private readonly space: Workspace,
    wanted: Wanted,
  ) {
    if (wanted !== 'all') this.wanted = new Set(wanted.map((name) => name.toLowerCase()));
  }

  get isIdle(): boolean {
    return this.wanted?.size === 0;
  }

  add(attributes: Attributes | undefined): void {
    for (const [name, value] of Object.entries(attributes ?? {})) {
      const cells = value === undefined ? undefined : this.columnFor(name)?.cells;
      cells?.add(this.rows);
      cells?.add(typeof value === 'number' && value >>> 0 === value ? value : cellOf(value));
    }
    this.rows++;
  }

  *finish(): Jobs<AttributeTable> {
    const { heap } = this.space;
    const table = { ...noAttributes(), names: [...this.columns.keys()] };
    for (const [name, column] of this.columns) {
      if (!column) continue;
      const filled = column.cells.finish();
      const cells = new Uint32Array(this.rows).fill(EMPTY_CELL);
      for (const segment of filled.segments) {
        const pairs = cellsOf(heap, filled, segment);
        for (let at = 0; at < pairs.length; at += 2) cells[pairs[at]] = pairs[at + 1];
        yield* endSliceIfDue();
      }
      freeTable(heap, filled);
      table.columns.set(name, { words: column.words, cells });
    }
    return table;
  }

  private columnFor(name: string): Growing | undefined {
    const { space, columns, wanted } = this;
    if (columns.has(name)) return columns.get(name);
    const hasRoom = columns.size < MOST_NAMES;
    if (wanted ? wanted.has(name.toLowerCase()) : hasRoom) {
      const words = wordsForColumn(space);
      columns.set(name, { words, cells: new TableBuilder(space, words, 2) });
    } else if (columns.size <= MOST_NAMES) {
      columns.set(name, undefined);
    }
    return columns.get(name);
  }
}
