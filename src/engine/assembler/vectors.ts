// The factors of a step that one instruction finds for all its values at once: arrays of counts,
// and last steps that hang on its variable by a single row.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type { Access, Step, Values, Weight } from '../../plan/plan.js';
import { isByIdOrder, isByRank } from '../../query/query.js';
import { EDGES } from '../../relation/edge-relation.js';
import { boundsOf, rangeOf } from './bounds.js';
import type { Code } from './program.js';
import type { Binder, Scope, SetRegister } from './scope.js';
import type { SetAssembler } from './sets.js';
import type { OpenUniverse } from './universe.js';

/** One factor for each of a step's values. */
export interface Factor {
  /** Code that fills the vector, given the set of values. */
  fill(vector: number, set: SetRegister): Code;
  /** The counts become falling factorials of this length, and are then raised to the power. */
  falling?: number;
  power: number;
}

/** Values that lie in one row of the variable above, and in a set that does not depend on it. */
export interface Hanging {
  /** The address of the rows: a matrix in a universe of bits, and else a level. */
  rows(): number;
  row: Access;
  fixed: Values;
  universe: OpenUniverse | undefined;
  /** Whether the fixed set is no more than a range. */
  isBare: boolean;
}

export const EDGE_ROWS: Access = { relation: EDGES, columns: [0, 1], prefix: [] };

/** Whether a step's values are just the set that its sources and conditions describe. */
export function isPlain({ isOutput, isSplit, fringe, isReached, twins }: Step): boolean {
  return isOutput && !isSplit && !fringe && !isReached && !twins?.linkedBy;
}

export class VectorAssembler {
  constructor(
    private readonly scope: Scope,
    private readonly sets: SetAssembler,
  ) {}

  /** The product of the factors for each member of the set. Without any, the vector is 0. */
  product(factors: Factor[], set: SetRegister): [Code, vector: number] {
    const { pass, registers } = this.scope;
    const vectors = factors
      .slice(0, 2)
      .map(() => registers.create(record.Vector({ cells: pass.pool.take(8 * set.capacity) })));
    const code = factors.flatMap(({ fill, falling = 1, power }, index): Code => {
      const vector = vectors[Math.min(index, 1)];
      const lines = fill(vector, set);
      if (falling > 1) lines.push(op.Raise({ vector, set: set.address, power: falling, step: 1 }));
      if (power > 1) lines.push(op.Raise({ vector, set: set.address, power, step: 0 }));
      if (index > 0) lines.push(op.Times({ vector: vectors[0], set: set.address, factor: vector }));
      return lines;
    });
    return [code, vectors[0] ?? 0];
  }

  fromArray(counts: number): Factor['fill'] {
    return (vector, set) => [op.LookUp({ vector, set: set.address, counts })];
  }

  /** Equal weights become one factor with a power. */
  fromWeights({ variable, weights }: Step): Factor[] {
    const factors = new Map<string, Factor>();
    for (const weight of weights) {
      const key = `${weight.table.name} ${weight.variables}`;
      const factor = factors.get(key) ?? { fill: this.fromWeight(weight, variable), power: 0 };
      factors.set(key, { ...factor, power: factor.power + 1 });
    }
    return [...factors.values()];
  }

  /** The kernel's `EdgeCounts`, for the edges from a bound variable's value. */
  edgesFrom(source: number, counts: number): number {
    const { scope } = this;
    const level = scope.pass.trieOf(EDGE_ROWS).levels[1].address;
    return scope.registers.create(
      record.EdgeCounts({ level, counts, source: scope.cellOf(source) }),
    );
  }

