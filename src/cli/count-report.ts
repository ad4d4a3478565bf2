import type { Effort } from '../algorithms/effort.js';
import { duration, grouped } from '../common/wording.js';
import type { AlgorithmOptions } from '../options.js';
import { countAnswersTo, type Question } from '../question/question.js';
import { now } from '../runtime/platform.js';
import type { Workspace } from '../runtime/workspace.js';
import { type LoadedPattern, wordsFor } from './load-graph.js';
import type { Terminal } from './terminal.js';

export interface Seconds {
  load: number;
  index: number;
  count: number;
}

export function describeTimes(seconds: Seconds): string {
  return Object.entries(seconds)
    .map(([phase, time]) => `${phase} ${duration(time)}`)
    .join(', ');
}

export function describeEffort(effort: Effort | undefined): string {
  return effort
    ? `; work ${grouped(effort.work)}, largest intermediate result ${grouped(effort.largest)}`
    : '';
}

/** Times a count. Tries that it has to build first are time spent on the index. */
export async function timed<Result>(
  space: Workspace,
  before: Omit<Seconds, 'count'>,
  count: () => Promise<Result>,
): Promise<[Result, Seconds]> {
  const [start, indexedBefore] = [now(), space.indexSeconds];
  const result = await count();
  const indexing = space.indexSeconds - indexedBefore;
  return [
    result,
    {
      load: before.load,
      index: before.index + indexing,
      count: (now() - start) / 1000 - indexing,
    },
  ];
}

export async function timedCount(
  question: Question,
  before: Omit<Seconds, 'count'>,
  algorithm: AlgorithmOptions,
  terminal: Terminal,
): Promise<Pick<Report, 'count' | 'fields' | 'remark'>> {
  const options = { ...algorithm, ...terminal.runOptions };
  const [{ count, effort }, seconds] = await timed(question.database.space, before, () =>
    countAnswersTo(question, options),
  );
  const fields = { seconds, work: effort?.work, largestIntermediate: effort?.largest };
  return { count, fields, remark: `(${describeTimes(seconds)}${describeEffort(effort)})` };
}

/** An exact count, with its further JSON fields and the remark that goes behind it in a summary. */
export interface Report extends Pick<LoadedPattern, 'request' | 'size' | 'summary'> {
  count: bigint;
  fields: object;
  remark: string;
}

/** What is printed for one pattern: as a remark, as JSON, and as a row under an optional header. */
export interface Result {
  remark: string;
  fields: object;
  cells: string[];
  header?: string[];
}

export function resultOf({
  request,
  size,
  count,
  fields,
  remark,
}: Omit<Report, 'summary'>): Result {
  const asked = { pattern: request.text, meaning: request.meaning, induced: request.isInduced };
  return {
    remark: `${wordsFor(request).found(count)} ${remark}`,
    fields: { count: String(count), ...asked, ...size, ...fields },
    cells: [String(count)],
  };
}

/** Several results get a line each, which starts with the pattern's name. */
export async function printResults(
  summary: string,
  results: Result[],
  names: string[],
  { json }: { json?: boolean },
  terminal: Terminal,
): Promise<void> {
  terminal.summarize([summary, ...results.map(({ remark }) => remark)].join('\n'));
  const isNamed = results.length > 1;
  const [{ header }] = results;
  const row = (name: string, cells: string[]): string =>
    [...(isNamed ? [name.replace(/\s/g, ' ')] : []), ...cells].join('\t');
  const lines = results.map(({ fields, cells }, at) =>
    json
      ? JSON.stringify(isNamed ? { ...fields, pattern: names[at] } : fields)
      : row(names[at], cells),
  );
  await terminal.print(header && !json ? [row('pattern', header), ...lines] : lines);
}
