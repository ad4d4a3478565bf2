// The code of a nest's statements, and of the counts in them.

import type { Instruction } from '../../generated/instructions.js';
import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type {
  Count,
  EventChain,
  For,
  Guest,
  Name,
  Open,
  RowLines,
  Statement,
  Sum,
} from '../../nest/nest.js';
import { type RowLevels, rowLevelsOf } from '../../nest/rewrites/row-levels.js';
import type { Variable } from '../../nest/sets.js';
import { BitCounts } from './bit-counts.js';
import type { Code, Label } from './code.js';
import { EventEncoder } from './events.js';
import type { Computed, Lane, LineEncoder, LineHost, RowOutlet } from './lane.js';
import { createMemo } from './memos.js';
import { rowLevelsRecord } from './row-levels.js';
import { Sets } from './sets.js';
import { type ArraySink, type Bulk, Sinks } from './sinks.js';
import { Universes } from './universes.js';
import { Vectors } from './vectors.js';

/** What lies around a statement. */
interface Context {
  /** The register of the innermost sum, and where to go once it is not 0, if it stops at any. */
  total: number;
  done: Label | undefined;
  /** Goes on to the next value. */
  next: Label;
}

export class Encoder {
  /** The register of the loop over a task's roots, or 0 if it needs none. */
  rootLoop = 0;
  /** Runs before the first root of a task, and after the last. */
  readonly before: Code = [];
  readonly after: Code = [];
  private readonly universes: Universes;
  private readonly sets: Sets;
  private readonly bits: BitCounts;
  private readonly vectors: Vectors;
  private readonly sinks: Sinks;
  /** The parts around the one that is being encoded, if the pass has meters. */
  private readonly metered: object[] = [];
  private readonly names = new Map<Name, number>();
  /** The list that each loop runs over. */
  private readonly lists = new Map<Variable, number>();

  private readonly host: LineHost = {
    chargedTo: (line, encode) => this.chargedTo(line, encode),
    meter: () => this.meter(),
  };
  private rowEncoder: LineEncoder | undefined;

  /** `cacheShare` tells how much of the room for hash tables each may take. */
  constructor(
    private readonly lane: Lane,
    private readonly cacheShare: () => number,
  ) {
    this.universes = new Universes(lane);
    this.sets = new Sets(lane, this.universes);
    this.bits = new BitCounts(lane, this.universes, this.sets);
    this.vectors = new Vectors(lane, this.universes, this.sets, this.bits);
    this.sinks = new Sinks(lane, this.sets, this.vectors);
  }

  sum({ body, stopsAtAny }: Sum): Computed {
    const total = this.lane.registers.create();
    const next = Symbol();
    const code = this.block(body, { total, done: stopsAtAny ? next : undefined, next });
    return {
      code: [op.Assign({ count: total, constant: 0 }), code, next, this.meter()],
      address: total,
    };
  }

  /** `bulk` is set if they are the sinks of a loop in bulk. */
  private block(statements: readonly Statement[], context: Context, bulk?: Bulk): Code {
    return statements.map((each) =>
      this.chargedTo(each, () => this.statement(each, context, bulk)),
    );
  }

  private chargedTo(part: object, encode: () => Code): Code {
    if (!this.lane.links.metersOf) return encode();
    this.metered.push(part);
    const code = [this.meter(), encode()];
    this.metered.pop();
    return code;
  }

  /** Goes back to charging the part that is being encoded. */
  private meter(): Code {
    const part = this.metered.at(-1);
    const meters = part && this.lane.links.metersOf?.(part);
    return meters ? [op.Meter({ work: meters.work })] : [];
  }

