import type { AlgorithmOptions } from '../algorithms/options.js';
import { Recent } from '../common/recent.js';
import { excerpt, TrigonError } from '../errors.js';
import { type RunOptions, warn } from '../options.js';
import {
  copiesQuery,
  embeddingsQuery,
  joinFromPattern,
  loomisWhitneyQuery,
} from '../pattern/compile.js';
import {
  attributesIn,
  hasConditions,
  labelsOf,
  resolverFor,
  type Search,
  searchFor,
} from '../pattern/conditions.js';
import { examine } from '../pattern/examine.js';
import { parsePattern } from '../pattern/parse.js';
import { induced, type LargeClique, type Pattern, plainPattern } from '../pattern/pattern.js';
import { badPattern } from '../pattern/spelled.js';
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
import { EDGES, type EdgeRelation, LABEL_PREFIX } from '../relation/edge-relation.js';
import { tupleCount } from '../relation/trie.js';
import type { Steps } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph } from '../types.js';
import type { Question } from './answers.js';
import { type Graph, relationOf } from './graph.js';
import { Hypergraph } from './hypergraph.js';

/** The listing of a clique has a loop for each vertex and a row for each pair. */
const LARGEST_LISTED_CLIQUE = 256;

const PATTERNS_KEPT = 512;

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
  isInduced: boolean;
  size: number;
}

const recentPatterns = new Recent<Request['pattern']>(PATTERNS_KEPT);

/** The same object for the same text, by which its plans are found again. */
function patternFrom(text: string, isInduced: boolean): Request['pattern'] {
  const key = `${isInduced} ${text}`;
  const known = typeof text === 'string' && recentPatterns.get(key);
  if (known) return known;
  const parsed = parsePattern(text);
  return recentPatterns.set(key, isInduced && 'links' in parsed ? induced(parsed) : parsed);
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
  const isInduced = options.induced ?? false;
  const pattern = patternFrom(text, isInduced);
  const size = 'cliqueSize' in pattern ? pattern.cliqueSize : pattern.vertices.length;
  return { text, pattern, meaning, isInduced, size };
}

/** @internal The attributes that the requests' conditions name. */
export function attributesFor(...requests: Request[]): ReturnType<typeof attributesIn> {
  return attributesIn(requests.flatMap(({ pattern }) => ('links' in pattern ? [pattern] : [])));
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

/** @internal The request's pattern in the graph's terms, with remarks on its conditions. */
export function* examinedPattern(
  graph: EdgeRelation,
  { text, pattern: asked, isInduced }: Request,
  options: RunOptions,
): Steps<[Pattern, notes: string[]]> {
  if ('cliqueSize' in asked)
    throw badPattern(text, 'is too large for anything but exact counts and a listing');
  if (!graph.labels && labelsOf(asked).some((name) => name.startsWith(LABEL_PREFIX)))
    throw badPattern(text, 'has labels and the graph has none; pass --labels or --label-attribute');
  let pattern = asked;
  if (hasConditions(asked)) {
    // Two conditions that are written differently may turn out to be one.
    pattern = parsePattern(text, resolverFor(graph)) as Pattern;
    if (isInduced) pattern = induced(pattern);
  }
  const { notes, warnings } = yield* examine(graph, pattern);
  for (const warning of warnings) warn(options, warning);
  return [pattern, notes];
}

/** @internal */
export function* searchOf(
  graph: EdgeRelation,
  request: Request,
  options: RunOptions,
): Steps<Search & { notes: string[] }> {
  const [pattern, notes] = yield* examinedPattern(graph, request, options);
  return { notes, ...(yield* searchFor(graph, pattern)) };
}

async function aboutPattern(
  whole: EdgeRelation,
  request: Request,
  options: PatternOptions,
): Promise<Question> {
  const { graph, pattern, within, notes } = await perform(
    whole.database.space,
    searchOf(whole, request, options),
    options,
  );
  const { database } = graph;
  const { meaning } = request;
  const queries: Record<Meaning, () => Query> = {
    copies: () => copiesQuery(pattern).query,
    embeddings: () => embeddingsQuery(pattern),
    homomorphisms: () => joinFromPattern(pattern),
  };
  return {
    database,
    within,
    notes,
    query: async () => queries[meaning](),
    planCount: () =>
      perform(
        database.space,
        planPatternCount(database, pattern, meaning, options.forced),
        options,
      ),
    planListing: (query) =>
      perform(
        database.space,
        planPatternListing(database, query, meaning, options.forced),
        options,
      ),
  };
}

/** @internal */
export async function questionAbout(
  graph: Graph | Hypergraph | GraphologyGraph,
  request: Request,
  options: PatternOptions,
): Promise<Question> {
  if (graph instanceof Hypergraph) return aboutHypergraph(graph, request, options);
  const relation = await relationOf(graph, options, attributesFor(request));
  const { pattern } = request;
  return 'cliqueSize' in pattern
    ? aboutLargeClique(relation, request, options)
    : aboutPattern(relation, request, options);
}
