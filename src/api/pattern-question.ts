import type { AlgorithmOptions } from '../algorithms/options.js';
import { excerpt, TrigonError } from '../errors.js';
import type { RunOptions } from '../options.js';
import {
  copiesQuery,
  embeddingsQuery,
  joinFromPattern,
  loomisWhitneyQuery,
} from '../pattern/compile.js';
import { parsePattern } from '../pattern/parse.js';
import { induced, type LargeClique, type Pattern, plainPattern } from '../pattern/pattern.js';
import {
  type Forced,
  labellingsOfClique,
  type Meaning,
  planPatternCount,
  planPatternListing,
} from '../pattern/strategy.js';
import { planCliqueJoin, planCliqueSizes } from '../plan/cliques.js';
import type { CountPlan, Plan } from '../plan/plan.js';
import { planFromProfiles } from '../plan/rules.js';
import type { Query } from '../query/query.js';
import { EDGES, type EdgeRelation } from '../relation/edge-relation.js';
import { tupleCount } from '../relation/trie.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph } from '../types.js';
import type { Question } from './answers.js';
import { type Graph, relationOf } from './graph.js';
import { Hypergraph } from './hypergraph.js';

/** The listing of a clique has a loop for each vertex and a row for each pair. */
const LARGEST_LISTED_CLIQUE = 256;

/** What counts as a match. By default, each subgraph isomorphic to the pattern once. */
export interface MeaningOptions extends RunOptions {
  /** Allow no edge that the pattern does not have. */
  induced?: boolean;
  /** Count every labelling of a copy: 6 for a triangle. */
  embeddings?: boolean;
  /** Count the raw join, in which vertices that are not linked may coincide. */
  homomorphisms?: boolean;
  /** For a graphology graph: the node attribute that holds the labels. */
  labelAttribute?: string;
  /** @internal */
  forced?: Forced;
}

export interface PatternOptions extends MeaningOptions, AlgorithmOptions {}

/** @internal Picks what decides the meaning, out of flags or a task that hold more. */
export function meaningOf({
  induced,
  embeddings,
  homomorphisms,
}: MeaningOptions): Pick<MeaningOptions, 'induced' | 'embeddings' | 'homomorphisms'> {
  return { induced, embeddings, homomorphisms };
}

/** @internal A pattern and what to count as a match of it. */
export interface Request {
  text: string;
  pattern: Pattern | LargeClique;
  meaning: Meaning;
  size: number;
}

/** @internal */
export function requestFrom(text: string, options: MeaningOptions): Request {
  if (options.embeddings && options.homomorphisms) {
    throw new TrigonError('BAD_ARGUMENT', 'embeddings and homomorphisms exclude each other');
  }
  const meaning = options.embeddings
    ? 'embeddings'
    : options.homomorphisms
      ? 'homomorphisms'
      : 'copies';
  const parsed = parsePattern(text);
  if ('cliqueSize' in parsed) return { text, pattern: parsed, meaning, size: parsed.cliqueSize };
  return {
    text,
    pattern: options.induced ? induced(parsed) : parsed,
    meaning,
    size: parsed.vertices.length,
  };
}

/** The count of a query that has one answer for all labellings of a complete pattern. */
function timesLabellings({ meaning, size }: Request, plan: Plan): CountPlan {
  return { terms: [{ coefficient: labellingsOfClique(size, meaning), plan }], divisor: 1n };
}

function refuseLabellings({ text, meaning }: Request): void {
  if (meaning === 'copies') return;
  throw new TrigonError(
    'BAD_ARGUMENT',
    `the ${meaning} of ${excerpt(text)} can only be counted, by the default algorithm`,
  );
}

function aboutLargeClique(
  { database, relation }: EdgeRelation,
  request: Request,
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
    planListing: async (query) => planCliqueJoin(query, query.head, edges, true),
  };
}

function aboutHypergraph(
  { database, arity }: Hypergraph,
  request: Request,
  options: RunOptions,
): Question {
  const { text, size } = request;
  if (!/^\s*lw:/.test(text) || (arity > 0 && size !== arity + 1)) {
    const fitting =
      arity > 0
        ? `hyperedges of ${arity} vertices take the pattern lw:${arity + 1}`
        : 'a hypergraph takes the pattern lw:N';
    throw new TrigonError('BAD_PATTERN', `${fitting}, not ${excerpt(text)}`);
  }
  const plan = (query: Query, lists: boolean) =>
    perform(database.space, planFromProfiles(database, query, { lists, root: 0 }), options);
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
    planListing: (query) => plan(query, true),
  };
}

/** @internal The request's pattern, if it is spelled out and the graph has what it needs. */
export function smallPatternOf({ labels }: EdgeRelation, { text, pattern }: Request): Pattern {
  if ('cliqueSize' in pattern) {
    throw new TrigonError(
      'BAD_PATTERN',
      `the pattern ${excerpt(text)} is too large for anything but exact counts and a listing`,
    );
  }
  if (!labels && pattern.vertices.some((vertex) => vertex.labels.length > 0)) {
    const message = `the pattern ${excerpt(text)} has labels and the graph has none; pass --labels or --label-attribute`;
    throw new TrigonError('BAD_PATTERN', message);
  }
  return pattern;
}

function aboutPattern(graph: EdgeRelation, request: Request, options: PatternOptions): Question {
  const { database } = graph;
  const { meaning } = request;
  const pattern = smallPatternOf(graph, request);
  const queries: Record<Meaning, () => Query> = {
    copies: () => copiesQuery(pattern).query,
    embeddings: () => embeddingsQuery(pattern),
    homomorphisms: () => joinFromPattern(pattern),
  };
  return {
    database,
    query: async () => queries[meaning](),
    planCount: () =>
      perform(
        database.space,
        planPatternCount(database, pattern, meaning, options.forced),
        options,
      ),
    planListing: (query) => perform(database.space, planPatternListing(database, query), options),
  };
}

/** @internal */
export async function questionAbout(
  graph: Graph | Hypergraph | GraphologyGraph,
  request: Request,
  options: PatternOptions,
): Promise<Question> {
  if (graph instanceof Hypergraph) return aboutHypergraph(graph, request, options);
  const relation = await relationOf(graph, options);
  const { pattern } = request;
  return 'cliqueSize' in pattern
    ? aboutLargeClique(relation, request, options)
    : aboutPattern(relation, request, options);
}