  private statement(statement: Statement, context: Context, bulk?: Bulk): Code {
    const { lane, sinks } = this;
    switch (statement.kind) {
      case 'for':
        return this.loop(statement, context);
      case 'open':
        return this.open(statement, context);
      case 'guest':
        return this.guest(statement);
      case 'events':
        return this.events(statement, context);
      case 'rows':
        return this.rows(statement, context);
      case 'scatter': {
        const { table, body } = statement;
        const wipe = op.Wipe({ table: lane.scatterTableOf(table).address });
        return lane.once(table, table.scope, [wipe, this.block(body, context)]);
      }
      case 'let': {
        const { code, address } = this.factor(statement.count, context);
        this.names.set(statement.name, address);
        return code;
      }
      case 'add':
        return this.add(statement.count, context, bulk);
      case 'emit':
        return [
          op.Emit({ cells: lane.cellsOf(statement.variables), width: statement.variables.length }),
        ];
      case 'forget':
        return [op.Renew({ loop: lane.loopOf(statement.scope).address })];
      case 'skipSeen': {
        const memo = createMemo(lane, statement);
        return [op.Recall({ count: lane.registers.create(), memo, target: context.next })];
      }
      case 'walks': {
        const again = Symbol();
        const done = Symbol();
        const stuck = Symbol();
        const start = op.Walk({ walker: sinks.walker, target: done });
        return [
          again,
          start,
          this.block(statement.body, { ...context, next: stuck }),
          stuck,
          op.Jump({ target: again }),
          done,
        ];
      }
      case 'arrive': {
        const { address: set, fill } = this.sets.of(statement.set);
        const ifEmpty = op.JumpIfFewer({ set, than: 1, target: context.next });
        return [fill(), ifEmpty, op.Arrive({ walker: sinks.walker, set })];
      }
      default:
        return this.sink(statement, context, bulk);
    }
  }

  private loop(loop: For, context: Context): Code {
    const { registers, links } = this.lane;
    const { address: all, capacity, fill } = this.sets.of(loop.set);
    const skip = Symbol();
    const code: Code = [fill(), op.JumpIfFewer({ set: all, than: loop.atLeast, target: skip })];
    const set = loop.share ? registers.create() : all;
    if (loop.share)
      code.push((loop.share === 'roots' ? op.TaskRoots : op.TaskPart)({ set, source: all }));
    this.lists.set(loop.variable, set);
    if (links.metersOf) {
      const size = this.sizeOf(set);
      code.push(size.code, op.Add({ total: links.metersOf(loop).bindings, term: size.address }));
    }
    const vector = this.vectors.product(loop.atOnce, { address: set, capacity });
    code.push(this.block(loop.scatters, context), this.meter(), vector.code);
    const bulk = { set, vector: vector.address };
    this.names.set(loop.product, this.lane.one);
    if (loop.mode === 'each') code.push(this.each(loop, bulk, context));
    else if (loop.mode === 'bulk') code.push(this.block(loop.body, context, bulk));
    else if (loop.mode === 'levels') code.push(this.levels(loop, set, context));
    else if (loop.mode === 'random') code.push(this.pick(loop, set, context));
    else code.push(this.draw(loop, set, context));
    return [code, skip];
  }

  private each(loop: For, { set, vector }: Bulk, outer: Context): Code {
    const { address, prelude } = this.lane.loopOf(loop.variable);
    if (loop.share === 'roots') this.rootLoop = address;
    const start = Symbol();
    const next = Symbol();
    const context = { total: outer.total, done: outer.done, next };
    const cell = vector ? this.lane.registers.create() : this.lane.one;
    const factors = loop.factors.map((factor) => this.factor(factor, context));
    const product = this.product([{ code: [], address: cell }, ...factors]);
    this.names.set(loop.product, product.address);
    return [
      op.Open({ loop: address, set, target: next }),
      start,
      vector ? op.TakeCell({ cell, vector, loop: address, target: next }) : [],
      prelude,
      product.code,
      this.block(loop.body, context),
      next,
      this.meter(),
      op.Next({ loop: address, target: start }),
    ];
  }

  private levels(loop: For, roots: number, { total }: Context): Code {
    const parts = rowLevelsOf(loop) as RowLevels;
    const levels = rowLevelsRecord(this.lane, this.sets, parts);
    return this.chargedTo(parts.inner.body[0], () => [op.SumRowLevels({ total, roots, levels })]);
  }

