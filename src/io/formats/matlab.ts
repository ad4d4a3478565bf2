// A graph in a MAT-file: an adjacency or incidence matrix, or an array with an edge in each row.

import { option } from '../../common/option-names.js';
import { throwIfAborted } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { shareEventLoop } from '../../runtime/run.js';
import { type MatlabMatrix, matricesIn } from './matlab-file.js';
import { type Reading, UNIT_WEIGHT } from './reading.js';

const ITEMS_AT_A_TIME = 1 << 12;

const isSquare = ({ rows, columns }: MatlabMatrix): boolean => rows === columns;

/** The SuiteSparse collection has its matrix here, beside others that only describe it. */
const isSuiteSparse = ({ name }: MatlabMatrix): boolean => name === 'Problem.A';

/** What speaks for a matrix, the weightiest first. */
const MERITS: ((matrix: MatlabMatrix) => number | boolean)[] = [
  isSuiteSparse,
  isSquare,
  ({ name }) => /(^|\.)([AW]|adj\w*|net\w*|edge\w*)$/i.test(name),
  ({ isSparse }) => isSparse,
  ({ rows }) => rows,
];

function chooseMatrix(reading: Reading, all: MatlabMatrix[]): MatlabMatrix {
  const { choice } = reading.input;
  if (all.length === 0)
    throw reading.error('the file holds no matrix of numbers with two dimensions');
  const ranked = all.toSorted((left, right) =>
    MERITS.reduce((lead, merit) => lead || Number(merit(right)) - Number(merit(left)), 0),
  );
  // Beside a square matrix, the others hold features or classes of its vertices.
  const isRival = [isSuiteSparse, isSquare].find((test) => test(ranked[0]));
  const rivals = isRival && !choice.isGiven ? ranked.filter(isRival) : ranked;
  return rivals[
    choice.pick(
      'matrix',
      rivals.map(({ name }) => name),
    )
  ];
}

async function visitEach<Item>(
  { options }: Reading,
  items: Iterable<Item>,
  visit: (item: Item) => void,
): Promise<void> {
  let seen = 0;
  for (const item of items) {
    visit(item);
    if (++seen % ITEMS_AT_A_TIME > 0) continue;
    await shareEventLoop();
    throwIfAborted(options.signal);
  }
}

type Lists = [sources: number[], targets: number[], weights: number[]];

/** The edges in a narrow array whose first two columns, or only two rows, are ids. */
async function listedEdges(reading: Reading, matrix: MatlabMatrix): Promise<Lists | undefined> {
  const { rows, columns, isSparse } = matrix;
  const isUpright = columns <= 3 && rows > columns;
  if (isSparse || isSquare(matrix) || !(isUpright || rows === 2)) return undefined;
  const lists: Lists = [[], [], []];
  await visitEach(reading, matrix.entries(), ([row, column, value]) =>
    lists[isUpright ? column : row].push(value),
  );
  const ends = lists.slice(0, 2);
  const areIds =
    ends.every((ids) => ids.every(Number.isSafeInteger)) &&
    ends.some((ids) => ids.some((id) => id > 1));
  return areIds ? lists : undefined;
}

function addListed(reading: Reading, [sources, targets, weights]: Lists): Promise<void> {
  return visitEach(reading, sources.entries(), ([edge, source]) =>
    reading.addEdge(source, targets[edge], false, { weight: weights[edge] }),
  );
}

async function addEntries(reading: Reading, matrix: MatlabMatrix): Promise<void> {
  const { rows, columns } = matrix;
  const { bipartite } = reading.options;
  // As in Matrix Market, the second side gets numbers of its own.
  const offset = isSquare(matrix) && !bipartite ? 0 : rows;
  reading.hasSides = false;
  reading.lastOfLeft = offset || undefined;
  if (offset) reading.decide(`bipartite, with ${offset} added to the ids of the second side`);
  if (offset && !matrix.isSparse && !bipartite)
    reading.warn(
      `the matrix is not square, so its rows and columns are read as different vertices; pass ${option('bipartite', true)} if that is meant`,
    );
  await visitEach(reading, matrix.entries(), ([row, column, weight, imaginary]) => {
    const own =
      weight === 1 && !imaginary ? undefined : { weight, imaginary: imaginary || undefined };
    if (Number.isFinite(weight) && (weight || imaginary))
      reading.addEdge(row + 1, offset + column + 1, offset > 0, own, UNIT_WEIGHT);
  });
  reading.declareNumbers(offset + columns);
}

export async function readMatlab(reading: Reading): Promise<RawEdges> {
  const matrix = chooseMatrix(reading, await matricesIn(reading));
  const edges = await listedEdges(reading, matrix);
  reading.decide(
    `${matrix.name}, ${matrix.rows} × ${matrix.columns}${edges ? ', as a list of edges' : ''}`,
  );
  await (edges ? addListed(reading, edges) : addEntries(reading, matrix));
  return reading.graph.finish();
}
