// The planner's view of the data: a few weighted bindings that stand for all bindings of some
// variables. Everything here is seeded, so equal data gives equal plans.

import { hasBit } from '../join/methods';
import { Level, lowerBound } from '../join/set';
import { cellsBetween, get } from '../memory';
import { DEMAND_CELLS, Demand } from '../protocol';

/** Followed in memory by its values. */
@unmanaged
export class Binding {
  weight: f64;
  /** The members of the innermost and the outermost universe that it lies in, or 0. */
  universe: u32;
  outerUniverse: u32;

  get values(): usize {
    return changetype<usize>(this) + offsetof<Binding>();
  }
}

/** Starts with the floats of `Measure`, and is followed in memory by its bindings. */
@unmanaged
export class Sample {
  size: f64;
  scanned: f64;
  largeShare: f64;
  outerLargeShare: f64;
  words: f64;
  count: u32;
  width: u32;

  at(index: u32): Binding {
    return changetype<Binding>(changetype<usize>(this) + sampleBytes(index, this.width));
  }
}

export function sampleBytes(count: u32, width: u32): u32 {
  return u32(offsetof<Sample>()) + count * (16 + (((width + 1) >> 1) << 3));
}

/** What the next value has to meet. It is followed in memory by the demands. */
@unmanaged
export class Request {
  /** Its long rows tell which values matter most. */
  degrees: Level;
  /** The values under this one are hubs. */
  hubs: u32;
  capacity: u32;
  largestForBits: u32;
  from: u32;
  to: u32;
  demands: u32;

  demand(index: u32): usize {
    return changetype<usize>(this) + offsetof<Request>() + ((index * DEMAND_CELLS) << 2);
  }
}

/** The shortest list that holds a binding's candidates, as `findCandidates` left it. */
export let candidates: usize = 0;
let source: usize = 0;

function valueFor(demand: usize, binding: Binding): u32 {
  return i32(get(demand, 1)) < 0 ? 0 : get(binding.values, get(demand, 1));
}

/** Returns the length of that list. */
export function findCandidates(request: Request, binding: Binding): u32 {
  let from = request.from;
  let to = request.to;
  for (let index: u32 = 0; index < request.demands; index++) {
    const demand = request.demand(index);
    const limit = valueFor(demand, binding) + get(demand, 2);
    if (get(demand, 0) === Demand.Below) to = min(to, limit);
    if (get(demand, 0) === Demand.Above) from = max(from, limit);
  }
  let shortest = u32.MAX_VALUE;
  for (let index: u32 = 0; index < request.demands; index++) {
    const demand = request.demand(index);
    if (get(demand, 0) !== Demand.In) continue;
    const level = changetype<Level>(get(demand, 2));
    let start = level.rowStart(valueFor(demand, binding));
    let end = level.rowEnd(valueFor(demand, binding));
    if (from) start = lowerBound(start, end, from);
    if (to < u32.MAX_VALUE) end = lowerBound(start, end, to);
    if (cellsBetween(start, end) >= shortest) continue;
    shortest = cellsBetween(start, end);
    candidates = start;
    source = demand;
  }
  return shortest;
}

/** How many of those candidates are hubs, which come first. */
export function hubsAmong(request: Request, length: u32): u32 {
  return cellsBetween(candidates, lowerBound(candidates, candidates + (length << 2), request.hubs));
}

/** So few hubs are all in every sample, and so are the edges among them. */
const FEW_HUBS: u32 = 8;

/** Whether some binding like this one could take the hub, although the sample has none that does. */
function mayMeet(request: Request, binding: Binding, demand: usize, hub: u32): bool {
  const kind = get(demand, 0);
  const other = valueFor(demand, binding);
  if (kind === Demand.Below) return hub < other + get(demand, 2);
  if (kind === Demand.Above) return hub >= other + get(demand, 2);
  if (kind === Demand.Unequal) return hub !== other;
  const isKnown = i32(get(demand, 1)) < 0 || (other < request.hubs && request.hubs <= FEW_HUBS);
  if (isKnown)
    return isInRow(changetype<Level>(get(demand, 2)), other, hub) === (kind === Demand.In);
  return hub !== other || kind === Demand.NotIn;
}

