// Assembles a step's values as sorted lists. Operands are combined from the outermost loop inwards,
// and each result is computed at most once for each binding that it depends on.

import type { Instruction } from '../../generated/instructions.js';
import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import { type Access, indexKey, type Values } from '../../plan/plan.js';
import { type Condition, isByIdOrder } from '../../query/query.js';
import { type Bound, boundFrom, boundsOf, otherOf } from './bounds.js';
import { byDepth, type Frame, innermost, type Scope, type SetRegister } from './scope.js';

type Operation = 'intersect' | 'subtract';

/** A set, and the last operation on it if that can be counted without being carried out. */
export interface Candidates {
  set: SetRegister;
  last?: { operation: Operation; operand: SetRegister };
}

export class ListAssembler {
  constructor(private readonly scope: Scope) {}

  /** The values that are in all `sources` and in no `exclusions`, and that meet their conditions. */
  candidates(values: Values, sources: SetRegister[], exclusions: SetRegister[]): Candidates {
    const { scope } = this;
    const depthOf = ({ other }: Bound): number => scope.frameOf(other).depth;
    let bounds = boundsOf(values).sort((left, right) => depthOf(left) - depthOf(right));
    const narrowed = (set: SetRegister, depth: number): SetRegister => {
      const due = bounds.filter((bound) => depthOf(bound) <= depth);
      bounds = bounds.slice(due.length);
      return due.reduce((source, bound) => this.narrow(source, bound), set);
    };
    sources.sort(byDepth);
    exclusions.sort(byDepth);
    // Among binary atoms, a partial intersection is itself a join within the query's bound.
    // Among wider ones it need not be, so they start from whichever set is the smallest.
    const isWide = values.sources.some((access) => scope.pass.trieOf(access).levels.length > 2);
    if (isWide && sources.length > 2) sources.unshift(this.smallest([...sources]));

    let result: Candidates = { set: narrowed(sources[0], sources[0].frame.depth) };
    const apply = (operation: Operation, operand: SetRegister): void => {
      result = { set: this.settle(result), last: { operation, operand } };
    };
    for (const [index, source] of sources.entries()) {
      if (index > 0) apply('intersect', narrowed(source, source.frame.depth));
      // Subtracting early pays if loops lie in between, but not from the whole top of a trie.
      const nextDepth = source.frame.depth > 0 ? (sources[index + 1]?.frame.depth ?? 0) : 0;
      while (exclusions[0]?.frame.depth < nextDepth)
        apply('subtract', exclusions.shift() as SetRegister);
    }
    const unequal = values.conditions
      .filter(({ operator }) => operator === '!=')
      .map((condition) => this.singleton(otherOf(condition, values.variable)));
    for (const operand of [...exclusions, ...unequal].sort(byDepth)) {
      if (bounds.some((bound) => depthOf(bound) <= operand.frame.depth)) {
        result = { set: narrowed(this.settle(result), operand.frame.depth) };
      }
      apply('subtract', operand);
    }
    if (bounds.length > 0) result = { set: narrowed(this.settle(result), Infinity) };
    return this.inIdOrder(result, values);
  }

  /** Keeps the candidates that pass the comparisons of ids. */
  inIdOrder(candidates: Candidates, { variable, conditions }: Values): Candidates {
    return conditions
      .filter(isByIdOrder)
      .reduce<Candidates>(
        (result, condition) => ({ set: this.compare(this.settle(result), condition, variable) }),
        candidates,
      );
  }

  /** Carries out the last operation. */
  settle({ set, last }: Candidates): SetRegister {
    if (!last) return set;
    const { operation, operand } = last;
    const isCommon = operation === 'intersect';
    const capacity = isCommon ? Math.min(set.capacity, operand.capacity) : set.capacity;
    const frame = innermost(set.frame, operand.frame);
    this.allowMarks([set, operand], frame.depth);
    return this.derive(
      `${operation} ${operand.address}`,
      [set, operand],
      frame,
      capacity,
      (address) => {
        const buffer = this.scope.pass.pool.take((isCommon ? 4 : 8) * (capacity + 1));
        const combine = isCommon ? op.Intersect : op.Subtract;
        return combine({ set: address, left: set.address, right: operand.address, buffer });
      },
    );
  }

