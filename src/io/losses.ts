// What a format cannot hold of a graph. Where the file would not read back as the same graph, that is
// an error. The rest are warnings.

import { csvCell, quantity } from '../common/wording.js';
import { excerpt, TrigonError } from '../errors.js';
import { ARCS, type EdgeRelation } from '../relation/edge-relation.js';
import { tupleCount } from '../relation/trie.js';
import type { Jobs } from '../runtime/job.js';
import type { Origin } from './read-graph.js';
import type { Target, WriteOptions } from './writers.js';

export const isList = (target: Target): boolean => target === 'edgelist' || target === 'csv';

/** Only words can be odd. */
function wordIds({ database: { dictionary, space } }: EdgeRelation): string[] {
  if (dictionary.words.size === 0) return [];
  return Array.from(space.heap.cells(dictionary.tokens, dictionary.size), (token) =>
    dictionary.words.idOf(token),
  );
}

function lossesOfIds(
  graph: EdgeRelation,
  origin: Origin,
  target: Target,
  { formulaGuard }: WriteOptions,
): string[] {
  if (!isList(target) && target !== 'json') return [];
  const ids = wordIds(graph);
  const refuse = (cause: string, others: string): TrigonError =>
    new TrigonError('BAD_DATA', `${cause}; write ${others} instead`);
  const unfit = isList(target) ? ids.find((id) => id === '' || id.includes('\0')) : undefined;
  if (unfit !== undefined)
    throw refuse(`a list of edges cannot hold the id ${excerpt(unfit)}`, 'json or trigon');
  const sorted = ids.toSorted();
  const shared = sorted.find((id, at) => id === sorted[at + 1]);
  const keepsSides = isList(target) && origin.sharesIds;
  if (shared !== undefined && !keepsSides)
    throw refuse(`two vertices go by ${excerpt(shared)}, and would become one`, 'mtx or trigon');
  const guarded =
    target === 'csv' && formulaGuard
      ? ids.find((id) => csvCell(id) !== csvCell(id, false))
      : undefined;
  return [
    ...(keepsSides ? ['some ids are on both sides, so read the result with --bipartite'] : []),
    ...(guarded
      ? [
          `ids such as ${excerpt(guarded)} get a ' in front; pass --no-formula-guard to keep them as they are`,
        ]
      : []),
  ];
}

function* lossesOfDirections({ database, relation }: EdgeRelation, target: Target): Jobs<string[]> {
  const edges = tupleCount(relation.oriented);
  const arcs = yield* database.get(ARCS).size();
  if (!isList(target) && arcs < 2 * edges)
    return [
      `directions are not written; ${target === 'metis' ? 'METIS has none' : '--directed would keep them'}`,
    ];
  const hasNone = arcs === 2 * edges;
  if (!isList(target) || arcs === edges) return [];
  return [
    `${hasNone ? 'each edge is' : `${quantity(arcs - edges, 'edge')} that go both ways are`} written once; --directed would keep both directions`,
  ];
}

export function* lossesOf(
  graph: EdgeRelation,
  origin: Origin,
  target: Target,
  options: WriteOptions,
): Jobs<string[]> {
  const losses = lossesOfIds(graph, origin, target, options);
  const { edge, vertex } = graph.attributes;
  const isAllKept = [edge, vertex].every(({ names, columns }) =>
    names.every((name) => !name || columns.has(name)),
  );
  if (!isAllKept || (origin.hasAttributes && edge.columns.size === 0))
    losses.push(
      `weights and other attributes are not ${edge.columns.size > 0 ? 'all ' : ''}written${target === 'trigon' ? '' : '; trigon keeps them'}`,
    );
  if (target === 'trigon') return losses;
  if (!options.directed) losses.push(...(yield* lossesOfDirections(graph, target)));
  if (graph.labels && target !== 'json')
    losses.push('labels are not written; json and trigon keep them');
  const isolated = isList(target)
    ? graph.database.dictionary.size - (yield* graph.relation.trie()).levels[0].size
    : 0;
  if (isolated > 0)
    losses.push(
      `a list of edges leaves out ${quantity(isolated, 'vertex', 'vertices')} without any`,
    );
  return losses;
}
