// The third round: the edges among some parts become a graph, which is counted in like any other.

import type { Column } from '../../analytics/column.js';
import { joined } from '../../common/joined.js';
import { assemble, type Findings } from '../../io/assemble.js';
import type { RunOptions } from '../../options.js';
import { questionAbout } from '../../question/about-pattern.js';
import { sizeOfArcs } from '../../question/load.js';
import { countPer, localityFor } from '../../question/local.js';
import { countAnswersTo } from '../../question/question.js';
import {
  type AttributeTable,
  findAttribute,
  noAttributes,
  wordsForColumn,
} from '../../relation/attributes.js';
import { stacked } from '../../relation/combine.js';
import { refuseRepeats } from '../../relation/described-vertices.js';
import {
  type EdgeRelation,
  indexEdges,
  type RawEdges,
  sizeOfGraph,
  writtenTokens,
} from '../../relation/edge-relation.js';
import { cellsOf, type Table } from '../../relation/table.js';
import { tokensOfEach } from '../../relation/table-builder.js';
import { WordTable } from '../../relation/words.js';
import { type Jobs, ranges } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { endSliceIfDue, indexesWhere } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import { requestOf } from '../asked.js';
import { adopt, type Block, blockFrom, type Kind } from './block.js';
import { BlockWriter, blocksIn, readNote } from './block-file.js';
import { Dealer } from './dealer.js';
import { keepsLines, wantedBy } from './goal.js';
import { type CountResult, type CountTask, type Facts, type Grouping, SLOTS } from './tasks.js';

const COUNTS_PER_BLOCK = 1 << 17;

function spreadOver(cells: Uint32Array, column: Uint32Array, first: number, step: number): void {
  for (let row = 0, at = first; row < column.length; row++, at += step) cells[at] = column[row];
}

/** The rows of one kind: their first columns as a table, and their attributes block by block. */
export class Rows {
  readonly table: Table;
  readonly attributes: Uint32Array[][] = [];

  constructor(
    private readonly space: Workspace,
    arity: number,
  ) {
    this.table = { arity, segments: [] };
  }

  add({ columns }: Block): void {
    const { heap, tuning } = this.space;
    const { table } = this;
    const { arity } = table;
    for (const [from, to] of ranges(columns[0].length, tuning.cellsPerCall / 2)) {
      const segment = { address: heap.allocate(4 * arity * (to - from)), rows: to - from };
      const cells = cellsOf(heap, table, segment);
      for (const [column, own] of columns.slice(0, arity).entries())
        spreadOver(cells, own.subarray(from, to), column, arity);
      table.segments.push(segment);
    }
    this.attributes.push(columns.slice(arity).map((cells) => cells.slice()));
  }
}

export const joinedColumn = (blocks: readonly Uint32Array[][], column: number): Uint32Array =>
  joined(
    Uint32Array,
    blocks.map((own) => own[column]),
  );

function attributesFrom(
  words: WordTable,
  names: Facts['edge'],
  wanted: string[],
  blocks: Uint32Array[][],
): AttributeTable {
  const table = { ...noAttributes(), ...names };
  for (const [column, typed] of wanted.entries()) {
    const name = findAttribute(table, typed);
    if (name) table.columns.set(name, { words, cells: joinedColumn(blocks, column) });
  }
  blocks.length = 0;
  return table;
}

