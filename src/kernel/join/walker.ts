// Random walks down a join. A walk's weight is the inverse of its odds, times the size of the last
// set, so the mean weight is an unbiased estimate of the count.

import { get } from '../memory';
import { SortedSet } from './set';

@unmanaged
export class Walker {
  seed: u64;
  /** For each task: the sum of its weights, of their squares, and its hits, as floats. */
  sums: usize;

  task: u32;
  walksLeft: u32;
  state: u64;
  weight: f64;
}

/** SplitMix64. */
function nextBits(walker: Walker): u64 {
  walker.state += 0x9e3779b97f4a7c15;
  let bits = walker.state;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/** Each task has its own stream of chance, so that the estimate does not depend on who runs it. */
export function startWalk(walker: Walker, task: u32, walks: u32): bool {
  if (walker.task !== task + 1) {
    walker.task = task + 1;
    walker.walksLeft = walks;
    walker.state = walker.seed + u64(task) * 0xd1342543de82ef95;
    walker.state = nextBits(walker);
  }
  walker.weight = 1;
  return walker.walksLeft-- > 0;
}

export function pick(walker: Walker, set: SortedSet): u32 {
  walker.weight *= f64(set.size);
  return get(set.start, u32(nextBits(walker) % u64(set.size)));
}

export function arrive(walker: Walker, set: SortedSet): void {
  const weight = walker.weight * f64(set.size);
  const sums = walker.sums + (walker.task - 1) * 24;
  store<f64>(sums, load<f64>(sums) + weight);
  store<f64>(sums, load<f64>(sums, 8) + weight * weight, 8);
  store<f64>(sums, load<f64>(sums, 16) + 1, 16);
}
