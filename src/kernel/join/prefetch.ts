// WebAssembly has no prefetch, but independent loads in a tight loop overlap their cache misses.

import { Level, SortedSet } from './set';
import { Shortcut, takes } from './shortcuts';

/** Keeps the loads from being optimised away. */
let prefetched: u32 = 0;

/** For rows that are read as lists only if they have no bitmap. */
export function prefetchRows(start: usize, end: usize, level: Level): void {
  if (!takes(Shortcut.Prefetch)) return;
  let sink = prefetched;
  for (let at = start; at < end; at += 4) {
    const node = load<u32>(at);
    if (!level.bitmapOf(node))
      sink ^= load<u32>(level.rowStart(node)) ^ load<u32>(level.rowEnd(node) - 4);
  }
  prefetched = sink;
}

/** For rows that are read backwards. */
export function prefetchRowEnds(nodes: SortedSet, level: Level): void {
  if (!takes(Shortcut.Prefetch)) return;
  const end = nodes.end;
  let sink = prefetched;
  for (let at = nodes.start; at < end; at += 4) sink ^= load<u32>(level.rowEnd(load<u32>(at)) - 4);
  prefetched = sink;
}
