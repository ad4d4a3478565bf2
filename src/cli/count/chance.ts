// What `count` prints with `--significance` and `--approx`.

import { grouped, quantity } from '../../common/wording.js';
import type { EstimateOptions } from '../../options.js';
import { estimateMatches, significanceOf } from '../../question/chance.js';
import { type Loaded, loadForPatterns } from '../../question/load.js';
import type { PatternRequest } from '../../question/request.js';
import { timed } from '../../question/timing.js';
import { perform } from '../../runtime/perform.js';
import {
  figuresOf,
  SIGNIFICANCE_HEADER,
  significanceCells,
  significanceFields,
} from '../significance.js';
import { describeMatches, describeTimes } from '../summary.js';
import type { Terminal } from '../terminal.js';
import type { CountRequest } from './request.js';
import { printResults, type Result } from './results.js';

async function printEach(
  request: Omit<CountRequest, 'goal'>,
  terminal: Terminal,
  resultFor: (loaded: Loaded, pattern: PatternRequest) => Promise<Result>,
): Promise<void> {
  const { input, patterns } = request;
  const loaded = (await loadForPatterns(input, patterns, terminal.runOptions)) as Loaded;
  const results: Result[] = [];
  for (const pattern of patterns) results.push(await resultFor(loaded, pattern));
  await printResults(loaded, results, request, terminal);
}

export function printSignificance(
  request: CountRequest<'significance'>,
  terminal: Terminal,
): Promise<void> {
  const { rewiring } = request.goal;
  const { samples = 0 } = rewiring;
  return printEach(request, terminal, async ({ graph, size }, pattern) => {
    const result = await significanceOf(graph, pattern, { ...rewiring, ...terminal.runOptions });
    return {
      remark: `${describeMatches(pattern, result.observed)}, compared with ${pattern.timing ? `${quantity(samples, 'shuffle')} of the times` : quantity(samples, 'rewiring')}`,
      fields: { count: String(result.observed), ...significanceFields(result), samples, ...size },
      header: SIGNIFICANCE_HEADER,
      cells: significanceCells(result),
      figures: figuresOf(result.observed, result),
    };
  });
}

async function estimated(
  { graph, size, origin }: Loaded,
  request: PatternRequest,
  goal: EstimateOptions,
  terminal: Terminal,
): Promise<Result> {
  const { space } = graph.database;
  const options = { ...goal, ...terminal.runOptions };
  const [result, seconds] = await timed(space, origin.seconds, () =>
    perform(space, estimateMatches(graph, request, options), options),
  );
  const { confidence, walks, hits } = result;
  const whole = (figure: number): string => String(BigInt(Math.round(figure)));
  const interval =
    result.interval && [Math.floor(result.interval[0]), Math.ceil(result.interval[1])].map(whole);
  const effort = `${quantity(hits, 'hit')} in ${grouped(walks)} random walks`;
  if (!interval)
    terminal.warn(`${effort} are too few to know the count; an exact count may be quick`);
  const reach = interval
    ? `${100 * confidence}% interval ${interval.join(' to ')}`
    : 'too few hits to know';
  const fields = {
    estimate: whole(result.estimate),
    interval: interval ?? null,
    confidence,
    walks,
    hits,
  };
  return {
    remark: `an estimate of the ${describeMatches(request)}, from ${effort} (${describeTimes(seconds)})`,
    fields: { isEstimate: true, ...fields, ...size, seconds },
    cells: [`~${fields.estimate} (estimate; ${reach})`],
    figures: ['estimate', 'low', 'high'].map((name, at) => [
      { name, type: 'double' },
      [result.estimate, ...(result.interval ?? [])][at] ?? null,
    ]),
  };
}

export function printEstimates(
  request: CountRequest<'estimate'>,
  terminal: Terminal,
): Promise<void> {
  return printEach(request, terminal, (loaded, pattern) =>
    estimated(loaded, pattern, request.goal, terminal),
  );
}
