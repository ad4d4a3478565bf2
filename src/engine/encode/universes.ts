// The registers of universes and of their relations, and the code that fills them.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type { Variant } from '../../nest/nest.js';
import type { Cut, Rows, Universe } from '../../nest/sets.js';
import type { Level } from '../../relation/trie.js';
import type { Code, Label } from './code.js';
import { type Lane, perKey } from './lane.js';

/** A list, and the most members that it can have. */
export interface ListRegister {
  address: number;
  capacity: number;
}

/** The kernel may write this far past what it has asked room for. */
const SLACK_BYTES = 16;

/** The most that one of its bit sets takes. */
export const rowBytesOf = ({ mostBits = 0 }: Universe): number => 8 * Math.ceil(mostBits / 64);

export class Universes {
  /** Those of the universes that are open. */
  private readonly members = new Map<Universe, ListRegister>();

  /** The kernel's `Universe`, and the `Bits` of all its members. */
  readonly bitsOf = perKey((universe: Universe) => {
    const { arena, registers, links } = this.lane;
    const numbers = arena.allocateZeroed(4 * links.domain);
    const words = links.pool.take(rowBytesOf(universe));
    const members = links.pool.take(4 * (universe.mostBits as number));
    const address = registers.create(record.Universe({ numbers, members, all: words }));
    return { address, numbers, all: registers.create(record.Bits({ words, universe: address })) };
  });

  /** The kernel's `Fringe`. */
  readonly fringeOf = perKey((cut: Cut) => {
    const { registers, links } = this.lane;
    const most = Math.min(links.domain, this.levelOf(cut.source).size);
    const rows = this.addressOf(cut);
    return registers.create(
      record.Fringe({
        matrix: cut.universe.mostBits === undefined ? 0 : rows,
        lists: rows,
        values: links.pool.take(4 * (most + 1)),
        sortScratch: links.pool.take(links.sortScratchBytes(most)),
      }),
    );
  });

  private readonly cutAt = perKey((cut: Cut) =>
    cut.universe.mostBits === undefined ? this.createLists(cut) : this.createMatrix(cut),
  );

  constructor(private readonly lane: Lane) {}

  membersOf(universe: Universe): ListRegister {
    return this.members.get(universe) as ListRegister;
  }

  /** The kernel's `Matrix` among bits, and else its `Level`. */
  addressOf(rows: Rows): number {
    return rows.universe ? this.cutAt(rows) : this.levelOf(rows).address;
  }

  /** Builds a variant's universe and relations, or jumps if the members do not fit it. */
  enter({ universe, cuts }: Variant, members: ListRegister, otherwise: Label | undefined): Code {
    if (!universe) return [];
    const { mostBits, opener } = universe;
    const set = members.address;
    this.members.set(universe, { address: set, capacity: mostBits ?? members.capacity });
    const code: Code = [];
    if (otherwise) {
      if (mostBits !== undefined)
        code.push(op.JumpIfMore({ set, than: mostBits, target: otherwise }));
      for (const cut of cuts.filter(({ room }) => room !== undefined))
        code.push(op.JumpIfNoRoom({ members: set, room: this.roomOf(cut), target: otherwise }));
    }
    if (mostBits !== undefined) {
      const renumber = op.Renumber({ universe: this.bitsOf(universe).address, members: set });
      code.push(this.lane.once(universe, opener, [renumber]));
    }
    return [code, cuts.map((cut) => this.lane.once(cut, opener, this.fill(cut, set)))];
  }

  private fill(cut: Cut, members: number): Code {
    const { universe, how, access } = cut;
    const level = this.addressOf(cut.source);
    const rows = this.addressOf(cut);
    if (how === 'mirror') return [op.Mirror({ matrix: rows, half: level })];
    if (how === 'fringe') {
      const { code, address: range } = this.lane.rangeOf(cut.bounds);
      return [code, op.FillFringe({ fringe: this.fringeOf(cut), members, level, range })];
    }
    if (universe.mostBits === undefined)
      return [op.RestrictRows({ restricted: rows, members, level })];
    const buffer = this.lane.links.pool.take(4 * universe.mostBits);
    const isOriented = Number(access.columns === 'oriented');
    return [op.FillMatrix({ matrix: rows, level, isOriented, buffer })];
  }

  private levelOf({ access }: Rows): Level {
    return this.lane.links.trieOf(access).levels[1];
  }

  /** A fringe clears the rows for a whole member ahead. */
  private mostRowsOf({ source }: Cut): number {
    const { size, longestRow } = this.levelOf(source);
    return Math.min(this.lane.links.domain, size) + longestRow;
  }

  private roomOf(cut: Cut): number {
    const mostRows = cut.universe.mostBits === undefined ? 0 : this.mostRowsOf(cut);
    const room = record.Room({ level: this.addressOf(cut.source), bytes: cut.room, mostRows });
    return this.lane.registers.create(room);
  }

  private createMatrix(cut: Cut): number {
    const { arena, registers, links } = this.lane;
    const { address: universe, numbers } = this.bitsOf(cut.universe);
    const isFringe = cut.how === 'fringe';
    const slots = isFringe ? arena.allocateZeroed(4 * links.domain) : numbers;
    const most = isFringe ? this.mostRowsOf(cut) : (cut.universe.mostBits as number);
    const rows = links.pool.take((cut.room ?? (most + 1) * rowBytesOf(cut.universe)) + SLACK_BYTES);
    return registers.create(record.Matrix({ universe, slots, rows }));
  }

  private createLists({ source, room }: Cut): number {
    const { arena, registers, links } = this.lane;
    const offsets = arena.allocateZeroed(4 * links.domain);
    const ends = arena.allocateZeroed(4 * links.domain);
    const values = links.pool.take((room ?? 4 * this.levelOf(source).size) + SLACK_BYTES);
    return registers.create(record.Level({ offsets, values, ends }));
  }
}
