// `census --window`.

import { textFromInstant } from '../common/values.js';
import { grouped, quantity } from '../common/wording.js';
import { excerpt } from '../errors.js';
import { takeTemporalCensus } from '../question/temporal.js';
import { timed } from '../question/timing.js';
import type { AttributeTable } from '../relation/attributes.js';
import type { Events, Timing } from '../relation/events/events.js';
import type { TimeChoice } from '../relation/events/time-column.js';
import { ONE } from '../relation/events/times.js';
import { NANOSECONDS, parseWindow } from '../relation/events/window.js';
import { perform } from '../runtime/perform.js';
import type { FlagValues } from './command.js';
import type { EVENT_FLAGS } from './flags.js';
import { type GraphFlags, readFrom } from './graph-input.js';
import { describeTimes } from './summary.js';
import type { Terminal } from './terminal.js';

function describeTime(time: bigint, isDate: boolean): string {
  if (isDate) return textFromInstant((time * NANOSECONDS.s) / ONE).replace('.000Z', 'Z');
  const size = time < 0n ? -time : time;
  const decimals = String(ONE + (size % ONE))
    .slice(1)
    .replace(/0+$/, '');
  return `${time < 0n ? '-' : ''}${size / ONE}${decimals && `.${decimals}`}`;
}

function describeSpan(
  { span, areDates, attribute, rows, tied }: Omit<Events, 'address'>,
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

export async function printTemporalCensus(
  file: string,
  flags: Omit<GraphFlags, 'directed'> &
    FlagValues<typeof EVENT_FLAGS> & { window: string; json?: boolean },
  terminal: Terminal,
): Promise<void> {
  const { 'time-unit': timeUnit, ties } = flags;
  const time: TimeChoice = flags.time ?? true;
  const timing: Timing = { time, timeUnit, ties, window: parseWindow(flags.window) };
  const { graph, name, size, origin } = await readFrom(
    file,
    { ...flags, directed: false },
    terminal,
    { time },
  );
  const { space } = graph.database;
  const { runOptions } = terminal;
  const [[entries, events], seconds] = await timed(space, origin.seconds, () =>
    perform(space, takeTemporalCensus(graph, timing, { ...runOptions, file: name }), runOptions),
  );
  const { vertices, loops } = size;
  const counts = `${quantity(vertices, 'vertex', 'vertices')}, ${quantity(events.rows, 'event')}`;
  terminal.summarize(
    [
      `${name}: ${counts} (${origin.decisions.join(', ')}; ${quantity(loops, 'self-loop')} dropped)`,
      ...describeSpan(events, graph.attributes.edge),
      `${entries.length} temporal motifs within ${flags.window} (${describeTimes(seconds)})`,
    ].join('\n'),
  );
  const census = entries.map((entry) => ({ ...entry, count: String(entry.count) }));
  await terminal.print(
    flags.json
      ? { census, vertices, events: events.rows, loops, seconds }
      : census.map((entry) => `${entry.name}\t${entry.count}`),
  );
}
