// The last two or three levels of a plan as one instruction, where they lie in a universe of bits.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type { Access, Step, Values } from '../../plan/plan.js';
import { type Condition, isByIdOrder, isByRank } from '../../query/query.js';
import type { Assembler, Counted } from './loops.js';
import type { Code } from './program.js';
import type { Scope } from './scope.js';
import type { OpenUniverse } from './universe.js';
import { type Factor, type Hanging, isPlain } from './vectors.js';

/** Where one value lies beside another. */
const SIDES = ['below', 'same', 'above'] as const;
type Side = (typeof SIDES)[number];

/** Values as a set that does not depend on some variable, and what that one's value keeps of it. */
interface Narrowing {
  whole: Values;
  row: Access | undefined;
  isExcluded: boolean;
  keeps(side: Side): boolean;
}

/** The universe of a step that has one last step under it, and nothing else to multiply. */
function universeOfTwo({ scope }: Assembler, step: Step): OpenUniverse | undefined {
  if (step.branches.length !== 1 || step.weights.length > 0) return undefined;
  const [{ step: last, passing, power }] = step.branches;
  const universe = scope.universeOf(step);
  const fits =
    universe?.bits &&
    isPlain(step) &&
    !step.conditions.some(isByIdOrder) &&
    last.branches.length + last.weights.length === 0 &&
    passing === 'nested' &&
    isPlain(last) &&
    (power === 1 || !last.twins) &&
    // Its result is not the last step's bindings, which meters would show.
    !scope.pass.metersOf;
  return fits ? universe : undefined;
}

/** The kernel's `Packed`. Each word takes twice its size there. */
function createPacked({ registers, pass }: Scope, { rowBytes }: OpenUniverse): number {
  return registers.create(record.Packed({ start: pass.pool.take(2 * (rowBytes + 8)) }));
}

/** The kernel's `BitRows`, for the last step under this one. */
function bitRows({ scope }: Assembler, step: Step, hanging: Hanging): number {
  const [{ step: last, power }] = step.branches;
  const universe = hanging.universe as OpenUniverse;
  const { rowBytes, members } = universe;
  const { relation, columns } = hanging.row;
  const { pool, isSymmetric } = scope.pass;
  return scope.registers.create(
    record.BitRows({
      matrix: hanging.rows(),
      ...(last.twins ? { power: last.twins.count, step: 1 } : { power, step: 0 }),
      reached: columns !== 'oriented' && isSymmetric(relation) ? pool.take(2 * rowBytes) : 0,
      listed: pool.take(4 * members.capacity),
      nodes: createPacked(scope, universe),
      set: createPacked(scope, universe),
    }),
  );
}

/** Counts a step and the one last step under it. */
export function sumInBits(assembler: Assembler, step: Step): Counted | undefined {
  const { scope, sets, vectors } = assembler;
  const universe = universeOfTwo(assembler, step);
  const hanging = universe && vectors.hanging(step.branches[0].step, step);
  if (!universe || hanging?.universe !== universe) return undefined;
  const [nodes, fixed] = [sets.bits(step, universe), sets.bits(hanging.fixed, universe)];
  const [total, rows] = [scope.registers.create(), bitRows(assembler, step, hanging)];
  return [
    [
      ...nodes.fill(),
      ...fixed.fill(),
      op.SumBitRows({ total, nodes: nodes.address, rows, bits: fixed.address }),
    ],
    total,
  ];
}

/** Whether a condition by rank, or one that two values differ, allows a variable to lie there. */
function allows(condition: Condition, variable: number, side: Side): boolean {
  if (side === 'same') return condition.operator === 'notLighter';
  return !isByRank(condition) || (condition.left === variable) === (side === 'below');
}

function narrowingBy(other: number, values: Values): Narrowing | undefined {
  const isOwnRow = ({ prefix }: Access): boolean => prefix.includes(other);
  const isOwn = ({ left, right }: Condition): boolean => left === other || right === other;
  const [row, ...others] = [...values.sources, ...values.excluded].filter(isOwnRow);
  if (others.length > 0 || row?.prefix.length > 1) return undefined;
  return {
    whole: {
      ...values,
      sources: values.sources.filter((source) => source !== row),
      excluded: values.excluded.filter((access) => access !== row),
      conditions: values.conditions.filter((condition) => !isOwn(condition)),
    },
    row,
    isExcluded: values.excluded.includes(row),
    keeps: (side) =>
      values.conditions.filter(isOwn).every((own) => allows(own, values.variable, side)),
  };
}

/** The same count for all values of the step above at once, if those are members too. */
export function bitLevelsFor(
  assembler: Assembler,
  step: Step,
  above: Step,
): Factor['fill'] | undefined {
  const { scope, sets, vectors } = assembler;
  const universe = universeOfTwo(assembler, step);
  if (!universe?.holds(above) || above.universe || above.isReached) return undefined;
  scope.open(above);
  const hanging = vectors.hanging(step.branches[0].step, step);
  const own = universe.remainderOf(step, (variable) => scope.frameOf(variable));
  scope.close();
  if (hanging?.universe !== universe) return undefined;
  const [nodes, set] = [own, hanging.fixed].map((values) => narrowingBy(above.variable, values));
  if (!nodes || !set) return undefined;

  return (vector, members) => {
    const { registers, pass } = scope;
    const code: Code = [];
    const narrowed = ({ whole, row, isExcluded, keeps }: Narrowing): number => {
      const bits = sets.bits(whole, universe);
      code.push(...bits.fill());
      const matrix = row && universe.innerRows(row).address;
      const packed = createPacked(scope, universe);
      const [below, same, above] = SIDES.map((side) => (keeps(side) ? -1 : 0));
      const flip = isExcluded ? -1 : 0;
      return registers.create(
        record.Narrowed({ whole: bits.address, matrix, flip, below, same, above, packed }),
      );
    };
    const levels = record.BitLevels({
      nodes: narrowed(nodes),
      rows: bitRows(assembler, step, hanging),
      set: narrowed(set),
      listed: pass.pool.take(4 * universe.members.capacity),
    });
    return [
      ...code,
      op.SumBitLevels({ vector, members: members.address, levels: registers.create(levels) }),
    ];
  };
}
