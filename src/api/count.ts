import { countCliques } from '../engine/execute.js';
import { checkInteger } from '../errors.js';
import type { RunOptions } from '../options.js';
import { planCliqueSizes } from '../plan/cliques.js';
import { EDGES } from '../relation/edge-relation.js';
import { tupleCount } from '../relation/trie.js';
import { perform } from '../runtime/perform.js';
import { threadCount } from '../runtime/run.js';
import type { GraphologyGraph } from '../types.js';
import { countAnswersTo, idsFromBatches, type ListOptions, listAnswersTo } from './answers.js';
import { type Graph, relationOf } from './graph.js';
import type { Hypergraph } from './hypergraph.js';
import { type PatternOptions, questionAbout, requestFrom } from './pattern-question.js';

/** Counts the matches of a pattern, exactly. */
export async function count(
  graph: Graph | Hypergraph | GraphologyGraph,
  pattern = 'triangle',
  options: PatternOptions = {},
): Promise<bigint> {
  threadCount(options);
  const question = await questionAbout(graph, requestFrom(pattern, options), options);
  return (await countAnswersTo(question, options)).count;
}

/** Yields each match of a pattern once, as the ids of its vertices in the pattern's order. */
export async function* matches(
  graph: Graph | Hypergraph | GraphologyGraph,
  pattern = 'triangle',
  options: PatternOptions & ListOptions = {},
): AsyncGenerator<string[], void> {
  const request = requestFrom(pattern, options);
  const question = await questionAbout(graph, request, options);
  yield* idsFromBatches(
    question.database,
    listAnswersTo(question, request.size, options),
    request.size,
    options,
  );
}

export interface CliqueOptions extends RunOptions {
  /** The largest size to count. */
  max?: number;
}

/** Counts the cliques of every size at once: the map takes each size from 1 that occurs to its count. */
export async function cliques(
  graph: Graph | GraphologyGraph,
  options: CliqueOptions = {},
): Promise<Map<number, bigint>> {
  const { max = Infinity } = options;
  if (max !== Infinity) checkInteger('max', max, 1, Number.MAX_SAFE_INTEGER);
  const { database, relation } = await relationOf(graph, options);
  const plan = planCliqueSizes(EDGES, 1, max, tupleCount(relation.oriented));
  const counts = await perform(database.space, countCliques(database, plan), options);
  return new Map([...counts.entries()].filter(([, count]) => count > 0n));
}
