import { countCliquesBySize } from '../../analytics/cliques.js';
import { quantity } from '../../common/wording.js';
import { checkInteger } from '../../errors.js';
import { timed } from '../../question/timing.js';
import { perform } from '../../runtime/perform.js';
import { defineCommand } from '../command.js';
import { FILE_FLAGS, RUN_FLAGS } from '../flags.js';
import { readFrom } from '../graph-input.js';
import { describeGraph, describeTimes } from '../summary.js';

export default defineCommand({
  operands: ['<file>'],
  summary: 'Count the cliques of every size',
  flags: {
    max: { type: 'number', describe: 'The largest size to count' },
    ...FILE_FLAGS,
    ...RUN_FLAGS,
  },
  examples: ['cliques edges.txt --max 6'],
  writes: () => 'tsv',

  async run([file], flags, terminal) {
    const { max } = flags;
    if (max !== undefined) checkInteger('--max', max, 1, Number.MAX_SAFE_INTEGER);
    const loaded = await readFrom(file, flags, terminal, {
      isForTotals: true,
    });
    const { graph, size, origin } = loaded;
    const { space } = graph.database;
    const count = async () => [
      ...(await perform(space, countCliquesBySize(graph, max ?? Infinity), terminal.runOptions)),
    ];
    const [counts, seconds] = await timed(space, origin.seconds, count);
    const largest = quantity(counts.length, 'vertex', 'vertices');
    terminal.summarize(
      `${describeGraph(loaded)}\ncliques of up to ${largest} (${describeTimes(seconds)})`,
    );
    const bySize = Object.fromEntries(counts.map(([k, count]) => [k, String(count)]));
    await terminal.print(
      flags.json ? { cliques: bySize, ...size, seconds } : counts.map((row) => row.join('\t')),
    );
  },
});
