// What a rewiring keeps. Each edge has a kind: its directions, the conditions that it meets, and
// the sides of its ends. Only edges of one kind are swapped, so a vertex keeps its degree in each.

import { type EdgeRelation, type Lines, linesFromPairs } from '../relation/edge-relation.js';
import { edgeFinder, edgesInOrder, FALLS, forEachArc, RISES } from '../relation/input-order.js';
import { selectionOf } from '../relation/selected.js';
import { rowsOf } from '../relation/selection.js';
import type { Arena } from '../runtime/arena.js';
import type { Jobs } from '../runtime/job.js';
import { forEachIndex } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import { type Kind, Rewiring } from './rewire.js';

/** What is swapped: undirected edges, single arcs, or pairs of vertices with all their arcs. */
export type Swapped = 'edges' | 'arcs' | 'pairs';

/** A kind has two bits for the sides, two for all edges, and two for each set of conditions. */
const FORWARDS = FALLS;
const BACKWARDS = RISES;
const BOTH = FALLS | RISES;
const ALL_EDGES = 2;
const EVERY_FORWARDS = 0x55555555;

const reversed = (kind: number): number =>
  ((kind & EVERY_FORWARDS) << 1) | ((kind >> 1) & EVERY_FORWARDS);

/** The kind of each edge of the oriented trie, seen from its lighter end and without the sides. */
function* kindsOfEdges(
  graph: EdgeRelation,
  directions: Uint8Array,
  conditions: readonly string[],
): Jobs<Uint32Array> {
  const kinds = new Uint32Array(directions.length);
  yield* forEachIndex(kinds.length, (edge) => {
    kinds[edge] = directions[edge] << ALL_EDGES;
  });
  const positionOf = edgeFinder(graph);
  for (const [index, text] of conditions.entries()) {
    const { isMet } = yield* selectionOf(graph, 'edge', text);
    const shift = ALL_EDGES + 2 * (index + 1);
    yield* forEachArc(graph.database.space, yield* rowsOf(graph), (source, target, row) => {
      if (isMet[row])
        kinds[positionOf(source, target)] |= (source > target ? FALLS : RISES) << shift;
    });
  }
  return kinds;
}

type KindWithBits = Kind & { bits: number };

/** Puts the pairs of each kind together. Kinds, and the pairs of one, keep their order. */
function* groupedByKind(
  pairs: Uint32Array,
  kindOf: Int32Array,
): Jobs<[Uint32Array, KindWithBits[]]> {
  const sizes = new Map<number, number>();
  yield* forEachIndex(kindOf.length, (edge) => {
    sizes.set(kindOf[edge], (sizes.get(kindOf[edge]) ?? 0) + 1);
  });
  const kinds = new Map<number, KindWithBits>();
  let from = 0;
  for (const [bits, size] of sizes) {
    kinds.set(bits, { bits, from, to: from, isSymmetric: bits === reversed(bits) });
    from += size;
  }
  const grouped = new Uint32Array(pairs.length);
  yield* forEachIndex(kindOf.length, (edge) => {
    const at = 2 * (kinds.get(kindOf[edge]) as Kind).to++;
    grouped[at] = pairs[2 * edge];
    grouped[at + 1] = pairs[2 * edge + 1];
  });
  return [grouped, [...kinds.values()]];
}

export class NullModel {
  private constructor(
    private readonly conditions: readonly string[],
    readonly rewiring: Rewiring,
    private readonly kinds: KindWithBits[],
    /** The pairs of vertices that have an arc each way. */
    readonly mutualPairs: number,
  ) {}

  /** It lasts as long as the arena. */
  static *of(
    graph: EdgeRelation,
    arena: Arena,
    swapped: Swapped,
    conditions: readonly string[],
  ): Jobs<NullModel> {
    const { pairs, directions } = yield* edgesInOrder(graph, swapped === 'arcs');
    const ofEdges = yield* kindsOfEdges(graph, directions, conditions);
    const positionOf = edgeFinder(graph);
    const { sides } = graph;
    const kindOf = new Int32Array(pairs.length / 2);
    yield* forEachIndex(pairs.length / 2, (edge) => {
      const source = pairs[2 * edge];
      const target = pairs[2 * edge + 1];
      const own = ofEdges[positionOf(source, target)];
      let bits = source > target ? own : reversed(own);
      if (swapped === 'edges') bits |= reversed(bits);
      if (swapped === 'arcs') bits &= EVERY_FORWARDS;
      if (sides) bits |= FORWARDS * sides[source] + BACKWARDS * sides[target];
      const isTurned = swapped !== 'arcs' && reversed(bits) < bits;
      kindOf[edge] = isTurned ? reversed(bits) : bits;
      if (isTurned) [pairs[2 * edge], pairs[2 * edge + 1]] = [target, source];
    });
    const [grouped, kinds] = yield* groupedByKind(pairs, kindOf);
    let mutualPairs = 0;
    yield* forEachIndex(directions.length, (edge) => {
      if (directions[edge] === BOTH) mutualPairs++;
    });
    const rewiring = yield* Rewiring.of(arena, grouped, kinds, {
      vertices: graph.database.dictionary.size,
      isDirected: swapped === 'arcs',
    });
    return new NullModel(conditions, rewiring, kinds, mutualPairs);
  }

  /** The present edges, or those among them that meet some conditions. */
  lines(space: Workspace, conditions?: string): Jobs<Lines> {
    const shift = ALL_EDGES + 2 * (1 + this.conditions.indexOf(conditions as string));
    const { pairs } = this.rewiring;
    const cells = new Uint32Array(pairs.length);
    let end = 0;
    let arcsEnd = 0;
    for (const wanted of [FORWARDS, BACKWARDS, BOTH]) {
      arcsEnd = end;
      for (const { bits, from, to } of this.kinds) {
        if (((bits >> shift) & BOTH) !== wanted) continue;
        const own = pairs.subarray(2 * from, 2 * to);
        cells.set(wanted === BACKWARDS ? own.toReversed() : own, end);
        end += own.length;
      }
    }
    return linesFromPairs(space, cells.subarray(0, end), (end - arcsEnd) / 2);
  }
}
