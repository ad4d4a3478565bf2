// The datasets of TU and OGB. Each is a bundle of tables without headers: one with the edges of all
// graphs, and others with a row for each edge, each vertex or each graph.

import { option } from '../../common/option-names.js';
import { quantity } from '../../common/wording.js';
import { excerpt, TrigonError } from '../../errors.js';
import { WORD_BIT } from '../../kernel/protocol.js';
import {
  type AttributeTable,
  noAttributes,
  rearranged,
  type Wanted,
  wantedFields,
  wordsForColumn,
} from '../../relation/attributes.js';
import { attributesTestedBy } from '../../relation/conditions.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { naturalOrder } from '../../relation/relation.js';
import { tableFromCells, takeCells } from '../../relation/table.js';
import type { WordTable } from '../../relation/words.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { fillWith, indexesWhere } from '../../runtime/slices.js';
import { FORMATS } from '../formats/names.js';
import { certainComments, type Reading } from '../formats/reading.js';
import type { Bundle } from '../input.js';
import { labelsFromTable } from '../labels.js';
import type { Selection } from '../layout.js';
import { TableText } from '../table-text.js';
import type { DatasetFormat } from '../unpack/bundles.js';
import { checkTakesCollection, type Numbering, wayToEach } from './numbering.js';
import { keepRows, keepRowsWhere } from './rows.js';

const COMMA = 44;

/** More features than this are kept only if they are asked for by name. */
const MOST_FEATURES = 32;

/** In OGB's molecules, the first feature is the element. */
const USUAL_LABELS = ['label', 'feature1'];

/** The graphs and their edges, by the numbers of the vertices. */
export interface Structure extends Numbering {
  ends: Uint32Array;
  /** The id of the first vertex, where all graphs are read as one. */
  first: number;
}

/** Tables that describe the edges or the vertices, each with the name of its columns. */
type Described = [part: string, name: string][];

export interface DatasetKind {
  structure(dataset: Dataset): Promise<Structure>;
  edge: Described;
  vertex: Described;
  graphLabels: string;
}

export class Dataset {
  private readonly bundle: Bundle;
  private readonly prefix: string;

  constructor(
    private readonly reading: Reading,
    format: DatasetFormat,
  ) {
    const { bundle } = reading.input;
    if (bundle?.format !== format)
      throw reading.error(`this is no folder or zip of ${FORMATS[format]}`);
    this.bundle = bundle;
    this.prefix = bundle.prefix ?? '';
  }

  fileOf(part: string): string | undefined {
    const { bundle, prefix } = this;
    return bundle.names.find((name) => name.replace(/\.(txt|csv)(\.gz)?$/, '') === prefix + part);
  }

  /** Names the part's file. `row` is counted from 0. */
  error(part: string, message: string, row?: number): TrigonError {
    const file = this.bundle.nameOf(this.fileOf(part) as string);
    return new TrigonError('BAD_DATA', message, { file, line: row === undefined ? row : row + 1 });
  }

  /** The cells of the columns that `select` chooses among so many, row after row. */
  async cells(
    part: string,
    words: WordTable,
    select: (width: number) => Selection,
  ): Promise<Uint32Array> {
    const { space, options } = this.reading;
    const { threads, signal } = options;
    const input = await this.bundle.open(this.fileOf(part) as string);
    try {
      const conventions = { guessSeparator: () => COMMA, comments: certainComments('') };
      const text = await TableText.open(
        space,
        input,
        { threads, signal, header: false },
        conventions,
      );
      const selection = select(text.width);
      if (selection.fields.length === 0) return new Uint32Array();
      return takeCells(space.heap, (await text.read(words, selection)).kept);
    } finally {
      input.close();
    }
  }

  async numbers(part: string, columns: number): Promise<Uint32Array> {
    const words = wordsForColumn(this.reading.space);
    const cells = await this.cells(part, words, () => ({ fields: naturalOrder(columns) }));
    const at = words.size > 1 ? cells.findIndex((cell) => cell >= WORD_BIT) : -1;
    if (at < 0) return cells;
    throw this.error(
      part,
      `expected a whole number, found ${excerpt(words.idOf(cells[at]))}`,
      Math.floor(at / columns),
    );
  }

  checkRows(part: string, found: number, rows: number): void {
    if (found !== rows) throw this.error(part, `expected ${quantity(rows, 'row')}, found ${found}`);
  }