  /** How some values hang on a step whose loop is not open, if that is by a single row. */
  hanging(values: Values, above: Step): Hanging | undefined {
    const { scope } = this;
    const { variable } = above;
    const universe = scope.universeOf(values);
    const binderOf = (other: number): Binder =>
      other === variable ? { values: above, depth: Infinity } : scope.frameOf(other);
    const own = universe?.remainderOf(values, binderOf) ?? values;
    const [row, ...others] = own.sources.filter(({ prefix }) => prefix.includes(variable));
    const fixed = { ...own, sources: own.sources.filter((source) => source !== row) };
    const isBare =
      fixed.sources.length + fixed.excluded.length === 0 && fixed.conditions.every(isByRank);
    const fits =
      !above.universe &&
      row?.prefix.length === 1 &&
      others.length === 0 &&
      !fixed.excluded.some(({ prefix }) => prefix.includes(variable)) &&
      !fixed.conditions.some(({ left, right }) => left === variable || right === variable) &&
      (universe?.bits
        ? !fixed.conditions.some(isByIdOrder)
        : universe || isBare || fixed.sources.length > 0);
    if (!fits) return undefined;
    const rows = (): number =>
      (universe?.rowsOf(row, above) ?? scope.pass.trieOf(row).levels[1]).address;
    return { rows, row, fixed, universe, isBare: isBare && !universe?.bits };
  }

  /** The number of hanging values under each value above. */
  counted(hanging: Hanging): Factor['fill'] {
    const { sets } = this;
    const { rows, fixed, universe, isBare } = hanging;
    if (isBare) return this.summed(hanging, 0);
    return (vector, nodes) => {
      if (universe?.bits) {
        const bits = sets.bits(fixed, universe);
        return [
          ...bits.fill(),
          op.CountBitRows({ vector, nodes: nodes.address, matrix: rows(), bits: bits.address }),
        ];
      }
      const set = sets.lists.settle(sets.candidates(fixed, universe));
      sets.lists.allowMarks([set], Infinity);
      const count = hanging.row.columns === 'oriented' ? op.CountRowsBelow : op.CountRows;
      return [
        ...set.fill(),
        count({ vector, nodes: nodes.address, level: rows(), set: set.address }),
      ];
    };
  }

  /** The sum of an array, or of ones, over bare hanging values. */
  summed(hanging: Hanging, counts: number): Factor['fill'] {
    return (vector, nodes) => {
      const [code, rows] = this.bareRows(hanging);
      return [...code, op.SumRows({ vector, nodes: nodes.address, rows, counts })];
    };
  }

  /** The sum of the product of some weights over bare hanging values, which are rows of the edges. */
  weighed(hanging: Hanging, weights: Weight[], above: number): Factor['fill'] {
    const { arena, pass } = this.scope;
    const [byEdge, byVertex] = ['edge', 'vertex'].map((unit) =>
      weights.filter(({ table }) => table.unit === unit),
    );
    return (vector, nodes) => {
      const [code, rows] = this.bareRows(hanging);
      const arrays = [...byEdge, ...byVertex].map((weight) => pass.weightOf(weight, above));
      const level = byEdge.length > 0 ? pass.trieOf(EDGE_ROWS).levels[1].address : hanging.rows();
      const header = record.Weights({ edges: level, byEdge: byEdge.length, count: arrays.length });
      const address = arena.allocateCells([...header, ...arrays]);
      return [...code, op.WeighRows({ vector, nodes: nodes.address, rows, weights: address })];
    };
  }

  /** The kernel's `Rows` for bare hanging values. */
  bareRows({ rows, fixed }: Hanging): [Code, rows: number] {
    const range = rangeOf(this.scope, boundsOf(fixed));
    return [
      range.fill(),
      this.scope.registers.create(record.Rows({ level: rows(), range: range.address })),
    ];
  }

  private fromWeight(weight: Weight, variable: number): Factor['fill'] {
    const source = weight.variables.find((other) => other !== variable);
    const counts = this.scope.pass.weightOf(weight, source);
    if (source === undefined) return this.fromArray(counts);
    return (vector, set) => [
      op.LookUpEdges({ vector, set: set.address, edges: this.edgesFrom(source, counts) }),
    ];
  }
}
