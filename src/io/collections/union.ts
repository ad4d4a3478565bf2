// From a collection as it was read to its union, and from that to what tells its graphs apart.

import { quantity } from '../../common/wording.js';
import type { Collection } from '../../relation/collection.js';
import { stacked } from '../../relation/combine.js';
import { Dictionary } from '../../relation/dictionary.js';
import { type EdgeRelation, type RawEdges, writtenTokens } from '../../relation/edge-relation.js';
import { ID } from '../../relation/selection.js';
import { tableFromCells } from '../../relation/table.js';
import type { Jobs } from '../../runtime/job.js';
import { fillWith, forEachIndex } from '../../runtime/slices.js';
import type { Reading } from '../formats/reading.js';
import type { ReaderOutput } from '../formats/run-reader.js';
import type { VertexTable } from '../vertex-table.js';
import type { Numbering } from './numbering.js';
import { spreadDescriptions, spreadPairs } from './spread.js';

/** Declares all vertices, and moves what the options have said of ids over to their numbers. */
export function* asUnion(reading: Reading, output: ReaderOutput, table?: VertexTable): Jobs<void> {
  const { space, options } = reading;
  const { graphIds, ids } = reading.numbering as Numbering;
  const { raw } = output;
  reading.decide(quantity(graphIds.length, 'graph'));
  raw.declared = yield* tableFromCells(
    space.heap,
    ids.map((_, number) => number),
    1,
  );
  if (raw.labels && options.labels !== undefined)
    raw.labels = yield* spreadPairs(space, raw.labels, ids);
  if (table) Object.assign(table, yield* spreadDescriptions(space, table, ids));
  // A condition finds an id in the dictionary, where it takes far longer to put one than a number.
  const { vertexAttributes = [] } = options;
  if (vertexAttributes !== 'all' && !vertexAttributes.some((name) => name.toLowerCase() === ID))
    return;
  const pairs = yield* fillWith(new Uint32Array(2 * ids.length), (at) =>
    at % 2 ? ids[at >> 1] : at >> 1,
  );
  output.names = stacked([yield* tableFromCells(space.heap, pairs, 2), output.names], 2);
}

export function* collectionOf(
  { database }: EdgeRelation,
  raw: RawEdges,
  numbering: Numbering,
): Jobs<Collection> {
  const { space, dictionary } = database;
  const { size, words } = dictionary;
  const numbers = yield* writtenTokens(database, raw);
  const tokens = space.heap.cells(dictionary.tokens, size);
  const [graphOf, order, ids] = [0, 0, 0].map(() => new Uint32Array(size));
  yield* forEachIndex(size, (value) => {
    const number = numbers[value];
    graphOf[value] = numbering.graphOf[number];
    order[number] = value;
    ids[value] = tokens[value] === number ? numbering.ids[number] : tokens[value];
  });
  const { graphIds, graphLabels } = numbering;
  return {
    graphIds,
    graphLabels,
    graphOf,
    order,
    ids: new Dictionary(space, words, space.heap.allocateCells(ids), size),
  };
}
