// The results of the command `cliques`.

import { quantity } from '../common/wording.js';
import type { Shard } from '../engine/schedule.js';
import { excerpt } from '../errors.js';
import { type ResultColumn, tableFromRows } from '../io/write/table.js';
import type { Syntax } from '../kernel/protocol.js';
import {
  type CliqueRequest,
  cliquesBySize,
  cliquesPerVertex,
  listCliques,
} from '../question/cliques.js';
import type { Loaded } from '../question/load.js';
import { type Seconds, timed } from '../question/timing.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { countsNamed, printUnits } from './columns.js';
import { printRows } from './rows.js';
import { describeGraph, describeTimes } from './summary.js';
import type { Terminal } from './terminal.js';

export const SIZE_COLUMNS: ResultColumn[] = [
  { name: 'size', type: 'long' },
  { name: 'count', type: 'long', isQuoted: true },
];

export interface Asked {
  loaded: Loaded;
  request: CliqueRequest;
  terminal: Terminal;
}

/** As in "maximal cliques of 5 or more vertices", with or without their number. */
export function describeCliques(
  { kind, least, most, containing }: CliqueRequest,
  count?: number | bigint,
): string {
  const noun = `${{ all: '', maximal: 'maximal ', maximum: 'largest ' }[kind]}clique`;
  const sizes =
    most < Infinity
      ? ` of ${least} to ${most} vertices`
      : least > 1
        ? ` of ${least} or more vertices`
        : '';
  const ids =
    containing.length > 0
      ? ` with ${containing
          .map((id) => excerpt(`${id}`))
          .sort()
          .join(', ')}`
      : '';
  return (count === undefined ? `${noun}s` : quantity(count, noun)) + sizes + ids;
}

function timedRun<Result>(
  { loaded, terminal }: Asked,
  jobs: Jobs<Result>,
): Promise<[Result, Seconds]> {
  const { space } = loaded.graph.database;
  return timed(space, loaded.origin.seconds, () => perform(space, jobs, terminal.runOptions));
}

export function summarize({ loaded, terminal }: Asked, what: string, seconds: Seconds): void {
  terminal.summarize(`${describeGraph(loaded)}\n${what} (${describeTimes(seconds)})`);
}

const totalOf = (counts: Map<number, bigint>): bigint =>
  [...counts.values()].reduce((sum, count) => sum + count, 0n);

export async function printSizes(asked: Asked, json?: boolean): Promise<void> {
  const { loaded, request, terminal } = asked;
  const [counts, seconds] = await timedRun(asked, cliquesBySize(loaded.graph, request));
  const rows = [...counts];
  const largest =
    rows.length > 0
      ? `, with up to ${quantity(rows[rows.length - 1][0], 'vertex', 'vertices')}`
      : '';
  summarize(asked, describeCliques(request, totalOf(counts)) + largest, seconds);
  const cliques = Object.fromEntries(rows.map(([size, count]) => [size, String(count)]));
  await terminal.print(
    json ? { cliques, ...loaded.size, seconds } : rows.map((row) => row.join('\t')),
    () => tableFromRows(SIZE_COLUMNS, rows),
  );
}

export async function printByVertex(
  asked: Asked,
  style: { json?: boolean; guard: boolean },
): Promise<void> {
  const {
    loaded: { graph },
    request,
    terminal,
  } = asked;
  const [counts, seconds] = await timedRun(asked, cliquesPerVertex(graph, request));
  summarize(asked, `${describeCliques(request)} for each vertex`, seconds);
  await printUnits(terminal, asked.loaded, 'vertex', [countsNamed('count', counts)], style);
}

export async function printList(
  { loaded, request, terminal }: Asked,
  syntax: Syntax,
  limit?: number,
): Promise<void> {
  const { database, relation } = loaded.graph;
  const rows = {
    widest: relation.oriented.levels[1].longestRow + 1,
    names: ['clique', 'vertex'],
    columns: [database.dictionary],
    batches: listCliques(loaded.graph, request, { ...terminal.runOptions, limit }),
  };
  const listed = await printRows(terminal, database, rows, syntax);
  if (listed !== undefined)
    terminal.summarize(`${describeGraph(loaded)}\n${describeCliques(request, listed)} listed`);
}

/** Prints the partial result that `merge` takes. */
export async function printShare(asked: Asked, shard: Shard): Promise<void> {
  const { loaded, request, terminal } = asked;
  const { resultOfCliqueShard } = await import('../cluster/shards.js');
  const [counts, seconds] = await timedRun(asked, cliquesBySize(loaded.graph, request, shard));
  const pattern = describeCliques(request);
  summarize(asked, `shard ${shard.index}/${shard.count} of the ${pattern}`, seconds);
  const result = await resultOfCliqueShard(loaded.graph, request, shard, terminal.runOptions);
  await terminal.print({
    ...result,
    pattern,
    share: String(totalOf(counts)),
    ...loaded.size,
    seconds,
  });
}
