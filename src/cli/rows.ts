import { checkInteger, TrigonError } from '../errors.js';
import { type RowShape, textFromRows } from '../io/row-formatter.js';
import { Syntax } from '../kernel/protocol.js';
import type { Database } from '../relation/database.js';
import type { Terminal } from './terminal.js';

interface RowFlags {
  limit?: number;
  to?: string;
  json?: boolean;
  'formula-guard'?: boolean;
}

/** For a command's `idle`. */
export function idleInListing({ to, algorithm = 'auto' }: RowFlags & { algorithm?: string }) {
  return {
    'formula-guard': to !== 'csv' && 'without --to csv',
    'max-memory': algorithm === 'auto' && 'here without --algorithm',
  };
}

/** Checks the flags that shape a listing, before any work is done. */
export function syntaxFromFlags(flags: RowFlags): Syntax {
  if (flags.limit !== undefined) checkInteger('--limit', flags.limit, 0, Number.MAX_SAFE_INTEGER);
  const format = flags.to ?? (flags.json ? 'jsonl' : 'tsv');
  if (format === 'jsonl') return Syntax.JsonLines;
  if (flags.json) throw new TrigonError('BAD_ARGUMENT', `--json contradicts --to ${format}`);
  if (format === 'tsv') return Syntax.Tsv;
  return flags['formula-guard'] ? Syntax.GuardedCsv : Syntax.Csv;
}

/** Prints rows as their ids. Returns how many, or nothing if the reader left early. */
export async function printRows(
  terminal: Terminal,
  { space }: Database,
  { batches, ...shape }: Omit<RowShape, 'syntax'> & { batches: AsyncIterable<Uint32Array> },
  syntax: Syntax,
): Promise<number | undefined> {
  let rows = 0;
  async function* counted(): AsyncGenerator<Uint32Array> {
    for await (const batch of batches) {
      if (shape.isRagged) for (let at = 0; at < batch.length; at += 1 + batch[at]) rows++;
      else rows += batch.length / shape.width;
      yield batch;
    }
  }
  const text = textFromRows(space, counted(), { ...shape, syntax });
  return (await terminal.write(text)) ? rows : undefined;
}
