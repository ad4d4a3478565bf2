// Runs a format's reader, and applies the options that hold for all formats.

import { option } from '../common/option-names.js';
import { quantity } from '../common/wording.js';
import { type RawEdges, undirectedRows } from '../relation/edge-relation.js';
import { rowCount, type Table } from '../relation/table.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { Workspace } from '../runtime/workspace.js';
import { assemble } from './assemble.js';
import { checkTakesCollection } from './collections/numbering.js';
import { MEANINGFUL_IN, type READERS } from './formats/readers.js';
import { Reading } from './formats/reading.js';
import type { ReaderOutput } from './formats/run-reader.js';
import type { Input } from './input.js';
import { readLabels } from './labels.js';
import { warnOfRows } from './marks/graph.js';
import type { ReadOptions } from './options.js';
import { runReaderOnFitThread } from './thread/choose.js';
import { readVertexTable, type VertexTable } from './vertex-table.js';

export function describeDirection(mutual: number, rows: number): string {
  return mutual === 0
    ? 'directions as written'
    : mutual === rows
      ? 'no directions'
      : 'some directions';
}

/** A graph as tokens, and the vertices that its file lists. */
interface Loaded {
  reading: Reading;
  raw: RawEdges;
  listed: Table;
  vertexTable?: VertexTable;
  sharesIds: boolean;
}

/** Reads all files, and numbers the vertices if they are to be a collection. */
export async function readAll(
  space: Workspace,
  input: Input,
  format: keyof typeof READERS,
  options: ReadOptions,
): Promise<[Reading, ReaderOutput]> {
  const delimiter =
    options.delimiter ?? ({ csv: ',', tsv: 'tab' } as Record<string, string>)[format];
  const byColumn =
    options.graphColumn === undefined ? undefined : await import('./collections/by-column.js');
  if (byColumn) checkTakesCollection(options);
  const reading = new Reading(space, input, {
    ...(byColumn?.optionsByColumn(options) ?? options),
    delimiter,
  });
  let output = await runReaderOnFitThread(reading, format);
  if (input.later.length > 0)
    output = await (await import('./many/apart.js')).withLaterFiles(reading, format, output);
  if (byColumn) await perform(space, byColumn.numberByColumn(reading, output, options), options);
  return [reading, output];
}

export async function load(
  space: Workspace,
  input: Input,
  format: keyof typeof READERS,
  options: ReadOptions,
): Promise<Loaded> {
  const { labels, vertices } = options;
  const run = <Result>(jobs: Jobs<Result>): Promise<Result> => perform(space, jobs, options);
  const [reading, output] = await readAll(space, input, format, options);
  const { raw } = output;
  if (labels !== undefined) raw.labels = await readLabels(space, raw.words, labels, options, input);
  const vertexTable =
    vertices === undefined
      ? undefined
      : await readVertexTable(space, raw.words, vertices, options, input);
  if (reading.numbering)
    await run((await import('./collections/union.js')).asUnion(reading, output, vertexTable));
  const { hasSides, lastOfLeft } = reading;
  const findings = { ...output, name: input.name, vertexTable, hasSides, lastOfLeft };
  const { listed, shared } = await run(assemble(space, findings, options));
  if (hasSides) input.decisions.push(`bipartite, with ${quantity(shared, 'id')} on both sides`);
  if (options.names && output.names.segments.length === 0 && MEANINGFUL_IN.names?.includes(format))
    reading.warn(`no vertex has a display name, so ${option('names')} changes nothing`);
  input.decisions.push(describeDirection(undirectedRows(raw), rowCount(raw.edges)));
  input.lineCounts.report(input, reading.filter?.conditions);
  warnOfRows(reading, raw);
  return { reading, raw, listed, vertexTable, sharesIds: shared > 0 };
}
