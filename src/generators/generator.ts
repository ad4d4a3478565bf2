import { checkInteger, TrigonError } from '../errors.js';
import type { KnownCount } from '../results.js';
import type { Id } from '../types.js';

const ROWS_PER_BATCH = 1 << 15;

export const MAX_ID = 2 ** 31;
export const MAX_ROWS = 2 ** 40;

/** Rows of numbers, batch after batch. A batch is valid until the next is asked for. */
export interface RowStream {
  arity: number;
  /** Starts from the beginning on each call. */
  batches(): Iterable<Uint32Array>;
  /** The id of each number, where ids are words. */
  names?: string[];
}

/** The rows one by one, as often as they are asked for. */
export function rowsOf({ arity, batches, names }: RowStream): Iterable<Id[]> {
  return {
    *[Symbol.iterator]() {
      for (const batch of batches()) {
        for (let start = 0; start < batch.length; start += arity) {
          const row = new Array<Id>(arity);
          for (let column = 0; column < arity; column++)
            row[column] = names?.[batch[start + column]] ?? batch[start + column];
          yield row;
        }
      }
    },
  };
}

export function relationsFrom(streams: Record<string, RowStream>): Record<string, Iterable<Id[]>> {
  return Object.fromEntries(Object.entries(streams).map(([name, rows]) => [name, rowsOf(rows)]));
}

export type Instance = (
  | { edges: RowStream }
  | { relations: Record<string, RowStream>; rules?: string }
) & {
  known?: KnownCount[];
};

export type Values = Record<string, number | string>;

export interface Generator<Parameters extends Values = Values> {
  summary: string;
  defaults: Parameters;
  create(parameters: Parameters): Instance | Promise<Instance>;
  /** For sweeps: the parameters that give about this many rows. */
  sized?(rows: number): Partial<Parameters>;
  /** For sweeps: the parameter that sets the skew. */
  skew?: keyof Parameters & string;
}

/** Infers the type of the parameters from their defaults. */
export function defineGenerator<Parameters extends Values>(
  generator: Generator<Parameters>,
): Generator {
  return generator as unknown as Generator;
}

/** Checks that each of the named parameters is a whole number in the range. */
export function checkSizes(sizes: Record<string, number>, least: number, most = MAX_ID): void {
  for (const [name, size] of Object.entries(sizes)) checkInteger(name, size, least, most);
}

export function impossible(message: string): TrigonError {
  return new TrigonError('BAD_ARGUMENT', message);
}

/** Writes the row with the given index at `at`, or returns false to leave that index out. */
export type RowWriter = (index: number, cells: Uint32Array, at: number) => unknown;

/** Up to `count` rows. `start` makes a fresh writer for each pass. */
export function streamOf(arity: number, count: number, start: () => RowWriter): RowStream {
  if (count > MAX_ROWS) throw impossible(`${count} rows are too many; the most is 2^40`);
  function* batches(): Iterable<Uint32Array> {
    const write = start();
    const cells = new Uint32Array(arity * Math.min(count, ROWS_PER_BATCH));
    const fill = (from: number, to: number): number => {
      let at = 0;
      for (let index = from; index < to; index++)
        if (write(index, cells, at) !== false) at += arity;
      return at;
    };
    for (let from = 0; from < count; from += ROWS_PER_BATCH) {
      yield cells.subarray(0, fill(from, Math.min(count, from + ROWS_PER_BATCH)));
    }
  }
  return { arity, batches };
}

export function concatenated(...streams: RowStream[]): RowStream {
  function* batches(): Iterable<Uint32Array> {
    for (const stream of streams) yield* stream.batches();
  }
  return { arity: streams[0].arity, batches };
}

export function writePair(cells: Uint32Array, at: number, first: number, second: number): void {
  cells[at] = first;
  cells[at + 1] = second;
}
