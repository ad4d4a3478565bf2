// The events of each vertex and of each edge, in the order of their times. Lists last as long as the arena.

import { EDGE_EVENT_BYTES } from '../../kernel/protocol.js';
import type { Arena } from '../../runtime/arena.js';
import { inOrder, inParallel, type Jobs, ranges } from '../../runtime/job.js';
import { type Dealt, placeGroups } from '../deal.js';
import type { EdgeRelation } from '../edge-relation.js';
import type { Events } from './events.js';

export function* listsByVertex(
  { database }: EdgeRelation,
  arena: Arena,
  events: Events,
): Jobs<Dealt> {
  const { space, dictionary } = database;
  const { size: nodes } = dictionary;
  const shares = ranges(events.count, space.tuning.cellsPerCall);
  const counts = arena.allocateZeroed(4 * nodes);
  yield* inOrder(
    'countAtVertices',
    shares.map((share) => [...share, events.address, counts]),
  );
  const [offsets, largest] = yield* placeGroups(space, arena, counts, 1, nodes);
  const size = 2 * events.count;
  const values = arena.allocate(4 * size);
  yield* inOrder(
    'dealToVertices',
    shares.map((share) => [...share, events.address, counts, values]),
  );
  arena.release(counts);
  return { groups: { nodes, size, offsets, values }, largest };
}

/** Edges go by their positions in the oriented trie. An entry is the kernel's `EdgeEvent`. */
export function* listsByEdge(
  { database: { space }, relation }: EdgeRelation,
  arena: Arena,
  events: Events,
): Jobs<Dealt> {
  const rows = relation.oriented.levels[1];
  const { address, count: size } = events;
  const shares = ranges(size, space.tuning.cellsPerCall);
  const edges = arena.allocate(4 * size);
  yield* inParallel(
    'findEdges',
    shares.map((share) => [...share, address, rows.offsets, rows.values, edges]),
    { phase: 'index' },
  );
  const counts = arena.allocateZeroed(4 * rows.size);
  yield* inOrder(
    'countByColumn',
    shares.map(([from, to]) => [edges + 4 * from, to - from, 1, 0, counts]),
  );
  const [offsets, largest] = yield* placeGroups(space, arena, counts, 1, rows.size);
  const values = arena.allocate(EDGE_EVENT_BYTES * (size + 1));
  yield* inOrder(
    'dealToEdges',
    shares.map((share) => [...share, address, edges, counts, values]),
  );
  yield* inOrder(
    'sumRisen',
    shares.map((share) => [...share, values]),
  );
  for (const block of [edges, counts]) arena.release(block);
  return { groups: { nodes: rows.size, size, offsets, values }, largest };
}
