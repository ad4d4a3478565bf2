// Finds each maximal clique once, at its lightest vertex, as Bron and Kerbosch do with Tomita's pivots.
//
// That root's heavier neighbours are a universe with a bit matrix. Its lighter ones are *excluded*:
// they get further rows, and no columns. A node has a clique, the candidates that could join it, and
// the rows of the excluded vertices that could. A clique is maximal once there is neither.

import { Level, lowerBound, SortedSet } from '../join/set';
import { Task } from '../join/task';
import { isSliceOver, spend } from '../join/work';
import { cellsBetween } from '../memory';
import { clearWords, copyWords, countCommon, lowestNumber, renumber } from '../universe/bits';
import { fillMatrix, fillRow, Matrix, mirror } from '../universe/matrix';
import { keepCore, takeColours } from './bounds';
import { addAllToPath, addToPath, Findings, keepInPath, noteClique } from './findings';

/** Bounds are worked out where at least so many vertices are still needed. */
const BOUNDED_FROM: u32 = 3;

@unmanaged
export class Search {
  oriented: Level;
  /** Without it no vertex is excluded, which will do for the largest cliques. */
  symmetric: Level | null;
  least: u32;
  most: u32;
  findings: Findings;
  matrix: Matrix;
  members: SortedSet;
  /** Room for the rows of a root's lighter neighbours, for the nodes, and for two sets or one list. */
  lighterRows: usize;
  stack: usize;
  spare: usize;
  /** The vertices that the newest node has added to its clique. */
  joined: usize;

  /** How many of the task's roots have been taken, and the innermost node or 0. */
  taken: u32;
  top: usize;
}

/** Followed in memory by its candidates, by those that still need a branch, and by the addresses of the excluded rows. */
@unmanaged
class SearchNode {
  parent: usize;
  /** Of its clique. */
  size: u32;
  excludedEnd: usize;
}

function candidatesOf(node: SearchNode): usize {
  return changetype<usize>(node) + offsetof<SearchNode>();
}

function includes(row: usize, set: usize, bytes: u32): bool {
  let missing: u64 = 0;
  for (let at: u32 = 0; at < bytes; at += 8) missing |= load<u64>(set + at) & ~load<u64>(row + at);
  return !missing;
}

/** A row under the number of candidates that it has, so that the best pivot is a maximum. */
function asPivot(row: usize, neighbours: u32): u64 {
  return (u64(neighbours) << 32) | u64(row);
}

/** Settles a node that has its candidates and inherits some excluded rows, or else sets up its branches and returns true. */
function expand(search: Search, node: SearchNode, inherited: usize, inheritedEnd: usize): bool {
  const bytes = search.matrix.universe.bytes;
  const rows = search.matrix.memberRows;
  const candidates = candidatesOf(node);
  const branches = candidates + bytes;
  const joined = search.joined;
  const before = node.size;
  const needed = u32(max(i32(search.least - before), 0));
  const all =
    needed >= BOUNDED_FROM
      ? keepCore(rows, bytes, candidates, needed)
      : countCommon(candidates, candidates, bytes);
  if (all < needed) return false;

  // Those that are adjacent to all the others are in every maximal clique below.
  let pivot: u64 = 0;
  for (let at: u32 = 0; at < bytes; at += 8) {
    let universal: u64 = 0;
    for (let word = load<u64>(candidates + at); word; word &= word - 1) {
      const row = rows + lowestNumber(at, word) * bytes;
      const neighbours = countCommon(candidates, row, bytes) + 1;
      universal |= select<u64>(word & -word, 0, neighbours === all);
      pivot = max(pivot, select<u64>(0, asPivot(row, neighbours), neighbours === all));
    }
    store<u64>(joined + at, load<u64>(joined + at) | universal);
  }
  for (let at: u32 = 0; at < bytes; at += 8)
    store<u64>(candidates + at, load<u64>(candidates + at) & ~load<u64>(joined + at));
  const left = countCommon(candidates, candidates, bytes);
  const size = before + all - left;
  spend(4 + (all + cellsBetween(inherited, inheritedEnd)) * (bytes >> 3));
  if (size + u32(left > 0) > search.most) return false;

  // A row with none of the candidates cannot join once one of those has.
  let excludedEnd = branches + bytes;
  let widest: u64 = 0;
  for (let at = inherited; at < inheritedEnd; at += 4) {
    const row = load<u32>(at);
    const neighbours = select<u32>(
      countCommon(candidates, row, bytes) + 1,
      0,
      includes(row, joined, bytes),
    );
    store<u32>(excludedEnd, row);
    excludedEnd += u32(neighbours > 1) << 2;
    widest = max(widest, asPivot(row, neighbours));
  }
  if (u32(widest >> 32) > left) return false;

  const findings = search.findings;
  if (findings.path) {
    keepInPath(findings, node.parent ? before - 1 : before);
    addAllToPath(findings, search.matrix.universe, joined);
  }
  if (!left) {
    noteClique(findings, size);
    return false;
  }
  const pivotRow = u32(max(pivot - (u64(all - left) << 32), widest));
  for (let at: u32 = 0; at < bytes; at += 8)
    store<u64>(branches + at, load<u64>(candidates + at) & ~load<u64>(pivotRow + at));
  node.size = size;
  node.excludedEnd = excludedEnd;
  if (search.least >= size + BOUNDED_FROM) branchByColours(search, node);
  return true;
}

