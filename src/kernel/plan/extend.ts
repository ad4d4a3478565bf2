// Binds one more variable in a sample. Each binding tries a few of its candidates, and those that
// pass are thinned out to the sample's capacity. Weights make up for both choices, so the sum of
// the weights is an unbiased estimate; the choices favour hubs, where the work of a join hides.

import { get, put } from '../memory';
import {
  candidates,
  chance,
  copyBinding,
  findCandidates,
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

@unmanaged
class Child {
  weight: f64;
  /** Its odds of being kept are in proportion to this. */
  importance: f64;
  parent: u32;
  value: u32;
}

export function sampleScratchBytes(capacity: u32): u32 {
  return max(capacity * TRIES, MOST_ROOTS) * u32(offsetof<Child>());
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

/** Draws a child from each equal stretch of importance. A fixed place would resonate with a lattice. */
function thin(sample: Sample, parents: Sample, request: Request, scratch: usize, count: u32): void {
  let total: f64 = 0;
  for (let index: u32 = 0; index < count; index++) total += childAt(scratch, index).importance;
  const step = total / f64(request.capacity);
  let passed: f64 = 0;
  let draw = step * chance(count, 0);
  sample.count = 0;
  sample.width = parents.width + 1;
  for (let index: u32 = 0; index < count; index++) {
    const child = childAt(scratch, index);
    if (count <= request.capacity) {
      keep(sample, parents, child, child.weight);
      continue;
    }
    passed += child.importance;
    while (draw < passed && sample.count < request.capacity) {
      keep(sample, parents, child, (child.weight * step) / child.importance);
      draw = step * (f64(sample.count) + chance(count, sample.count));
    }
  }
  summarize(sample, request);
}

/** Binds the first variable. `empty` is zeroed room for a sample of one binding. */
export function seedSample(address: usize, empty: usize, asked: usize, scratch: usize): void {
  const request = changetype<Request>(asked);
  const nothing = changetype<Sample>(empty).at(0);
  const length = findCandidates(request, nothing);
  const hubs = request.hubs;
  let count: u32 = 0;
  for (let from: u32 = 0, stride: u32 = 1; from < length; from += stride) {
    stride = min(1 + from / DENSE_ROOTS, length - from);
    const value = get(candidates, from + u32(chance(0, from) * f64(stride)));
    if (!passes(request, nothing, value)) continue;
    const degree = f64(hubs.rowSize(value));
    // A hub's light neighbours matter as much as it does.
    const beside = degree ? f64(hubs.rowSize(load<u32>(hubs.rowStart(value)))) : 0;
    const child = childAt(scratch, count++);
    child.weight = f64(stride);
    child.importance = f64(stride) * (1 + degree * sqrt(degree) + sqrt(beside));
    child.parent = 0;
    child.value = value;
  }
  thin(changetype<Sample>(address), changetype<Sample>(empty), request, scratch, count);
}

/** Where a stratum of a list starts. Heavy values come first, so early strata are short. */
function stratumStart(length: u32, stratum: u32): u32 {
  if (length <= TRIES) return stratum;
  return stratum + u32((u64(length - TRIES) * stratum * stratum) / (TRIES * TRIES));
}

export function extendSample(address: usize, source: usize, asked: usize, scratch: usize): void {
  const request = changetype<Request>(asked);
  const parents = changetype<Sample>(source);
  let count: u32 = 0;
  let scanned: f64 = 0;
  for (let parent: u32 = 0; parent < parents.count; parent++) {
    const binding = parents.at(parent);
    const length = findCandidates(request, binding);
    scanned += binding.weight * valuesScanned(request, binding, length);
    for (let stratum: u32 = 0; stratum < min(length, TRIES); stratum++) {
      const from = stratumStart(length, stratum);
      const size = f64(stratumStart(length, stratum + 1) - from);
      const luck = chance(parents.width, parent * TRIES + stratum);
      const value = get(candidates, from + u32(luck * size));
      if (!passes(request, binding, value)) continue;
      const child = childAt(scratch, count++);
      child.weight = binding.weight * size;
      child.importance = sqrt(child.weight * f64(1 + request.hubs.rowSize(value)));
      child.parent = parent;
      child.value = value;
    }
  }
  changetype<Sample>(address).scanned = scanned;
  thin(changetype<Sample>(address), parents, request, scratch, count);
}
