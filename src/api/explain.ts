import type { RuleOptions } from '../io/options.js';
import type { CypherOptions, ExplainOptions, PatternOptions } from '../options.js';
import { isCypher } from '../pattern/parse.js';
import { questionAbout } from '../question/about-pattern.js';
import { checkOptions } from '../question/check-options.js';
import { requestFrom } from '../question/request.js';
import type { GraphologyGraph, Relations } from '../types.js';
import { asGiven } from './as-given.js';
import type { Graph } from './graph.js';
import type { Hypergraph } from './hypergraph.js';
import { subjectOf } from './unwrap.js';

/** Describes how a pattern would be counted, or a Cypher statement answered: its query, bound, widths and plan. */
export function explain(
  graph: Graph | Hypergraph | GraphologyGraph,
  pattern?: string,
  options?: PatternOptions & CypherOptions & ExplainOptions,
): Promise<string>;
/** Describes how the answers of some rules would be counted. */
export function explain(
  rules: string,
  relations: Relations,
  options?: RuleOptions & ExplainOptions,
): Promise<string>;
export async function explain(
  subject: Graph | Hypergraph | GraphologyGraph | string,
  detail: string | Relations = 'triangle',
  options: PatternOptions & CypherOptions & RuleOptions & ExplainOptions = {},
): Promise<string> {
  checkOptions(options);
  if (typeof subject === 'string') {
    const given = asGiven(typeof detail === 'string' ? {} : detail);
    return (await import('./rules.js')).planOf(subject, given, options);
  }
  const text = detail as string;
  if (isCypher(text))
    return (await import('./statements.js')).explainCypher(subject as Graph, text, options);
  const request = requestFrom(text, options);
  const question = await questionAbout(
    await subjectOf(subject, request, options, { lists: options.list }),
    request,
    options,
  );
  try {
    return await (await import('../explain/explain.js')).explainPattern(question, request, options);
  } finally {
    question.release?.();
  }
}
