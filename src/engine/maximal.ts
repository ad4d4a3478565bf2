// The search for maximal cliques: one instruction of the join machine, over the roots of each task.

import * as op from '../generated/instructions.js';
import * as record from '../generated/records.js';
import type { SymmetricRelation } from '../relation/relation.js';
import { type Level, offsetsOf } from '../relation/trie.js';
import type { Arena } from '../runtime/arena.js';
import type { Job, Jobs } from '../runtime/job.js';
import { forEachIndex } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import { link, Registers } from './encode/code.js';
import { type Shard, tasksForSearch } from './schedule.js';

/** The kernel may write this far past what it has asked room for. */
const SLACK_BYTES = 16;

/** The kernel's `SearchNode`, and the address that is written before it is known to stay. */
const NODE_BYTES = 4 * (record.SearchNode({}).length + 1);

/** Which maximal cliques are wanted. */
export interface CliqueScope {
  relation: SymmetricRelation;
  least: number;
  most: number;
  /** Whether only the largest size will be read, whose cliques are sure to be maximal. */
  isLargest?: boolean;
  /** The lightest vertices that they may have, if not all. */
  range?: [from: number, to: number];
}

/** What becomes of them beside being counted. */
interface Outlet {
  /** The address of the least size that is still wanted, which each find raises. */
  toBeat?: number;
  credits?: boolean;
  lists?: boolean;
}

/** One run of a search. Its counts stay in the workspace, which should be an annex. */
export class CliqueSearch {
  private readonly oriented: Level;
  /** Each thread's arrays. */
  private readonly bySize: number[] = [];
  private readonly byVertex: number[] = [];

  constructor(
    private readonly space: Workspace,
    private readonly scope: CliqueScope,
  ) {
    this.oriented = scope.relation.oriented.levels[1];
  }

  /** If it lists, its rows are each clique's size and then its values. */
  *job(outlet: Outlet, shard?: Shard): Jobs<Job> {
    const { space, oriented } = this;
    const { relation, isLargest, range } = this.scope;
    const symmetric = isLargest ? undefined : (yield* relation.trie()).levels[1];
    const cutting = { tuning: space.tuning, range, shard, isOrdered: outlet.lists === true };
    return {
      work: {
        kind: 'join',
        tasks: tasksForSearch(offsetsOf(space, symmetric ?? oriented), cutting),
      },
      phase: outlet.lists ? 'list' : 'count',
      prepareLane: (arena) => this.machineFor(arena, symmetric, outlet),
    };
  }

  /** The sizes that occur, rising. */
  counts(): Map<number, bigint> {
    const { heap } = this.space;
    const counts = new Array<bigint>(this.oriented.longestRow + 2).fill(0n);
    for (const address of this.bySize)
      new BigUint64Array(heap.memory.buffer, address, counts.length).forEach((count, size) => {
        counts[size] += count;
      });
    return new Map([...counts.entries()].filter(([, count]) => count > 0n));
  }

  /** No search could count to 2⁵³. */
  *credits(): Jobs<Float64Array> {
    const sums = new Float64Array(this.oriented.nodes);
    for (const address of this.byVertex) {
      const halves = this.space.heap.cells(address, 2 * sums.length);
      yield* forEachIndex(sums.length, (vertex) => {
        sums[vertex] += halves[2 * vertex] + 2 ** 32 * halves[2 * vertex + 1];
      });
    }
    return sums;
  }

  private findingsFor(arena: Arena, { toBeat, credits, lists }: Outlet): number {
    const { nodes, longestRow } = this.oriented;
    const kept = (all: number[], counts: number): number =>
      all[all.push(this.space.heap.allocateZeroed(8 * counts)) - 1];
    return arena.allocateCells(
      record.Findings({
        bySize: kept(this.bySize, longestRow + 2),
        toBeat,
        path: credits || lists ? arena.allocate(4 * (longestRow + 1)) : 0,
        credits: credits ? kept(this.byVertex, nodes) : 0,
        totalsBefore: arena.allocate(8 * (longestRow + 1)),
      }),
    );
  }

  private machineFor(arena: Arena, symmetric: Level | undefined, outlet: Outlet): number {
    const { oriented, scope } = this;
    const { nodes, size: edges, longestRow: members } = oriented;
    const registers = new Registers(arena);
    const room = (bytes: number): number => arena.allocate(bytes + SLACK_BYTES);
    const rowBytes = 8 * Math.ceil(members / 64);
    const lighter = symmetric?.longestRow ?? 0;
    // A row is listed at one depth for each bit that it has, at most.
    const listed = lighter + Math.min(edges, lighter * members) + members ** 2;
    const numbers = arena.allocateZeroed(4 * nodes);
    const universe = registers.create(
      record.Universe({ numbers, members: room(4 * members), all: room(rowBytes) }),
    );
    const search = arena.allocateCells(
      record.Search({
        oriented: oriented.address,
        symmetric: symmetric?.address,
        least: Math.min(scope.least, members + 2),
        most: Math.min(scope.most, members + 1),
        findings: this.findingsFor(arena, outlet),
        matrix: registers.create(
          record.Matrix({ universe, slots: numbers, rows: room((members + 1) * rowBytes) }),
        ),
        members: registers.create(),
        lighterRows: room((lighter + 1) * rowBytes),
        stack: room((members + 2) * (NODE_BYTES + 2 * rowBytes) + 4 * listed),
        spare: room(4 * members + 2 * rowBytes),
        joined: room(rowBytes),
      }),
    );
    // The last clique may start at the limit.
    const outputBytes = outlet.lists ? 16 * this.space.tuning.rowsPerBatch : 0;
    const output = outlet.lists ? room(outputBytes + 4 * (members + 2)) : 0;
    return arena.allocateCells(
      record.Machine({
        code: link(arena, [op.SearchCliques({ search }), op.Halt({ result: registers.create() })]),
        output,
        outputLimit: output + outputBytes,
        skewRatio: this.space.tuning.skewRatio,
        meter: registers.create(),
      }),
    );
  }
}

/** The same scope, for the largest size that it has. */
export function* largestIn(annex: Workspace, scope: CliqueScope): Jobs<CliqueScope> {
  const narrowed = { ...scope, isLargest: scope.most === Infinity };
  const search = new CliqueSearch(annex, narrowed);
  yield yield* search.job({ toBeat: annex.heap.allocateCells([Math.min(scope.least, 2 ** 30)]) });
  return { ...narrowed, least: Math.max(scope.least, ...search.counts().keys()) };
}