  /** Gives room for a bitmap to the sets that stay the same while a loop at `depth` runs. */
  allowMarks(sets: SetRegister[], depth: number): void {
    const { arena, registers, pass } = this.scope;
    for (const { address, frame, capacity } of sets) {
      const hasRoom = arena.heap.cells(address, 1)[0] !== 0;
      if (!pass.tuning.marks || hasRoom || frame.depth >= depth || capacity < 2) continue;
      const words = Math.ceil(pass.domain / 64);
      const packed = pass.pool.take(16 * Math.min(words, capacity));
      const bitmap = arena.allocateZeroed(8 * words);
      const marks = registers.create(record.Marks({ bitmap, packed, packedEnd: packed }));
      arena.heap.cells(address, 1)[0] = marks;
    }
  }

  /** A row of a trie. */
  row(access: Access, level = access.prefix.length): SetRegister {
    const { scope } = this;
    const prefix = access.prefix.slice(0, level);
    const variable = prefix.at(-1);
    const frame = scope.frameOf(variable);
    const depths = prefix.map((each) => scope.depthOf(each));
    return scope.shared(frame, `${indexKey(access)} ${depths}`, () => {
      const { address: view, longestRow } = scope.pass.trieOf(access).levels[level];
      const address = scope.registers.create();
      const node = variable === undefined ? scope.registers.create() : scope.cellOf(variable);
      frame.prelude.push(
        level < 2
          ? op.Row({ set: address, level: view, node })
          : op.Child({
              set: address,
              level: view,
              parent: this.row(access, level - 1).address,
              value: node,
            }),
      );
      return { address, frame, capacity: longestRow, fill: () => [] };
    });
  }

  /** A variable's row in a level that a universe has built. */
  restrictedRow(level: number, variable: number, capacity: number): SetRegister {
    const { scope } = this;
    const frame = scope.frameOf(variable);
    return scope.shared(frame, `row of ${level}`, () => {
      const address = scope.registers.create();
      frame.prelude.push(op.Row({ set: address, level, node: scope.cellOf(variable) }));
      return { address, frame, capacity, fill: () => [] };
    });
  }

  derive(
    operation: string,
    operands: Parameters<Scope['derive']>[1],
    frame: Frame,
    capacity: number,
    instructionFor: (address: number) => Instruction,
  ): SetRegister {
    const { scope } = this;
    return scope.derive(operation, operands, frame, () => [
      instructionFor(scope.registers.create()),
      { capacity },
    ]);
  }

  private smallest(sets: SetRegister[]): SetRegister {
    const addresses = sets.map((set) => set.address);
    const capacity = Math.min(...sets.map((set) => set.capacity));
    return this.derive(
      `smallest ${addresses}`,
      sets,
      sets[sets.length - 1].frame,
      capacity,
      (address) =>
        op.Smallest({
          set: address,
          sets: this.scope.arena.allocateCells(addresses),
          count: sets.length,
        }),
    );
  }

  /** The set whose one member is the variable's cell itself. */
  singleton(variable: number): SetRegister {
    const cell = this.scope.cellOf(variable);
    const frame = this.scope.frameOf(variable);
    return this.scope.shared(frame, 'itself', () => {
      const address = this.scope.registers.create(record.SortedSet({ start: cell, end: cell + 4 }));
      return { address, frame, capacity: 1, fill: () => [] };
    });
  }

  private narrow(source: SetRegister, { other, isBelow, offset }: Bound): SetRegister {
    const [narrow, bound] = [isBelow ? op.Below : op.Above, this.scope.cellOf(other)];
    const frame = innermost(source.frame, this.scope.frameOf(other));
    return this.derive(
      `bound ${isBelow} ${this.scope.depthOf(other)} ${offset}`,
      [source],
      frame,
      source.capacity,
      (set) => narrow({ set, source: source.address, bound, offset }),
    );
  }

  private compare(source: SetRegister, condition: Condition, variable: number): SetRegister {
    const { scope } = this;
    const { other, isBelow, offset } = boundFrom(condition, variable);
    const frame = innermost(source.frame, scope.frameOf(other));
    const operation = `compare ${scope.depthOf(other)} ${isBelow} ${offset}`;
    return this.derive(operation, [source], frame, source.capacity, (address) => {
      const comparison = scope.registers.create(
        record.Comparison({
          places: scope.pass.places,
          variable: scope.cellOf(other),
          offset,
          isNegated: Number(!isBelow),
        }),
      );
      const buffer = scope.pass.pool.take(4 * source.capacity);
      return op.Compare({ set: address, source: source.address, comparison, buffer });
    });
  }
}
