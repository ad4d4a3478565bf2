// A vector has a count for each member of a set. The innermost levels of a plan fill and multiply
// whole vectors, so that the machine spends one instruction on a set and not several on each value.

import { cellsBetween, countAt, get, putCount } from '../memory';
import { add, multiply, raise } from './arithmetic';
import { Level, Range, SortedSet } from './set';
import { spend } from './work';

/** Its register also serves as a number: the sum of the cells. */
@unmanaged
export class Vector {
  total: u64;
  cells: usize;
}

/** The rows of a level, cut down to a range. */
@unmanaged
export class Rows {
  level: Level;
  range: Range;
}

/** Fewer than 2³² terms cannot overflow if each is under 2³², so only larger ones need care. */
function isSafeToAdd(bitsOfTerms: u64): bool {
  return !(bitsOfTerms >> 32);
}

function sumWithCare(counts: usize, start: usize, end: usize): u64 {
  let total: u64 = 0;
  for (let at = start; at < end; at += 4) total = add(total, countAt(counts, load<u32>(at)));
  return total;
}

export function lookUp(vector: Vector, set: SortedSet, counts: usize): void {
  const end = set.end;
  let cell = vector.cells;
  let total: u64 = 0;
  let bits: u64 = 0;
  spend(set.size);
  for (let at = set.start; at < end; at += 4, cell += 8) {
    const count = countAt(counts, load<u32>(at));
    store<u64>(cell, count);
    total += count;
    bits |= count;
  }
  vector.total = isSafeToAdd(bits) ? total : sumWithCare(counts, set.start, end);
}

function sumAlong(counts: usize, start: usize, end: usize): u64 {
  let total: u64 = 0;
  let bits: u64 = 0;
  let at = start;
  spend(cellsBetween(start, end));
  for (; at + 8 <= end; at += 8) {
    const first = countAt(counts, load<u32>(at));
    const second = countAt(counts, load<u32>(at, 4));
    total += first + second;
    bits |= first | second;
  }
  if (!isSafeToAdd(bits)) return sumWithCare(counts, start, end);
  return at < end ? add(total, countAt(counts, load<u32>(at))) : total;
}

/** Without `counts`, each value in a row counts 1. */
export function sumRows(vector: Vector, nodes: SortedSet, rows: Rows, counts: usize): void {
  const level = rows.level;
  const range = rows.range;
  const size = nodes.size;
  let total: u64 = 0;
  spend(size);
  for (let index: u32 = 0; index < size; index++) {
    const node = get(nodes.start, index);
    const start = range.startIn(level.rowStart(node), level.rowEnd(node));
    const end = range.endIn(start, level.rowEnd(node));
    const sum = counts ? sumAlong(counts, start, end) : u64(cellsBetween(start, end));
    putCount(vector.cells, index, sum);
    total = add(total, sum);
  }
  vector.total = total;
}

/** Arrays of counts: first those by edge, then those by vertex. Their addresses follow in memory. */
@unmanaged
export class Weights {
  /** The level whose positions are the edges'. A row of the other level starts like its row here. */
  edges: Level;
  byEdge: u32;
  count: u32;

  at(index: u32): usize {
    return get(changetype<usize>(this) + offsetof<Weights>(), index);
  }
}

/** Sums the product of several weights along each node's row. */
export function weighRows(vector: Vector, nodes: SortedSet, rows: Rows, weights: Weights): void {
  const level = rows.level;
  const byEdge = weights.byEdge;
  const count = weights.count;
  let total: u64 = 0;
  for (let index: u32 = 0; index < nodes.size; index++) {
    const node = get(nodes.start, index);
    const start = rows.range.startIn(level.rowStart(node), level.rowEnd(node));
    const end = rows.range.endIn(start, level.rowEnd(node));
    let edge = get(weights.edges.offsets, node) + cellsBetween(level.rowStart(node), start);
    let sum: u64 = 0;
    for (let at = start; at < end; at += 4, edge++) {
      let product = countAt(weights.at(0), byEdge ? edge : load<u32>(at));
      for (let next: u32 = 1; next < count; next++)
        product = multiply(
          product,
          countAt(weights.at(next), next < byEdge ? edge : load<u32>(at)),
        );
      sum = add(sum, product);
    }
    putCount(vector.cells, index, sum);
    total = add(total, sum);
    spend(1 + count * cellsBetween(start, end));
  }
  vector.total = total;
}

/** The cube of a number of this many bits needs no check. */
const SAFE_BASE_BITS: u64 = 21;

export function raiseCells(vector: Vector, size: u32, power: u32, step: u64): void {
  const end = vector.cells + (size << 3);
  let total: u64 = 0;
  spend(size);
  for (let cell = vector.cells; cell < end; cell += 8) {
    const base = load<u64>(cell);
    const square = base * (base - step);
    const isSmall = power <= 3 && !(base >> SAFE_BASE_BITS);
    const small = power === 2 ? square : square * (base - step - step);
    const result = isSmall ? small : raise(base, power, step);
    store<u64>(cell, result);
    total = add(total, result);
  }
  vector.total = total;
}

export function multiplyCells(vector: Vector, size: u32, factors: Vector): void {
  const cells = vector.cells;
  const others = factors.cells;
  let total: u64 = 0;
  spend(size);
  for (let index: u32 = 0; index < size; index++) {
    const product = multiply(countAt(cells, index), countAt(others, index));
    putCount(cells, index, product);
    total = add(total, product);
  }
  vector.total = total;
}

/** The number times a cell of the vector, if there is one. */
export function scaled(number: u64, vector: Vector | null, index: u32): u64 {
  return vector ? multiply(number, countAt(vector.cells, index)) : number;
}
