// What `count` prints in place of one exact number.

import { grouped, quantity } from '../common/wording.js';
import type { MeaningOptions, RewiringOptions } from '../options.js';
import { checkEstimateOptions, estimateMatches, significanceOf } from '../question/chance.js';
import { localCounts, unitsOf } from '../question/local.js';
import { meaningOf } from '../question/request.js';
import type { Unit } from '../relation/attributes.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { perform } from '../runtime/perform.js';
import { type NamedColumns, textFromColumns } from './columns.js';
import type { FlagValues } from './command.js';
import { describeTimes, printResults, type Result, timed } from './count-report.js';
import { type LoadedPattern, loadForPatterns, type PatternFlags } from './load-graph.js';
import type { NamedPattern } from './patterns.js';
import {
  rewiringFrom,
  type SIGNIFICANCE_FLAGS,
  SIGNIFICANCE_HEADER,
  significanceCells,
  significanceFields,
} from './significance.js';
import type { Terminal } from './terminal.js';

interface Variant extends LoadedPattern {
  graph: EdgeRelation;
  options: MeaningOptions & RewiringOptions;
}

/** One pattern's column is called `count`, and those of several by their names. */
async function printPerUnit(
  variants: Variant[],
  names: string[],
  { per, json, 'formula-guard': guard }: VariantFlags,
  terminal: Terminal,
): Promise<void> {
  const unit = per as Unit;
  const [{ graph, summary }] = variants;
  const { space, dictionary } = graph.database;
  const [columns, remarks]: [NamedColumns, string[]] = [[], []];
  for (const [at, { request, options, matches, ...loaded }] of variants.entries()) {
    const [counts, seconds] = await timed(space, loaded.seconds, () =>
      perform(space, localCounts(graph, request, unit, options), options),
    );
    columns.push([variants.length > 1 ? names[at] : 'count', counts]);
    remarks.push(`${matches} for each ${unit} (${describeTimes(seconds)})`);
  }
  terminal.summarize([summary, ...remarks].join('\n'));
  const style = { json, guard, areCounts: () => true };
  await terminal.write(textFromColumns(dictionary, unitsOf(graph, unit), columns, style));
}

async function compared({ graph, request, options, ...loaded }: Variant): Promise<Result> {
  const result = await significanceOf(graph, request, options);
  const { samples = 0 } = options;
  return {
    remark: `${loaded.found(result.observed)}, compared with ${quantity(samples, 'rewiring')}`,
    fields: {
      count: String(result.observed),
      ...significanceFields(result),
      samples,
      ...loaded.size,
    },
    header: SIGNIFICANCE_HEADER,
    cells: significanceCells(result),
  };
}

/** Reads 0.01 or 1%. */
function errorFromFlag(text: string, seed: number | undefined): number {
  return checkEstimateOptions({
    error: text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text),
    seed,
  }).error;
}

async function estimated(
  { graph, request, options, ...loaded }: Variant,
  error: number,
  terminal: Terminal,
): Promise<Result> {
  const { space } = graph.database;
  const [result, seconds] = await timed(space, loaded.seconds, () =>
    perform(space, estimateMatches(graph, request, { ...options, error }), options),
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
    remark: `an estimate of the ${loaded.matches}, from ${effort} (${describeTimes(seconds)})`,
    fields: { isEstimate: true, ...fields, ...loaded.size, seconds },
    cells: [`~${fields.estimate} (estimate; ${reach})`],
  };
}

type VariantFlags = PatternFlags &
  FlagValues<typeof SIGNIFICANCE_FLAGS> & {
    per?: Unit;
    approx?: string;
    json?: boolean;
    'formula-guard': boolean;
  };

export async function printVariant(
  file: string,
  patterns: NamedPattern[],
  flags: VariantFlags,
  terminal: Terminal,
): Promise<void> {
  const { per, approx, seed } = flags;
  const error = approx === undefined ? undefined : errorFromFlag(approx, seed);
  const options = { ...meaningOf(flags), ...rewiringFrom(flags), ...terminal.runOptions };
  const names = patterns.map(({ name }) => name);
  const loaded = await loadForPatterns(
    file,
    patterns.map(({ text }) => text),
    flags,
    terminal,
  );
  const variants = loaded.map((each) => ({ ...each, graph: each.graph as EdgeRelation, options }));
  if (per) return printPerUnit(variants, names, flags, terminal);
  const results: Result[] = [];
  for (const variant of variants)
    results.push(await (error ? estimated(variant, error, terminal) : compared(variant)));
  await printResults(loaded[0].summary, results, names, flags, terminal);
}
