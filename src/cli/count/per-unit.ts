import { type Loaded, loadForPatterns } from '../../question/load.js';
import { countPer, localityFor } from '../../question/local.js';
import { timed } from '../../question/timing.js';
import { countsNamed, type Figures, printUnits } from '../columns.js';
import { describeGraph, describeMatches, describeTimes } from '../summary.js';
import type { Terminal } from '../terminal.js';
import type { CountRequest } from './request.js';

/** One pattern's column is called `count`, and those of several by their names. */
export async function printPerUnit(
  { input, patterns, goal: { unit, role }, style }: CountRequest<'per'>,
  terminal: Terminal,
): Promise<void> {
  const { runOptions } = terminal;
  const localities = patterns.map((request) => localityFor(request, unit, role));
  const loaded = (await loadForPatterns(input, patterns, {
    ...runOptions,
    takesCollection: true,
  })) as Loaded;
  const { graph } = loaded;
  const { collection } = loaded.origin;
  const answers = collection && (await import('../../question/collection/answers.js'));
  const { space } = graph.database;
  const columns: Figures[] = [];
  const remarks: string[] = [];
  for (const [at, request] of patterns.entries()) {
    const [counts, seconds] = await timed(space, loaded.origin.seconds, () =>
      answers
        ? answers.countPerInGraphs({ graph, collection }, request, localities[at], runOptions)
        : countPer(graph, request, localities[at], runOptions),
    );
    columns.push(countsNamed(patterns.length > 1 ? request.name : 'count', counts));
    remarks.push(
      `${describeMatches(request)} for each ${unit}${role ? ` as ${role}` : ''} (${describeTimes(seconds)})`,
    );
  }
  terminal.summarize([describeGraph(loaded), ...remarks].join('\n'));
  await printUnits(terminal, loaded, unit, columns, style);
}
