// The code of the lines on rows, and of their sink.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import { Outcome } from '../../kernel/protocol.js';
import type { RowLines } from '../../nest/nest.js';
import type { Variable } from '../../nest/sets.js';
import type {
  Compiled,
  Emission,
  Extend,
  Gathering,
  Line,
  Scan,
  Seek,
} from '../../plan/rows/lines.js';
import type { Element } from '../../query/expression/expression.js';
import type { Packer } from '../../relation/rows/packer.js';
import type { RowIndex } from '../../relation/rows/row-index.js';
import type { Code, Label } from './code.js';
import { Formulas } from './formulas.js';
import {
  type Computed,
  type LineContext as Context,
  type Lane,
  type LineHost,
  perKey,
} from './lane.js';

/** What the lines read, and where the sink ends. */
export interface RowLinks {
  packer: Packer;
  index?: RowIndex;
  /** The address of both ends of each row. */
  ends: number;
  /** The address of the cell that leads to the sort keys of the last match that is wanted. */
  last: number;
  /** Makes one thread's `Groups`. */
  createGroups(fields: Record<'capacity' | 'data' | 'keys' | 'totals' | 'kinds', number>): number;
}

const bitsOf = (offset: Seek['offset']): bigint =>
  typeof offset === 'bigint' ? offset : new BigInt64Array(Float64Array.of(offset).buffer)[0];

export class RowEncoder {
  private readonly formulas: Formulas;
  /** The elements that the steps around the present lines have bound. */
  private joined: RowLines['variables'] = new Map();
  private readonly scanned = perKey(({ name }: Element): Variable => ({ name, depth: 0 }));

  private readonly groupsOf = perKey(({ keys, totals, capacity }: Gathering) => {
    const { arena } = this.lane;
    const data = [...keys, ...totals].map(({ formula }) => this.formulas.registerOf(formula));
    return this.links.createGroups({
      capacity,
      data: arena.allocateCells(data),
      keys: keys.length,
      totals: totals.length,
      kinds: arena.allocateCells(totals.map(({ total }) => total)),
    });
  });

  constructor(
    private readonly lane: Lane,
    private readonly links: RowLinks,
    private readonly host: LineHost,
  ) {
    this.formulas = new Formulas(lane, links.packer);
  }

  encode({ lines, variables }: RowLines, context: Context): Code {
    this.joined = variables;
    return this.chain(lines, context);
  }

  private readonly variableOf = (element: Element): Variable =>
    this.joined.get(element) ?? this.scanned(element);

  private readonly cellOf = (element: Element): number =>
    this.lane.cellOf(this.variableOf(element));

  private computed({ formula }: Compiled): Computed {
    return {
      code: this.formulas.codeOf(formula, this.cellOf),
      address: this.formulas.registerOf(formula),
    };
  }

  private chain([line, ...rest]: readonly Line[], context: Context): Code {
    if (!line) return context.end(context.times, context.next);
    return this.host.chargedTo(line, () => {
      if (line.kind === 'scan') return this.scan(line, rest, context);
      if (line.kind === 'extend') return this.extend(line, rest, context);
      if (line.kind === 'emit') return this.emit(line, context);
      return [this.plain(line, context.next), this.chain(rest, context)];
    });
  }

  private plain(line: Exclude<Line, Scan | Extend | Emission>, target: Label): Code {
    const { lane } = this;
    switch (line.kind) {
      case 'check': {
        const { code, address: condition } = this.computed(line);
        return [code, op.Check({ condition, mayDoubt: Number(line.mayDoubt), target })];
      }
      case 'differs': {
        const cells = lane.arena.allocateCells(line.from.map(this.cellOf));
        return [
          op.JumpIfAmong({
            cell: this.cellOf(line.element),
            cells,
            count: line.from.length,
            target,
          }),
        ];
      }
      case 'search': {
        const count = this.formulas.foundOf(line.exists);
        const done = Symbol();
        const found = (): Code => [op.Assign({ count, constant: 1 }), op.Jump({ target: done })];
        return [op.Assign({ count, constant: 0 }), this.arms(line.arms, lane.one, found), done];
      }
      case 'cutoff': {
        const computed = line.keys.map((key) => this.computed(key));
        const keys = lane.arena.allocateCells(
          line.keys.flatMap(({ isDescending }, at) => [
            computed[at].address,
            isDescending ? Outcome.Less : Outcome.Greater,
          ]),
        );
        const jump = op.JumpIfBehind({
          last: this.links.last,
          keys,
          count: computed.length,
          target,
        });
        return [computed.map(({ code }) => code), jump];
      }
    }
  }

  private arms(arms: readonly Line[][], times: number, end: Context['end']): Code {
    return arms.map((arm) => {
      const next = Symbol();
      return [this.chain(arm, { next, times, end }), next, this.host.meter()];
    });
  }

