// Binds one more variable in a sample. Each binding tries a few of its candidates, and those that
// pass are thinned out to the sample's capacity. Weights make up for both choices.
//
// One rare binding, such as the edge between two hubs, can make a plan quadratic. So bindings are
// told apart by their kind: which of their variables are hubs. Hubs are tried apart from the other
// candidates, no kind is thinned out to nothing, and where no try finds a hub that the ranks allow,
// it is taken to be there once. A plan is thus priced for every way in which hubs could meet.

import { get, put } from '../memory';
import {
  Binding,
  candidates,
  chance,
  copyBinding,
  findCandidates,
  heaviestAllowed,
  hubsAmong,
  passes,
  Request,
  Sample,
  summarize,
  valuesScanned,
} from './sample';

/** The candidates that a binding tries. */
const TRIES: u32 = 8;

/** The first variable tries every value up to this one, and then as many for each doubling. */
const DENSE_ROOTS: u32 = 256;
const MOST_ROOTS: u32 = 24 * DENSE_ROOTS;

/** A kind tells of the last six variables. */
const KINDS: u32 = 64;

@unmanaged
class Child {
  weight: f64;
  /** Its odds of being kept are in proportion to this. */
  importance: f64;
  parent: u32;
  value: u32;
  kind: u32;
}

export function sampleScratchBytes(capacity: u32): u32 {
  return max(2 * capacity * TRIES + KINDS, MOST_ROOTS) * u32(offsetof<Child>());
}

function childAt(scratch: usize, index: u32): Child {
  return changetype<Child>(scratch + index * offsetof<Child>());
}

function keep(sample: Sample, parents: Sample, child: Child, weight: f64): void {
  const binding = sample.at(sample.count++);
  copyBinding(binding, parents.at(child.parent), parents.width);
  binding.weight = weight;
  put(binding.values, parents.width, child.value);
}

function importanceOf(scratch: usize, count: u32, kind: u32): f64 {
  let total: f64 = 0;
  for (let index: u32 = 0; index < count; index++)
    if (childAt(scratch, index).kind === kind) total += childAt(scratch, index).importance;
  return total;
}

/** Raises each of the kinds to half an even share of all importance. Returns the new total. */
function evenOut(scratch: usize, count: u32, kinds: u64): f64 {
  let total: f64 = 0;
  for (let index: u32 = 0; index < count; index++) total += childAt(scratch, index).importance;
  const least = total / 2 / f64(u32(popcnt(kinds)));
  for (let left = kinds; left; left &= left - 1) {
    const own = importanceOf(scratch, count, u32(ctz(left)));
    if (own >= least) continue;
    total += least - own;
    for (let index: u32 = 0; index < count; index++) {
      const child = childAt(scratch, index);
      if (child.kind === u32(ctz(left))) child.importance *= least / own;
    }
  }
  return total;
}

/** Draws a child from each equal stretch of importance. A fixed place would resonate with a lattice. */
function draw(sample: Sample, parents: Sample, capacity: u32, scratch: usize, count: u32): void {
  let kinds: u64 = 0;
  for (let index: u32 = 0; index < count; index++) kinds |= u64(1) << childAt(scratch, index).kind;
  const step = evenOut(scratch, count, kinds) / f64(capacity);
  let passed: f64 = 0;
  let next = step * chance(count, 0);
  for (; kinds; kinds &= kinds - 1) {
    for (let index: u32 = 0; index < count; index++) {
      const child = childAt(scratch, index);
      if (child.kind !== u32(ctz(kinds))) continue;
      passed += child.importance;
      while (next < passed && sample.count < capacity) {
        keep(sample, parents, child, (child.weight * step) / child.importance);
        next = step * (f64(sample.count) + chance(count, sample.count));
      }
    }
  }
}

function thin(sample: Sample, parents: Sample, request: Request, scratch: usize, count: u32): void {
  sample.count = 0;
  sample.width = parents.width + 1;
  if (count > request.capacity) draw(sample, parents, request.capacity, scratch, count);
  else
    for (let index: u32 = 0; index < count; index++)
      keep(sample, parents, childAt(scratch, index), childAt(scratch, index).weight);
  summarize(sample, request);
}

