// Writes the matches of a query as a signed sum of counts that ask less, and so need no listing. What
// must differ need not, and the cases in which it does not are taken off again.

import {
  areParallel,
  type EventEdge,
  type EventQuery,
  isLeaf,
  seenFrom,
  touches,
} from '../../query/events.js';
import type { Jobs } from '../../runtime/job.js';
import { findCanonicalForm } from '../isomorphism.js';
import { StandIns } from './symmetry.js';

export interface EventTerm {
  coefficient: bigint;
  query: EventQuery;
}

/** Collecting like terms takes long, and seldom leaves fewer than one in this many. */
const MOST_ALIKE = 4;

const sorted = (texts: string[]): string[] => [...new Set(texts)].sort();

/** Adds up the terms whose queries are isomorphic. */
function* collected(terms: EventTerm[]): Jobs<EventTerm[]> {
  const standIns = new StandIns();
  const byForm = new Map<string, EventTerm>();
  for (const { coefficient, query } of terms) {
    const form = yield* findCanonicalForm(standIns.of(query));
    const known = byForm.get(form) ?? { coefficient: 0n, query };
    byForm.set(form, { ...known, coefficient: known.coefficient + coefficient });
  }
  return [...byForm.values()].filter(({ coefficient }) => coefficient !== 0n);
}

/** The edge that takes the rows which two others both could. */
function coinciding(edge: EventEdge, other: EventEdge): EventEdge {
  const ways = edge.ways | seenFrom(other, edge.near).ways;
  return { ...edge, ways, conditions: sorted([...edge.conditions, ...other.conditions]) };
}

/** Terms in which edges may share a row, unless those are more than `most`. */
export function* sharingRows(query: EventQuery, most: number): Jobs<EventTerm[] | undefined> {
  // Each term has the edges that are still to differ first, and `open` of those.
  let terms = new Map([['', { coefficient: 1n, edges: query.edges }]]);
  for (let open = query.isOrdered ? 0 : query.edges.length; open > 1; open--) {
    const next: typeof terms = new Map();
    const add = (coefficient: bigint, edges: EventEdge[]): void => {
      const texts = edges.map((edge) => JSON.stringify(edge));
      const key = `${texts.slice(0, open - 1).sort()} ${texts.slice(open - 1).sort()}`;
      next.set(key, { coefficient: coefficient + (next.get(key)?.coefficient ?? 0n), edges });
    };
    for (const { coefficient, edges } of terms.values()) {
      const freed = edges[open - 1];
      add(coefficient, edges);
      for (const [at, edge] of edges.slice(0, open - 1).entries()) {
        if (areParallel(edge, freed))
          add(-coefficient, edges.with(at, coinciding(edge, freed)).toSpliced(open - 1, 1));
      }
    }
    if (next.size > most) return undefined;
    terms = next;
  }
  return yield* collected(
    [...terms.values()].map(({ coefficient, edges }) => ({
      coefficient,
      query: { ...query, edges, sharesRows: true },
    })),
  );
}

/** The query in which a leaf is another vertex. */
function merged(query: EventQuery, leaf: number, kept: number): EventQuery {
  const renamed = (vertex: number): number =>
    vertex === leaf ? renamed(kept) : vertex - Number(vertex > leaf);
  const moved = (edge: EventEdge): EventEdge => ({
    ...edge,
    near: renamed(edge.near),
    far: renamed(edge.far),
  });
  const labels = sorted([leaf, kept].flatMap((vertex) => query.vertices[vertex].labels));
  return {
    ...query,
    vertices: query.vertices.with(kept, { ...query.vertices[kept], labels }).toSpliced(leaf, 1),
    edges: query.edges.map(moved),
    bans: query.bans.map(moved),
  };
}

/** A leaf differs from the others in all maps, less those in which it is one of them. */
function freeingLeaf({ coefficient, query }: EventTerm): EventTerm[] | undefined {
  const { vertices, edges } = query;
  const fixed = [...vertices.keys()].filter((vertex) => !vertices[vertex].isFree);
  const leaf = fixed.findLast((vertex) => isLeaf(query, vertex));
  if (leaf === undefined || fixed.length === 1) return undefined;
  const edge = edges.find((each) => touches(each, leaf)) as EventEdge;
  const freed = { ...query, vertices: vertices.with(leaf, { ...vertices[leaf], isFree: true }) };
  const others = fixed.filter((vertex) => !touches(edge, vertex));
  return [
    { coefficient, query: freed },
    ...others.map((other) => ({ coefficient: -coefficient, query: merged(query, leaf, other) })),
  ];
}

/** The same sum with all its leaves free, unless that has more than `most` terms. Its edges share rows. */
export function* freeingLeaves(start: EventTerm[], most: number): Jobs<EventTerm[] | undefined> {
  for (let terms = start; terms.length <= most; ) {
    const parts = terms.map(freeingLeaf);
    if (!parts.some(Boolean)) return terms;
    const next = parts.flatMap((own, at) => own ?? terms[at]);
    if (next.length > most * MOST_ALIKE) break;
    terms = yield* collected(next);
  }
  return undefined;
}