  private pick({ variable, body }: For, set: number, context: Context): Code {
    const { address: loop, prelude } = this.lane.loopOf(variable);
    return [op.Pick({ walker: this.sinks.walker, loop, set }), prelude, this.block(body, context)];
  }

  private draw({ variable, body }: For, roots: number, outer: Context): Code {
    const { address: loop, prelude } = this.lane.loopOf(variable);
    const { walker } = this.sinks;
    const again = Symbol();
    const next = Symbol();
    return [
      // A task's share of the roots may be empty, although the roots are not.
      op.JumpIfFewer({ set: roots, than: 1, target: outer.next }),
      op.StartWalks({ walker, roots }),
      again,
      op.Draw({ walker, loop, roots, target: outer.next }),
      prelude,
      this.block(body, { ...outer, next }),
      next,
      op.Jump({ target: again }),
    ];
  }

  private open(open: Open, context: Context): Code {
    const members = this.sets.of(open.members);
    const { next } = context;
    const last = Symbol();
    const variants = open.variants.map((variant, at): Code => {
      const otherwise = at + 1 < open.variants.length ? Symbol() : undefined;
      const code = this.chargedTo(variant, () => [
        this.universes.enter(variant, members, otherwise),
        this.block(variant.body, context),
      ]);
      return otherwise ? [code, op.Jump({ target: next }), otherwise] : [last, code];
    });
    const ifFewWalks = open.isForWalks
      ? op.JumpIfFewWalks({ walker: this.sinks.walker, members: members.address, target: last })
      : [];
    return [
      members.fill(),
      op.JumpIfFewer({ set: members.address, than: open.atLeast, target: next }),
      ifFewWalks,
      variants,
    ];
  }

  private guest({ index, root, range, isSplit, body }: Guest): Code {
    const { registers, links } = this.lane;
    const code: Code = [];
    let set = this.sets.only(root).address;
    const keep = (by: (sets: { set: number; source: number }) => Instruction): void => {
      const source = set;
      set = registers.create();
      code.push(by({ set, source }));
    };
    if (range) {
      const [from, to] = range.map((value) => registers.create(record.Cell({ value })));
      keep((sets) => op.Above({ ...sets, bound: from, offset: 0 }));
      keep((sets) => op.Below({ ...sets, bound: to, offset: 0 }));
    }
    if (!isSplit) keep(op.TaskPart);

    const outlet = links.outlets[index];
    const total = registers.create();
    const next = Symbol();
    this.sinks.outlet = outlet;
    this.before.push(op.Assign({ count: total, constant: 0 }));
    if (outlet.counts)
      this.after.push(op.Store({ counts: outlet.counts, at: registers.create(), count: total }));
    return [
      code,
      op.JumpIfFewer({ set, than: 1, target: next }),
      this.block(body, { total, done: undefined, next }),
      next,
    ];
  }

  private events({ lines, name, sinks }: EventChain, context: Context): Code {
    const encoder = new EventEncoder(this.lane, {
      ...this.host,
      sinks: (count, next) => {
        this.names.set(name, count);
        return this.block(sinks, { ...context, next });
      },
    });
    return encoder.chain(lines, context.next);
  }

  private rows(lines: RowLines, context: Context): Code {
    this.rowEncoder ??= (this.sinks.outlet.rows as RowOutlet).encoderFor(this.lane, this.host);
    const { code, address: times } = this.count(lines.times, context);
    const end = (own: number, next: Label): Code => {
      this.names.set(lines.name, own);
      return this.block(lines.body, { ...context, next });
    };
    return [code, this.rowEncoder.encode(lines, { next: context.next, times, end })];
  }