/** Ids and attributes share one table of words. */
function* findingsOf(
  space: Workspace,
  { folder, members, pairs }: CountTask,
  grouping: Grouping,
): Jobs<Findings> {
  const { facts, hasGivenLabels } = grouping;
  const { edgeAttributes, vertexAttributes } = wantedBy(grouping, grouping.read);
  const hasAttributes = edgeAttributes.length + vertexAttributes.length > 0;
  const words = hasAttributes ? wordsForColumn(space) : new WordTable(space);
  const [arcs, lines, labels, names] = [2, 2, 2, 2].map((arity) => new Rows(space, arity));
  const [described, table] = [1, 1].map((arity) => new Rows(space, arity));
  const rowsOf: Partial<Record<Kind, Rows>> = {
    arcs,
    lines,
    names,
    described,
    table,
    [hasGivenLabels ? 'given labels' : 'labels']: labels,
  };
  for (const block of blocksIn(folder, grouping.names, [
    ...pairs.map(SLOTS.pair),
    ...members.map(SLOTS.part),
  ])) {
    yield* adopt(words, block);
    rowsOf[block.kind]?.add(block);
    yield* endSliceIfDue();
  }
  const describedBy = (rows: Rows, own: Facts['edge']) => ({
    ids: rows.table,
    attributes: attributesFrom(words, own, vertexAttributes, rows.attributes),
  });
  if (facts.table) yield* refuseRepeats(space.heap, words, table.table, facts.table.name);
  const ofEdges = [...arcs.attributes.splice(0), ...lines.attributes.splice(0)];
  const raw = {
    words,
    edges: stacked([arcs.table, lines.table], 2),
    undirected: lines.table.segments,
    labels: hasGivenLabels || facts.hasLabels ? labels.table : undefined,
    attributes: attributesFrom(words, facts.edge, edgeAttributes, ofEdges),
    described: [describedBy(described, facts.described)],
  };
  return {
    ...{ raw, names: names.table, leftOut: stacked([], 2) },
    ...{ hasSides: facts.hasSides ?? false, lastOfLeft: facts.lastOfLeft },
    vertexTable: facts.table && { name: facts.table.name, ...describedBy(table, facts.table) },
  };
}

/** Writes the counts that are not 0, under the ids as the input wrote them. */
function* writeCounts(
  writer: BlockWriter,
  graph: EdgeRelation,
  raw: RawEdges,
  counts: Column,
  { facts, runOf }: Grouping,
): Jobs<void> {
  const { space } = graph.database;
  const tokens = yield* writtenTokens(graph.database, raw);
  const counted = yield* indexesWhere(counts.length, (vertex) => counts[vertex] > 0);
  const large = new WordTable(space);
  const dealToRuns = new Dealer(writer).to(runOf, SLOTS.run);
  for (const range of ranges(counted.length, COUNTS_PER_BLOCK)) {
    const own = counted.subarray(...range);
    const columns = [
      { words: raw.words, cells: own.map((vertex) => tokens[vertex]) },
      { words: large, cells: own.map((vertex) => (facts.hasSides && graph.sides?.[vertex]) || 0) },
      {
        words: large,
        cells: yield* tokensOfEach(space, large, own.length, (at) => counts[own[at]]),
      },
    ];
    dealToRuns(blockFrom('counts', columns));
  }
}

export async function runCount(
  space: Workspace,
  task: CountTask,
  run: RunOptions,
): Promise<CountResult> {
  const grouping = readNote<Grouping>(task.folder, task.grouping);
  const { asked, per, directed, read } = grouping;
  const warnings = new Set<string>();
  const options = { ...run, onWarning: (warning: string) => void warnings.add(warning) };
  const findings = await perform(space, findingsOf(space, task, grouping), options);
  const { raw } = findings;
  await perform(space, assemble(space, findings, read), options);
  const graph = await perform(
    space,
    indexEdges(space, raw, { keepsLines: keepsLines(grouping) }),
    options,
  );
  const size = { ...sizeOfGraph(graph), ...(directed && (await sizeOfArcs(graph, options))) };
  const request = requestOf(asked);
  const question = await questionAbout(graph, request, options);
  let result: Pick<CountResult, 'count' | 'name'>;
  if (per) {
    const counts = await countPer(
      graph,
      request,
      localityFor(request, 'vertex', per.role),
      options,
    );
    result = {
      name: await BlockWriter.fill(task.folder, (writer) =>
        perform(space, writeCounts(writer, graph, raw, counts, grouping), options),
      ),
    };
  } else {
    result = { count: String((await countAnswersTo(question, options)).count) };
  }
  const { edges, loops, repeats } = size;
  return { ...result, edges, loops, repeats, notes: question.notes ?? [], warnings: [...warnings] };
}
