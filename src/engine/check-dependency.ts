import { excerpt, TrigonError } from '../errors.js';
import { type Dependency, describeDependency } from '../query/dependencies.js';
import type { Database } from '../relation/database.js';
import { naturalOrder } from '../relation/relation.js';
import { offsetsOf } from '../relation/trie.js';
import type { Jobs } from '../runtime/job.js';

/** Throws an error that names two tuples which violate the dependency, if there are any. */
export function* checkDependency(database: Database, dependency: Dependency): Jobs<void> {
  const { space, dictionary } = database;
  const relation = database.get(dependency.relation);
  const columns = [
    ...new Set([...dependency.from, dependency.to, ...naturalOrder(relation.arity)]),
  ];
  const depth = columns.indexOf(dependency.to);
  const { levels } = yield* relation.trie(columns);
  if (levels[depth].longestRow <= 1) return;

  const offsets = levels.map((level) => offsetsOf(space, level));
  const valueAt = (level: number, position: number): number =>
    space.heap.cells(levels[level].values + 4 * position, 1)[0];
  const tupleThrough = (position: number): string => {
    const values: number[] = [];
    for (let level = depth, at = position; level < levels.length; at = offsets[++level]?.[at]) {
      values[columns[level]] = valueAt(level, at);
    }
    for (let level = depth, at = position; level > 0; level--) {
      const child = at;
      at = offsets[level].findLastIndex((start) => start <= child);
      values[columns[level - 1]] = level === 1 ? at : valueAt(level - 1, at);
    }
    return `(${values.map((value) => excerpt(dictionary.idOf(value))).join(', ')})`;
  };
  const first = offsets[depth].find(
    (start, node) => offsets[depth][node + 1] - start > 1,
  ) as number;
  const pair = `${tupleThrough(first)} and ${tupleThrough(first + 1)}`;
  throw new TrigonError(
    'BAD_DATA',
    `${describeDependency(dependency)} does not hold: ${dependency.relation} has ${pair}`,
  );
}
