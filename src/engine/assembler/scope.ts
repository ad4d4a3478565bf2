import type { Instruction } from '../../generated/instructions.js';
import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import { LOOP_VALUE } from '../../kernel/protocol.js';
import type { Access, Branch, Step, Values, Weight } from '../../plan/plan.js';
import type { Trie } from '../../relation/trie.js';
import type { Arena } from '../../runtime/arena.js';
import type { Pool } from '../../runtime/pool.js';
import type { Tuning } from '../../runtime/tuning.js';
import { type Code, Registers } from './program.js';
import type { OpenUniverse } from './universe.js';

/** The addresses of two counts: the values that a step has bound, and the work done for it. */
export interface Meters {
  bindings: number;
  work: number;
}

/** One run of a plan's steps over the data, with the addresses of all that it reads. */
export interface Pass {
  root: Step;
  domain: number;
  tuning: Tuning;
  /** For buffers, which need no clearing. */
  pool: Pool;
  modulus: number;
  largestForBits: number;
  /** Each value's place in the order of ids, if a condition compares those. */
  places: number;
  trieOf(access: Access): Trie;
  isSymmetric(relation: string): boolean;
  sortScratchBytes(cells: number): number;
  tableOf(branch: Branch, exists: boolean): number;
  /** For an edge's weight, `source` is the end in whose row the edge is looked up. */
  weightOf(weight: Weight, source?: number): number;
  metersOf?: (step: Step) => Meters;
}

/** A register, and how to fill it. */
export interface Register {
  address: number;
  /** The innermost loop that it depends on. */
  frame: Frame;
  /** Code that makes it current, and does nothing if it is already. */
  fill(): Code;
}

export interface SetRegister extends Register {
  /** It never has more members than this. */
  capacity: number;
}

/** A variable with its values, and how deep the loop is that binds it. */
export interface Binder {
  values: Values | undefined;
  depth: number;
}

/** An open loop. */
export interface Frame extends Binder {
  loop: number;
  /** Runs after each binding, and finds the rows under the new value. */
  prelude: Code;
  /** What depends on no loop further in, so that equal things share a register. */
  known: Map<string, unknown>;
}

const NEW_LOOP = record.Loop({ bindings: 1n });

export const innermost = (left: Frame, right: Frame): Frame =>
  left.depth > right.depth ? left : right;

export const byDepth = (left: Register, right: Register): number =>
  left.frame.depth - right.frame.depth || left.address - right.address;

/** The loops and universes that are open at the place being assembled, and the thread's memory. */
export class Scope {
  readonly registers: Registers;
  /** Outermost first. The first stands for no loop and never changes. */
  readonly frames: Frame[] = [];
  readonly universes: OpenUniverse[] = [];

  constructor(
    readonly arena: Arena,
    readonly pass: Pass,
  ) {
    this.registers = new Registers(arena);
    this.open(undefined);
  }

  /** Its bindings start at 1, so that no fresh stamp seems to have seen one. */
  createLoop(): number {
    return this.registers.create(NEW_LOOP);
  }

  open(values: Values | undefined): Frame {
    const depth = this.frames.length;
    const frame = { values, depth, loop: this.createLoop(), prelude: [], known: new Map() };
    this.frames.push(frame);
    return frame;
  }

  close(): void {
    this.frames.pop();
  }

  /** The loop that binds a variable, or the outermost frame for none. */
  frameOf(variable: number | undefined): Frame {
    return this.frames.findLast(({ values }) => values?.variable === variable) as Frame;
  }

  /** Names a bound variable in a way that plans with one root loop agree on. */
  depthOf(variable: number): number {
    return this.frameOf(variable).depth;
  }

  /** The innermost universe that a step's values lie in. */
  universeOf(values: Values): OpenUniverse | undefined {
    return this.universes.findLast((universe) => universe.holds(values));
  }

  /** The address of a bound variable's value. */
  cellOf(variable: number): number {
    return this.frameOf(variable).loop + LOOP_VALUE;
  }

  cellsOf(variables: readonly number[]): number {
    return this.arena.allocateCells(variables.map((variable) => this.cellOf(variable)));
  }

  shared<Thing>(frame: Frame, key: string, create: () => Thing): Thing {
    if (!frame.known.has(key)) frame.known.set(key, create());
    return frame.known.get(key) as Thing;
  }

  /** A register that one instruction fills, at most once for each binding of its frame. */
  derive<More extends object>(
    operation: string,
    operands: Register[],
    frame: Frame,
    create: () => [Instruction, More],
  ): Register & More {
    return this.shared(frame, `${operands[0].address} ${operation}`, () => {
      const [instruction, more] = create();
      const stamp = this.registers.create();
      // Code that stands once in its own loop runs once for each binding anyway.
      let addGuard: (() => void) | undefined;
      let isFirst = true;
      const fill = (): Code => {
        const [guard, current]: [Code, symbol] = [[], Symbol()];
        addGuard?.();
        addGuard = () => guard.splice(0, 1, op.Once({ stamp, loop: frame.loop, target: current }));
        if (!isFirst || frame !== this.frames.at(-1) || frame.depth < 2) addGuard();
        isFirst = false;
        const before = operands.flatMap((operand) => operand.fill());
        return [{ block: guard }, ...before, instruction, current];
      };
      return { address: instruction[1] as number, frame, fill, ...more };
    });
  }
}
