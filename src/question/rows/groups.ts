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
import { type Datum, type Identity, identityOf } from '../../query/expression/datum.js';
import { evaluatorOf, type Row, resultsOf } from '../../query/expression/evaluate.js';
import type { Expression } from '../../query/expression/expression.js';
import { pointingAt } from '../../query/expression/misuse.js';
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
  /** Whether these are all the matches of their group. */
  isWhole?: boolean;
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
  private readonly byKey = new Map<Identity, Group>();
  private readonly keys;
  private readonly operands;
  private readonly starters;

  /** `inputs` are set for the first stage, and say what the cells of a match are. */
  constructor(
    private readonly grouping: Grouping,
    private readonly keep: Keeper,
    inputs?: readonly Expression[],
  ) {
    const { keys, aggregates } = grouping;
    this.keys = keys.map((key) => evaluatorOf(key, inputs));
    this.operands = aggregates.map(({ operands: [operand] }) =>
      operand ? evaluatorOf(operand, inputs) : () => true,
    );
    this.starters = aggregates.map(
      (each) => (own: Keeper) => accumulatorFor(each, own, inputs !== undefined),
    );
    if (keys.length === 0) this.groupOf([]);
  }

  get size(): number {
    return this.byKey.size;
  }

  add(item: Counted | Gathered): void {
    const gathered = 'row' in item ? this.gathered(item) : item;
    this.addTo(this.groupOf(gathered.keys), gathered);
  }

  *rows(): Generator<Counted> {
    for (const group of this.byKey.values()) yield this.rowOf(group);
  }

  /** For a group that needs no place among the others. */
  rowOfWhole(gathered: Gathered): Counted {
    const group = this.newGroup(gathered.keys);
    this.addTo(group, gathered);
    return this.rowOf(group);
  }

  private gathered({ row, times }: Counted): Gathered {
    return { keys: resultsOf(this.keys, row), parts: resultsOf(this.operands, row), times };
  }

  private addTo({ accumulators }: Group, { parts, times }: Gathered): void {
    for (let place = 0; place < parts.length; place++) {
      try {
        if (parts[place] !== null) accumulators[place].add(parts[place], times);
      } catch (error) {
        throw pointingAt(this.grouping.aggregates[place].at, error);
      }
    }
  }

  private rowOf({ keys, accumulators }: Group): Counted {
    const row: Row = new Array(accumulators.length + keys.length);
    for (let place = 0; place < row.length; place++) {
      try {
        row[place] =
          place < accumulators.length
            ? accumulators[place].result()
            : keys[place - accumulators.length];
      } catch (error) {
        throw pointingAt(this.grouping.aggregates[place].at, error);
      }
    }
    return { row, times: 1n };
  }

  private newGroup(keys: Datum[]): Group {
    return { keys, accumulators: resultsOf(this.starters, this.keep) };
  }

  private groupOf(keys: Datum[]): Group {
    const key = identityOf(keys.length === 1 ? keys[0] : keys);
    let group = this.byKey.get(key);
    if (!group) {
      this.keep(2 + keys.length + this.operands.length, key);
      group = this.newGroup(keys);
      this.byKey.set(key, group);
    }
    for (let at = 0; at < keys.length; at++)
      if (isPlainer(keys[at], group.keys[at])) group.keys[at] = keys[at];
    return group;
  }
}
