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

/** The sum over a list's values from `least` up. Going backwards, it meets that limit without a search. */
function sumAlong(counts: usize, start: usize, end: usize, least: u32): u64 {
  let total: u64 = 0;
  let bits: u64 = 0;
  let at = end;
  for (; at >= start + 8 && load<u32>(at - 8) >= least; at -= 8) {
    const first = countAt(counts, load<u32>(at - 4));
    const second = countAt(counts, load<u32>(at - 8));
    total += first + second;
    bits |= first | second;
  }
  if (at > start && load<u32>(at - 4) >= least) {
    at -= 4;
    total += countAt(counts, load<u32>(at));
    bits |= countAt(counts, load<u32>(at));
  }
  spend(cellsBetween(at, end));
  return isSafeToAdd(bits) ? total : sumWithCare(counts, at, end);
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
    const start = level.rowStart(node);
    const end = range.endIn(start, level.rowEnd(node));
    const sum = counts
      ? sumAlong(counts, start, end, range.from)
      : u64(cellsBetween(range.startIn(start, end), end));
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

/** Sums the product of the weights along a part of a row, which starts with an edge. */
function weighAlong(weights: Weights, edge: u32, start: usize, end: usize): u64 {
  const byEdge = weights.byEdge;
  const count = weights.count;
  let sum: u64 = 0;
  for (let at = start; at < end; at += 4, edge++) {
    let product = countAt(weights.at(0), byEdge ? edge : load<u32>(at));
    for (let next: u32 = 1; next < count; next++)
      product = multiply(product, countAt(weights.at(next), next < byEdge ? edge : load<u32>(at)));
    sum = add(sum, product);
  }
  return sum;
}

/** The same for one weight by edge and one by vertex, without a check at each step. */
function weighAlongByBoth(weights: Weights, edge: u32, start: usize, end: usize): u64 {
  const ofVertices = weights.at(1);
  let cell = weights.at(0) + (edge << 3);
  let sum: u64 = 0;
  let bits: u64 = 0;
  for (let at = start; at < end; at += 4, cell += 8) {
    const count = countAt(ofVertices, load<u32>(at));
    const product = load<u64>(cell) * count;
    sum += product;
    bits |= load<u64>(cell) | count | product;
  }
  return isSafeToAdd(bits) ? sum : weighAlong(weights, edge, start, end);
}

export function weighRows(vector: Vector, nodes: SortedSet, rows: Rows, weights: Weights): void {
  const level = rows.level;
  const isByBoth = weights.byEdge === 1 && weights.count === 2;
  let total: u64 = 0;
  for (let index: u32 = 0; index < nodes.size; index++) {
    const node = get(nodes.start, index);
    const start = rows.range.startIn(level.rowStart(node), level.rowEnd(node));
    const end = rows.range.endIn(start, level.rowEnd(node));
    const edge = get(weights.edges.offsets, node) + cellsBetween(level.rowStart(node), start);
    const sum = isByBoth
      ? weighAlongByBoth(weights, edge, start, end)
      : weighAlong(weights, edge, start, end);
    putCount(vector.cells, index, sum);
    total = add(total, sum);
    spend(1 + weights.count * cellsBetween(start, end));
  }
  vector.total = total;
}

/** A sum of fewer bits has never been reduced by a modulus, so it bounds its terms. */
const TRUE_SUM_BITS: u32 = 30;

/** Whether the cells are so small that no sum of their powers can overflow. */
function isSafeToRaise(vector: Vector, power: u32): bool {
  return !(vector.total >> u64(min(64 / power, TRUE_SUM_BITS)));
}

export function raiseCells(vector: Vector, size: u32, power: u32, step: u64): void {
  const end = vector.cells + (size << 3);
  let cell = vector.cells;
  let total: u64 = 0;
  spend(size);
  if (power <= 3 && isSafeToRaise(vector, power)) {
    for (; cell < end; cell += 8) {
      const base = load<u64>(cell);
      const result = base * (base - step) * select<u64>(base - step - step, 1, power === 3);
      store<u64>(cell, result);
      total += result;
    }
  }
  for (; cell < end; cell += 8) {
    store<u64>(cell, raise(load<u64>(cell), power, step));
    total = add(total, load<u64>(cell));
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
