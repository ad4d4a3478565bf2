import { excerpt } from '../../errors.js';
import { type Datum, Duration, isNumber, SECOND } from './datum.js';
import { Misuse, wrongKind } from './misuse.js';

const UNITS = new Map([
  ['weeks', 604_800n * SECOND],
  ['days', 86_400n * SECOND],
  ['hours', 3600n * SECOND],
  ['minutes', 60n * SECOND],
  ['seconds', SECOND],
  ['milliseconds', 1_000_000n],
  ['microseconds', 1000n],
  ['nanoseconds', 1n],
]);

const amount = (letter: string): string => String.raw`(?:(-?\d+(?:\.\d+)?)${letter})?`;

/** Its groups are the first five units. */
const ISO = new RegExp(
  `^P(?!T?$)${amount('W')}${amount('D')}(?:T${amount('H')}${amount('M')}${amount('S')})?$`,
  'i',
);

export function scaled(nanoseconds: bigint, factor: bigint | number): bigint {
  if (typeof factor === 'bigint') return nanoseconds * factor;
  if (!Number.isFinite(Number(nanoseconds) * factor)) throw new Misuse('a duration must be finite');
  return (
    nanoseconds * BigInt(Math.trunc(factor)) +
    BigInt(Math.round(Number(nanoseconds) * (factor % 1)))
  );
}

function amountsIn(text: string): Map<string, Datum> {
  const [, ...amounts] = ISO.exec(text) ?? [];
  if (amounts.length === 0)
    throw new Misuse(`${excerpt(text)} is no duration such as 'P1DT12H', of weeks at most`);
  const names = [...UNITS.keys()];
  return new Map(amounts.map((each, at) => [names[at], Number(each ?? 0)]));
}

/** Months and years have no fixed length, and are refused. */
export function durationFrom(given: Datum): Duration {
  const amounts = typeof given === 'string' ? amountsIn(given) : given;
  if (!(amounts instanceof Map)) throw wrongKind('duration takes text or a map', given);
  let nanoseconds = 0n;
  for (const [name, count] of amounts) {
    const unit = UNITS.get(name.toLowerCase());
    if (!unit) throw new Misuse(`a duration has ${[...UNITS.keys()].join(', ')}, but no ${name}`);
    if (!isNumber(count)) throw wrongKind(`${name} must be a number`, count);
    nanoseconds += scaled(unit, count);
  }
  return new Duration(nanoseconds);
}
