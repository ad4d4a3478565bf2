// The code of the sinks, for one binding or for all values of a loop at once.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type { Cliques, Sink } from '../../nest/nest.js';
import type { Variable } from '../../nest/sets.js';
import type { Code } from './code.js';
import { type Lane, type Outlet, perKey } from './lane.js';
import type { Sets } from './sets.js';
import type { Vectors } from './vectors.js';

/** Those that take a count to an array. */
export type ArraySink = Extract<Sink, { kind: 'store' | 'credit' | 'send' | 'sendAlong' }>;

/** The values of a loop, and their vector or 0. Each gets the sink's count times its own cell. */
export interface Bulk {
  set: number;
  vector: number;
}

export class Sinks {
  /** That of the plan which is being encoded. */
  outlet: Outlet;

  private readonly walkerOf = perKey(({ walks }: Outlet) =>
    this.lane.arena.allocateCells(record.Walker({ ...walks })),
  );

  private readonly arraysOf = perKey((outlet: Outlet) => {
    const [counts, reversed = counts] = outlet.creditArrays?.() ?? [0];
    return { counts, reversed };
  });

  constructor(
    private readonly lane: Lane,
    private readonly sets: Sets,
    private readonly vectors: Vectors,
  ) {
    [this.outlet] = lane.links.outlets;
  }

  /** The kernel's `Walker`. */
  get walker(): number {
    return this.walkerOf(this.outlet);
  }

  encode(sink: ArraySink, count: number, bulk: Bulk | undefined): Code {
    const { lane, vectors } = this;
    if (sink.kind === 'store')
      return [op.Store({ counts: this.outlet.counts as number, at: lane.cellOf(sink.at), count })];
    if (sink.kind === 'credit') {
      const counts = this.creditArray(sink.isReversed);
      if (bulk) return this.creditAll(sink.from, counts, count, bulk);
      const at = lane.cellOf(sink.at);
      if (!sink.from) return [op.Credit({ counts, at, count })];
      return [op.CreditEdge({ edges: vectors.edgesFrom(sink.from, counts), to: at, count })];
    }
    const table = lane.scatterTableOf(sink.table).address;
    if (sink.kind === 'send') {
      const { set, vector } = bulk ?? { set: this.sets.only(sink.at).address, vector: 0 };
      return [op.Scatter({ table, set, count, vector })];
    }
    const { set: nodes, vector } = bulk as Bulk;
    const { code, address: rows } = vectors.rowsOf(sink.along);
    return [code, op.ScatterRows({ table, nodes, rows, vector })];
  }

  /** Passes on what a clique counter has credited to the members of its universe, and to their pairs. */
  forCliques({ credit }: Cliques, credits: number, members: Bulk): Code {
    if (!credit) return [];
    const counts = this.creditArray(false);
    const code = this.creditAll(credit.from, counts, this.lane.one, members);
    if (!credit.from) return code;
    return [code, op.CreditPairs({ edges: this.vectors.edgesFrom(credit.from, counts), credits })];
  }

  private creditAll(
    from: Variable | undefined,
    counts: number,
    count: number,
    { set, vector }: Bulk,
  ): Code {
    if (!from) return [op.CreditMembers({ counts, set, count, vector })];
    return [op.CreditEdges({ edges: this.vectors.edgesFrom(from, counts), set, count, vector })];
  }

  private creditArray(isReversed: boolean): number {
    return this.arraysOf(this.outlet)[isReversed ? 'reversed' : 'counts'];
  }
}
