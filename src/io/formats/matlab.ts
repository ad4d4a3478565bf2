// A graph in a MAT-file: an adjacency or incidence matrix, or an array with an edge in each row.

import type { RawEdges } from '../../relation/edge-relation.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { forEachIndex, forEachItem } from '../../runtime/slices.js';
import { type MatlabMatrix, matricesIn } from './matlab-file.js';
import type { Reading } from './reading.js';
import { addEntries, isSquare } from './stored-matrix.js';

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

type Lists = [sources: number[], targets: number[], weights: number[]];

/** The edges in a narrow array whose first two columns, or only two rows, are ids. */
function* listedEdges(matrix: MatlabMatrix): Jobs<Lists | undefined> {
  const { rows, columns, isSparse } = matrix;
  const isUpright = columns <= 3 && rows > columns;
  if (isSparse || isSquare(matrix) || !(isUpright || rows === 2)) return undefined;
  const lists: Lists = [[], [], []];
  yield* forEachItem(matrix.entries(), ([row, column, value]) =>
    lists[isUpright ? column : row].push(value),
  );
  const ends = lists.slice(0, 2);
  const areIds =
    ends.every((ids) => ids.every(Number.isSafeInteger)) &&
    ends.some((ids) => ids.some((id) => id > 1));
  return areIds ? lists : undefined;
}

function addListed(reading: Reading, [sources, targets, weights]: Lists): Jobs<void> {
  return forEachIndex(sources.length, (edge) =>
    reading.addEdge(sources[edge], targets[edge], false, { weight: weights[edge] }),
  );
}

export async function readMatlab(reading: Reading): Promise<RawEdges> {
  const matrix = chooseMatrix(reading, await matricesIn(reading));
  const { space, options } = reading;
  const edges = await perform(space, listedEdges(matrix), options);
  reading.decide(
    `${matrix.name}, ${matrix.rows} × ${matrix.columns}${edges ? ', as a list of edges' : ''}`,
  );
  if (edges) await perform(space, addListed(reading, edges), options);
  else await addEntries(reading, matrix, 1);
  return reading.graph.finish();
}
