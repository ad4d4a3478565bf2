// The first round: a piece of the input becomes a file of blocks.

import { TrigonError } from '../../errors.js';
import type { Reading } from '../../io/formats/reading.js';
import type { ReaderOutput } from '../../io/formats/run-reader.js';
import { readLabels } from '../../io/labels.js';
import { readAll } from '../../io/load.js';
import { likenessOf, optionsAfter } from '../../io/many/apart.js';
import { warnOfRows } from '../../io/marks/graph.js';
import { excludedIds } from '../../io/marks/ids.js';
import type { Notes } from '../../io/notes.js';
import { withInput } from '../../io/read-graph.js';
import type { Batch, Spill } from '../../io/spill.js';
import { readVertexTable } from '../../io/vertex-table.js';
import type { RunOptions } from '../../options.js';
import type { AttributeTable } from '../../relation/attributes.js';
import { rowCount, type Table } from '../../relation/table.js';
import { tableFromIds, tokensOf } from '../../relation/table-builder.js';
import { WordTable } from '../../relation/words.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { Source } from '../../types.js';
import { BlockWriter } from './block-file.js';
import { collectIfDue } from './garbage.js';
import { edgeBytesFor, wantedBy } from './goal.js';
import { BlockSpill, columnsNamed, Met } from './spill.js';
import type { Facts, ScanResult, ScanTask } from './tasks.js';

/** An input stays whole up to the first share of the heap, since readers then know more about it. */
const FIRST_SHARE = 1 / 4;
const LATER_SHARE = 1 / 16;
const MOST_LATER_BYTES = 32 << 20;

type Found = Omit<ScanResult, 'name' | 'rows'>;

const namesIn = (table?: AttributeTable): Facts['edge'] =>
  table && { names: table.names, numbered: table.numbered };

class Scan {
  readonly rows: ScanResult['rows'] = { read: 0, kept: 0, undirected: 0 };
  private readonly wanted: ReturnType<typeof wantedBy>;

  constructor(
    private readonly space: Workspace,
    private readonly task: ScanTask,
    private readonly blocks: BlockSpill,
    private readonly run: RunOptions,
  ) {
    this.wanted = wantedBy(task, task.read);
  }

  async labels(source: Source): Promise<Found> {
    const { space, blocks } = this;
    const take = ({ words, rows }: Batch) => blocks.write('given labels', words, rows);
    const notes: Notes = { decisions: [], warnings: [] };
    const words = new WordTable(space);
    const rows = await readLabels(space, words, source, this.optionsWith(take), notes);
    await perform(space, take({ words, rows }), this.run);
    return { ...notes, facts: {} };
  }

  async vertices(source: Source): Promise<Found> {
    const { space, blocks, wanted } = this;
    function* take({ words, rows, attributes }: Batch): Jobs<void> {
      yield* blocks.write('table', words, rows, columnsNamed(attributes, wanted.vertexAttributes));
      yield* blocks.mention(words, rows, { how: Met.InTable });
    }
    const notes: Notes = { decisions: [], warnings: [] };
    const words = new WordTable(space);
    const {
      name,
      ids: rows,
      attributes,
    } = await readVertexTable(space, words, source, this.optionsWith(take), notes);
    await perform(space, take({ words, rows, attributes }), this.run);
    const { names, numbered } = attributes;
    return {
      decisions: [`vertices from ${name}`],
      warnings: notes.warnings,
      facts: { table: { name, names, numbered } },
    };
  }

  edges(source: Source): Promise<Found> {
    const { space } = this;
    const options = this.optionsWith((batch) => this.takeEdges(batch));
    return withInput(source, options, async (input, format) => {
      if (format === 'trigon')
        throw new TrigonError('BAD_ARGUMENT', 'a snapshot cannot be cut into parts', {
          file: input.name,
        });
      const [reading, output] = await readAll(space, input, format, options);
      const { raw } = output;
      warnOfRows(reading, raw);
      await perform(space, this.takeRest(reading, output), this.run);
      const { decisions, warnings, lineCounts } = input;
      this.rows.read = this.rows.kept + lineCounts.leftOut + lineCounts.bad.count;
      lineCounts.report(input, reading.filter?.conditions);
      const { hasSides, lastOfLeft, table } = reading;
      const described = namesIn(raw.described?.[0]?.attributes);
      const facts = {
        hasSides,
        lastOfLeft,
        hasLabels: raw.labels && true,
        edge: namesIn(raw.attributes),
        described,
      };
      const after = { ...optionsAfter(table), settled: table?.settled };
      return {
        decisions,
        warnings,
        facts,
        format,
        likeness: likenessOf(reading),
        after,
        firstSize: table?.firstSize,
      };
    });
  }

