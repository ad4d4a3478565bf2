import { option } from '../../common/option-names.js';
import { TrigonError } from '../../errors.js';
import { keepColumns } from '../../relation/attributes.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import type { Pair } from '../column-names.js';
import { guessSeparator } from '../dialect.js';
import { wordsOf } from '../lines.js';
import { zeroIn } from '../marks/zeros.js';
import { decode } from '../records.js';
import { TableText } from '../table-text.js';
import { attributesFor, offsetSecondSide, testsFor } from './edge-list.js';
import { certainComments, type Reading } from './reading.js';

const COMMENTS = certainComments('%#');

function checkEntries(reading: Reading, declared: number, found: number): void {
  if (found < declared && !reading.input.isCut)
    throw reading.error(`${declared} entries are declared, but the file ends after ${found}`);
  if (found > declared) reading.warn(`${declared} entries are declared, but there are ${found}`);
}

const negated = (cell: string | undefined): string | undefined =>
  cell && (cell[0] === '-' ? cell.slice(1) : `-${cell.replace(/^\+/, '')}`);

/** Whether the half that is not stored has other values than the half that is. */
const changesSign = (symmetry: string): boolean => /skew|hermitian/.test(symmetry);

/** A stored entry, and the one that mirrors it. */
function addEntry(
  reading: Reading,
  symmetry: string,
  row: number,
  column: number,
  [weight, imaginary]: string[],
): void {
  const isMirrored =
    changesSign(symmetry) && row !== column && reading.options.direction !== 'as-written';
  // As for any table, `where` may name each column, also by its number.
  const add = (from: number, to: number, own: Record<string, string | undefined>): void =>
    reading.addEdge(
      from,
      to,
      symmetry === 'symmetric',
      own,
      reading.filter && { row: from, column: to, 1: from, 2: to, 3: own.weight, 4: own.imaginary },
    );
  add(row, column, { weight, imaginary });
  if (!isMirrored) return;
  const mirrored = {
    weight: symmetry === 'hermitian' ? weight : negated(weight),
    imaginary: negated(imaginary),
  };
  add(column, row, mirrored);
}

/** A dense matrix lists its columns one after another; a symmetric one from the diagonal down. */
async function readArray(reading: Reading, symmetry: string): Promise<RawEdges> {
  const isGeneral = symmetry === 'general';
  const topOf = (column: number): number =>
    isGeneral ? 1 : column + Number(symmetry === 'skew-symmetric');
  let rows = -1;
  let columns = -1;
  let row = topOf(1);
  let column = 1;
  const offset = (): number => (rows === columns && !reading.options.bipartite ? 0 : rows);
  await reading.forEachLine(COMMENTS, (text) => {
    const cells = wordsOf(text);
    if (cells.length === 0) return;
    if (rows < 0) {
      rows = reading.size(cells[0], 'rows');
      columns = reading.size(cells[1], 'columns');
      return;
    }
    if (column > columns || row > rows)
      throw reading.error('the matrix has more entries than it declares');
    if (cells.some((cell) => Number.isNaN(Number(cell)))) throw reading.error('expected a number');
    if (cells.some(Number)) addEntry(reading, symmetry, row, offset() + column, cells);
    if (++row > rows) row = topOf(++column);
  });
  if (rows < 0 || (column <= columns && row <= rows))
    throw reading.error('the file ends before the matrix does');
  if (offset()) reading.decide(`bipartite, with ${rows} added to the ids of the second side`);
  reading.lastOfLeft = offset() || undefined;
  reading.declareNumbers(offset() + columns);
  return reading.graph.finish();
}

/** The kernel makes one row of a line, and these lines stand for two. */
async function readMirrored(
  reading: Reading,
  text: TableText,
  symmetry: string,
  size: number,
  entries: number,
): Promise<RawEdges> {
  let found = 0;
  const readEntry = ([row, column, ...values]: string[]): void =>
    addEntry(reading, symmetry, reading.vertex(row, size), reading.vertex(column, size), values);
  await text.forEachRow((cells, line) => {
    reading.line = line;
    found++;
    reading.attempt(readEntry, cells);
  });
  checkEntries(reading, entries, found);
  reading.declareNumbers(size);
  return reading.graph.finish();
}

/** Every stored entry is an edge. A rectangular matrix is a bipartite graph. */
export async function readMatrixMarket(reading: Reading): Promise<RawEdges> {
  const { space, input, options, graph } = reading;
  const banner = decode(input.head.subarray(0, 200))
    .trimStart()
    .split(/[\r\n]/)[0]
    .toLowerCase();
  const symmetry = banner.match(/skew-symmetric|symmetric|hermitian/)?.[0] ?? 'general';
  if (options.bipartite && symmetry !== 'general')
    throw new TrigonError(
      'BAD_ARGUMENT',
      `${option('bipartite')} has no meaning for a ${symmetry} matrix`,
      {
        file: input.name,
      },
    );
  // The second side gets numbers of its own.
  [reading.hasSides, reading.declaresArcs] = [false, symmetry === 'general'];
  if (/^%+\s*matrixmarket\s+matrix\s+array/.test(banner)) return readArray(reading, symmetry);

  const text = await TableText.open(
    space,
    input,
    { ...options, header: false },
    { guessSeparator, comments: COMMENTS },
  );
  const [first] = text.lines;
  reading.line = first && text.placeOf(first).line;
  const cells = first?.text.trim().split(/[\s,]+/) ?? [];
  const [rows, columns, entries] = ['rows', 'columns', 'entries'].map((what, at) =>
    reading.size(cells[at], what),
  );
  text.dropLines(1);
  if (rows * columns === 0 && text.lines.length > 0)
    throw reading.error('an empty matrix cannot have entries');
  if (changesSign(symmetry)) return readMirrored(reading, text, symmetry, rows, entries);
  const { width } = text;
  const names = ['row', 'column', 'weight', 'imaginary'];
  const shape = { names, width, ends: [0, 1] as Pair };
  const tests = entries > 0 ? testsFor(reading, shape) : [];
  const [attributes, wanted] = attributesFor(reading, shape);
  const watched = width === 3 ? zeroIn(2) : undefined;
  const parse = await text.read(graph.words, {
    fields: [0, 1],
    attributes: wanted,
    limits: [rows, columns],
    tests,
    watched,
  });
  reading.filter?.noteParse(tests, parse.valuesFound, text.rows);
  const edges = parse.kept;
  checkEntries(reading, entries, parse.rows + input.lineCounts.bad.count);
  const offset = rows === columns && !options.bipartite ? 0 : rows;
  reading.declareNumbers(offset + columns, parse.rows);
  if (offset) offsetSecondSide(reading, [edges], offset);
  if (parse.watched.met > 0) reading.zeroWeights = 'weight';
  reading.hasAttributes = width > 2;
  keepColumns(attributes, wanted, parse.columns);
  return {
    ...graph.finish(),
    edges,
    attributes,
    undirected: symmetry === 'general' ? [] : edges.segments,
  };
}
