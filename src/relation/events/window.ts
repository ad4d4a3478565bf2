// A window is a number in the unit of the times, or a length such as 15m.

import { option } from '../../common/option-names.js';
import { isNumeric } from '../../common/values.js';
import { excerpt, TrigonError } from '../../errors.js';
import { ONE, timeFromNumber } from './times.js';

const TIME_UNITS = ['s', 'ms', 'us', 'ns'] as const;

export type TimeUnit = (typeof TIME_UNITS)[number];

export const NANOSECONDS = {
  ...{ ns: 1n, us: 10n ** 3n, ms: 10n ** 6n, s: 10n ** 9n },
  ...{ m: 60n * 10n ** 9n, h: 3600n * 10n ** 9n, d: 86_400n * 10n ** 9n },
};

export interface Window {
  length: bigint;
  unit?: keyof typeof NANOSECONDS;
}

/** No two times are further apart. */
const LONGEST = 2n ** 64n * ONE - 1n;

export function parseWindow(text: string): Window {
  const [, number, unit] = /^(.*?) ?([nmu]?s|[mhd])?$/s.exec(text.trim()) as RegExpExecArray;
  if (isNumeric(number) && number[0] !== '-')
    return { length: timeFromNumber(number), unit: unit as Window['unit'] };
  const message = `${option('window')} takes a number, or a length such as 90s, 15m, 1h or 7d, and not ${excerpt(text)}`;
  throw new TrigonError('BAD_ARGUMENT', message);
}

export function lengthIn(timeUnit: TimeUnit, { length, unit = timeUnit }: Window): bigint {
  const converted = (length * NANOSECONDS[unit]) / NANOSECONDS[timeUnit];
  return converted < LONGEST ? converted : LONGEST;
}

/** The unit in which two times would both lie between 1973 and 5138, counted from 1970. */
export function likelyUnit(first: bigint, last: bigint): TimeUnit | undefined {
  const seconds = (time: bigint, unit: TimeUnit): bigint =>
    (time * NANOSECONDS[unit]) / NANOSECONDS.s / ONE;
  return TIME_UNITS.find(
    (unit) => seconds(first, unit) >= 10n ** 8n && seconds(last, unit) < 10n ** 11n,
  );
}
