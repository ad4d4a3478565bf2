// Runs a format's reader, and applies the options that hold for all formats.

import { option } from '../common/option-names.js';
import { quantity } from '../common/wording.js';
import { type RawEdges, undirectedRows } from '../relation/edge-relation.js';
import { rename, separateSides } from '../relation/retoken.js';
import { asOneColumn, copyOf, rowCount, selectRows, type Table } from '../relation/table.js';
import { tokensOf } from '../relation/table-builder.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { Workspace } from '../runtime/workspace.js';
import { checkTakesCollection } from './collections/numbering.js';
import { MEANINGFUL_IN, type READERS } from './formats/readers.js';
import { Reading } from './formats/reading.js';
import type { ReaderOutput } from './formats/run-reader.js';
import type { Input } from './input.js';
import { labelsFromTable, readLabels, unknownLabels } from './labels.js';
import { warnOfRows } from './marks/graph.js';
import { excludedIds } from './marks/ids.js';
import type { ReadOptions } from './options.js';
import { runReaderOnFitThread } from './thread/choose.js';
import { readVertexTable, type VertexTable } from './vertex-table.js';

function describeDirection(raw: RawEdges): string {
  const mutual = undirectedRows(raw);
  return mutual === 0
    ? 'directions as written'
    : mutual === rowCount(raw.edges)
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

/** The ends of the rows that `where` has left out, which stay vertices. */
function* verticesLeft(reading: Reading, { words }: RawEdges, leftOut: Table): Jobs<Table> {
  const { space } = reading;
  const excluded = tokensOf(space, words, excludedIds(reading));
  if (excluded.length === 0) return asOneColumn(leftOut);
  return yield* selectRows(
    space.heap,
    asOneColumn(leftOut),
    [0],
    (cells, at) => !excluded.includes(cells[at]),
  );
}

/** Reads all files, and numbers the vertices if they are to be a collection. */
async function readAll(
  space: Workspace,
  input: Input,
  format: keyof typeof READERS,
  options: ReadOptions,
): Promise<[Reading, ReaderOutput]> {
  const delimiter =
    options.delimiter ?? ({ csv: ',', tsv: 'tab' } as Record<string, string>)[format];
  const byColumn =
    options.graphColumn === undefined ? undefined : await import('./collections/by-column.js');
  if (byColumn) {
    checkTakesCollection(options);
    input.choice.takeAll();
  }
  const reading = new Reading(space, input, {
    ...(byColumn?.optionsByColumn(options) ?? options),
    delimiter,
  });
  let output = await runReaderOnFitThread(reading, format);
  if (input.later.length > 0)
    output = await (await import('./many/one-by-one.js')).withLaterFiles(reading, format, output);
  if (byColumn) await perform(space, byColumn.numberByColumn(reading, output, options), options);
  return [reading, output];
}

export async function load(
  space: Workspace,
  input: Input,
  format: keyof typeof READERS,
  options: ReadOptions,
): Promise<Loaded> {
  const { direction, labels, labelAttribute, vertices } = options;
  const run = <Result>(jobs: Jobs<Result>): Promise<Result> => perform(space, jobs, options);
  const [reading, output] = await readAll(space, input, format, options);
  const { raw, leftOut } = output;
  if (labels !== undefined) raw.labels = await readLabels(space, raw.words, labels, options, input);
  if (direction) raw.undirected = direction === 'both' ? raw.edges.segments : [];

  const { lastOfLeft } = reading;
  if (lastOfLeft !== undefined) raw.isRight = (token) => token > lastOfLeft;
  const vertexTable =
    vertices === undefined
      ? undefined
      : await readVertexTable(space, raw.words, vertices, options, input);
  if (reading.numbering)
    await run((await import('./collections/union.js')).asUnion(reading, output, vertexTable));
  const { names } = output;
  if (labelAttribute !== undefined) {
    raw.labels =
      (vertexTable &&
        (await run(labelsFromTable(space, raw.words, vertexTable, labelAttribute)))) ??
      raw.labels;
    if (!raw.labels) throw unknownLabels(labelAttribute, vertexTable, input.name);
  }
  const shared = reading.hasSides ? await run(separateSides(space, raw, leftOut)) : 0;
  if (reading.hasSides)
    input.decisions.push(`bipartite, with ${quantity(shared, 'id')} on both sides`);
  const listed = raw.declared ?? { arity: 1, segments: [] };
  raw.declared = {
    arity: 1,
    segments: [...listed.segments, ...(await run(verticesLeft(reading, raw, leftOut))).segments],
  };
  if (vertexTable) {
    raw.described = [vertexTable, ...(raw.described ?? [])];
    // A row does not say on which side its vertex would be.
    if (!raw.isRight)
      raw.declared.segments.unshift(...copyOf(space.heap, vertexTable.ids).segments);
  }
  if (names.segments.length > 0) await run(rename(space, raw, names));
  else if (options.names && MEANINGFUL_IN.names?.includes(format))
    reading.warn(`no vertex has a display name, so ${option('names')} changes nothing`);
  input.decisions.push(describeDirection(raw));
  input.lineCounts.report(input, reading.filter?.conditions);
  warnOfRows(reading, raw);
  return { reading, raw, listed, vertexTable, sharesIds: shared > 0 };
}