/** The heaviest hub that may meet all demands. `request.hubs` if there is none. */
export function heaviestAllowed(request: Request, binding: Binding): u32 {
  for (let hub: u32 = 0; hub < request.hubs; hub++) {
    let met: u32 = 0;
    while (met < request.demands && mayMeet(request, binding, request.demand(met), hub)) met++;
    if (met === request.demands) return hub;
  }
  return request.hubs;
}

/** A search costs about as much as reading this many values in a row. */
const SEARCH_STEPS: u32 = 16;

/** What the machine reads to find candidates of which the shortest list has this many. */
export function valuesScanned(request: Request, binding: Binding, shortest: u32): f64 {
  let newest = source;
  for (let index: u32 = 0; index < request.demands; index++) {
    const demand = request.demand(index);
    if (get(demand, 0) === Demand.In && i32(get(demand, 1)) > i32(get(newest, 1))) newest = demand;
  }
  const level = changetype<Level>(get(newest, 2));
  const node = valueFor(newest, binding);
  // The rows of a universe have no bitmaps.
  const hasBitmap = level.bitmapOf(node) && binding.universe <= request.largestForBits;
  if (newest === source || hasBitmap) return f64(shortest);
  return min(f64(level.rowSize(node)), f64(shortest) * SEARCH_STEPS);
}

function isInRow(level: Level, node: u32, value: u32): bool {
  const start = level.rowStart(node);
  const end = level.rowEnd(node);
  if (start === end || value > load<u32>(end - 4)) return false;
  const bitmap = level.bitmapOf(node);
  return bitmap ? hasBit(bitmap, value) !== 0 : load<u32>(lowerBound(start, end, value)) === value;
}

/** Whether one of the candidates meets the other demands too. */
export function passes(request: Request, binding: Binding, value: u32): bool {
  for (let index: u32 = 0; index < request.demands; index++) {
    const demand = request.demand(index);
    const kind = get(demand, 0);
    if (kind === Demand.Unequal && value === valueFor(demand, binding)) return false;
    if ((kind !== Demand.In && kind !== Demand.NotIn) || demand === source) continue;
    const isIn = isInRow(changetype<Level>(get(demand, 2)), valueFor(demand, binding), value);
    if (isIn !== (kind === Demand.In)) return false;
  }
  return true;
}

/** A number in [0, 1) that looks random, and depends on its arguments alone. */
export function chance(first: u32, second: u32): f64 {
  let bits = ((u64(first) << 32) + second + 1) * 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return f64(u32(bits >> 33)) / 2147483648.0;
}

/** Works out the measures that follow from the bindings. */
export function summarize(sample: Sample, request: Request): void {
  let size: f64 = 0;
  let large: f64 = 0;
  let outerLarge: f64 = 0;
  let words: f64 = 0;
  for (let index: u32 = 0; index < sample.count; index++) {
    const binding = sample.at(index);
    size += binding.weight;
    if (binding.outerUniverse > request.largestForBits) outerLarge += binding.weight;
    if (binding.universe > request.largestForBits) large += binding.weight;
    else words += binding.weight * f64((binding.universe + 63) >> 6);
  }
  sample.size = size;
  sample.largeShare = size > 0 ? large / size : 0;
  sample.outerLargeShare = size > 0 ? outerLarge / size : 0;
  sample.words = size > large ? words / (size - large) : 1;
}

export function copyBinding(target: Binding, source: Binding, width: u32): void {
  target.weight = source.weight;
  target.universe = source.universe;
  target.outerUniverse = source.outerUniverse;
  for (let at: u32 = 0; at < width << 2; at += 4)
    store<u32>(target.values + at, load<u32>(source.values + at));
}
