import { TrigonError } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import type { Table } from '../../relation/table.js';
import { READERS } from './readers.js';
import type { Reading } from './reading.js';

/** A graph, with the pairs that its builder has collected beside it. */
export interface ReaderOutput {
  raw: RawEdges;
  leftOut: Table;
  names: Table;
}

export async function runReader(
  reading: Reading,
  format: keyof typeof READERS,
): Promise<ReaderOutput> {
  const { input, graph } = reading;
  const raw = await (await READERS[format]())(reading).catch((error) => {
    // Whatever the builder refuses, such as an id that is not Unicode, lies on the present line.
    throw error instanceof TrigonError && error.code === 'BAD_DATA' && !error.file
      ? reading.error(error.message)
      : error;
  });
  input.choice.finish();
  reading.filter?.finish(input);
  return { raw, leftOut: graph.leftOut.finish(), names: graph.names.finish() };
}