/** Binds the first variable. `empty` is zeroed room for a sample of one binding. */
export function seedSample(address: usize, empty: usize, asked: usize, scratch: usize): void {
  const request = changetype<Request>(asked);
  const nothing = changetype<Sample>(empty).at(0);
  const length = findCandidates(request, nothing);
  const degrees = request.degrees;
  let count: u32 = 0;
  for (let from: u32 = 0, stride: u32 = 1; from < length; from += stride) {
    stride = min(1 + from / DENSE_ROOTS, length - from);
    const value = get(candidates, from + u32(chance(0, from) * f64(stride)));
    if (!passes(request, nothing, value)) continue;
    const degree = f64(degrees.rowSize(value));
    // A hub's light neighbours matter as much as it does.
    const beside = degree ? f64(degrees.rowSize(load<u32>(degrees.rowStart(value)))) : 0;
    const child = childAt(scratch, count++);
    child.weight = f64(stride);
    child.importance = f64(stride) * (1 + degree * sqrt(degree) + sqrt(beside));
    child.parent = 0;
    child.kind = u32(value < request.hubs);
    child.value = value;
  }
  thin(changetype<Sample>(address), changetype<Sample>(empty), request, scratch, count);
}

/** Where a stratum of a list starts. Heavy values come first, so early strata are short. */
function stratumStart(length: u32, stratum: u32): u32 {
  if (length <= TRIES) return stratum;
  return stratum + u32((u64(length - TRIES) * stratum * stratum) / (TRIES * TRIES));
}

/** The kind of a binding's children, unless their own value is a hub. That adds 1. */
function kindUnder(request: Request, binding: Binding, width: u32): u32 {
  let kind: u32 = 0;
  for (let column: u32 = 0; column < width; column++)
    kind = (kind | u32(get(binding.values, column) < request.hubs)) << 1;
  return kind % KINDS;
}

function noteChild(
  child: Child,
  request: Request,
  parents: Sample,
  parent: u32,
  value: u32,
  weight: f64,
): void {
  child.weight = weight;
  child.importance = sqrt(weight * f64(1 + request.degrees.rowSize(value)));
  child.parent = parent;
  child.value = value;
  child.kind = kindUnder(request, parents.at(parent), parents.width) + u32(value < request.hubs);
}

/** Tries some candidates from `first` to `end`, and returns the new number of children. */
function tryCandidates(
  request: Request,
  parents: Sample,
  parent: u32,
  first: u32,
  end: u32,
  scratch: usize,
  children: u32,
): u32 {
  const binding = parents.at(parent);
  const length = end - first;
  let count = children;
  for (let stratum: u32 = 0; stratum < min(length, TRIES); stratum++) {
    const from = stratumStart(length, stratum);
    const size = f64(stratumStart(length, stratum + 1) - from);
    const luck = chance(parents.width, parent * TRIES + stratum);
    const value = get(candidates, first + from + u32(luck * size));
    if (passes(request, binding, value))
      noteChild(childAt(scratch, count++), request, parents, parent, value, binding.weight * size);
  }
  return count;
}

/** Adds a child with a hub for each kind that has none, and returns the new number of children. */
function assumeHubs(request: Request, parents: Sample, scratch: usize, children: u32): u32 {
  let seen: u64 = 0;
  for (let index: u32 = 0; index < children; index++)
    seen |= u64(1) << childAt(scratch, index).kind;
  let count = children;
  for (let parent: u32 = 0; parent < parents.count; parent++) {
    const binding = parents.at(parent);
    const kind = u64(1) << (kindUnder(request, binding, parents.width) + 1);
    const hub = seen & kind ? request.hubs : heaviestAllowed(request, binding);
    if (hub === request.hubs) continue;
    seen |= kind;
    noteChild(childAt(scratch, count++), request, parents, parent, hub, 1);
  }
  return count;
}

export function extendSample(address: usize, source: usize, asked: usize, scratch: usize): void {
  const request = changetype<Request>(asked);
  const parents = changetype<Sample>(source);
  let count: u32 = 0;
  let scanned: f64 = 0;
  for (let parent: u32 = 0; parent < parents.count; parent++) {
    const binding = parents.at(parent);
    const length = findCandidates(request, binding);
    const hubs = hubsAmong(request, length);
    scanned += binding.weight * valuesScanned(request, binding, length);
    count = tryCandidates(request, parents, parent, 0, hubs, scratch, count);
    count = tryCandidates(request, parents, parent, hubs, length, scratch, count);
  }
  changetype<Sample>(address).scanned = scanned;
  count = assumeHubs(request, parents, scratch, count);
  thin(changetype<Sample>(address), parents, request, scratch, count);
}
