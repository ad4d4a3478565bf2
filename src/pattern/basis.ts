// Writes a count of embeddings as a signed sum of homomorphism counts, which have no "must differ"
// and no "must not be linked" in them and so fall apart along a tree decomposition.

import { HUBS, NON_HUBS } from '../relation/edge-relation.js';
import type { Jobs } from '../runtime/job.js';
import { endSliceIfDue } from '../runtime/slices.js';
import { canonicalForm, findCanonicalForm } from './isomorphism.js';
import {
  demandOf,
  EDGE,
  firstFilteredBan,
  forbid,
  forbidden,
  IN,
  merge,
  OUT,
  type Pattern,
  pairsOf,
  required,
  union,
  withLink,
  withMarks,
  withoutBanOf,
} from './pattern.js';

/**
 * The marks of vertices. A count by vertex has one root. A count by edge has two, which are alike
 * unless the edge's direction matters.
 */
const DISTINCT = 1;
export const LIGHTER = 2;
export const ANCHOR = 4;
export const ROOT = 8;
export const SECOND_ROOT = 16;
export const CORE = 32;

export function rootedAt(pattern: Pattern, roots: readonly number[]): Pattern {
  return withMarks(pattern, (vertex) => (roots.includes(vertex) ? ROOT : 0));
}

export interface PatternTerm {
  coefficient: bigint;
  pattern: Pattern;
  /** The pattern's canonical form, once a sum has found it. */
  form?: string;
}

/** A signed sum in which isomorphic patterns are one term. */
export class Sum {
  private readonly byForm = new Map<string, PatternTerm>();

  add(coefficient: bigint, pattern: Pattern, form = canonicalForm(pattern)): void {
    const term = this.byForm.get(form);
    if (term) term.coefficient += coefficient;
    else this.byForm.set(form, { coefficient, pattern, form });
  }

  get terms(): PatternTerm[] {
    return [...this.byForm.values()].filter(({ coefficient }) => coefficient !== 0n);
  }
}

/** A link without one of its prohibitions, and with what that forbids in its place. */
function splitByProhibition(link: number): [permissive: number, violated: number] | undefined {
  const filtered = firstFilteredBan(link);
  if (filtered) {
    const [filter, banned] = filtered;
    const kept = withoutBanOf(link, filter);
    return [kept, union(kept, demandOf(banned, filter))];
  }
  const banned = [EDGE, OUT, IN].find((bit) => forbidden(link) & bit);
  const kept = link & ~forbid(EDGE | OUT | IN);
  return banned ? [kept, kept | banned] : undefined;
}

/** The pairs between which something is forbidden. */
export function prohibitionsOf(pattern: Pattern): [u: number, v: number][] {
  return pairsOf(pattern).filter(([u, v]) => splitByProhibition(pattern.links[u][v]));
}

/** One of the terms that a rule makes of a pattern. Building dozens of large ones at once would take too long. */
interface Part {
  sign: bigint;
  build(): Pattern;
}

/** Maps without a link are all maps, less those with it. */
function dropProhibition(pattern: Pattern): Part[] | undefined {
  const [pair] = prohibitionsOf(pattern);
  const links = pair && splitByProhibition(pattern.links[pair[0]][pair[1]]);
  return links?.map((link, at) => ({
    sign: at === 0 ? 1n : -1n,
    build: () => withLink(pattern, ...pair, link),
  }));
}

/** Maps in which a vertex differs from some distinct ones are all maps, less those where it is one. */
function dropDistinction(pattern: Pattern): Part[] | undefined {
  const distinct = [...pattern.vertices.keys()].filter(
    (vertex) => pattern.vertices[vertex].mark & DISTINCT,
  );
  if (distinct.length === 0) return undefined;
  const unlinked = (vertex: number): number[] =>
    distinct.filter((other) => other !== vertex && !required(pattern.links[vertex][other]));
  const freed = distinct.reduce((best, vertex) =>
    unlinked(vertex).length < unlinked(best).length ? vertex : best,
  );
  const relaxed = withMarks(pattern, (vertex, mark) =>
    vertex === freed ? mark & ~DISTINCT : mark,
  );
  return [
    { sign: 1n, build: () => relaxed },
    ...unlinked(freed).map((other) => ({ sign: -1n, build: () => merge(relaxed, other, freed) })),
  ];
}

