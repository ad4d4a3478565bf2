// `census --window`.

import { quantity } from '../common/wording.js';
import type { RewiringOptions } from '../options.js';
import { takeTemporalCensus } from '../question/events/census.js';
import { describeSpan } from '../question/events/facts.js';
import { timed } from '../question/timing.js';
import { type Timing, timingFrom } from '../relation/events/timing.js';
import { censusFields, censusLines, censusTable } from './census-entries.js';
import type { FlagValues } from './command.js';
import { eventOptionsFrom, type TIME_FLAGS } from './flags.js';
import { type GraphFlags, readFrom } from './graph-input.js';
import { describeGraph, describeTimes } from './summary.js';
import type { Terminal } from './terminal.js';

export async function printTemporalCensus(
  files: string[],
  flags: GraphFlags & FlagValues<typeof TIME_FLAGS> & { json?: boolean },
  sampling: RewiringOptions,
  terminal: Terminal,
): Promise<void> {
  const timing = timingFrom(eventOptionsFrom(flags)) as Timing;
  const loaded = await readFrom(files, { ...flags, directed: false }, terminal, {
    time: timing.time,
  });
  const { graph, name, size, origin } = loaded;
  const [[entries, facts], seconds] = await timed(graph.database.space, origin.seconds, () =>
    takeTemporalCensus(graph, timing, { ...sampling, ...terminal.runOptions, file: name }),
  );
  const { samples } = sampling;
  const notes = describeSpan(facts, graph.attributes.edge);
  const compared = samples ? `, compared with ${quantity(samples, 'shuffle')} of the times` : '';
  terminal.summarize(
    [
      describeGraph({ ...loaded, size: { ...size, events: facts.rows }, notes }),
      `${entries.length} temporal motifs within ${flags.window}${compared} (${describeTimes(seconds)})`,
    ].join('\n'),
  );
  const { vertices, loops } = size;
  const plain = entries.map((entry) => `${entry.name}\t${entry.count}`);
  await terminal.print(
    flags.json
      ? { census: censusFields(entries), vertices, events: facts.rows, loops, seconds }
      : samples
        ? censusLines(entries)
        : plain,
    () => censusTable(entries),
  );
}
