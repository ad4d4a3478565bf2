// A graph's vertices and edges in the order in which its input first named them.

import type { Jobs } from '../runtime/job.js';
import { inSlices } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import type { EdgeRelation, Lines } from './edge-relation.js';
import { cellsOf, type Table } from './table.js';
import { offsetsOf } from './trie.js';

/** The bits of an edge's direction: from its lighter end to its heavier, and back. */
export const FALLS = 1;
export const RISES = 2;

export function* verticesInOrder({ database, declared, lines }: EdgeRelation): Jobs<Uint32Array> {
  const { space, dictionary } = database;
  const order = new Uint32Array(dictionary.size);
  const isSeen = new Uint8Array(dictionary.size);
  let count = 0;
  function* addFrom(table: Table): Jobs<void> {
    for (const segment of table.segments) {
      const cells = cellsOf(space.heap, table, segment);
      yield* inSlices(cells.length, (from, to) => {
        for (let at = from; at < to; at++) {
          if (isSeen[cells[at]]) continue;
          isSeen[cells[at]] = 1;
          order[count++] = cells[at];
        }
      });
    }
  }
  if (declared) yield* addFrom(declared);
  if (count < order.length) yield* addFrom((yield* lines()).edges);
  return order;
}

/** Returns the function that finds an edge's position in the oriented trie, or -1. */
export function edgeFinder({
  database,
  relation,
}: EdgeRelation): (source: number, target: number) => number {
  const level = relation.oriented.levels[1];
  const offsets = offsetsOf(database.space, level);
  const values = database.space.heap.cells(level.values, level.size);
  return (source, target) => {
    const lighter = Math.max(source, target);
    const heavier = Math.min(source, target);
    let low = offsets[lighter];
    for (let high = offsets[lighter + 1]; low < high; ) {
      const middle = (low + high) >>> 1;
      if (values[middle] < heavier) low = middle + 1;
      else high = middle;
    }
    return low < offsets[lighter + 1] && values[low] === heavier ? low : -1;
  };
}

export interface OrderedEdges {
  /** Each distinct edge or arc once, as it was first written. */
  pairs: Uint32Array;
  /** The direction bits of each edge, by its position in the oriented trie. */
  directions: Uint8Array;
}

/** Visits each row that is no loop, and an undirected one again the other way round. */
export function* forEachArc(
  { heap }: Workspace,
  { edges, undirected }: Lines,
  visit: (source: number, target: number, row: number) => void,
): Jobs<void> {
  const mutual = new Set(undirected);
  let firstRow = 0;
  for (const segment of edges.segments) {
    const cells = cellsOf(heap, edges, segment);
    const isMutual = mutual.has(segment);
    yield* inSlices(segment.rows, (from, to) => {
      for (let row = from; row < to; row++) {
        const source = cells[2 * row];
        const target = cells[2 * row + 1];
        if (source === target) continue;
        visit(source, target, firstRow + row);
        if (isMutual) visit(target, source, firstRow + row);
      }
    });
    firstRow += segment.rows;
  }
}

export function* edgesInOrder(graph: EdgeRelation, asArcs: boolean): Jobs<OrderedEdges> {
  const level = graph.relation.oriented.levels[1];
  const positionOf = edgeFinder(graph);
  const directions = new Uint8Array(level.size);
  const pairs = new Uint32Array((asArcs ? 4 : 2) * level.size);
  let end = 0;
  yield* forEachArc(graph.database.space, yield* graph.lines(), (source, target) => {
    const position = positionOf(source, target);
    const bit = source > target ? FALLS : RISES;
    if ((directions[position] & (asArcs ? bit : FALLS | RISES)) === 0) {
      pairs[end++] = source;
      pairs[end++] = target;
    }
    directions[position] |= bit;
  });
  return { pairs: pairs.subarray(0, end), directions };
}
