// People ask for the matches around one vertex after another, and planning takes longer than each
// answer. So the conditions that pin a vertex get names that do not tell which, and the pins of
// about one degree make one pattern, whose plan is kept.

import { Recent } from '../common/recent.js';
import { EDGES } from '../relation/edge-relation.js';
import { cellsOf, rowCount } from '../relation/table.js';
import { offsetsOf } from '../relation/trie.js';
import type { Jobs } from '../runtime/job.js';
import { uses } from '../runtime/special-cases.js';
import { hasConditions } from './conditions.js';
import type { Pattern } from './pattern.js';
import { type Search, selectionsIn } from './search.js';

const PATTERNS_KEPT = 64;

const byGraph = new WeakMap<object, Recent<Pattern>>();
const pinned = new WeakSet<object>();

/** Whether a pattern stands for many that are asked of one graph. */
export const isPinned = (pattern: object): boolean => pinned.has(pattern);

/** Renames the conditions that one vertex meets, in the pattern and in the search's database. */
export function* withPins({ graph, pattern }: Search): Jobs<Pattern> {
  const { database } = graph;
  if (!hasConditions(pattern) || !uses(database.space.tuning, 'pins')) return pattern;
  const pins = selectionsIn(pattern).filter(
    (name) => database.get(name).arity === 1 && rowCount(database.tableOf(name)) === 1,
  );
  if (pins.length === 0) return pattern;
  const { space } = database;
  const offsets = offsetsOf(space, (yield* database.get(EDGES).trie([0, 1])).levels[1]);
  const degrees = pins.map((name) => {
    const table = database.tableOf(name);
    const [vertex] = cellsOf(space.heap, table, table.segments[0]);
    return Math.clz32(offsets[vertex + 1] - offsets[vertex]) >> 1;
  });
  const renamed = (name: string): string =>
    pins.includes(name) ? `Pin${pins.indexOf(name) + 1}` : name;
  for (const name of pins) database.relations.set(renamed(name), database.get(name));
  const vertices = pattern.vertices.map((vertex) => ({
    ...vertex,
    labels: vertex.labels.map(renamed).sort(),
  }));

  const kept = byGraph.get(graph.relation) ?? new Recent<Pattern>(PATTERNS_KEPT);
  byGraph.set(graph.relation, kept);
  const key = JSON.stringify([vertices, pattern.links, pattern.filters, degrees]);
  const known = kept.get(key) ?? kept.set(key, { ...pattern, vertices });
  pinned.add(known);
  return known;
}
