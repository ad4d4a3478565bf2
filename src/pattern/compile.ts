// Patterns become join queries over a graph's relations.

import type { Atom, Condition, Query } from '../query/query.js';
import { ARCS, EDGES, selectionName, VERTICES } from '../relation/edge-relation.js';
import { HYPEREDGES } from '../relation/hyperedges.js';
import { naturalOrder } from '../relation/relation.js';
import type { Jobs } from '../runtime/job.js';
import { ANCHOR, LIGHTER } from './basis.js';
import { findStabiliserChain, orderOf, stabiliserChain } from './isomorphism.js';
import {
  areAllLinked,
  canCoincide,
  EDGE,
  forbidden,
  forbiddenOf,
  IN,
  linkedPairsOf,
  markedWith,
  OUT,
  type Pattern,
  required,
  requiredOf,
  subPattern,
  vertexName,
} from './pattern.js';

/** A query, each of whose answers stands for `multiplicity` maps of the pattern. */
export interface CountedQuery {
  query: Query;
  multiplicity: bigint;
}

/** The atoms that ask for a link, among all edges or among those that meet some conditions. */
function linkAtoms(link: number, u: number, v: number, conditions?: string): Atom[] {
  const atom = (relation: string, variables: number[]): Atom => ({
    relation: conditions === undefined ? relation : selectionName(relation, conditions),
    variables,
  });
  if (link === EDGE) return [atom(EDGES, [u, v])];
  return [...(link & OUT ? [atom(ARCS, [u, v])] : []), ...(link & IN ? [atom(ARCS, [v, u])] : [])];
}

/** The raw join: its answers are the pattern's homomorphisms. */
export function joinFromPattern(pattern: Pattern): Query {
  const { vertices, links, filters = [] } = pattern;
  const atoms: Atom[] = [];
  vertices.forEach(({ labels }, vertex) => {
    for (const relation of labels) atoms.push({ relation, variables: [vertex] });
  });
  const negated: Atom[] = [];
  for (const { 0: u, 1: v } of linkedPairsOf(pattern)) {
    if (links[u][v] === EDGE) {
      atoms.push({ relation: EDGES, variables: [u, v] });
      continue;
    }
    const ban = (link: number, conditions?: string): unknown =>
      negated.push(...linkAtoms(link & EDGE || link, u, v, conditions));
    let unasked = required(links[u][v]);
    for (const [index, conditions] of filters.entries()) {
      const link = requiredOf(links[u][v], index);
      atoms.push(...linkAtoms(link, u, v, conditions));
      unasked &= ~link;
      ban(forbiddenOf(links[u][v], index), conditions);
    }
    atoms.push(...linkAtoms(unasked, u, v));
    ban(forbidden(links[u][v]));
  }
  vertices.forEach(({ labels }, vertex) => {
    const isLoose = labels.length === 0 && !links[vertex].some(required);
    if (isLoose) atoms.push({ relation: VERTICES, variables: [vertex] });
  });
  return {
    variables: vertices.map(({ name }) => name),
    head: naturalOrder(vertices.length),
    atoms,
    negated,
    conditions: [],
  };
}

function heavierThanFirst([first, ...others]: number[]): Condition[] {
  return others.map((left) => ({ left, operator: 'heavier', right: first }));
}

function lighterThanFirst([first, ...others]: number[]): Condition[] {
  return others.map((right) => ({ left: first, operator: 'heavier', right }));
}

function injective(pattern: Pattern, ordered: Condition[]): Query {
  const isOrdered = (u: number, v: number): boolean =>
    ordered.some(({ left, right }) => (left === u && right === v) || (left === v && right === u));
  const query = joinFromPattern(pattern);
  const hasBans = query.negated.length > 0;
  query.conditions.push(...ordered);
  for (let right = 1; right < pattern.vertices.length; right++) {
    for (let left = 0; left < right; left++) {
      const isLinked = required(pattern.links[left][right]);
      if (!isLinked && (!hasBans || canCoincide(pattern, left, right)) && !isOrdered(left, right))
        query.conditions.push({ left, operator: '!=', right });
    }
  }
  return query;
}

export function embeddingsQuery(pattern: Pattern): Query {
  return injective(pattern, []);
}

/**
 * The query to walk at random, and how many of its answers are one copy. Order among the later
 * variables would make walks fail, so at most the first is picked out, as the lightest.
 */
export function samplingQuery(pattern: Pattern): CountedQuery & { root?: number } {
  const chain = stabiliserChain(pattern);
  if (chain[0]?.length !== pattern.vertices.length)
    return { query: embeddingsQuery(pattern), multiplicity: orderOf(chain) };
  return {
    query: injective(pattern, heavierThanFirst(chain[0])),
    multiplicity: orderOf(chain.slice(1)),
    root: chain[0][0],
  };
}

/**
 * One answer for each copy. Its multiplicity is the number of automorphisms. With `isAnchored`, a vertex
 * that is picked out of an orbit with unlinked vertices is the heaviest, and not the lightest.
 */
export function* copiesQuery(pattern: Pattern, isAnchored = false): Jobs<CountedQuery> {
  const chain = yield* findStabiliserChain(pattern);
  const conditions = chain.flatMap((orbit) =>
    isAnchored && !areAllLinked(pattern, orbit) ? lighterThanFirst(orbit) : heavierThanFirst(orbit),
  );
  return { query: injective(pattern, conditions), multiplicity: orderOf(chain) };
}

/**
 * Counts homomorphisms, of the `kept` vertices alone if the others are to become weights. The
 * vertices of an orbit that are all linked always differ, so one of their orders stands for all.
 */
export function homomorphismsQuery(
  pattern: Pattern,
  kept = naturalOrder(pattern.vertices.length),
): CountedQuery {
  const anchors = markedWith(pattern, ANCHOR);
  const chain = stabiliserChain(pattern, (orbit) => {
    if (!orbit.every((vertex) => kept.includes(vertex)) || !areAllLinked(pattern, orbit)) return 0;
    // The anchor's neighbours end up counted in bulk. Order saves more among those that are looped over.
    return 2 * orbit.length - Number(areAllLinked(pattern, [...anchors, ...orbit]));
  });
  const anchored = [...anchors, ...markedWith(pattern, LIGHTER)];
  const renamed = (vertices: number[]): number[] => vertices.map((vertex) => kept.indexOf(vertex));
  const conditions = [
    ...chain.map(renamed).flatMap(heavierThanFirst),
    ...lighterThanFirst(renamed(anchored)),
  ];
  const query = { ...joinFromPattern(subPattern(pattern, kept)), conditions };
  return { query, multiplicity: orderOf(chain) };
}

/** The Loomis-Whitney query over a relation that holds each hyperedge once, in falling order. */
export function loomisWhitneyQuery(size: number): Query {
  const head = naturalOrder(size);
  const atoms = head.map((left) => ({
    relation: HYPEREDGES,
    variables: head.filter((other) => other !== left),
  }));
  return {
    variables: head.map(vertexName),
    head,
    atoms: atoms.reverse(),
    negated: [],
    conditions: [],
  };
}
