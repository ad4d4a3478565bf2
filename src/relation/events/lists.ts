// The events of each vertex and of each edge, in the order of their times. Lists last as long as the arena.

import * as record from '../../generated/records.js';
import { EDGE_EVENT_BYTES } from '../../kernel/protocol.js';
import type { Arena } from '../../runtime/arena.js';
import { inOrder, inParallel, type Jobs, ranges } from '../../runtime/job.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { Dealt } from '../deal.js';
import type { EdgeRelation } from '../edge-relation.js';
import type { Events } from './events.js';
import { dealInParts } from './in-parts.js';

/** `dealing` is the kernel's `Dealing`, which picks among so many lists. They hold the events' numbers. */
export function* dealtLists(
  space: Workspace,
  arena: Arena,
  events: Events,
  dealing: number[],
  nodes: number,
): Jobs<Dealt> {
  const address = arena.allocateCells(dealing);
  const { largest, ...lists } = yield* dealInParts(space, arena, ['dealEvents', address], {
    items: events.count,
    groups: nodes,
    outputFor: (entries) => arena.allocate(4 * entries),
  });
  arena.release(address);
  return { groups: { nodes, ...lists }, largest };
}

/** Each event is in the lists of both its ends. */
export function listsByVertex(
  { database }: EdgeRelation,
  arena: Arena,
  events: Events,
): Jobs<Dealt> {
  const dealing = record.Dealing({ events: events.address });
  return dealtLists(database.space, arena, events, dealing, database.dictionary.size);
}

/** The address of the position of each event's edge in the oriented trie. */
export function* edgesOfEvents(
  { database, relation }: EdgeRelation,
  arena: Arena,
  { address, count }: Events,
): Jobs<number> {
  const { offsets, values } = relation.oriented.levels[1];
  const edges = arena.allocate(4 * count);
  yield* inParallel(
    'findEdges',
    ranges(count, database.space.tuning.cellsPerCall).map((share) => [
      ...share,
      address,
      offsets,
      values,
      edges,
    ]),
    { phase: 'index' },
  );
  return edges;
}

/** Edges go by their positions in the oriented trie. An entry is the kernel's `EdgeEvent`, and `periods` is for its `TriangleWindow`. */
export function* listsByEdge(
  graph: EdgeRelation,
  arena: Arena,
  events: Events,
): Jobs<Dealt & { periods: number }> {
  const { space } = graph.database;
  const rows = graph.relation.oriented.levels[1];
  const { address, count: size } = events;
  const shares = ranges(size, space.tuning.cellsPerCall);
  const edges = yield* edgesOfEvents(graph, arena, events);
  const { largest, ...lists } = yield* dealInParts(space, arena, ['dealToEdges', address, edges], {
    items: size,
    groups: rows.size,
    outputFor: () => arena.allocate(EDGE_EVENT_BYTES * (size + 1)),
  });
  yield* inOrder(
    'sumRisen',
    shares.map((share) => [...share, lists.values]),
  );
  const periods = arena.allocateZeroed(8 * (rows.size + 1));
  const state = arena.allocateZeroed(8);
  yield* inOrder(
    'markPeriods',
    shares.map((share) => [...share, address, edges, periods + 8, state]),
  );
  arena.release(edges);
  return { groups: { nodes: rows.size, ...lists }, largest, periods };
}
