// Random walks down a join. A walk's weight is the inverse of its odds, times the size of the last
// set, so the mean weight is an unbiased estimate of the count. The walks of a stratum divide its
// roots evenly, and each draws from its own span. So those of one root come in a row, and can
// share what is built for it.

import { get } from '../memory';
import { SortedSet } from './set';

/** Six floats: which of its stratum's walks a task takes, and what they have found. */
@unmanaged
class WalkTask {
  first: f64;
  end: f64;
  all: f64;
  weights: f64;
  squares: f64;
  hits: f64;
}

@unmanaged
export class Walker {
  seed: u64;
  /** A `WalkTask` for each task. */
  tasks: usize;

  task: WalkTask | null;
  state: u64;
  /** The first walk that has no root yet, and the place among the roots that it has drawn. */
  nextWalk: u64;
  nextPlace: u32;
  /** Those of the bound root. */
  walksLeft: u32;
  rootWeight: f64;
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

function drawFor(walker: Walker, walk: u64, roots: u64): void {
  const all = u64(changetype<WalkTask>(walker.task).all);
  walker.nextWalk = walk;
  walker.nextPlace = u32((walk * roots + (nextBits(walker) % roots)) / all);
}

/** Each task has its own stream of chance, so that the estimate does not depend on who runs it. */
export function startWalks(walker: Walker, index: u32, roots: SortedSet): void {
  const task = changetype<WalkTask>(walker.tasks + index * offsetof<WalkTask>());
  walker.task = task;
  walker.state = walker.seed + u64(index) * 0xd1342543de82ef95;
  walker.state = nextBits(walker);
  walker.rootWeight = f64(roots.size);
  drawFor(walker, u64(task.first), roots.size);
}

export function hasRootsLeft(walker: Walker): bool {
  return walker.nextWalk < u64(changetype<WalkTask>(walker.task).end);
}

/** The next root that some walks have drawn. */
export function drawRoot(walker: Walker, roots: SortedSet): u32 {
  const task = changetype<WalkTask>(walker.task);
  const first = walker.nextWalk;
  const place = walker.nextPlace;
  // The spans of the walks before this one end within the root's.
  const firstUnsure = (u64(place + 1) * u64(task.all)) / roots.size;
  while (walker.nextPlace === place)
    drawFor(walker, max(walker.nextWalk + 1, firstUnsure), roots.size);
  walker.walksLeft = u32(min(walker.nextWalk, u64(task.end)) - first);
  return get(roots.start, place);
}

export function startWalk(walker: Walker): bool {
  walker.weight = walker.rootWeight;
  return walker.walksLeft-- > 0;
}

export function pick(walker: Walker, set: SortedSet): u32 {
  walker.weight *= f64(set.size);
  return get(set.start, u32(nextBits(walker) % u64(set.size)));
}

export function arrive(walker: Walker, set: SortedSet): void {
  const task = changetype<WalkTask>(walker.task);
  const weight = walker.weight * f64(set.size);
  task.weights += weight;
  task.squares += weight * weight;
  task.hits += 1;
}
