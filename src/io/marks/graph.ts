// The marks of a misreading that show only in the whole graph. Each draws a warning, and no more.

import { option, runsAsCommand } from '../../common/option-names.js';
import { quantity } from '../../common/wording.js';
import { excerpt } from '../../errors.js';
import { WORD_BIT } from '../../kernel/protocol.js';
import { exclusionOf } from '../../relation/conditions.js';
import { rowsOfTokens } from '../../relation/described-vertices.js';
import type { EdgeRelation, GraphSize, RawEdges } from '../../relation/edge-relation.js';
import { cellsOf, rowCount, type Table } from '../../relation/table.js';
import type { WordTable } from '../../relation/words.js';
import type { Jobs } from '../../runtime/job.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { Reading } from '../formats/reading.js';
import { NOTHING_READ, type Notes } from '../notes.js';
import type { VertexTable } from '../vertex-table.js';
import { adviceOnEnds, areGuessed, warningOfCells, warningOfScatter } from './ends.js';
import { warningOfTwoKinds } from './two-kinds.js';

const ROWS_FOR_COLLAPSE = 20;

const NAMES_GRAPH = /^graph[ _.-]?(id|idx|index|no|number)?$/i;

export const noneKept = (): string => `no row meets the conditions of ${option('where')}`;

function largestAt({ heap }: Workspace, edges: Table, end: number): number {
  let largest = 0;
  for (const segment of edges.segments) {
    const cells = cellsOf(heap, edges, segment);
    for (let at = end; at < cells.length; at += 2)
      if (cells[at] < WORD_BIT) largest = Math.max(largest, cells[at]);
  }
  return largest;
}

/** The edges are still tokens. */
export function warnOfRows(reading: Reading, { edges, declared }: RawEdges): void {
  const { zeroWeights, input, space, table } = reading;
  if (zeroWeights !== undefined) {
    const where = /^\d+$/.test(zeroWeights) ? `column ${zeroWeights}` : excerpt(zeroWeights);
    reading.warn(
      `some rows have 0 in ${where}, and are edges like the others; pass ${option('where', exclusionOf(zeroWeights, '0'))} if 0 means no edge`,
    );
  }
  if (rowCount(edges) === 0 && !reading.hasSpilled) {
    if (input.lineCounts.leftOut > 0) reading.warn(noneKept());
    else if (!declared || rowCount(declared) === 0) reading.warn(NOTHING_READ);
  }
  if (reading.numbering) return;
  const named = table?.names?.find(
    (name, at) => NAMES_GRAPH.test(name) && !table.ends.includes(at),
  );
  if (named && !reading.filter?.conditions.some(({ attribute }) => NAMES_GRAPH.test(attribute)))
    reading.warn(
      `all rows are read as one graph, whatever their ${excerpt(named)}; ${runsAsCommand() ? '' : 'readGraphs with '}${option('graphColumn', named)} tells them apart`,
    );
  if (!table || reading.hasSides || reading.lastOfLeft !== undefined) return;
  const warning =
    warningOfCells(table) ??
    warningOfTwoKinds(table, () => [0, 1].map((end) => largestAt(space, edges, end)));
  if (warning) reading.warn(warning);
}

/** What is amiss with a graph of this size, whatever it was read from. */
export function flawOf({ vertices, edges, loops, repeats }: GraphSize): string | undefined {
  const rows = loops + repeats + edges;
  if (loops >= 3 && loops > 0.9 * rows)
    return `${loops} of ${quantity(rows, 'edge')} are self-loops, as if one id was read twice`;
  if (rows >= ROWS_FOR_COLLAPSE && edges <= 3 && vertices <= 6)
    return `${quantity(rows, 'row')} name only ${quantity(vertices, 'vertex', 'vertices')}`;
  return undefined;
}

export function warnOfShape(reading: Reading, size: GraphSize): void {
  const { table, input } = reading;
  const { vertices, edges, loops } = size;
  const flaw = flawOf(size);
  if (table && /(^|[/\\])edge\.csv\.gz$/.test(input.innerName) && size.repeats > 2 * edges) {
    reading.warn(
      "most rows repeat, as in a collection of OGB's, whose ids start again in each graph; that needs its num-node-list and num-edge-list beside it",
    );
  } else if (flaw) {
    const advice = table ? adviceOnEnds(table) : '';
    // Many rows between a few vertices are fine, unless other columns went unused for a guess.
    if (
      loops > 9 * (edges + size.repeats) ||
      (table && table.width > (table.names ? 2 : 3) && areGuessed(table))
    )
      reading.warn(flaw + advice);
  } else if (
    table &&
    !reading.numbering &&
    vertices >= edges &&
    !reading.hasSides &&
    input.lineCounts.leftOut === 0 &&
    !warningOfCells(table)
  ) {
    const warning = warningOfScatter(table, vertices === 2 * edges);
    if (warning) reading.warn(warning);
  }
}

/** `listed` is the file's own list of vertices, by now as values. */
export function warnOfUnlisted(reading: Reading, listed: Table, { database }: EdgeRelation): void {
  const { dictionary, space } = database;
  const isListed = new Uint8Array(dictionary.size);
  for (const segment of listed.segments)
    for (const vertex of cellsOf(space.heap, listed, segment)) isListed[vertex] = 1;
  const first = isListed.indexOf(0);
  if (first < 0 || rowCount(listed) === 0) return;
  const count = dictionary.size - isListed.reduce((sum, flag) => sum + flag, 0);
  reading.warn(
    `edges name ${quantity(count, 'vertex', 'vertices')} that the file's list of nodes lacks, such as ${excerpt(dictionary.idOf(first))}`,
  );
}

/** `tokens` has each vertex's id as the table would write it, or in a collection its number among `ids`. */
export function* warnOfUndescribed(
  { warnings }: Notes,
  { heap }: Workspace,
  words: WordTable,
  table: VertexTable,
  tokens: Uint32Array,
  ids?: Uint32Array,
): Jobs<void> {
  const rows = yield* rowsOfTokens(heap, table.ids, tokens);
  const first = rows.indexOf(-1);
  if (first < 0) return;
  const lacking = rows.reduce((count, row) => count + Number(row < 0), 0);
  warnings.push(
    `${table.name} has no row for ${quantity(lacking, 'vertex', 'vertices')}, such as ${excerpt(words.idOf(ids?.[tokens[first]] ?? tokens[first]))}`,
  );
}
