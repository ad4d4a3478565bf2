// The wording of what goes to standard error.

import type { Effort } from '../algorithms/effort.js';
import type { Totals } from '../cluster/totals-request.js';
import { duration, grouped, quantity } from '../common/wording.js';
import type { Overview } from '../question/load.js';
import type { Total } from '../question/question.js';
import type { PatternRequest } from '../question/request.js';
import type { Seconds } from '../question/timing.js';
import { describeTiming } from '../relation/events/timing.js';

/** What was read, and what was decided and dropped on the way. */
export function describeGraph({ name, size, noun, origin, notes = [] }: Overview): string {
  const { vertices, edges, loops, repeats, events, relationships } = size;
  const described = quantity(vertices, 'vertex', 'vertices');
  if (relationships !== undefined)
    return `${name}: ${described}, ${quantity(relationships, 'relationship')} (${origin.decisions.join(', ')})`;
  const [rows, merged] =
    events === undefined
      ? [quantity(edges, noun), `, ${quantity(repeats, `repeated ${noun}`)} merged`]
      : [quantity(events, 'event'), ''];
  const counts = `${described}, ${rows}`;
  const dropped = `${quantity(loops, 'self-loop')} dropped${merged}`;
  return [`${name}: ${counts} (${origin.decisions.join(', ')}; ${dropped})`, ...notes].join('\n');
}

/** Says which meaning was counted, as in "induced copies of house", or "3 induced copies of house". */
export function describeMatches(
  { text, meaning, isInduced, timing }: PatternRequest,
  count?: number | bigint,
): string {
  const noun = (word: string): string => (isInduced ? `induced ${word}` : word);
  const one = meaning === 'copies' ? 'copy' : meaning.slice(0, -1);
  return `${count === undefined ? noun(meaning) : quantity(count, noun(one), noun(meaning))} of ${text}${timing ? ` ${describeTiming(timing)}` : ''}`;
}

export function describeTimes(seconds: Seconds): string {
  return Object.entries(seconds)
    .map(([phase, time]) => `${phase} ${duration(time)}`)
    .join(', ');
}

export const describeCut = ({ cut, resumed }: Totals): string =>
  (cut ? `; ${quantity(cut.parts, 'part')}, ${quantity(cut.tasks, 'task')}` : '') +
  (resumed ? `; ${quantity(resumed, 'task')} from an earlier run` : '');

export function describeEffort(effort: Effort | undefined): string {
  return effort
    ? `; work ${grouped(effort.work)}, largest intermediate result ${grouped(effort.largest)}`
    : '';
}

export const describeTotal = ({ seconds, effort }: Total): string =>
  describeTimes(seconds) + describeEffort(effort);

/** The same as fields of JSON. */
export function totalFields({ count, seconds, effort }: Total) {
  return {
    count: String(count),
    seconds,
    work: effort?.work,
    largestIntermediate: effort?.largest,
  };
}