/** Takes the vertices that the colours leave as the branches, if they are fewer. */
function branchByColours(search: Search, node: SearchNode): void {
  const bytes = search.matrix.universe.bytes;
  const branches = candidatesOf(node) + bytes;
  const rest = search.spare;
  copyWords(rest, candidatesOf(node), bytes);
  const count = takeColours(
    search.matrix.memberRows,
    bytes,
    rest,
    search.least - node.size - 1,
    rest + bytes,
  );
  if (count < countCommon(branches, branches, bytes)) copyWords(branches, rest, bytes);
}

/** Returns the innermost node once the root is done, the slice is over or the output has reached its limit. */
function descend(search: Search, top: usize, outputLimit: usize): usize {
  const bytes = search.matrix.universe.bytes;
  const rows = search.matrix.memberRows;
  const findings = search.findings;
  let address = top;
  while (address && !isSliceOver() && findings.output <= outputLimit) {
    const node = changetype<SearchNode>(address);
    const candidates = candidatesOf(node);
    const branches = candidates + bytes;
    let at: u32 = 0;
    while (at < bytes && !load<u64>(branches + at)) at += 8;
    if (at === bytes) {
      address = node.parent;
      continue;
    }
    const word = load<u64>(branches + at);
    const bit = word & -word;
    const row = rows + lowestNumber(at, word) * bytes;
    const excludedEnd = node.excludedEnd;
    store<u64>(branches + at, word ^ bit);
    store<u64>(candidates + at, load<u64>(candidates + at) ^ bit);
    store<u32>(excludedEnd, row);
    node.excludedEnd = excludedEnd + 4;

    const child = changetype<SearchNode>(excludedEnd + 4);
    child.parent = address;
    child.size = node.size + 1;
    for (let own: u32 = 0; own < bytes; own += 8) {
      store<u64>(candidatesOf(child) + own, load<u64>(candidates + own) & load<u64>(row + own));
      store<u64>(search.joined + own, select<u64>(bit, 0, own === at));
    }
    if (expand(search, child, branches + bytes, excludedEnd)) address = changetype<usize>(child);
    else if (findings.toBeat) search.least = atomic.load<u32>(findings.toBeat);
  }
  return address;
}

/** Lists the rows of a root's lighter neighbours on the stack, and returns their end; or 0 if one has all members. */
function excludeLighter(search: Search, root: u32): usize {
  const universe = search.matrix.universe;
  const oriented = search.oriented;
  const symmetric = search.symmetric;
  let listed = search.stack;
  if (!symmetric) return listed;
  let row = search.lighterRows;
  const end = symmetric.rowEnd(root);
  for (let at = symmetric.rowStart(root) + (universe.size << 2); at < end; at += 4) {
    const start = oriented.rowStart(load<u32>(at));
    clearWords(row, universe.bytes);
    fillRow(
      row,
      universe,
      start,
      lowerBound(start, oriented.rowEnd(load<u32>(at)), root),
      search.spare,
    );
    const neighbours = countCommon(row, row, universe.bytes);
    if (neighbours === universe.size) return 0;
    store<u32>(listed, row);
    listed += u32(neighbours > 0) << 2;
    row += select<u32>(universe.bytes, 0, neighbours > 0);
  }
  return listed;
}

/** Returns the root's node, or 0 if it needs no branches. */
function open(search: Search, root: u32): usize {
  const findings = search.findings;
  const matrix = search.matrix;
  const universe = matrix.universe;
  if (findings.toBeat) search.least = atomic.load<u32>(findings.toBeat);
  search.members.assignRow(search.oriented, root);
  spend(8);
  if (search.members.size + 1 < search.least) return 0;
  renumber(universe, search.members);
  const excludedEnd = excludeLighter(search, root);
  if (!excludedEnd) return 0;
  fillMatrix(matrix, search.oriented, true, search.spare);
  mirror(matrix, matrix);
  if (findings.path) {
    keepInPath(findings, 0);
    addToPath(findings, root);
  }
  const node = changetype<SearchNode>(excludedEnd);
  node.parent = 0;
  node.size = 1;
  copyWords(candidatesOf(node), universe.all, universe.bytes);
  clearWords(search.joined, universe.bytes);
  return expand(search, node, search.stack, excludedEnd) ? excludedEnd : 0;
}

/** Searches the task's roots. Returns false if it has to pause first, and goes on if called again. */
export function searchCliques(search: Search, task: Task, outputLimit: usize): bool {
  const findings = search.findings;
  while (!isSliceOver() && findings.output <= outputLimit) {
    if (search.top) {
      search.top = descend(search, search.top, outputLimit);
    } else if (task.firstRoot + search.taken < task.endRoot) {
      search.top = open(search, task.firstRoot + search.taken++);
    } else {
      keepInPath(findings, 0);
      search.taken = 0;
      return true;
    }
  }
  return false;
}
