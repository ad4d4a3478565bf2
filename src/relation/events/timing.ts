// What a question asks of time. A window is a number in the unit of the times, or a length such as 15m.

import { option } from '../../common/option-names.js';
import { isNumeric, scientific } from '../../common/values.js';
import { excerpt, TrigonError } from '../../errors.js';
import type { EventOptions } from '../../options.js';

const DECIMALS = 18n;

/** Outside the kernel, a time or a length of time is a bigint, of which this much is one unit. */
export const ONE = 10n ** DECIMALS;

export const TIME_UNITS = ['s', 'ms', 'us', 'ns'] as const;
export const TIES = ['strict', 'line-order'] as const;

export type TimeUnit = (typeof TIME_UNITS)[number];

export const NANOSECONDS = {
  ...{ ns: 1n, us: 10n ** 3n, ms: 10n ** 6n, s: 10n ** 9n },
  ...{ m: 60n * 10n ** 9n, h: 3600n * 10n ** 9n, d: 86_400n * 10n ** 9n },
};

export interface Window {
  /** As it was given. */
  text: string;
  length: bigint;
  unit?: keyof typeof NANOSECONDS;
}

/** An attribute's name or number, or true for the one that is evidently meant. */
export type TimeChoice = string | true;

export interface Timing extends Pick<EventOptions, 'timeUnit' | 'ties'> {
  /** Missing where rows count and their times do not. */
  time?: TimeChoice;
  isOrdered?: boolean;
  window?: Window;
}

/** No two times are further apart. */
export const ENDLESS = 2n ** 64n * ONE - 1n;

/** Later decimals are dropped. A number of over 40 digits is as good as infinite, and is cut to those. */
export function timeFromNumber(text: string): bigint {
  const [sign, power, digits] = scientific(text);
  const length = Math.max(0, Math.min(Number(power + DECIMALS), 40 + Number(DECIMALS)));
  return BigInt(sign) * BigInt(digits.padEnd(length, '0').slice(0, length));
}

export function parseWindow(text: string): Window {
  const [, number, unit] = /^(.*?) ?([nmu]?s|[mhd])?$/s.exec(text.trim()) as RegExpExecArray;
  if (isNumeric(number) && number[0] !== '-')
    return { text, length: timeFromNumber(number), unit: unit as Window['unit'] };
  const message = `${option('window')} takes a number, or a length such as 90s, 15m, 1h or 7d, and not ${excerpt(text)}`;
  throw new TrigonError('BAD_ARGUMENT', message);
}

/** Nothing, unless the options ask for events. */
export function timingFrom(options: EventOptions): Timing | undefined {
  const { events, ordered: isOrdered = false, window, time, timeUnit, ties } = options;
  if (!events && !isOrdered && window === undefined) return undefined;
  for (const [name, choices] of [
    ['timeUnit', TIME_UNITS],
    ['ties', TIES],
  ] as const) {
    if (!new Set([undefined, ...choices]).has(options[name]))
      throw new TrigonError('BAD_ARGUMENT', `${option(name)} takes one of ${choices.join(', ')}`);
  }
  const evident = isOrdered || window !== undefined ? true : undefined;
  return {
    time: time === undefined ? evident : String(time),
    window: window === undefined ? undefined : parseWindow(String(window)),
    ...{ isOrdered, timeUnit, ties },
  };
}

export function lengthIn(timeUnit: TimeUnit, { length, unit = timeUnit }: Window): bigint {
  const converted = (length * NANOSECONDS[unit]) / NANOSECONDS[timeUnit];
  return converted < ENDLESS ? converted : ENDLESS;
}

/** As in "in time order within 1h". */
export function describeTiming({ isOrdered, window }: Timing): string {
  const parts = [isOrdered && 'in time order', window && `within ${window.text}`];
  return parts.filter(Boolean).join(' ') || 'in events';
}
