// A vector has a count for each value of a list. One instruction fills it, or multiplies two.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import { type Along, type Count, rowsBehind } from '../../nest/nest.js';
import type { Variable } from '../../nest/sets.js';
import { EDGE_ROWS } from '../../plan/plan.js';
import type { BitCounts } from './bit-counts.js';
import type { Code } from './code.js';
import type { Computed, Lane } from './lane.js';
import type { Sets } from './sets.js';
import type { ListRegister, Universes } from './universes.js';

export class Vectors {
  constructor(
    private readonly lane: Lane,
    private readonly universes: Universes,
    private readonly sets: Sets,
    private readonly bits: BitCounts,
  ) {}

  /** The product of the factors for each value. Without any, its address is 0. */
  product(factors: readonly Count[], list: ListRegister): Computed {
    const { registers, links } = this.lane;
    const [address = 0, factor] = factors
      .slice(0, 2)
      .map(() => registers.create(record.Vector({ cells: links.pool.take(8 * list.capacity) })));
    const set = list.address;
    const code = factors.map((count, at) =>
      at === 0
        ? this.fill(count, address, set)
        : [this.fill(count, factor, set), op.Times({ vector: address, set, factor })],
    );
    return { code, address };
  }

  /** The kernel's `EdgeCounts`, for the edges from a bound variable's value. */
  edgesFrom(from: Variable, counts: number, access = EDGE_ROWS): number {
    const level = this.universes.addressOf({ access });
    const source = this.lane.cellOf(from);
    return this.lane.registers.create(record.EdgeCounts({ level, counts, source }));
  }

  /** The kernel's `Rows`. */
  rowsOf({ rows, bounds }: Along): Computed {
    const { code, address: range } = this.lane.rangeOf(bounds);
    const level = this.universes.addressOf(rows);
    return { code, address: this.lane.registers.create(record.Rows({ level, range })) };
  }

  private fill(count: Count, vector: number, nodes: number): Code {
    switch (count.kind) {
      case 'raised': {
        const { base, power, isFalling } = count;
        const raise = op.Raise({ vector, set: nodes, power, step: Number(isFalling) });
        return [this.fill(base, vector, nodes), raise];
      }
      case 'entry': {
        const counts = this.lane.countsOf(count.table);
        if (!count.from) return [op.LookUp({ vector, set: nodes, counts })];
        const edges = this.edgesFrom(count.from, counts, rowsBehind(count));
        return [op.LookUpEdges({ vector, set: nodes, edges })];
      }
      case 'rowCount': {
        const { address, fill } = this.sets.of(count.set);
        const rows = this.universes.addressOf(count.rows);
        if (count.set.bits)
          return [fill(), op.CountBitRows({ vector, nodes, matrix: rows, bits: address })];
        const countRows =
          count.rows.access.columns === 'oriented' ? op.CountRowsBelow : op.CountRows;
        return [fill(), countRows({ vector, nodes, level: rows, set: address })];
      }
      case 'rowSum':
        return this.rowSum(count, vector, nodes);
      case 'bitLevels':
        return this.bits.levels(count, vector, nodes);
      default:
        throw new Error(`No instruction finds a ${count.kind} for all values at once.`);
    }
  }

  private rowSum(
    { along, entries }: Count & { kind: 'rowSum' },
    vector: number,
    nodes: number,
  ): Code {
    const { code, address: rows } = this.rowsOf(along);
    const byEdge = entries.filter(({ from }) => from);
    const byVertex = entries.filter(({ from }) => !from);
    const arrays = [...byEdge, ...byVertex].map(({ table }) => this.lane.countsOf(table));
    if (byEdge.length === 0 && byVertex.length < 2)
      return [code, op.SumRows({ vector, nodes, rows, counts: arrays[0] ?? 0 })];
    const edges = this.universes.addressOf(
      byEdge.length > 0 ? { access: rowsBehind(byEdge[0]) } : along.rows,
    );
    const header = record.Weights({ edges, byEdge: byEdge.length, count: arrays.length });
    const weights = this.lane.arena.allocateCells([...header, ...arrays]);
    return [code, op.WeighRows({ vector, nodes, rows, weights })];
  }
}
