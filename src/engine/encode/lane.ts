// What one thread's copy of a nest is encoded with: the addresses that it reads, and its own memory.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import { LOOP_VALUE } from '../../kernel/protocol.js';
import type { CountTable, RowLines } from '../../nest/nest.js';
import type { RankBound, ScatterTable, Variable } from '../../nest/sets.js';
import type { Access } from '../../plan/plan.js';
import type { EventIndex } from '../../relation/events/event-index.js';
import type { RowIndex } from '../../relation/rows/row-index.js';
import type { Trie } from '../../relation/trie.js';
import type { Arena } from '../../runtime/arena.js';
import type { Pool } from '../../runtime/pool.js';
import type { Tuning } from '../../runtime/tuning.js';
import { type Code, type Label, Registers } from './code.js';

/** The addresses of two counts for a part of a nest: the values that it has bound, and its work. */
export interface Meters {
  bindings: number;
  work: number;
}

/** What the lines of a plan read, and where their sink ends. */
export interface RowOutlet {
  /** The code that encodes them is loaded only with the statements that have any. */
  encoderFor(lane: Lane, host: LineHost): LineEncoder;
  index?: RowIndex;
}

/** What the encoder of a nest does for lines that have an encoder of their own. */
export interface LineHost {
  /** Charges some code to a line, if the pass has meters. */
  chargedTo(line: object, encode: () => Code): Code;
  meter(): Code;
}

/** Where to go for the next binding, the register of the matches that this one stands for, and the code after the last line. */
export interface LineContext {
  next: Label;
  times: number;
  end(times: number, next: Label): Code;
}

export interface LineEncoder {
  encode(lines: RowLines, context: LineContext): Code;
}

/** Where the sinks of one plan end. */
export interface Outlet {
  /** The table to store in; or under a shared loop, the cell for the plan's total. */
  counts?: number;
  /** This thread's counts. Edges have two arrays: for a pair as it is named, and the other way round. */
  creditArrays?(): [counts: number, reversed?: number];
  /** Makes the kernel's `Tallies` for a universe of so many members. */
  createTallies?(members: number): number;
  /** The seed of random walks, and the kernel's `WalkTask` for each task. */
  walks?: { seed: bigint; tasks: number };
  rows?: RowOutlet;
}

/** What all threads of a pass read. */
export interface Links {
  domain: number;
  tuning: Tuning;
  /** For buffers, which need no clearing. */
  pool: Pool;
  modulus: number;
  /** One for each plan. */
  outlets: Outlet[];
  events?: EventIndex;
  /** Each value's place in the order of ids. */
  places(): number;
  trieOf(access: Access): Trie;
  sortScratchBytes(cells: number): number;
  tableOf(table: Exclude<CountTable, ScatterTable>): number;
  metersOf?(part: object): Meters;
}

/** Code, and the register in which it leaves its result. */
export interface Computed {
  code: Code;
  address: number;
}

/** A function that works out its result once for each key. */
export function perKey<Key, Result>(create: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    if (!results.has(key)) results.set(key, create(key));
    return results.get(key) as Result;
  };
}

export class Lane {
  readonly registers: Registers;
  /** A register that holds 1. */
  readonly one: number;

  /**
   * The register of a variable's loop, whose bindings start at 1 so that no fresh stamp seems to
   * have seen one. The prelude runs after each binding, and finds the rows under the new value.
   */
  readonly loopOf = perKey((_: Variable) => ({
    address: this.registers.create(record.Loop({ bindings: 1n })),
    prelude: [] as Code,
  }));

  readonly scatterTableOf = perKey((_: ScatterTable) => {
    const { domain, pool } = this.links;
    const counts = this.arena.allocateZeroed(8 * domain);
    const touched = pool.take(4 * domain);
    const table = record.ScatterTable({ counts, touched, touchedEnd: touched, domain });
    return { address: this.registers.create(table), counts };
  });

  private readonly stampOf = perKey((_: object) => this.registers.create());

  constructor(
    readonly arena: Arena,
    readonly links: Links,
  ) {
    this.registers = new Registers(arena);
    this.one = this.registers.create(record.Count({ value: 1n }));
  }

  /** The address of a bound variable's value. */
  cellOf(variable: Variable): number {
    return this.loopOf(variable).address + LOOP_VALUE;
  }

  cellsOf(variables: readonly Variable[]): number {
    return this.arena.allocateCells(variables.map((variable) => this.cellOf(variable)));
  }

  countsOf(table: CountTable): number {
    return table.kind === 'scattered'
      ? this.scatterTableOf(table).counts
      : this.links.tableOf(table);
  }

  /** Runs the code that makes a thing at most once for each binding of its scope, wherever it stands. */
  once(thing: object, scope: Variable, code: Code): Code {
    const target = Symbol();
    const loop = this.loopOf(scope).address;
    return [op.Once({ stamp: this.stampOf(thing), loop, target }), code, target];
  }

  /** The kernel's `Range`. */
  rangeOf(bounds: readonly RankBound[]): Computed {
    let address = this.registers.create(record.Range({ from: 0, to: 2 ** 32 - 1 }));
    const code = bounds.map(({ other, isBelow, offset }) => {
      const source = address;
      address = this.registers.create();
      const keep = isBelow ? op.RangeBelow : op.RangeAbove;
      return keep({ range: address, source, bound: this.cellOf(other), offset });
    });
    return { code, address };
  }
}