  /** A table of one column gives it its name, and a wider one adds their numbers. */
  async attributes(parts: Described, wanted: Wanted, rows: number): Promise<AttributeTable> {
    const { space } = this.reading;
    const all = noAttributes();
    for (const [part, name] of wanted.length > 0 ? parts : []) {
      if (!this.fileOf(part)) continue;
      const words = wordsForColumn(space);
      let kept: string[] = [];
      let fields: number[] = [];
      const cells = await this.cells(part, words, (width) => {
        const names = naturalOrder(width).map((at) =>
          width > 1 || name !== 'label' ? `${name}${at + 1}` : name,
        );
        const isTooWide = wanted === 'all' && width > MOST_FEATURES;
        const chosen = isTooWide ? [] : wantedFields({ ...noAttributes(), names }, wanted);
        all.names.push(...names);
        kept = chosen.map((field) => names[field]);
        // A relation may have empty cells, and is read up to its last.
        if (chosen.length > 0) fields = [...new Set([...chosen, width - 1])];
        return { fields, isRelation: true };
      });
      for (const [at, own] of kept.entries()) {
        this.checkRows(part, cells.length / fields.length, rows);
        all.columns.set(own, {
          words,
          cells: new Uint32Array(rows).map((_, row) => cells[row * fields.length + at]),
        });
      }
    }
    return all;
  }
}

/** The vertices that are to be read, by their numbers, and the token that each gets. */
function* chosenIn(
  reading: Reading,
  structure: Structure,
): Jobs<[Uint32Array, (number: number) => number]> {
  const { graphIds, graphOf, ids, first } = structure;
  const { choice } = reading.input;
  const where = (test: (number: number) => boolean) => indexesWhere(ids.length, test);
  if (choice.takeAll()) {
    checkTakesCollection(reading.options);
    reading.numbering = structure;
    return [yield* where(() => true), (number) => number];
  }
  if (choice.isGiven) {
    const graph = choice.pick('graph', graphIds);
    return [yield* where((number) => graphOf[number] === graph), (number) => ids[number]];
  }
  if (graphIds.length > 1)
    reading.warn(
      `this is a collection of ${quantity(graphIds.length, 'graph')}, which are read as one, with their vertices numbered through; ${wayToEach()}, and ${option('graph', 2)} picks one`,
    );
  return [yield* where(() => true), (number) => first + number];
}

function* rawFrom(
  reading: Reading,
  structure: Structure,
  edge: AttributeTable,
  vertex: AttributeTable,
): Jobs<RawEdges> {
  const { space, graph, filter, options } = reading;
  const { ends, graphOf } = structure;
  const [numbers, tokenOf] = yield* chosenIn(reading, structure);
  const tokens = yield* fillWith(new Uint32Array(numbers.length), (at) => tokenOf(numbers[at]));
  const pairs = reading.numbering
    ? ends
    : yield* fillWith(new Uint32Array(ends.length), (at) => tokenOf(ends[at]));
  const described = {
    ids: yield* tableFromCells(space.heap, tokens, 1),
    attributes: yield* rearranged(vertex, numbers),
  };
  const label = options.labelAttribute ?? USUAL_LABELS.find((name) => vertex.columns.has(name));
  const raw: RawEdges = {
    words: graph.words,
    edges: yield* tableFromCells(space.heap, pairs, 2),
    declared: yield* tableFromCells(space.heap, tokens, 1),
    labels:
      label === undefined
        ? undefined
        : yield* labelsFromTable(space, graph.words, described, label),
    attributes: edge,
    described: [described],
  };
  if (numbers.length < graphOf.length)
    yield* keepRows(
      space,
      raw,
      ends.length / 2,
      (row) => graphOf[ends[2 * row]] === graphOf[numbers[0]],
    );
  if (filter) yield* keepRowsWhere(reading, filter, raw);
  return raw;
}

export async function readDataset(
  reading: Reading,
  format: DatasetFormat,
  kind: DatasetKind,
): Promise<RawEdges> {
  const { space, options } = reading;
  const { edgeAttributes = [], vertexAttributes = [], labelAttribute } = options;
  const dataset = new Dataset(reading, format);
  const structure = await kind.structure(dataset);
  const { ends, ids, graphIds } = structure;
  const also = (wanted: Wanted, names: string[]): Wanted =>
    wanted === 'all' ? wanted : [...wanted, ...names];
  const tested = attributesTestedBy(options.where);
  const edge = await dataset.attributes(kind.edge, also(edgeAttributes, tested), ends.length / 2);
  const labelled = labelAttribute === undefined ? USUAL_LABELS : [labelAttribute];
  const vertex = await dataset.attributes(
    kind.vertex,
    also(vertexAttributes, options.keepsLabels === false ? [] : labelled),
    ids.length,
  );
  if (vertexAttributes === 'all') {
    const [column] = (
      await dataset.attributes([[kind.graphLabels, 'label']], ['label'], graphIds.length)
    ).columns.values();
    structure.graphLabels = column && Array.from(column.cells, (cell) => column.words.idOf(cell));
  }
  reading.hasAttributes = kind.edge.some(([part]) => dataset.fileOf(part));
  return perform(space, rawFrom(reading, structure, edge, vertex), options);
}
