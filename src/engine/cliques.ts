// A plan that is one whole clique. Its leaves are tallied and not summed, so one pass gives the
// cliques of every size, exactly however many they are.

import { Recent } from '../common/recent.js';
import * as record from '../generated/records.js';
import { cliqueSteps } from '../plan/cliques.js';
import type { CliquePlan, Step } from '../plan/plan.js';
import type { Database } from '../relation/database.js';
import { SymmetricRelation } from '../relation/relation.js';
import type { Arena } from '../runtime/arena.js';
import type { Heap } from '../runtime/heap.js';
import type { Jobs } from '../runtime/job.js';
import { uses } from '../runtime/special-cases.js';

export interface CliquePass {
  root: Step;
  /** The roots that can have a clique. */
  range: [number, number];
  /** No clique is larger. */
  most: number;
}

/** The same steps find the same nest. */
const roots = new Recent<Step>(32);

/** The steps of a clique plan, or nothing if the graph plainly has no such clique of two or more. */
export function* cliquePassOf(database: Database, plan: CliquePlan): Jobs<CliquePass | undefined> {
  const whole = database.get(plan.relation) as SymmetricRelation;
  const least = Math.max(plan.least, 2);
  if (least > Math.min(plan.most, whole.oriented.levels[1].longestRow + 1)) return undefined;
  const cores =
    plan.order === 'degeneracy' && uses(database.space.tuning, 'degeneracy')
      ? yield* whole.cores()
      : undefined;
  const relation = cores ? `${plan.relation}[by cores]` : plan.relation;
  if (cores)
    database.relations.set(relation, new SymmetricRelation(database.space, cores.oriented));
  const { nodes, longestRow } = (cores ?? whole).oriented.levels[1];
  const most = Math.min(plan.most, longestRow + 1);
  if (least > most) return undefined;
  // A clique of k vertices lies in the (k − 1)-core.
  const range: [number, number] = [0, cores ? (cores.sizes[least - 1] ?? 0) : nodes];
  const key = `${relation} ${least} ${most}`;
  return {
    root: roots.get(key) ?? roots.set(key, cliqueSteps(relation, least, most)),
    range,
    most,
  };
}

/** Room for one thread's tallies, as the kernel's `Tallies`. */
export function createTallies(arena: Arena, most: number, members: number): number {
  const cells = arena.allocateZeroed(8 * (most + 2) * (members + 1));
  return arena.allocateCells(record.Tallies({ cells, columns: members + 1 }));
}

/** Adds the cliques that one thread's leaves stand for. Each also holds its root. */
export function addLeaves(heap: Heap, tallies: number, counts: bigint[]): void {
  const [cells, columns, mostHeld] = heap.cells(tallies, 3);
  for (let held = 1; held <= mostHeld + 1; held++) {
    const row = new BigUint64Array(heap.memory.buffer, cells + 8 * (held - 1) * columns, columns);
    row.forEach((leaves, pivots) => {
      let cliques = leaves;
      for (let taken = 0; cliques > 0n && held + taken < counts.length; taken++) {
        counts[held + taken] += cliques;
        cliques = (cliques * BigInt(pivots - taken)) / BigInt(taken + 1);
      }
    });
  }
}
