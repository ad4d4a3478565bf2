import { csvCell, tsvCell } from '../common/wording.js';
import { checkInteger, TrigonError } from '../errors.js';
import { textFromRows } from '../io/row-formatter.js';
import { cellsFor, typeOfIds } from '../io/write/contents.js';
import type { Batch, Cell, ResultTable } from '../io/write/table.js';
import { Syntax } from '../kernel/protocol.js';
import { datumFromCell } from '../query/expression/conversions.js';
import { isNumber } from '../query/expression/datum.js';
import type { Database } from '../relation/database.js';
import type { Dictionary } from '../relation/dictionary.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Output } from './command.js';
import { extensionOf, isGzipped } from './output-name.js';
import type { Terminal } from './terminal.js';

interface RowFlags {
  limit?: number;
  to?: string;
  json?: boolean;
  output?: string;
  'column-names'?: boolean;
  'formula-guard'?: boolean;
}

/** A name such as `x.csv` only draws a warning, since it has always been given tabs. */
export function formatOf(flags: RowFlags): string {
  const named = isGzipped(flags) && /^(csv|jsonl)$/.exec(extensionOf(flags))?.[0];
  return flags.to ?? (flags.json ? 'jsonl' : named || 'tsv');
}

/** For a command's `writes`. */
export const writtenInListing = (flags: RowFlags): Output =>
  formatOf(flags).replace('jsonl', 'json') as Output;

/** For a command's `idle`. */
export function idleInListing(flags: RowFlags & { algorithm?: string }) {
  const { algorithm = 'auto' } = flags;
  return {
    'formula-guard': formatOf(flags) !== 'csv' && 'without --to csv',
    'column-names': formatOf(flags) === 'jsonl' && 'in JSON',
    'max-memory': algorithm === 'auto' && 'here without --algorithm',
  };
}

/** Checks the flags that shape a listing, before any work is done. */
export function syntaxFromFlags(flags: RowFlags): Syntax {
  if (flags.limit !== undefined) checkInteger('--limit', flags.limit, 0, Number.MAX_SAFE_INTEGER);
  const format = formatOf(flags);
  if (format === 'jsonl') return Syntax.JsonLines;
  if (flags.json) throw new TrigonError('BAD_ARGUMENT', `--json contradicts --to ${format}`);
  if (format === 'tsv') return Syntax.Tsv;
  return flags['formula-guard'] ? Syntax.GuardedCsv : Syntax.Csv;
}

export interface Listing {
  /** Set if each row starts with its own width, of at most this. A table then has a row for each cell, with the number of its row. */
  widest?: number;
  /** What each column's values stand for. */
  columns: Dictionary[];
  names: string[];
  /** The columns that hold times or aggregates, and no ids. */
  measures?: number[];
  hasHeader?: boolean;
  batches: AsyncIterable<Uint32Array>;
}

function tableOfListing({ heap }: Workspace, listing: Listing): ResultTable {
  const { widest, columns, names, measures = [] } = listing;
  const isRagged = widest !== undefined;
  const cellsAt = columns.map((dictionary) => cellsFor(dictionary, heap));
  const types = columns.map((dictionary, at) =>
    measures.includes(at) ? undefined : typeOfIds(dictionary, heap),
  );
  const typed = (cell: Cell): Cell => {
    const datum = datumFromCell(`${cell}`);
    return isNumber(datum) ? datum : cell;
  };
  async function* batches(): AsyncGenerator<Batch> {
    let number = 0;
    for await (const cells of listing.batches) {
      const batch: Cell[][] = names.map(() => []);
      for (let at = 0; at < cells.length; ) {
        number++;
        for (
          let column = 0, length = isRagged ? cells[at++] : columns.length;
          column < length;
          column++
        ) {
          const cell = cellsAt[isRagged ? 0 : column](cells[at++]);
          if (isRagged) batch[0].push(number);
          batch[isRagged ? 1 : column].push(measures.includes(column) ? typed(cell) : cell);
        }
      }
      yield batch;
    }
  }
  const all = isRagged ? (['long', types[0]] as const) : types;
  return { columns: names.map((name, at) => ({ name, type: all[at] })), batches: batches() };
}

/** Prints rows as their ids. Returns how many, or nothing if the reader left early. */
export async function printRows(
  terminal: Terminal,
  { space }: Database,
  listing: Listing,
  syntax: Syntax,
): Promise<number | undefined> {
  const { batches, widest, columns, names, hasHeader } = listing;
  const isRagged = widest !== undefined;
  const width = widest ?? columns.length;
  let rows = 0;
  async function* counted(): AsyncGenerator<Uint32Array> {
    for await (const batch of batches) {
      if (isRagged) for (let at = 0; at < batch.length; at += 1 + batch[at]) rows++;
      else rows += batch.length / width;
      yield batch;
    }
  }
  async function* text(): AsyncGenerator<Uint8Array | string> {
    if (hasHeader && syntax === Syntax.Tsv) yield `${names.map(tsvCell).join('\t')}\n`;
    else if (hasHeader && syntax !== Syntax.JsonLines)
      yield `${names.map((name) => csvCell(name, syntax === Syntax.GuardedCsv))}\n`;
    yield* textFromRows(space, counted(), { width, isRagged, columns, syntax });
  }
  const asTable = () => tableOfListing(space, { ...listing, batches: counted() });
  return (await terminal.write(text(), asTable)) ? rows : undefined;
}
