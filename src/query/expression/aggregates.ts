// What a group keeps for each aggregate.

import { type Datum, Duration, type Identity, identityOf, isNumber, order } from './datum.js';
import type { Aggregate } from './expression.js';
import { wrongKind } from './misuse.js';
import { type Dyadic, dyadicFrom, nearestDouble, plus, ZERO } from './sums.js';

/** Some numbers that the join has added up already. */
export class Subtotal {
  constructor(
    readonly count: bigint,
    readonly sum: Dyadic,
    readonly isFloat: boolean,
  ) {}
}

/** Is told of the data that a group is about to keep, and throws if there is no room. */
export type Keeper = (count: number, datum: Datum) => void;

/** Gets no nulls. Only those of count, sum and avg get subtotals. */
export interface Accumulator {
  add(part: Datum | Subtotal, times: bigint): void;
  result(): Datum;
}

class Counter implements Accumulator {
  private count = 0n;

  add(part: Datum | Subtotal, times: bigint): void {
    this.count += part instanceof Subtotal ? part.count : times;
  }

  result(): Datum {
    return this.count;
  }
}

class Adder implements Accumulator {
  private count = 0n;
  private sum = ZERO;
  /** The sum of the floats that are not finite. */
  private beyond = 0;
  private kind: 'integer' | 'float' | 'duration' = 'integer';

  constructor(private readonly name: 'sum' | 'avg') {}

  add(part: Datum | Subtotal, times: bigint): void {
    const isDuration = part instanceof Duration;
    const isSubtotal = part instanceof Subtotal;
    const amount = isDuration ? part.nanoseconds : isSubtotal ? 0n : part;
    const isMixed = this.count > 0n && isDuration !== (this.kind === 'duration');
    if (!isNumber(amount) || isMixed)
      throw wrongKind(`${this.name} needs all numbers or all durations`, isSubtotal ? 0n : part);
    if (isDuration) this.kind = 'duration';
    if (isSubtotal ? part.isFloat : typeof part === 'number') this.kind = 'float';
    this.count += isSubtotal ? part.count : times;
    if (isSubtotal) {
      this.sum = plus(this.sum, part.sum);
    } else if (typeof amount === 'number' && !Number.isFinite(amount)) {
      this.beyond += amount;
    } else {
      const { whole, exponent } = dyadicFrom(amount);
      this.sum = plus(this.sum, { whole: whole * times, exponent });
    }
  }

  result(): Datum {
    const { sum, kind, beyond } = this;
    const divisor = this.name === 'avg' ? this.count : 1n;
    if (divisor === 0n) return null;
    if (kind === 'duration') return new Duration(sum.whole / divisor);
    if (kind === 'integer' && this.name === 'sum') return sum.whole;
    return beyond === 0 ? nearestDouble(sum, divisor) : beyond;
  }
}

/** Of 1 and 1.0 the integer stands for both, whichever comes first. */
export const isPlainer = (datum: Datum, other: Datum): boolean =>
  typeof datum === 'bigint' && typeof other === 'number';

class Extreme implements Accumulator {
  private best: Datum = null;

  constructor(private readonly sign: number) {}

  add(datum: Datum): void {
    const gain = this.best === null ? 1 : this.sign * order(datum, this.best);
    if (gain > 0 || (gain === 0 && isPlainer(datum, this.best))) this.best = datum;
  }

  result(): Datum {
    return this.best;
  }
}

class Collector implements Accumulator {
  private readonly items: Datum[] = [];

  constructor(
    private readonly keep: Keeper,
    private readonly sorts: boolean,
  ) {}

  add(datum: Datum, times: bigint): void {
    this.keep(Number(times), datum);
    for (let left = Number(times); left > 0; left--) this.items.push(datum);
  }

  result(): Datum {
    return this.sorts ? this.items.sort(order) : this.items;
  }
}

class Distinct implements Accumulator {
  private seen: Map<Identity, Datum> | undefined;

  constructor(
    private readonly keep: Keeper,
    private readonly inner: Accumulator,
  ) {}

  /** A subtotal is of data that differ already. */
  add(part: Datum | Subtotal, times: bigint): void {
    if (part instanceof Subtotal) this.inner.add(part, times);
    else this.note(part);
  }

  private note(datum: Datum): void {
    this.seen ??= new Map();
    const key = identityOf(datum);
    const known = this.seen.get(key);
    if (known === undefined) this.keep(2, datum);
    if (known === undefined || isPlainer(datum, known)) this.seen.set(key, datum);
  }

  result(): Datum {
    if (this.seen) for (const datum of this.seen.values()) this.inner.add(datum, 1n);
    return this.inner.result();
  }
}

/** Matches come in no order of their own, so a list of theirs is sorted. */
export function accumulatorFor(
  { name, isDistinct }: Aggregate,
  keep: Keeper,
  isOverMatches: boolean,
): Accumulator {
  if (name === 'min' || name === 'max') return new Extreme(name === 'min' ? -1 : 1);
  const plain =
    name === 'collect'
      ? new Collector(keep, isOverMatches)
      : name === 'count'
        ? new Counter()
        : new Adder(name);
  return isDistinct ? new Distinct(keep, plain) : plain;
}
