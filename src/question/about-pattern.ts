// Turns a request and a graph into a question.

import { excerpt, TrigonError } from '../errors.js';
import type { PatternOptions, RunOptions } from '../options.js';
import {
  copiesQuery,
  embeddingsQuery,
  joinFromPattern,
  loomisWhitneyQuery,
} from '../pattern/compile.js';
import { plainPattern } from '../pattern/pattern.js';
import { withPins } from '../pattern/pins.js';
import { labellingsOfClique, type Meaning, planPatternCount } from '../pattern/strategy.js';
import { planCliqueJoin, planCliqueSizes } from '../plan/cliques.js';
import type { CountPlan, Plan } from '../plan/plan.js';
import type { Query } from '../query/query.js';
import { EDGES, type EdgeRelation } from '../relation/edge-relation.js';
import type { HyperedgeRelation } from '../relation/hyperedges.js';
import { tupleCount } from '../relation/trie.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { searchOf } from './examined.js';
import { planPatternListing } from './listing.js';
import { countAnswersTo, type Question } from './question.js';
import type { Named, PatternRequest } from './request.js';

/** The listing of a clique has a loop for each vertex and a row for each pair. */
const LARGEST_LISTED_CLIQUE = 256;

/** The count of a query that has one answer for all labellings of a complete pattern. */
function timesLabellings({ meaning, size }: PatternRequest, plan: Plan): CountPlan {
  return { terms: [{ coefficient: labellingsOfClique(size, meaning), plan }], divisor: 1n };
}

function refuseLabellings({ text, meaning }: PatternRequest): void {
  if (meaning === 'copies') return;
  throw new TrigonError(
    'BAD_ARGUMENT',
    `the ${meaning} of ${excerpt(text)} can only be counted, by the default algorithm`,
  );
}

function aboutLargeClique(
  { database, relation }: EdgeRelation,
  request: PatternRequest,
  options: PatternOptions,
): Question {
  const { size } = request;
  const edges = tupleCount(relation.oriented);
  const isPossible = size <= relation.oriented.levels[1].longestRow + 1;
  return {
    database,
    async query() {
      if (!isPossible) return undefined;
      refuseLabellings(request);
      if (size <= LARGEST_LISTED_CLIQUE && (options.algorithm ?? 'auto') === 'auto') {
        return joinFromPattern(plainPattern(size, () => true));
      }
      const message = `only the default algorithm lists large cliques, up to ${LARGEST_LISTED_CLIQUE} vertices`;
      throw new TrigonError('LIMIT', message);
    },
    planCount: async () =>
      isPossible
        ? timesLabellings(request, planCliqueSizes(EDGES, size, size, edges))
        : { terms: [], divisor: 1n },
    planListing: async (query) => ({ plan: planCliqueJoin(query, query.head, edges, true) }),
  };
}

function aboutHypergraph(
  { database, arity }: HyperedgeRelation,
  request: PatternRequest,
  options: RunOptions,
): Question {
  const { text, size, timing } = request;
  if (timing) throw new TrigonError('BAD_ARGUMENT', 'a hypergraph has no events');
  if (!/^\s*lw:/.test(text) || (arity > 0 && size !== arity + 1)) {
    const fitting =
      arity > 0
        ? `hyperedges of ${arity} vertices take the pattern lw:${arity + 1}`
        : 'a hypergraph takes the pattern lw:N';
    throw new TrigonError('BAD_PATTERN', `${fitting}, not ${excerpt(text)}`);
  }
  async function plan(query: Query, lists: boolean) {
    const { planFromProfiles } = await import('../plan/rules.js');
    return perform(database.space, planFromProfiles(database, query, { lists, root: 0 }), options);
  }
  return {
    database,
    async query() {
      refuseLabellings(request);
      return arity > 0 ? loomisWhitneyQuery(size) : undefined;
    },
    planCount: async () =>
      arity > 0
        ? timesLabellings(request, await plan(loomisWhitneyQuery(size), false))
        : { terms: [], divisor: 1n },
    planListing: async (query) => ({ plan: await plan(query, true) }),
  };
}

async function aboutPattern(
  whole: EdgeRelation,
  request: PatternRequest,
  options: PatternOptions,
): Promise<Question> {
  const search = await perform(whole.database.space, searchOf(whole, request, options), options);
  const { graph, pattern, within, notes, release } = search;
  const { database } = graph;
  const { meaning } = request;
  const queries: Record<Meaning, () => Promise<Query>> = {
    copies: async () => (await perform(database.space, copiesQuery(pattern), options)).query,
    embeddings: async () => embeddingsQuery(pattern),
    homomorphisms: async () => joinFromPattern(pattern),
  };
  function* planCount(): Jobs<CountPlan> {
    return yield* planPatternCount(database, yield* withPins(search), meaning, request.forced);
  }
  return {
    database,
    within,
    notes,
    release,
    query: queries[meaning],
    planCount: () => perform(database.space, planCount(), options),
    planListing: (query, limit) =>
      perform(
        database.space,
        planPatternListing(database, { pattern, meaning, query, limit, forced: request.forced }),
        options,
      ),
  };
}

/** The graph must hold the attributes that the request names. */
export async function questionAbout(
  graph: EdgeRelation | HyperedgeRelation,
  request: PatternRequest,
  options: PatternOptions & Named,
): Promise<Question> {
  if ('arity' in graph) return aboutHypergraph(graph, request, options);
  if (request.timing)
    return (await import('./events/matches.js')).aboutEvents(graph, request, options);
  return 'cliqueSize' in request.pattern
    ? aboutLargeClique(graph, request, options)
    : aboutPattern(graph, request, options);
}

export async function countMatches(
  graph: EdgeRelation | HyperedgeRelation,
  request: PatternRequest,
  options: PatternOptions,
): Promise<bigint> {
  const question = await questionAbout(graph, request, options);
  try {
    return (await countAnswersTo(question, options)).count;
  } finally {
    question.release?.();
  }
}