  private add(count: Count, context: Context, bulk?: Bulk): Code {
    const { total, done } = context;
    const factors = [this.count(count, context)];
    // A vector's register also holds the sum of its cells.
    if (bulk)
      factors.push(bulk.vector ? { code: [], address: bulk.vector } : this.sizeOf(bulk.set));
    const { code, address: term } = this.product(factors);
    return [
      code,
      op.Add({ total, term }),
      done ? op.JumpIfAny({ count: total, target: done }) : [],
    ];
  }

  private sink(sink: ArraySink, context: Context, bulk?: Bulk): Code {
    const { code, address } = this.count(sink.count, context);
    return [code, this.sinks.encode(sink, address, bulk)];
  }

  /** A count that goes on to the next value if it is 0. */
  private factor(count: Count, context: Context): Computed {
    const { code, address } = this.count(count, context);
    if (count.kind === 'product') return { code, address };
    return { code: [code, op.JumpIfZero({ count: address, target: context.next })], address };
  }

  private count(count: Count, context: Context): Computed {
    const { lane, sets } = this;
    const { registers } = lane;
    switch (count.kind) {
      case 'name':
        return { code: [], address: this.names.get(count) as number };
      case 'constant':
        return {
          code: [],
          address: count.value === 1n ? lane.one : registers.create(record.Count(count)),
        };
      case 'sum':
        return this.sum(count);
      case 'product':
        return this.product(count.factors.map((factor) => this.count(factor, context)));
      case 'raised': {
        const base = this.count(count.base, context);
        if (count.isFalling) return this.falling(base, count.power, 0);
        return this.product([base, ...new Array(count.power - 1).fill({ ...base, code: [] })]);
      }
      case 'others':
        return this.falling(this.sizeOf(this.lists.get(count.variable) as number), count.picks, 1);
      case 'size': {
        const { address: set, fill } = sets.of(count.set);
        const size = registers.create();
        const instruction = count.set.bits
          ? op.BitSize({ size, bits: set })
          : op.Size({ size, set });
        return { code: [fill(), instruction], address: size };
      }
      case 'overlap': {
        const [left, right] = [count.set, count.other].map(sets.of);
        const size = registers.create();
        const counting = count.isApart ? op.CountApart : op.CountCommon;
        const instruction = counting({ size, left: left.address, right: right.address });
        return { code: [left.fill(), right.fill(), instruction], address: size };
      }
      case 'cached':
        return this.cached(count, this.count(count.count, context));
      case 'bitSum':
        return this.bits.sum(count);
      case 'cliques': {
        const { code, address, credits, vector } = this.bits.cliques(count, this.sinks.outlet);
        const set = this.universes.membersOf(count.rows.universe).address;
        return { code: [code, this.sinks.forCliques(count, credits, { set, vector })], address };
      }
      case 'entry':
        return this.vectors.product([count], sets.only(count.at));
      default:
        throw new Error(`A ${count.kind} is only found for all values at once.`);
    }
  }

  private cached(cache: Count & { kind: 'cached' }, { code, address }: Computed): Computed {
    if (cache.key.length === 0) return { code: this.lane.once(cache, cache.scope, code), address };
    const memo = createMemo(this.lane, cache, cache.key.length > 1 ? this.cacheShare() : 1);
    const known = Symbol();
    const recall = op.Recall({ count: address, memo, target: known });
    return { code: [recall, code, op.Remember({ memo, count: address }), known], address };
  }

  private sizeOf(set: number): Computed {
    const size = this.lane.registers.create();
    return { code: [op.Size({ size, set })], address: size };
  }

  private falling({ code, address: base }: Computed, length: number, less: number): Computed {
    const product = this.lane.registers.create();
    return { code: [code, op.Falling({ product, base, length, less })], address: product };
  }

  private product(factors: readonly Computed[]): Computed {
    const { one, registers } = this.lane;
    const code: Code = factors.map((factor) => factor.code);
    let address = one;
    for (const { address: right } of factors.filter((factor) => factor.address !== one)) {
      const left = address;
      address = left === one ? right : registers.create();
      if (left !== one) code.push(op.Multiply({ product: address, left, right }));
    }
    return { code, address };
  }
}
