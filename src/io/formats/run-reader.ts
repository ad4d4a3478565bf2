import { TrigonError } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { type Table, tableFromCells } from '../../relation/table.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { fillWith } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import { READERS } from './readers.js';
import type { Reading } from './reading.js';

/** A graph, with the pairs that its builder has collected beside it. */
export interface ReaderOutput {
  raw: RawEdges;
  leftOut: Table;
  names: Table;
}

/** Such numbers are their own tokens. */
function* numbersFrom(
  { heap }: Workspace,
  { first, count }: { first: number; count: number },
): Jobs<Table> {
  return yield* tableFromCells(
    heap,
    yield* fillWith(new Uint32Array(count), (at) => first + at),
    1,
  );
}

export async function runReader(
  reading: Reading,
  format: keyof typeof READERS,
): Promise<ReaderOutput> {
  const { space, input, graph, options } = reading;
  const raw = await (await READERS[format]())(reading).catch((error) => {
    // Whatever the builder refuses, such as an id that is not Unicode, lies on the present line.
    throw error instanceof TrigonError && error.code === 'BAD_DATA' && !error.file
      ? reading.error(error.message)
      : error;
  });
  if (reading.declaredNumbers) {
    const { segments } = await perform(space, numbersFrom(space, reading.declaredNumbers), options);
    raw.declared = { arity: 1, segments: [...(raw.declared?.segments ?? []), ...segments] };
  }
  input.choice.finish();
  reading.filter?.finish(input);
  return { raw, leftOut: graph.leftOut.finish(), names: graph.names.finish() };
}
