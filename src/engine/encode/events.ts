// The code of the lines that join events.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type { EventCount, EventLine, EventLoop, EventSet } from '../../nest/events.js';
import type { Variable } from '../../nest/sets.js';
import type { EventIndex } from '../../relation/events/event-index.js';
import type { Code, Label } from './code.js';
import { type Computed, type Lane, type LineHost, perKey } from './lane.js';
import { createMemo } from './memos.js';

const NO_END = 2 ** 32 - 1;

/** What the encoder around a chain does for it. */
export interface Host extends LineHost {
  /** The code that ends the chain, given the register of its count. */
  sinks(count: number, next: Label): Code;
}

export class EventEncoder {
  private readonly index: EventIndex;

  /** The register of a bound event's `Vicinity`. That of no event rules nothing out. */
  private readonly vicinityOf = perKey((_: Variable | undefined) =>
    this.lane.registers.create(record.Vicinity({ moment: NO_END, beyond: NO_END })),
  );

  /** The register of the set that each variable stands for. */
  private readonly sets = new Map<Variable, number>();

  constructor(
    private readonly lane: Lane,
    private readonly host: Host,
  ) {
    this.index = lane.links.events as EventIndex;
  }

  /** `next` goes on to the next value of the innermost loop. */
  chain([line, ...rest]: readonly EventLine[], next: Label, count = this.lane.one): Code {
    const { host } = this;
    if (!line) return host.sinks(count, next);
    return host.chargedTo(line, () => {
      if (line.kind === 'each') return this.loop(line, rest);
      if (line.kind !== 'count') return [this.check(line, next), this.chain(rest, next)];
      const { code, address } = this.count(line, next);
      return [
        code,
        op.JumpIfZero({ count: address, target: next }),
        this.chain(rest, next, address),
      ];
    });
  }

  private check(line: Exclude<EventLine, EventLoop | EventCount>, target: Label): Code {
    const { lane } = this;
    if (line.kind === 'empty') {
      const { code, address: set } = this.find(line.set);
      return [code, op.JumpIfMore({ set, than: 0, target })];
    }
    const { variable } = line;
    if (line.kind === 'some') {
      const { code, address: set } = this.find(line.set);
      return [code, op.JumpIfFewer({ set, than: 1, target }), this.note(variable, set, line.set)];
    }
    if (line.kind === 'new') {
      const memo = createMemo(lane, { key: [variable], scope: line.scope });
      return [op.Recall({ count: lane.registers.create(), memo, target })];
    }
    const cell = lane.cellOf(variable);
    if (line.kind === 'above')
      return [op.JumpIfBelow({ cell, than: lane.cellOf(line.other), target })];
    const { from } = line;
    return [op.JumpIfAmong({ cell, cells: lane.cellsOf(from), count: from.length, target })];
  }

  private loop(line: EventLoop, body: readonly EventLine[]): Code {
    const { lane } = this;
    const { event, set: searched, binds, isSplit } = line;
    const { code, address: set } = this.find(searched);
    if (isSplit) code.push(op.TaskPart({ set, source: set }));
    const meters = lane.links.metersOf?.(line);
    if (meters) {
      const size = lane.registers.create();
      code.push(op.Size({ size, set }), op.Add({ total: meters.bindings, term: size }));
    }
    const { address: loop } = lane.loopOf(event);
    const cell = lane.cellOf(event);
    const only = lane.registers.create(record.SortedSet({ start: cell, end: cell + 4 }));
    const near = lane.cellOf(searched.near);
    const start = Symbol();
    const next = Symbol();
    return [
      code,
      op.Open({ loop, set, target: next }),
      start,
      this.note(event, only, searched),
      binds ? op.OtherEnd({ far: lane.cellOf(binds), near, event: this.vicinityOf(event) }) : [],
      this.chain(body, next),
      next,
      this.host.meter(),
      op.Next({ loop, target: start }),
    ];
  }

  private note(variable: Variable, set: number, { beside }: EventSet): Code {
    this.sets.set(variable, set);
    const [own, outer] = [variable, beside].map(this.vicinityOf);
    return [op.NoteVicinity({ own, set, outer, vicinities: this.index.vicinities })];
  }

  private count({ sets, timing, less }: EventCount, target: Label): Computed {
    const { registers } = this.lane;
    const found = sets.map((set) =>
      'lists' in set ? this.find(set) : { code: [], address: this.sets.get(set) as number },
    );
    const code: Code = found.map(({ code: own, address: set }) => [
      own,
      op.JumpIfFewer({ set, than: 1, target }),
    ]);
    const lists = found.map(({ address }) => address);
    if (timing) {
      // A slide starts with its total.
      const slide = this.slideOver(lists);
      const sliding = op.CountInWindow({ slide, isOrdered: Number(timing === 'rise') });
      return { code: [code, sliding], address: slide };
    }
    const [product, size] = [registers.create(), registers.create()];
    code.push(op.Size({ size: product, set: lists[0] }));
    for (const set of lists.slice(1))
      code.push(op.Size({ size, set }), op.Multiply({ product, left: product, right: size }));
    for (const { code: own, address: set } of less.map((part) => this.find(part)))
      code.push(own, op.Deduct({ total: product, set }));
    return { code, address: product };
  }

  private slideOver(sets: number[]): number {
    const { arena } = this.lane;
    const { length } = sets;
    return arena.allocateCells(
      record.Slide({
        vicinities: this.index.vicinities,
        lists: arena.allocateCells(sets),
        length,
        entered: arena.allocate(4 * length),
        left: arena.allocate(4 * length),
        sequences: arena.allocate(8 * length * length),
      }),
    );
  }

  private find({ lists, near, far, after, before, beside }: EventSet): Computed {
    const { lane, index } = this;
    const { offsets, values } = index.get(lists);
    const search = record.EventSearch({
      offsets,
      values,
      edges: far && index.edges.address,
      near: lane.cellOf(near),
      far: far && lane.cellOf(far),
      earlier: this.vicinityOf(after),
      later: this.vicinityOf(before),
      window: this.vicinityOf(beside),
    });
    const set = lane.registers.create();
    return { code: [op.FindEvents({ set, search: lane.registers.create(search) })], address: set };
  }
}