/** Applies a rule round after round, collecting like terms, unless that takes too many steps. */
function* rewrite(
  start: PatternTerm[],
  rule: (pattern: Pattern) => Part[] | undefined,
  budget: { steps: number },
): Jobs<PatternTerm[] | undefined> {
  const done = new Sum();
  for (let terms = start; terms.length > 0; ) {
    const next = new Sum();
    for (const { coefficient, pattern, form } of terms) {
      const parts = rule(pattern);
      budget.steps -= parts?.length ?? 1;
      if (budget.steps < 0) return undefined;
      if (!parts) done.add(coefficient, pattern, form ?? (yield* findCanonicalForm(pattern)));
      for (const { sign, build } of parts ?? []) {
        const part = build();
        yield* endSliceIfDue();
        next.add(coefficient * sign, part, yield* findCanonicalForm(part));
      }
    }
    terms = next.terms;
  }
  return done.terms;
}

/** Finds bases within a budget of steps. Patterns with a supergraph in common share its terms. */
export class Bases {
  private readonly budget: { steps: number };
  private readonly known = new Map<string, PatternTerm[] | undefined>();

  constructor(steps = Infinity) {
    this.budget = { steps };
  }

  /** A sum of counts of maps, injective or not, as a sum of homomorphism counts. */
  *of(maps: PatternTerm[], isInjective: boolean): Jobs<PatternTerm[] | undefined> {
    const marked = maps.map((term) => ({
      ...term,
      pattern: withMarks(term.pattern, (_, mark) => (isInjective ? mark | DISTINCT : mark)),
    }));
    const permissive = yield* rewrite(marked, dropProhibition, this.budget);
    const sum = new Sum();
    for (const { coefficient, pattern, form = canonicalForm(pattern) } of permissive ?? []) {
      if (!this.known.has(form))
        this.known.set(
          form,
          yield* rewrite([{ coefficient: 1n, pattern }], dropDistinction, this.budget),
        );
      const terms = this.known.get(form);
      if (!terms) return undefined;
      for (const term of terms) sum.add(coefficient * term.coefficient, term.pattern, term.form);
    }
    return permissive && sum.terms;
  }
}

/**
 * Splits a homomorphism count by which of some vertices land on the heaviest image. Those
 * merge into an anchor, and the others are marked as lighter than it.
 */
export function anchoredTerms(pattern: Pattern, among: readonly number[]): PatternTerm[] {
  const sum = new Sum();
  const extend = (chosen: number[], candidates: readonly number[]): void => {
    for (const [index, vertex] of candidates.entries()) {
      const anchors = [...chosen, vertex];
      // With nothing left to be lighter, the anchor is a vertex like any other.
      const anchor = anchors.length < among.length ? ANCHOR : 0;
      const marked = withMarks(
        pattern,
        (other, mark) =>
          mark | (anchors.includes(other) ? anchor : among.includes(other) ? LIGHTER : 0),
      );
      sum.add(
        1n,
        anchors.slice(1).reduceRight((quotient, gone) => merge(quotient, anchors[0], gone), marked),
      );
      extend(
        anchors,
        candidates.slice(index + 1).filter((other) => !pattern.links[vertex][other]),
      );
    }
  };
  extend([], among);
  return sum.terms;
}

/**
 * Splits a homomorphism count by which of some vertices land on hubs. Once the hubs are bound,
 * what is left of a term has short rows only. The term without a hub comes first.
 */
export function termsByHubs(pattern: Pattern, among: readonly number[]): PatternTerm[] {
  const sum = new Sum();
  for (let hubs = 0; hubs < 2 ** among.length; hubs++) {
    const vertices = pattern.vertices.map((vertex, at) => {
      if (!among.includes(at)) return vertex;
      const label = (hubs >> among.indexOf(at)) & 1 ? HUBS : NON_HUBS;
      return { ...vertex, labels: [...vertex.labels, label].sort() };
    });
    sum.add(1n, { ...pattern, vertices });
  }
  return sum.terms;
}
