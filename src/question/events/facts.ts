// What is said of a graph's events: in a summary, and where their times look like a slip.

import { option } from '../../common/option-names.js';
import { textFromInstant } from '../../common/values.js';
import { warn } from '../../common/warn.js';
import { grouped } from '../../common/wording.js';
import { excerpt } from '../../errors.js';
import type { RunOptions } from '../../options.js';
import type { AttributeTable } from '../../relation/attributes.js';
import type { EventFacts } from '../../relation/events/events.js';
import {
  lengthIn,
  NANOSECONDS,
  ONE,
  TIME_UNITS,
  type TimeUnit,
  type Timing,
  type Window,
} from '../../relation/events/timing.js';

const UNIT_NAMES = { s: 'seconds', ms: 'milliseconds', us: 'microseconds', ns: 'nanoseconds' };

/** The unit in which two times would both lie between 1973 and 5138, counted from 1970. */
function likelyUnit(first: bigint, last: bigint): TimeUnit | undefined {
  const seconds = (time: bigint, unit: TimeUnit): bigint =>
    (time * NANOSECONDS[unit]) / NANOSECONDS.s / ONE;
  return TIME_UNITS.find(
    (unit) => seconds(first, unit) >= 10n ** 8n && seconds(last, unit) < 10n ** 11n,
  );
}

/** Numbers that often stand for days, with the least and the most of the years 1950 to 2100. */
const DAYS: [name: string, least: bigint, most: bigint][] = [
  ["a spreadsheet's days", 18_264n, 73_415n],
  ['dates without hyphens', 19_500_101n, 21_001_231n],
];

/** Why times that are taken for seconds may be none. */
function doubtAboutSeconds([first, last]: [bigint, bigint], window: Window): string | undefined {
  const [days] = DAYS.find(([, least, most]) => first >= least * ONE && last <= most * ONE) ?? [];
  const isAllInOne = last > first && last - first <= lengthIn('s', window);
  const cause = days ? `the times look like ${days}` : isAllInOne && 'the window holds all events';
  if (!cause) return undefined;
  return `${cause}, and a time is taken for seconds; give the window as a plain number if it is not, or confirm it with ${option('timeUnit', 's')}`;
}

function doubtAboutUnit(
  { areDates, span }: EventFacts,
  { timeUnit, window }: Timing,
): string | undefined {
  if (areDates) return timeUnit && `${option('timeUnit')} has no effect on dates`;
  if (!window || !span) return undefined;
  const likely = likelyUnit(...span);
  if (!likely) return window.unit && !timeUnit ? doubtAboutSeconds(span, window) : undefined;
  if (likely === (timeUnit ?? 's')) return undefined;
  const look = `the times look like ${UNIT_NAMES[likely]} since 1970`;
  return window.unit
    ? `${look}, and are taken for ${UNIT_NAMES[timeUnit ?? 's']}; pass ${option('timeUnit', likely)} if they are`
    : `${look}, and the window is in their unit; ${option('timeUnit', likely)} confirms it`;
}

export function warnOfUnit(facts: EventFacts, timing: Timing, options: RunOptions): void {
  const doubt = doubtAboutUnit(facts, timing);
  if (doubt) warn(options, doubt);
}

function describeTime(time: bigint, isDate: boolean): string {
  if (isDate) return textFromInstant((time * NANOSECONDS.s) / ONE).replace('.000Z', 'Z');
  const size = time < 0n ? -time : time;
  const decimals = String(ONE + (size % ONE))
    .slice(1)
    .replace(/0+$/, '');
  return `${time < 0n ? '-' : ''}${size / ONE}${decimals && `.${decimals}`}`;
}

/** A line, or none where there are no times. */
export function describeSpan(
  { span, areDates, attribute = '', rows, tied }: EventFacts,
  { names, numbered }: AttributeTable,
): string[] {
  if (!span) return [];
  const [first, last] = span.map((time) => describeTime(time, areDates));
  const column = numbered > 0 ? `column ${names.indexOf(attribute) + 1}` : excerpt(attribute);
  const share = ((100 * tied) / rows).toFixed(1);
  return [
    `times in ${column} from ${first} to ${last}; ${grouped(tied)} (${share}%) equal another`,
  ];
}
