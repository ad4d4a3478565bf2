// A condition in a pattern is one more relation: the edges or the vertices that meet it. One that
// holds throughout can go into the graph instead, which then gets the plans that a filtered file would.

import { relationsOf } from '../query/query.js';
import { conditionsIn, type EdgeRelation } from '../relation/edge-relation.js';
import { Selected } from '../relation/selected.js';
import type { Jobs } from '../runtime/job.js';
import { joinFromPattern } from './compile.js';
import { hasConditions } from './conditions.js';
import { hasFilteredBans, isConnected, type Pattern, plainBits, requiredOf } from './pattern.js';

/** A pattern, and the graph in which to look for it. */
export interface Search {
  graph: EdgeRelation;
  pattern: Pattern;
  /** What the graph has been cut down to. */
  within: string[];
  /** Lets the indexes of its conditions be freed. The graph must not be used after. */
  release(): void;
}

/** The relations of a pattern's conditions. */
export const selectionsIn = (pattern: Pattern): string[] =>
  [...relationsOf(joinFromPattern(pattern))].filter((name) => conditionsIn(name) !== undefined);

type Shared = [rest: Pattern, conditions?: string];

function sharedByEdges(pattern: Pattern): Shared {
  const [filter, other] = pattern.filters ?? [];
  if (!filter || other || hasFilteredBans(pattern)) return [pattern];
  if (pattern.links.flat().some((link) => plainBits(link) !== requiredOf(link, 0)))
    return [pattern];
  const links = pattern.links.map((row) => row.map(plainBits));
  return [{ vertices: pattern.vertices, links }, filter];
}

function sharedByVertices(pattern: Pattern): Shared {
  const { vertices, filters } = pattern;
  const common = vertices[0].labels.find(
    (name) => conditionsIn(name) && vertices.every(({ labels }) => labels.includes(name)),
  );
  if (!common || filters || vertices.length < 2 || !isConnected(pattern)) return [pattern];
  const plain = vertices.map((each) => ({
    ...each,
    labels: each.labels.filter((name) => name !== common),
  }));
  return [{ ...pattern, vertices: plain }, conditionsIn(common)];
}

function* searchWithin(
  whole: EdgeRelation,
  pattern: Pattern,
  ofEdges?: string,
  ofVertices?: string,
): Jobs<Search> {
  const selected = new Selected(whole);
  try {
    let graph = whole;
    if (ofVertices) graph = yield* selected.graphOfVertices(ofVertices, ofEdges);
    else if (ofEdges) graph = yield* selected.graphOfEdges(ofEdges);
    const database = graph.database.extended();
    for (const name of selectionsIn(pattern))
      database.relations.set(name, yield* selected.relation(name));
    const within = [
      ...(ofEdges ? [`the edges with ${ofEdges}`] : []),
      ...(ofVertices ? [`the vertices with ${ofVertices}`] : []),
    ];
    return { graph: { ...graph, database }, pattern, within, release: () => selected.release() };
  } catch (error) {
    selected.release();
    throw error;
  }
}

/** Makes the whole graph ready for a pattern. */
export function* searchInWhole(graph: EdgeRelation, pattern: Pattern): Jobs<Search> {
  if (!hasConditions(pattern)) return { graph, pattern, within: [], release() {} };
  return yield* searchWithin(graph, pattern);
}

/** Makes a graph ready for a pattern, and cuts it down where it can. */
export function searchFor(graph: EdgeRelation, pattern: Pattern): Jobs<Search> {
  if (!hasConditions(pattern)) return searchInWhole(graph, pattern);
  const [rest, ofEdges] = sharedByEdges(pattern);
  const [plain, ofVertices] = sharedByVertices(rest);
  return searchWithin(graph, plain, ofEdges, ofVertices);
}
