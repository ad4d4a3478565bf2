// The instructions that loop over the bits of a universe by themselves, and their records.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type { BitSum, Cliques, Count } from '../../nest/nest.js';
import type { Filter, Universe, ValueSet } from '../../nest/sets.js';
import type { Code } from './code.js';
import type { Computed, Lane, Outlet } from './lane.js';
import type { Sets } from './sets.js';
import { rowBytesOf, type Universes } from './universes.js';

const NODE_HEADER_BYTES = 16;
const PATH_ENTRY_BYTES = 32;

/** Whether a filter keeps the members below the variable that it depends on, that one, and those above. */
function sidesKeptBy(filter: Filter): [below: boolean, same: boolean, above: boolean] {
  if ('set' in filter) return [true, filter.set.kind !== 'only', true];
  return [filter.isBelow, filter.isBelow === (filter.offset === 1), !filter.isBelow];
}

export class BitCounts {
  constructor(
    private readonly lane: Lane,
    private readonly universes: Universes,
    private readonly sets: Sets,
  ) {}

  sum(sum: BitSum): Computed {
    const nodes = this.sets.of(sum.values);
    const bits = this.sets.of(sum.set);
    const total = this.lane.registers.create();
    const rows = this.createBitRows(sum);
    const instruction = op.SumBitRows({ total, nodes: nodes.address, rows, bits: bits.address });
    return { code: [nodes.fill(), bits.fill(), instruction], address: total };
  }

  levels(
    { sum, valuesBy, setBy }: Count & { kind: 'bitLevels' },
    vector: number,
    members: number,
  ): Code {
    const { registers, links } = this.lane;
    const levels = record.BitLevels({
      nodes: this.createFiltered(sum.values, valuesBy),
      rows: this.createBitRows(sum),
      set: this.createFiltered(sum.set, setBy),
      listed: links.pool.take(4 * (sum.rows.universe.mostBits as number)),
    });
    return [
      this.sets.of(sum.values).fill(),
      this.sets.of(sum.set).fill(),
      op.SumBitLevels({ vector, members, levels: registers.create(levels) }),
    ];
  }

  /** If they are credited, it also gives the kernel's `Credits`, and a vector over the members. */
  cliques(cliques: Cliques, outlet: Outlet): Computed & { credits: number; vector: number } {
    const { arena, registers, links } = this.lane;
    const { pool, tuning } = links;
    const { size: most, tallyFrom, credit, rows } = cliques;
    const members = rows.universe.mostBits as number;
    const matrix = this.universes.addressOf(rows);
    const tallies = outlet.createTallies?.(members) ?? 0;
    const cells = tallies ? 0 : pool.take(8 * (most + 1) * (members + 1));
    const binomials = cells && registers.create(record.Binomials({ cells, columns: most + 1 }));
    let credits = 0;
    let vector = 0;
    if (credit) {
      const pairs = credit.from ? arena.allocateZeroed(4 * members * members) : 0;
      const path = pool.take(PATH_ENTRY_BYTES * (members + 2));
      vector = registers.create(record.Vector({ cells: pool.take(8 * members) }));
      credits = registers.create(
        record.Credits({ matrix, binomials, vertices: vector, pairs, path }),
      );
    }
    const counter = arena.allocateCells(
      record.Counter({
        source: matrix,
        least: tallyFrom ?? most,
        most,
        pivotFrom: tuning.pivotFrom,
        stack: pool.take((most + 2) * (NODE_HEADER_BYTES + 2 * rowBytesOf(rows.universe))),
        binomials,
        tallies,
        credits,
      }),
    );
    const bits = this.sets.of(cliques.set);
    const total = registers.create();
    const isShared = Number(cliques.isShared);
    const code = [bits.fill(), op.Cliques({ total, counter, bits: bits.address, isShared })];
    return { code, address: total, credits, vector };
  }

  /** Each word takes twice its size there. */
  private createPacked(universe: Universe): number {
    const start = this.lane.links.pool.take(2 * (rowBytesOf(universe) + 8));
    return this.lane.registers.create(record.Packed({ start }));
  }

  private createBitRows({ rows, power, isFalling }: BitSum): number {
    const { pool } = this.lane.links;
    const { universe } = rows;
    return this.lane.registers.create(
      record.BitRows({
        matrix: this.universes.addressOf(rows),
        power,
        step: Number(isFalling),
        listed: pool.take(4 * (universe.mostBits as number)),
        nodes: this.createPacked(universe),
        set: this.createPacked(universe),
      }),
    );
  }

  private createFiltered(whole: ValueSet, by: Filter[]): number {
    const [below, same, above] = [0, 1, 2].map((side) =>
      by.every((filter) => sidesKeptBy(filter)[side]) ? -1 : 0,
    );
    const [row] = by.flatMap((filter) =>
      'set' in filter && filter.set.kind === 'row'
        ? { rows: filter.set.rows, kind: filter.kind }
        : [],
    );
    return this.lane.registers.create(
      record.Filtered({
        whole: this.sets.of(whole).address,
        matrix: row && this.universes.addressOf(row.rows),
        flip: row?.kind === 'minus' ? -1 : 0,
        below,
        same,
        above,
        packed: this.createPacked(whole.bits as Universe),
      }),
    );
  }
}
