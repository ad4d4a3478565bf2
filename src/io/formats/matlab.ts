// A graph in a MAT-file: an adjacency or incidence matrix, or an array with an edge in each row.

import { option } from '../../common/option-names.js';
import { throwIfAborted } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { shareEventLoop } from '../../runtime/run.js';
import { type MatlabMatrix, matricesIn } from './matlab-file.js';
import { type Reading, UNIT_WEIGHT } from './reading.js';

const ENTRIES_AT_A_TIME = 1 << 16;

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

/** The edges in a narrow array whose first two columns, or only two rows, are ids. */
function listedEdges(matrix: MatlabMatrix): number[][] | undefined {
  const { rows, columns, isSparse } = matrix;
  const isUpright = columns <= 3 && rows > columns;
  if (isSparse || isSquare(matrix) || !(isUpright || rows === 2)) return undefined;
  const edges = Array.from({ length: isUpright ? rows : columns }, (): number[] => []);
  for (const [row, column, value] of matrix.entries()) edges[isUpright ? row : column].push(value);
  const ids = edges.flatMap((edge) => edge.slice(0, 2));
  return ids.every(Number.isSafeInteger) && ids.some((id) => id > 1) ? edges : undefined;
}

async function addEntries(reading: Reading, matrix: MatlabMatrix): Promise<void> {
  const { rows, columns } = matrix;
  const { bipartite, signal } = reading.options;
  // As in Matrix Market, the second side gets numbers of its own.
  const offset = isSquare(matrix) && !bipartite ? 0 : rows;
  reading.hasSides = false;
  reading.lastOfLeft = offset || undefined;
  if (offset) reading.decide(`bipartite, with ${offset} added to the ids of the second side`);
  if (offset && !matrix.isSparse && !bipartite)
    reading.warn(
      `the matrix is not square, so its rows and columns are read as different vertices; pass ${option('bipartite', true)} if that is meant`,
    );
  let seen = 0;
  for (const [row, column, weight, imaginary] of matrix.entries()) {
    const own =
      weight === 1 && !imaginary ? undefined : { weight, imaginary: imaginary || undefined };
    if (Number.isFinite(weight) && (weight || imaginary))
      reading.addEdge(row + 1, offset + column + 1, offset > 0, own, UNIT_WEIGHT);
    if (++seen % ENTRIES_AT_A_TIME > 0) continue;
    await shareEventLoop();
    throwIfAborted(signal);
  }
  reading.declareNumbers(offset + columns);
}

export async function readMatlab(reading: Reading): Promise<RawEdges> {
  const matrix = chooseMatrix(reading, await matricesIn(reading));
  const edges = listedEdges(matrix);
  reading.decide(
    `${matrix.name}, ${matrix.rows} × ${matrix.columns}${edges ? ', as a list of edges' : ''}`,
  );
  if (!edges) await addEntries(reading, matrix);
  for (const [source, target, weight] of edges ?? [])
    reading.addEdge(source, target, false, { weight });
  return reading.graph.finish();
}
