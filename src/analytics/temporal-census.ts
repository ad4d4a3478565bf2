// Counts the 36 temporal motifs without listing any. Those on a star or a single edge take one pass
// over each vertex's events, and those on a triangle one over the two quieter edges of each.

import * as record from '../generated/records.js';
import { NEIGHBOUR_BYTES, Shared, STAR_TOTALS, Third } from '../kernel/protocol.js';
import { type Arc, placeOfMotif, temporalMotifs } from '../pattern/temporal-motifs.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import type { Events } from '../relation/events/events.js';
import { listsByEdge, listsByVertex } from '../relation/events/lists.js';
import { balancedRanges, offsetsOf } from '../relation/trie.js';
import { Arena } from '../runtime/arena.js';
import type { Jobs, Work } from '../runtime/job.js';

/** An event takes this many times as long as a value does in an index, and an edge's triangles that many. */
const EVENT_COST = 8;
const EDGE_COST = 128;

const TRIANGLE_TOTALS = 9 * 4 * 6;
const WINDOW_COUNTS_BYTES = 128;

type Tally = (arcs: Arc[], count: bigint) => void;

function pausing(entry: 'countStars' | 'countTriangles', shares: number[][]): Work {
  return { kind: 'calls', entry, tasks: shares.map((share) => [share]), mayPause: true };
}

/** Counts of 128 bits, with a copy for each thread. */
class Totals {
  private readonly copies: number[] = [];

  constructor(
    private readonly arena: Arena,
    private readonly length: number,
  ) {}

  addCopy(): number {
    const address = this.arena.allocateZeroed(16 * this.length);
    this.copies.push(address);
    return address;
  }

  at(index: number): bigint {
    return this.copies.reduce((sum, address) => {
      const [low, high] = new BigUint64Array(
        this.arena.heap.memory.buffer,
        address + 16 * index,
        2,
      );
      return sum + low + (high << 64n);
    }, 0n);
  }
}

/** Three ways are the bits of a number, the first one highest. */
const ALL_WAYS = [0, 1, 2, 3, 4, 5, 6, 7];

const turned = ([source, target]: Arc, way: number): Arc =>
  way ? [target, source] : [source, target];

const arcsOf = (edges: Arc[], ways: number): Arc[] =>
  edges.map((edge, at) => turned(edge, (ways >> (2 - at)) & 1));

function* countStars(graph: EdgeRelation, arena: Arena, events: Events, tally: Tally): Jobs<void> {
  const { space } = graph.database;
  const { groups, largest } = yield* space.indexing(listsByVertex(graph, arena, events));
  const totals = new Totals(arena, STAR_TOTALS);
  const prepareLane = (own: Arena): number =>
    own.allocateCells(
      record.StarWindow({
        events: events.address,
        offsets: groups.offsets,
        lists: groups.values,
        places: own.allocateZeroed(4 * groups.nodes),
        unused: own.allocateZeroed(NEIGHBOUR_BYTES * Math.min(largest, groups.nodes)),
        counts: own.allocateZeroed(WINDOW_COUNTS_BYTES),
        recent: own.allocateZeroed(8 * STAR_TOTALS),
        totals: totals.addCopy(),
      }),
    );
  const shares = balancedRanges(offsetsOf(space, groups), space.tuning.cellsPerCall / EVENT_COST);
  yield { work: pausing('countStars', shares), phase: 'count', span: [0, 0.5], prepareLane };

  const [own, other]: Arc[] = [
    [0, 1],
    [0, 2],
  ];
  for (const ways of ALL_WAYS) {
    const total = (shared: Shared): bigint => totals.at(16 * (ways & 1) + 4 * shared + (ways >> 1));
    const onOneEdge = total(Shared.All);
    // Both its ends have counted it, and for one of them the first event goes out.
    if (ways < 4) tally(arcsOf([own, own, own], ways), onOneEdge);
    tally(arcsOf([own, own, other], ways), total(Shared.FirstTwo) - onOneEdge);
    tally(arcsOf([own, other, own], ways), total(Shared.Outer) - onOneEdge);
    tally(arcsOf([other, own, own], ways), total(Shared.LastTwo) - onOneEdge);
  }
}

/** The kernel's sides of a triangle, each from its lighter end. */
const SIDES: Arc[] = [
  [0, 1],
  [0, 2],
  [1, 2],
];

function* countTriangles(
  graph: EdgeRelation,
  arena: Arena,
  events: Events,
  tally: Tally,
): Jobs<void> {
  const { space } = graph.database;
  const rows = graph.relation.oriented.levels[1];
  const { groups, largest, periods } = yield* space.indexing(listsByEdge(graph, arena, events));
  const totals = new Totals(arena, TRIANGLE_TOTALS);
  const prepareLane = (own: Arena): number =>
    own.allocateCells(
      record.TriangleWindow({
        rowOffsets: rows.offsets,
        rows: rows.values,
        offsets: groups.offsets,
        lists: groups.values,
        periods,
        places: own.allocateZeroed(4 * rows.nodes),
        positions: own.allocate(12 * largest),
        sums: own.allocateZeroed(WINDOW_COUNTS_BYTES),
        totals: totals.addCopy(),
      }),
    );
  const shares = balancedRanges(offsetsOf(space, rows), space.tuning.cellsPerCall / EDGE_COST);
  yield { work: pausing('countTriangles', shares), phase: 'count', span: [0.5, 1], prepareLane };

  for (const [first, second] of [
    [0, 1],
    [0, 2],
    [1, 0],
    [1, 2],
    [2, 0],
    [2, 1],
  ]) {
    for (const ways of ALL_WAYS) {
      const [early, late, third] = arcsOf(
        [SIDES[first], SIDES[second], SIDES[3 - first - second]],
        ways,
      );
      const total = (place: Third): bigint =>
        totals.at(6 * (4 * (3 * first + second) + (ways >> 1)) + 2 * place + (ways & 1));
      tally([third, early, late], total(Third.Before));
      tally([early, third, late], total(Third.Between));
      tally([early, late, third], total(Third.After));
    }
  }
}

/** In the order of `temporalMotifs`. */
export function* countTemporalMotifs(graph: EdgeRelation, events: Events): Jobs<bigint[]> {
  const counts = temporalMotifs().map(() => 0n);
  const tally: Tally = (arcs, count) => {
    counts[placeOfMotif(arcs)] += count;
  };
  for (const pass of [countStars, countTriangles]) {
    const arena = new Arena(graph.database.space.heap);
    try {
      yield* pass(graph, arena, events, tally);
    } finally {
      arena.free();
    }
  }
  return counts;
}
