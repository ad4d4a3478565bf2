// A graph as NumPy's arrays: edges either way round, a dense matrix, or SciPy's sparse one.

import { option } from '../../common/option-names.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { ranges } from '../../runtime/job.js';
import { namedPairs } from '../column-names.js';
import { arrayFromNpy, type NpyArray, tableFromArray } from '../columnar/npy.js';
import { unreadable, wholeFile } from '../columnar/open.js';
import type { ColumnTable } from '../columnar/table.js';
import type { Bundle } from '../input.js';
import { binaryFormatOf } from '../magic.js';
import { sparsePrefixIn } from '../unpack/bundles.js';
import { readColumns } from './columnar.js';
import type { Reading } from './reading.js';
import { addEntries, type StoredMatrix } from './stored-matrix.js';

/** An edge has its ends, and perhaps a weight or a time. */
const NARROW = 3;

function denseFrom({ shape: [rows, columns], at }: NpyArray): StoredMatrix {
  function* entries(): ReturnType<StoredMatrix['entries']> {
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++)
        if (at(row, column) !== 0) yield [row, column, Number(at(row, column))];
  }
  return { rows, columns, isSparse: false, entries };
}

/** For an array of at most three by three, which could be any of the three things. */
function smallSquareAs(reading: Reading, { shape: [size], at }: NpyArray): 'rows' | 'matrix' {
  const places = ranges(size * size, 1).map(([place]) => [Math.floor(place / size), place % size]);
  const isSymmetric = places.every(([row, column]) => at(row, column) === at(column, row));
  if (size === 2 && isSymmetric) return 'rows';
  if (
    size === 3 &&
    (isSymmetric || places.every(([row, column]) => /^[01]$/.test(`${at(row, column)}`)))
  )
    return 'matrix';
  throw reading.error(
    `an array of ${size} × ${size} could have an edge in each row or in each column, or be a matrix; pass ${option('columns', [1, 2])} for rows, or save it as an edge list`,
  );
}

function layoutOf(reading: Reading, array: NpyArray): 'rows' | 'columns' | 'matrix' {
  const { columns: picked, bipartite, isTurned } = reading.options;
  const [rows, columns] = array.shape;
  if (array.shape.length !== 2) return 'rows';
  if (isTurned !== undefined) return isTurned ? 'columns' : 'rows';
  // Two rows of nothing are PyTorch Geometric's graph without edges.
  if (rows >= 2 && rows <= NARROW && (columns > rows || columns < 2)) return 'columns';
  if (picked || array.fields[0].isText || (columns <= NARROW && rows !== columns)) return 'rows';
  if (rows === columns) return rows > NARROW ? 'matrix' : smallSquareAs(reading, array);
  if (bipartite) return 'matrix';
  throw reading.error(
    `an array of ${rows} × ${columns} could be edges with attributes, or the matrix of two sides; pass ${option('columns', [1, 2])} or ${option('bipartite', true)}`,
  );
}

async function readMatrix(reading: Reading, matrix: StoredMatrix): Promise<RawEdges> {
  await addEntries(reading, matrix, 0);
  return reading.graph.finish();
}

async function readArray(reading: Reading, array: NpyArray): Promise<RawEdges> {
  const layout = layoutOf(reading, array);
  const how = {
    rows: 'an edge in each row',
    columns: 'an edge in each column',
    matrix: 'a matrix',
  };
  reading.decide(`${array.shape.join(' × ')}, ${how[layout]}`);
  if (layout === 'matrix') return readMatrix(reading, denseFrom(array));
  const isTurned = layout === 'columns';
  const raw = await readColumns(reading, tableFromArray(array, isTurned));
  if (reading.table) reading.table.isTurned = isTurned;
  return raw;
}

async function arrayIn(bundle: Bundle, name: string): Promise<NpyArray> {
  const member = await bundle.open(name);
  return arrayFromNpy(await wholeFile(member, member.name));
}

/** Takes the arrays that are as long as the ends' for the columns of a table. */
async function tableIn(bundle: Bundle): Promise<ColumnTable> {
  const names = bundle.names.map((name) => name.slice(0, -'.npy'.length));
  const arrays: NpyArray[] = [];
  for (const name of bundle.names) arrays.push(await arrayIn(bundle, name));
  const [source, target] = namedPairs(names)[0].pair.map((end) => arrays[end].shape);
  if (source.length !== 1 || `${source}` !== `${target}`)
    throw new Error('the arrays of its ends must be flat, and equally long');
  const kept = [...names.keys()].filter((at) => `${arrays[at].shape}` === `${source}`);
  return tableFromArray({
    shape: source,
    fields: kept.map((at) => ({ ...arrays[at].fields[0], name: names[at] })),
    at: (row, _, field = 0) => arrays[kept[field]].at(row),
  });
}

async function sparseIn(reading: Reading, bundle: Bundle, prefix: string): Promise<StoredMatrix> {
  async function member(name: string): Promise<NpyArray | undefined> {
    const file = `${prefix}${name}.npy`;
    return bundle.names.includes(file) ? arrayIn(bundle, file) : undefined;
  }
  async function numbers(name: string, least = 0): Promise<(index: number) => number> {
    const array = await member(name);
    if (!(array && array.shape[0] >= least)) throw new Error(`its ${name} is missing or too short`);
    return (index) => Number(array.at(index));
  }
  const format = String((await member('format'))?.at(0) ?? 'csr');
  if (!/^(csr|csc|coo)$/.test(format))
    throw new Error(`a matrix in the format ${format} is not read; save its tocsr()`);
  const sizes = await numbers('shape', 2);
  const [rows, columns] = [0, 1].map(sizes);
  const [count] = (await member('data'))?.shape ?? [];
  const values = await numbers('data');
  const isCoo = format === 'coo';
  const outerCount = format === 'csc' ? columns : rows;
  const outers = await (isCoo ? numbers('row', count) : numbers('indptr', outerCount + 1));
  const inners = await numbers(isCoo ? 'col' : 'indices', count);
  if (!isCoo && outers(outerCount) !== count) throw new Error('its indptr does not fit its data');
  function* entries(): ReturnType<StoredMatrix['entries']> {
    for (let at = 0, outer = 0; at < count; at++) {
      if (isCoo) outer = outers(at);
      else while (outers(outer + 1) <= at) outer++;
      const row = format === 'csc' ? inners(at) : outer;
      const column = format === 'csc' ? outer : inners(at);
      if (!(row >= 0 && row < rows && column >= 0 && column < columns))
        throw new Error('an entry lies outside its matrix');
      yield [row, column, values(at)];
    }
  }
  reading.decide(`a sparse matrix of ${rows} × ${columns}`);
  return { rows, columns, isSparse: true, entries };
}

async function readArrays(reading: Reading, bundle: Bundle): Promise<RawEdges> {
  const prefix = sparsePrefixIn(bundle.names);
  return prefix === undefined
    ? readColumns(reading, await tableIn(bundle))
    : readMatrix(reading, await sparseIn(reading, bundle, prefix));
}

export async function readNumpy(reading: Reading): Promise<RawEdges> {
  const { input } = reading;
  try {
    if (input.bundle) return await readArrays(reading, input.bundle);
    if (binaryFormatOf(input.head) !== 'npy') throw new Error('it does not start as one');
    return await readArray(reading, arrayFromNpy(await wholeFile(input, input.name)));
  } catch (error) {
    throw unreadable('npy', input.name, error);
  }
}
