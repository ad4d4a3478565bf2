import type { VertexRows } from '../../cluster/parts/request.js';
import { whereItFits } from '../../cluster/totals.js';
import type { Totals } from '../../cluster/totals-request.js';
import { type Batch, batchFromRows, type ResultColumn } from '../../io/write/table.js';
import type { RunOptions } from '../../options.js';
import { type Loaded, loadForPatterns } from '../../question/load.js';
import { countPer, localityFor } from '../../question/local.js';
import type { PatternRequest } from '../../question/request.js';
import { timed } from '../../question/timing.js';
import { SIDES } from '../../relation/sides.js';
import type { Workspace } from '../../runtime/workspace.js';
import {
  countsNamed,
  type Figures,
  printTable,
  printUnits,
  warnOfUnnamedRows,
} from '../columns.js';
import { describeCut, describeGraph, describeMatches, describeTimes } from '../summary.js';
import type { Terminal } from '../terminal.js';
import type { CountRequest } from './request.js';

type Request = CountRequest<'per'>;

const describeEach = (pattern: PatternRequest, { unit, role }: Request['goal']): string =>
  `${describeMatches(pattern)} for each ${unit}${role ? ` as ${role}` : ''}`;

/** One pattern's column is called `count`, and those of several by their names. */
async function printOfWhole(
  { input, patterns, goal, style }: Request,
  terminal: Terminal,
  options: RunOptions,
  space?: Workspace,
): Promise<void> {
  const { unit, role } = goal;
  const loaded = (await loadForPatterns(input, patterns, {
    ...options,
    space,
    takesCollection: true,
  })) as Loaded;
  const { graph, origin } = loaded;
  const { collection } = origin;
  const answers = collection && (await import('../../question/collection/answers.js'));
  const columns: Figures[] = [];
  const remarks: string[] = [];
  for (const request of patterns) {
    const locality = localityFor(request, unit, role);
    const [counts, seconds] = await timed(graph.database.space, origin.seconds, () =>
      answers
        ? answers.countPerInGraphs({ graph, collection }, request, locality, options)
        : countPer(graph, request, locality, options),
    );
    columns.push(countsNamed(patterns.length > 1 ? request.name : 'count', counts));
    remarks.push(`${describeEach(request, goal)} (${describeTimes(seconds)})`);
  }
  terminal.summarize([describeGraph(loaded), ...remarks].join('\n'));
  await printUnits(terminal, loaded, unit, columns, style);
}

function printOfParts(
  { patterns, goal, style }: Request,
  terminal: Terminal,
  found: Totals,
  { batches, hasWords, sharesIds }: VertexRows,
): Promise<void> {
  const times = describeTimes(found.totals[0].seconds) + describeCut(found);
  terminal.summarize(`${describeGraph(found)}\n${describeEach(patterns[0], goal)} (${times})`);
  if (terminal.tableTarget === 'npy') warnOfUnnamedRows(terminal);
  const columns: ResultColumn[] = [
    { name: 'vertex', type: hasWords ? 'string' : 'long', isKey: true, isQuoted: true },
    { name: 'count', type: 'long', isQuoted: true },
    ...(sharesIds ? [{ name: 'side', type: 'string', isKey: true } as const] : []),
  ];
  function* cells(): Iterable<Batch> {
    for (const rows of batches)
      yield batchFromRows(
        rows.map(([id, count, side]) => [id, count, SIDES[side]]),
        columns.length,
      );
  }
  return printTable(terminal, { columns, batches: cells(), rows: found.size.vertices }, style);
}

export function printPerUnit(request: Request, terminal: Terminal): Promise<void> {
  const {
    input,
    patterns,
    goal: { unit, role, resources },
  } = request;
  // A role that is none is refused before anything is read.
  for (const pattern of patterns) localityFor(pattern, unit, role);
  if (unit === 'edge') return printOfWhole(request, terminal, terminal.runOptions);
  return whereItFits(
    { input, patterns, algorithm: {}, resources, per: { role } },
    terminal.runOptions,
    {
      whole: (space, options) => printOfWhole(request, terminal, options, space),
      fromParts: (found, rows) => printOfParts(request, terminal, found, rows),
    },
  );
}
