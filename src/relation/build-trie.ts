// Tries are built by a radix sort: scatter the rows by their leading value, then sort each group.

import { Direction } from '../kernel/protocol.js';
import { Arena } from '../runtime/arena.js';
import { inOrder, inParallel, type Jobs } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';
import { type Dealt, deal, dealUsingUp, placeGroups } from './deal.js';
import { rowCount, type Table } from './table.js';
import { balancedRanges, type Csr, keysOf, offsetsOf, type Trie, trieFromLevels } from './trie.js';

/** Sorts each group of rows of `width` cells, drops repeats and closes the gaps. */
function* sortGroups(space: Workspace, { groups, largest }: Dealt, width: number): Jobs<Csr> {
  const { offsets, values } = groups;
  const shares = balancedRanges(offsetsOf(space, groups), space.tuning.cellsPerCall);
  const scratchBytes = space.kernel.sortScratchBytes(largest * width);
  const kept = yield* inParallel(
    'sortGroups',
    shares.map((share) => [...share, offsets, values, width]),
    { phase: 'index', prepareLane: (arena) => arena.allocate(scratchBytes) },
  );
  let size = 0;
  yield* inOrder(
    'shiftGroups',
    shares.map((share, index) => {
      size += kept[index];
      return [...share, offsets, values, width, kept[index], size - kept[index]];
    }),
  );
  offsetsOf(space, groups)[groups.nodes] = size;
  return { ...groups, size };
}

function* splitIntoLevels(space: Workspace, arena: Arena, groups: Csr, width: number): Jobs<Csr[]> {
  const nodeLimits = Array.from({ length: width }, (_, level) =>
    level ? groups.size : groups.nodes,
  );
  const offsets = nodeLimits.map((nodes) => arena.allocateZeroed(4 * (nodes + 1)));
  const values = nodeLimits.map(() => arena.allocate(4 * groups.size));
  const sizes = arena.allocateZeroed(4 * width);
  const lists = [arena.allocateCells(offsets), arena.allocateCells(values), sizes] as const;
  const shares = balancedRanges(offsetsOf(space, groups), space.tuning.cellsPerCall);
  yield* inOrder(
    'splitIntoLevels',
    shares.map((share) => [...share, groups.offsets, groups.values, width, ...lists]),
  );
  const filled = space.heap.cells(sizes, width);
  return Array.from(filled, (size, level) => ({
    nodes: level ? filled[level - 1] : groups.nodes,
    size,
    offsets: offsets[level],
    values: values[level],
  }));
}

function* finishTrie(space: Workspace, arena: Arena, groups: Csr, below: Csr[]): Jobs<Trie> {
  const trie = yield* trieFromLevels(space, [yield* keysOf(space, groups), ...below]);
  for (const { offsets, values } of below) {
    arena.keep(offsets);
    arena.keep(values);
  }
  return trie;
}

/** Builds the trie of a table's distinct rows, with its columns in the given order. */
export function* buildTrie(
  space: Workspace,
  table: Table,
  columns: readonly number[],
  domain: number,
): Jobs<Trie> {
  const arena = new Arena(space.heap);
  try {
    const dealt = yield* deal(space, arena, table, domain, {
      count: ['countByColumn', table.arity, columns[0]],
      scatter: ['scatterByColumn', table.arity, arena.allocateCells(columns)],
    });
    const width = table.arity - 1;
    const groups = width > 0 ? yield* sortGroups(space, dealt, width) : dealt.groups;
    const below =
      width < 2 ? [groups].slice(0, width) : yield* splitIntoLevels(space, arena, groups, width);
    return yield* finishTrie(space, arena, groups, below);
  } finally {
    arena.free();
  }
}

/**
 * The trie that holds each edge once, at its lighter end: row v lists the neighbours under v.
 * No row is then longer than about the square root of twice the number of edges.
 * `leftOut` counts the loops, and the edges that go the other way if a direction is given.
 * With `usesUp`, the table is freed on the way.
 */
export function* buildOrientedTrie(
  space: Workspace,
  edges: Table,
  domain: number,
  { direction = Direction.Both, usesUp = false } = {},
): Jobs<{ trie: Trie; leftOut: number }> {
  const arena = new Arena(space.heap);
  try {
    const dealt = yield* (usesUp ? dealUsingUp : deal)(space, arena, edges, domain, {
      count: ['countAtLighterEnd', direction],
      scatter: ['scatterToLighterEnd', direction],
    });
    const groups = yield* sortGroups(space, dealt, 1);
    const trie = yield* finishTrie(space, arena, groups, [groups]);
    return { trie, leftOut: rowCount(edges) - dealt.groups.size };
  } finally {
    arena.free();
  }
}

/** The trie that holds each edge of an oriented one at both ends. */
export function* buildSymmetricTrie(space: Workspace, oriented: Trie): Jobs<Trie> {
  const half = oriented.levels[1];
  const shares = balancedRanges(offsetsOf(space, half), space.tuning.cellsPerCall);
  const arena = new Arena(space.heap);
  try {
    const values = arena.allocate(8 * half.size);
    const counts = arena.allocateZeroed(4 * half.nodes);
    const calls = shares.map((share) => [...share, half.offsets, half.values, counts] as const);
    yield* inOrder(
      'countBothEnds',
      calls.map((call) => [...call]),
    );
    const [offsets] = yield* placeGroups(space, arena, counts, 1, half.nodes);
    yield* inOrder(
      'scatterToBothEnds',
      calls.map((call) => [...call, values]),
    );
    const rows = { nodes: half.nodes, size: 2 * half.size, offsets, values };
    return yield* finishTrie(space, arena, rows, [rows]);
  } finally {
    arena.free();
  }
}
