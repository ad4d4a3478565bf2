// The groups of a stage. They take matches one by one, or as the parts that a join has gathered.

import { option } from '../../common/option-names.js';
import { TrigonError } from '../../errors.js';
import {
  type Accumulator,
  accumulatorFor,
  isPlainer,
  type Keeper,
  type Subtotal,
} from '../../query/expression/aggregates.js';
import { type Datum, keyOf } from '../../query/expression/datum.js';
import { evaluatorOf, placed, type Row } from '../../query/expression/evaluate.js';
import type { Expression } from '../../query/expression/expression.js';
import type { Grouping } from '../../query/statement.js';

/** A row that stands for so many. */
export interface Counted {
  row: Row;
  times: bigint;
}

/** Some matches of one group, with what each aggregate takes of them. */
export interface Gathered {
  keys: Datum[];
  parts: (Datum | Subtotal)[];
  times: bigint;
}

export const DEFAULT_MEMORY = 2 ** 30;

/** About what V8 takes for a datum, with its share of the arrays and maps that hold it. */
const DATUM_BYTES = 80;

/** A `Map` holds no more. */
const MOST_DATA = 2 ** 24;

/** Tells when the groups, lists and sorted rows of a statement have outgrown their memory. */
export function keeperFor(maxMemory = DEFAULT_MEMORY): Keeper {
  let bytes = 0;
  return (count, datum) => {
    bytes +=
      count * DATUM_BYTES + (typeof datum === 'string' ? Math.sign(count) * datum.length : 0);
    if (bytes <= Math.min(maxMemory, 2 * MOST_DATA * DATUM_BYTES)) return;
    const message = `the groups, lists and sorted rows take over ${Math.round(Math.min(bytes, maxMemory) / 2 ** 20)} MiB; ask for fewer, or raise ${option('maxMemory')} up to 2.5G`;
    throw new TrigonError('LIMIT', message);
  };
}

interface Group {
  keys: Datum[];
  accumulators: Accumulator[];
}

export class Groups {
  private readonly byKey = new Map<string, Group>();
  private readonly keys;
  private readonly operands;
  private readonly adders;
  private readonly results;

  /** `inputs` are set for the first stage, and say what the cells of a match are. */
  constructor(
    private readonly grouping: Grouping,
    private readonly keep: Keeper,
    private readonly inputs?: readonly Expression[],
  ) {
    const { keys, aggregates } = grouping;
    this.keys = keys.map((key) => evaluatorOf(key, inputs));
    this.operands = aggregates.map(({ operands: [operand] }) =>
      operand ? evaluatorOf(operand, inputs) : () => true,
    );
    this.adders = aggregates.map(({ at }, place) =>
      placed(at, ([group, { parts, times }]: [Group, Gathered]) =>
        group.accumulators[place].add(parts[place], times),
      ),
    );
    this.results = aggregates.map(({ at }, place) =>
      placed(at, (group: Group) => group.accumulators[place].result()),
    );
    if (keys.length === 0) this.groupOf([]);
  }

  get size(): number {
    return this.byKey.size;
  }

  add(item: Counted | Gathered): void {
    const gathered = 'row' in item ? this.gathered(item) : item;
    const group = this.groupOf(gathered.keys);
    for (let place = 0; place < this.adders.length; place++)
      if (gathered.parts[place] !== null) this.adders[place]([group, gathered]);
  }

  *rows(): Generator<Counted> {
    for (const group of this.byKey.values())
      yield { row: [...this.results.map((result) => result(group)), ...group.keys], times: 1n };
  }

  private gathered({ row, times }: Counted): Gathered {
    return {
      keys: this.keys.map((key) => key(row)),
      parts: this.operands.map((operand) => operand(row)),
      times,
    };
  }

  private groupOf(keys: Datum[]): Group {
    const key = keys.length === 1 ? keyOf(keys[0]) : keyOf(keys);
    let group = this.byKey.get(key);
    if (!group) {
      const { aggregates } = this.grouping;
      this.keep(2 + keys.length + aggregates.length, key);
      group = {
        keys,
        accumulators: aggregates.map((each) =>
          accumulatorFor(each, this.keep, this.inputs !== undefined),
        ),
      };
      this.byKey.set(key, group);
    }
    for (let at = 0; at < keys.length; at++)
      if (isPlainer(keys[at], group.keys[at])) group.keys[at] = keys[at];
    return group;
  }
}
