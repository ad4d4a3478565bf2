// Counts of all graphlets or directed motifs of one size.

import { countCensus, countRooted } from '../analytics/census.js';
import type { Column } from '../analytics/column.js';
import type { SystemName } from '../analytics/equations.js';
import { measureSignificance } from '../analytics/significance.js';
import { checkInteger, TrigonError } from '../errors.js';
import type { CensusOptions, RunOptions } from '../options.js';
import { graphlets, type Shape, tetrads, triads } from '../pattern/shapes.js';
import type { Database } from '../relation/database.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import type { CensusEntry } from '../results.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';

export function systemFor(size: number, directed = false): SystemName {
  checkInteger('size', size, 3, 6);
  if (!directed) return `graphlets ${size}`;
  if (size > 4) throw new TrigonError('BAD_ARGUMENT', 'a directed census has size 3 or 4');
  return size === 3 ? 'triads' : 'tetrads';
}

export function shapesFor(size: number, directed = false): Shape[] {
  return directed ? (size === 3 ? triads() : tetrads()) : graphlets(size);
}

export async function takeCensus(
  relation: EdgeRelation,
  size: number,
  options: CensusOptions,
): Promise<CensusEntry[]> {
  const system = systemFor(size, options.directed);
  const shapes = shapesFor(size, options.directed);
  const count = (database: Database): Jobs<bigint[]> => countCensus(database, system);
  if (options.samples === undefined) {
    const counts = await perform(relation.database.space, count(relation.database), options);
    return shapes.map(({ name, description }, index) => ({
      name,
      description,
      count: counts[index],
    }));
  }
  const results = await measureSignificance(
    relation,
    { isDirected: options.directed ?? false, count },
    options,
  );
  return shapes.map(({ name, description }, index) => ({
    name,
    description,
    count: results[index].observed,
    significance: results[index],
  }));
}

export function checkOrbitSize(size: number): void {
  checkInteger('the size for orbits', size, 3, 5);
}

export function orbitColumns(
  { database }: EdgeRelation,
  size: number,
  options: RunOptions,
): Promise<Column[]> {
  checkOrbitSize(size);
  return perform(database.space, countRooted(database, `orbits ${size}`), options);
}
