import type { Batches } from '../engine/execute.js';
import type { ListOptions, PatternOptions } from '../options.js';
import { countMatches, questionAbout } from '../question/about-pattern.js';
import { checkOptions } from '../question/check-options.js';
import { columnsOf, idsFromBatches, listAnswersTo } from '../question/question.js';
import { requestFrom } from '../question/request.js';
import { threadCount } from '../runtime/budget.js';
import type { GraphologyGraph } from '../types.js';
import type { Graph } from './graph.js';
import type { Hypergraph } from './hypergraph.js';
import { subjectOf } from './unwrap.js';

/** Counts the matches of a pattern, exactly. */
export async function count(
  graph: Graph | Hypergraph | GraphologyGraph,
  pattern = 'triangle',
  options: PatternOptions = {},
): Promise<bigint> {
  checkOptions(options);
  threadCount(options);
  const request = requestFrom(pattern, options);
  return countMatches(await subjectOf(graph, request, options), request, options);
}

/** Yields each match of a pattern once, as the ids of its vertices in the pattern's order, and then its events' times. */
export async function* matches(
  graph: Graph | Hypergraph | GraphologyGraph,
  pattern = 'triangle',
  options: PatternOptions & ListOptions = {},
): AsyncGenerator<string[], void> {
  checkOptions(options);
  const request = requestFrom(pattern, options);
  const subject = await subjectOf(graph, request, options, { lists: true });
  const question = await questionAbout(subject, request, options);
  const columns = await columnsOf(question, request.size).catch((error) => {
    question.release?.();
    throw error;
  });
  // An iterator that is dropped has only its batches closed, so they must do the releasing.
  async function* batches(): Batches {
    try {
      yield* listAnswersTo(question, columns.length, options);
    } finally {
      question.release?.();
    }
  }
  yield* idsFromBatches(columns, batches(), options);
}