  private optionsWith(take: Spill['take']) {
    const { heapBytes } = this.space.tuning;
    let dueBytes = FIRST_SHARE * heapBytes;
    function isDue(bytes: number): boolean {
      // Unpacking leaves garbage long before there is a block to write.
      collectIfDue();
      if (bytes < dueBytes) return false;
      dueBytes = Math.min(LATER_SHARE * heapBytes, MOST_LATER_BYTES);
      return true;
    }
    return { ...this.task.read, ...this.wanted, ...this.run, spill: { isDue, take } };
  }

  private *takeLeftOut(
    words: WordTable,
    leftOut: Table,
    hasSides?: boolean,
    isLate?: boolean,
  ): Jobs<void> {
    if (rowCount(leftOut) === 0) return;
    const except = tokensOf(this.space, words, excludedIds(this.task.read));
    yield* this.blocks.mention(words, leftOut, { how: Met.LeftOut, hasSides, isLate, except });
  }

  private *takeEdges(
    { words, rows, attributes, leftOut, isUndirected, hasSides }: Batch,
    firstRow = 0,
  ): Jobs<void> {
    const columns = columnsNamed(attributes, this.wanted.edgeAttributes);
    yield* this.blocks.write(isUndirected ? 'lines' : 'arcs', words, rows, columns, firstRow);
    yield* this.blocks.mention(words, rows, {
      how: isUndirected ? Met.InLine : Met.InArc,
      hasSides,
    });
    if (leftOut) yield* this.takeLeftOut(words, leftOut, hasSides);
    this.rows.kept += rowCount(rows);
    if (isUndirected) this.rows.undirected += rowCount(rows);
  }

  private *takeRest(
    { hasSides, lateRow }: Reading,
    { raw, leftOut, names }: ReaderOutput,
  ): Jobs<void> {
    const { space, blocks, wanted } = this;
    const { words, edges, attributes, undirected = [], declared, labels, described = [] } = raw;
    const arcs = {
      arity: 2,
      segments: edges.segments.slice(0, edges.segments.length - undirected.length),
    };
    yield* this.takeEdges({ words, rows: arcs, attributes, leftOut, hasSides });
    const lines = { arity: 2, segments: undirected };
    yield* this.takeEdges(
      { words, rows: lines, attributes, hasSides, isUndirected: true },
      rowCount(arcs),
    );
    if (lateRow) {
      const row = tableFromIds(space, words, lateRow.ends, 2);
      const how = undirected.length > 0 ? Met.InLine : Met.InArc;
      if (lateRow.isLeftOut) yield* this.takeLeftOut(words, row, hasSides, true);
      else yield* blocks.mention(words, row, { how, hasSides, isLate: true });
    }
    if (declared) yield* blocks.mention(words, declared, { how: Met.Declared });
    if (labels && wanted.keepsLabels) yield* blocks.write('labels', words, labels);
    for (const { ids, attributes: own } of described)
      yield* blocks.write('described', words, ids, columnsNamed(own, wanted.vertexAttributes));
    yield* blocks.write('names', words, names);
  }
}

/** `stream` stands in for the files of a piece that has none. */
export async function runScan(
  space: Workspace,
  task: ScanTask,
  run: RunOptions,
  stream?: Source,
): Promise<ScanResult> {
  const { files = [], holds, index, per } = task;
  const source = stream ?? (files.length === 1 ? files[0] : files);
  let found: Omit<ScanResult, 'name'> | undefined;
  const name = await BlockWriter.fill(task.folder, async (writer) => {
    const blocks = new BlockSpill(space, writer, {
      piece: per && index,
      edgeBytes: edgeBytesFor(task),
    });
    const scan = new Scan(space, task, blocks, run);
    const own = await (holds === 'edges'
      ? scan.edges(source)
      : holds === 'labels'
        ? scan.labels(source)
        : scan.vertices(source));
    found = { ...own, rows: scan.rows, facts: { ...own.facts, hasWords: blocks.hasWords } };
    blocks.finish();
  });
  return { ...(found as Omit<ScanResult, 'name'>), name };
}
