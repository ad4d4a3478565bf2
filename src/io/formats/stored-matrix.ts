// A matrix of numbers in a binary file, as a graph.

import { option } from '../../common/option-names.js';
import { perform } from '../../runtime/perform.js';
import { forEachItem } from '../../runtime/slices.js';
import { type Reading, UNIT_WEIGHT } from './reading.js';

export interface StoredMatrix {
  rows: number;
  columns: number;
  isSparse: boolean;
  /** Counted from 0. A sparse matrix has only those that it stores. */
  entries(): Iterable<[row: number, column: number, real: number, imaginary?: number]>;
}

export const isSquare = ({ rows, columns }: StoredMatrix): boolean => rows === columns;

/** `first` is the id of the first row. */
export async function addEntries(
  reading: Reading,
  matrix: StoredMatrix,
  first: 0 | 1,
): Promise<void> {
  const { rows, columns } = matrix;
  const { space, options } = reading;
  // As in Matrix Market, the second side gets numbers of its own.
  const offset = isSquare(matrix) && !options.bipartite ? 0 : rows;
  reading.hasSides = false;
  if (offset) {
    reading.lastOfLeft = first + offset - 1;
    reading.decide(`bipartite, with ${offset} added to the ids of the second side`);
  }
  if (offset && !matrix.isSparse && !options.bipartite)
    reading.warn(
      `the matrix is not square, so its rows and columns are read as different vertices; pass ${option('bipartite', true)} if that is meant`,
    );
  const adding = forEachItem(matrix.entries(), ([row, column, weight, imaginary]) => {
    const own =
      weight === 1 && !imaginary ? undefined : { weight, imaginary: imaginary || undefined };
    if (Number.isFinite(weight) && (weight || imaginary))
      reading.addEdge(first + row, first + offset + column, offset > 0, own, UNIT_WEIGHT);
  });
  await perform(space, adding, options);
  reading.declareNumbers(offset + columns, reading.edgeCount, first);
}
