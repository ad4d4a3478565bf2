// Core and truss decomposition: remove a vertex of least degree, or an edge in the fewest
// triangles, again and again.

import { search } from '../join/methods';
import { Level } from '../join/set';
import { positionOf } from '../join/tables';
import { bump, get, put } from '../memory';

/** Items sorted by a key that only falls. Once an item is passed, its key is final. */
@unmanaged
class PeelingQueue {
  keys: usize;
  /** Where each key begins among the items. */
  starts: usize;
  items: usize;
  /** Where each item is. */
  places: usize;
}

export function fillQueue(address: usize, count: u32, largestKey: u32): void {
  const queue = changetype<PeelingQueue>(address);
  const starts = queue.starts;
  for (let item: u32 = 0; item < count; item++) bump(starts + (get(queue.keys, item) << 2));
  for (let key: u32 = 1; key <= largestKey; key++)
    put(starts, key, get(starts, key) + get(starts, key - 1));
  for (let item: u32 = 0; item < count; item++) {
    const place = get(starts, get(queue.keys, item)) - 1;
    put(starts, get(queue.keys, item), place);
    put(queue.items, place, item);
    put(queue.places, item, place);
  }
}

/** Lowers an item's key by one, but not under `floor`. */
function lower(queue: PeelingQueue, item: u32, floor: u32): void {
  const key = get(queue.keys, item);
  if (key <= floor) return;
  // Swap it to the front of its key, and move the border past it.
  const front = bump(queue.starts + (key << 2));
  const displaced = get(queue.items, front);
  put(queue.items, get(queue.places, item), displaced);
  put(queue.places, displaced, get(queue.places, item));
  put(queue.items, front, item);
  put(queue.places, item, front);
  put(queue.keys, item, key - 1);
}

/** Removes the vertices at the given places. Their keys are then their core numbers. */
export function peelVertices(from: u32, to: u32, address: usize, symmetric: usize): void {
  const queue = changetype<PeelingQueue>(address);
  const level = changetype<Level>(symmetric);
  for (let place = from; place < to; place++) {
    const vertex = get(queue.items, place);
    const core = get(queue.keys, vertex);
    const end = level.rowStart(vertex + 1);
    for (let at = level.rowStart(vertex); at < end; at += 4) lower(queue, load<u32>(at), core);
  }
}

function positionOfEdge(oriented: Level, left: u32, right: u32): u32 {
  return positionOf(oriented, max(left, right), min(left, right));
}

/** Removes the edges at the given places. `ends` has each edge's lighter end. */
export function peelEdges(
  from: u32,
  to: u32,
  address: usize,
  symmetric: usize,
  oriented: usize,
  ends: usize,
  common: usize,
): void {
  const queue = changetype<PeelingQueue>(address);
  const rows = changetype<Level>(symmetric);
  const edges = changetype<Level>(oriented);
  for (let place = from; place < to; place++) {
    const edge = get(queue.items, place);
    const support = get(queue.keys, edge);
    if (!support) continue;
    const light = get(ends, edge);
    const heavy = get(edges.values, edge);
    const count = search(
      rows.rowStart(light),
      rows.rowStart(light + 1),
      rows.rowStart(heavy),
      rows.rowStart(heavy + 1),
      common,
    );
    for (let index: u32 = 0; index < count; index++) {
      const second = positionOfEdge(edges, light, get(common, index));
      if (get(queue.places, second) < place) continue;
      const third = positionOfEdge(edges, heavy, get(common, index));
      if (get(queue.places, third) < place) continue;
      lower(queue, second, support);
      lower(queue, third, support);
    }
  }
}

/** Writes the edges of a trie as pairs, with the vertex removed last as 0. */
export function relabelEdges(
  from: u32,
  to: u32,
  offsets: usize,
  values: usize,
  places: usize,
  lastPlace: u32,
  pairs: usize,
): void {
  for (let vertex = from; vertex < to; vertex++) {
    for (let edge = get(offsets, vertex); edge < get(offsets, vertex + 1); edge++) {
      put(pairs, 2 * edge, lastPlace - get(places, vertex));
      put(pairs, 2 * edge + 1, lastPlace - get(places, get(values, edge)));
    }
  }
}
