// What a format cannot hold of a graph. Where the file would not read back as the same graph, that is
// an error. The rest are warnings.

import { option } from '../../common/option-names.js';
import { csvCell, quantity } from '../../common/wording.js';
import { excerpt, TrigonError } from '../../errors.js';
import { ARCS, type EdgeRelation } from '../../relation/edge-relation.js';
import { tupleCount } from '../../relation/trie.js';
import type { Jobs } from '../../runtime/job.js';
import type { Origin } from '../read-graph.js';
import { typeOf, type WriteOptions } from './contents.js';
import type { Target } from './writers.js';
import { checkWritable } from './xml.js';

export const isList = (target: Target): boolean =>
  ['edgelist', 'csv', 'parquet', 'npy'].includes(target);

const isXml = (target: Target): boolean => target === 'graphml' || target === 'gexf';

const numbersVertices = (target: Target): boolean => target === 'mtx' || target === 'metis';

/** Whether it can have repeated rows, and their attributes. */
export const holdsRows = (target: Target): boolean => !numbersVertices(target) && target !== 'npy';

const describesVertices = (target: Target): boolean => holdsRows(target) && !isList(target);

/** Only words can be odd. */
function wordIds({ database: { dictionary, space } }: EdgeRelation): string[] {
  if (dictionary.words.size === 0) return [];
  return Array.from(space.heap.cells(dictionary.tokens, dictionary.size), (token) =>
    dictionary.words.idOf(token),
  );
}

function wordsOfTexts({ attributes }: EdgeRelation): string[] {
  const columns = [...attributes.edge.columns.values()].filter(
    (column) => typeOf(column) === 'string',
  );
  return columns.flatMap(({ words }) =>
    Array.from({ length: words.size }, (_, word) => words.text(word)),
  );
}

function lossesOfIds(
  graph: EdgeRelation,
  origin: Origin,
  target: Target,
  { formulaGuard }: WriteOptions,
): string[] {
  if (numbersVertices(target) || target === 'trigon') return [];
  if (isXml(target)) checkWritable(graph);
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
  const guardedAmong = (texts: string[]) =>
    target === 'csv' && formulaGuard
      ? texts.find((text) => csvCell(text) !== csvCell(text, false))
      : undefined;
  const guardedId = guardedAmong(ids);
  const guarded = guardedId ?? guardedAmong(wordsOfTexts(graph));
  return [
    ...(keepsSides ? ['some ids are on both sides, so read the result with --bipartite'] : []),
    ...(guarded
      ? [
          `${guardedId ? 'ids' : 'values'} such as ${excerpt(guarded)} get a ' in front; pass --no-formula-guard to keep them as they are`,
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

function lossesOfAttributes(
  { attributes: { edge, vertex } }: EdgeRelation,
  origin: Origin,
  target: Target,
): string[] {
  const isAllKept = [edge, vertex].every(({ names, columns }) =>
    names.every((name) => !name || columns.has(name)),
  );
  const kept = edge.columns.size + vertex.columns.size;
  if (
    !isAllKept ||
    (origin.hasAttributes && edge.columns.size === 0) ||
    (kept > 0 && !holdsRows(target))
  ) {
    const advice = !holdsRows(target)
      ? '; graphml and trigon keep them'
      : kept === 0 && target !== 'trigon'
        ? `; ${option('attributes')} keeps them`
        : '';
    return [
      `weights and other attributes are not ${edge.columns.size > 0 && holdsRows(target) ? 'all ' : ''}written${advice}`,
    ];
  }
  return vertex.columns.size > 0 && isList(target)
    ? ['the attributes of vertices are not written; json, graphml, gexf and trigon keep them']
    : [];
}

export function* lossesOf(
  graph: EdgeRelation,
  origin: Origin,
  target: Target,
  options: WriteOptions,
): Jobs<string[]> {
  const losses = [
    ...lossesOfIds(graph, origin, target, options),
    ...lossesOfAttributes(graph, origin, target),
  ];
  if (target === 'trigon') return losses;
  if (!options.directed && !(options.keepsRows && isList(target)))
    losses.push(...(yield* lossesOfDirections(graph, target)));
  if (graph.labels && !describesVertices(target))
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
