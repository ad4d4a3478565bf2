import { quantity } from '../../common/wording.js';
import { countByGraph } from '../../question/collection/answers.js';
import { type Loaded, loadForPatterns } from '../../question/load.js';
import { type Total, timedCount } from '../../question/question.js';
import { timed } from '../../question/timing.js';
import { countsNamed, type Figures, printGraphs } from '../columns.js';
import { describeGraph, describeMatches, describeTimes } from '../summary.js';
import type { Terminal } from '../terminal.js';
import type { CountRequest } from './request.js';
import { printFound } from './totals.js';

/** One pattern's column is called `count`, and those of several by their names. */
export async function printEachGraph(
  request: CountRequest<'each graph'>,
  terminal: Terminal,
): Promise<void> {
  const { input, patterns, style } = request;
  const { runOptions } = terminal;
  const loaded = await loadForPatterns(input, patterns, { ...runOptions, takesCollection: true });
  const { graph, origin } = loaded as Loaded;
  const { collection } = origin;
  if (!collection) {
    const totals: Total[] = [];
    for (const question of loaded.questions)
      totals.push(await timedCount(question, origin.seconds, runOptions));
    return printFound({ ...loaded, totals }, request, terminal);
  }
  const columns: Figures[] = [];
  const remarks: string[] = [];
  for (const pattern of patterns) {
    const [counts, seconds] = await timed(graph.database.space, origin.seconds, () =>
      countByGraph({ graph, collection }, pattern, runOptions),
    );
    const total = Array.from(counts, (count) => BigInt(count)).reduce(
      (sum, count) => sum + count,
      0n,
    );
    columns.push(countsNamed(patterns.length > 1 ? pattern.name : 'count', counts));
    remarks.push(
      `${describeMatches(pattern, total)} in ${quantity(counts.length, 'graph')} (${describeTimes(seconds)})`,
    );
  }
  terminal.summarize([describeGraph(loaded), ...remarks].join('\n'));
  await printGraphs(terminal, collection, columns, style);
}