  private scan(scan: Scan, body: readonly Line[], context: Context): Code {
    const { lane } = this;
    const { element, near, farEnd, isCounted } = scan;
    const { code, address: set } = this.find(scan, context.next);
    const size = lane.registers.create();
    const meters = lane.links.metersOf?.(scan);
    if (meters || isCounted) code.push(op.Size({ size, set }));
    if (meters) code.push(op.Add({ total: meters.bindings, term: size }));
    if (isCounted) return [code, this.multiplied(size, body, context)];
    const { address: loop } = lane.loopOf(this.variableOf(element));
    const start = Symbol();
    const next = Symbol();
    const { ends } = this.links;
    return [
      code,
      op.Open({ loop, set, target: next }),
      start,
      farEnd && near
        ? op.FarEnd({
            far: this.cellOf(farEnd),
            near: this.cellOf(near),
            row: this.cellOf(element),
            ends,
          })
        : [],
      this.chain(body, { ...context, next }),
      next,
      this.host.meter(),
      op.Next({ loop, target: start }),
    ];
  }

  /** Goes on with so many times the matches, unless that is none. */
  private multiplied(count: number, body: readonly Line[], context: Context): Code {
    const product = this.lane.registers.create();
    return [
      op.JumpIfZero({ count, target: context.next }),
      op.Multiply({ product, left: context.times, right: count }),
      this.chain(body, { ...context, times: product }),
    ];
  }

  private find({ lists, near, far, seeks, isSplit }: Scan, target: Label): Computed {
    const { registers } = this.lane;
    const { pairs, rows, keys = 0 } = (this.links.index as RowIndex).listsOf(lists);
    const search = record.RowSearch({
      lists: rows.address,
      pairs: pairs?.address,
      vertices: (pairs ?? rows).nodes,
      near: near ? this.cellOf(near) : registers.create(),
      far: far && this.cellOf(far),
    });
    const set = registers.create();
    const code: Code = [op.FindRows({ set, search: registers.create(search), target })];
    for (const { from, offset, isUpper, isStrict } of seeks) {
      const { code: loading, address: datum } = this.computed(from);
      const end = record.RangeEnd({
        offset: BigInt.asUintN(64, bitsOf(offset)),
        keys: (keys - 2 * rows.values) >>> 0,
        datum,
        isUpper: Number(isUpper),
        takesEqual: Number(isUpper !== isStrict),
      });
      code.push(loading, op.Seek({ set, end: registers.create(end), target }));
    }
    if (isSplit) code.push(op.TaskPart({ set, source: set }));
    return { code, address: set };
  }

  private extend(
    { arms, elements, isOptional, isCounted }: Extend,
    body: readonly Line[],
    context: Context,
  ): Code {
    const { registers, one } = this.lane;
    const found = registers.create();
    const start = op.Assign({ count: found, constant: 0 });
    const some = Symbol();
    const unlessFound = (code: Code): Code => {
      const none = Symbol();
      return isOptional
        ? [
            op.JumpIfZero({ count: found, target: none }),
            op.Jump({ target: some }),
            none,
            code,
            some,
          ]
        : [];
    };
    if (isCounted) {
      const counting = this.arms(arms, one, (term) => [op.Add({ total: found, term })]);
      const once = unlessFound([op.Assign({ count: found, constant: 1 })]);
      return [start, counting, once, this.multiplied(found, body, context)];
    }
    const [link, times] = [registers.create(), registers.create()];
    const shared = Symbol();
    const next = Symbol();
    const goOn = (own: number): Code => [
      op.Assign({ count: found, constant: 1 }),
      op.Multiply({ product: times, left: own, right: one }),
      op.Call({ link, target: shared }),
    ];
    // This also clears the cell after a loop's value, which only an open loop needs.
    const nulls = elements.map((element) =>
      op.Assign({ count: this.cellOf(element), constant: this.links.packer.sizeOf(element.unit) }),
    );
    return [
      start,
      this.arms(arms, context.times, goOn),
      unlessFound([nulls, goOn(context.times)]),
      op.Jump({ target: context.next }),
      shared,
      this.chain(body, { ...context, next, times }),
      next,
      op.Return({ link }),
    ];
  }

  private emit({ inputs, doubts, gathering }: Emission, { times, next }: Context): Code {
    const { lane, formulas } = this;
    const { arena, registers } = lane;
    const doubt = registers.create();
    const conditions = arena.allocateCells(
      doubts.map(({ formula }) => formulas.registerOf(formula)),
    );
    const own = inputs.map((input) =>
      input.kind === 'exists' ? formulas.foundOf(input) : this.cellOf(input),
    );
    const cells = [doubt, times, times + 4, ...own];
    return [
      doubts.length > 0 ? op.FindDoubt({ doubt, conditions, count: doubts.length }) : [],
      gathering
        ? [
            [...gathering.keys, ...gathering.totals].map((each) => this.computed(each).code),
            op.Gather({ groups: this.groupsOf(gathering), times, doubt, target: next }),
          ]
        : [],
      op.Emit({ cells: arena.allocateCells(cells), width: cells.length }),
    ];
  }
}
