// What the planner learns from how many values meet a request under each binding of a sample.

import { get } from '../memory';
import {
  Binding,
  candidates,
  chance,
  copyBinding,
  findCandidates,
  hubsAmong,
  passes,
  Request,
  Sample,
  summarize,
} from './sample';

const TRIES: u32 = 24;

/** How many of the candidates from `first` to `end` pass. */
function estimateAmong(request: Request, binding: Binding, first: u32, end: u32, luck: f64): f64 {
  const tries = min(end - first, TRIES);
  const stride = f64(end - first) / f64(max(tries, 1));
  let hits: f64 = 0;
  for (let index: u32 = 0; index < tries; index++) {
    if (passes(request, binding, get(candidates, first + u32((f64(index) + luck) * stride))))
      hits++;
  }
  return hits * stride;
}

function estimateValues(request: Request, binding: Binding, seed: u32): f64 {
  const length = findCandidates(request, binding);
  const hubs = hubsAmong(request, length);
  const luck = chance(0, seed);
  return (
    estimateAmong(request, binding, 0, hubs, luck) +
    estimateAmong(request, binding, hubs, length, luck)
  );
}

/** Starts a sample of some of another's bindings. */
function emptyLike(address: usize, parents: Sample): Sample {
  const sample = changetype<Sample>(address);
  sample.count = 0;
  sample.width = parents.width;
  return sample;
}

/**
 * Notes the size of each binding's new universe, unless it has one of bits already. Bindings whose
 * universe has fewer than `least` members are dropped.
 */
export function noteUniverses(address: usize, source: usize, asked: usize, least: u32): void {
  const parents = changetype<Sample>(source);
  const sample = emptyLike(address, parents);
  const request = changetype<Request>(asked);
  for (let index: u32 = 0; index < parents.count; index++) {
    const members = u32(estimateValues(request, parents.at(index), index));
    if (members < least) continue;
    const binding = sample.at(sample.count++);
    copyBinding(binding, parents.at(index), parents.width);
    if (!binding.universe) binding.outerUniverse = members;
    if (!binding.universe || binding.universe > request.largestForBits) binding.universe = members;
  }
  summarize(sample, request);
}

/**
 * Forgets a variable that the request describes: bindings that differ only in it then weigh as
 * one. Those with fewer than `least` values for it are dropped.
 */
export function dropRepeats(address: usize, source: usize, asked: usize, least: u32): void {
  const parents = changetype<Sample>(source);
  const sample = emptyLike(address, parents);
  const request = changetype<Request>(asked);
  for (let index: u32 = 0; index < parents.count; index++) {
    const values = max(1, estimateValues(request, parents.at(index), index));
    if (values < f64(least)) continue;
    const binding = sample.at(sample.count++);
    copyBinding(binding, parents.at(index), parents.width);
    binding.weight /= values;
  }
  summarize(sample, request);
}
