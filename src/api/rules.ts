// The library's side of rules. It loads when first used.

import type { BoundOptions, QueryOptions, RuleOptions } from '../io/options.js';
import type { ExplainOptions, ListOptions } from '../options.js';
import { prepareRules, questionFromRules, ruleSetFrom } from '../question/about-rules.js';
import { boundProgram } from '../question/bound.js';
import { columnsOf, countAnswersTo, idsFromBatches, listAnswersTo } from '../question/question.js';
import type { Bound } from '../results.js';
import type { Relations } from '../types.js';

export async function* answersOf(
  rules: string,
  relations: Relations,
  options: QueryOptions & ListOptions,
): AsyncGenerator<string[], void> {
  const ruleSet = await ruleSetFrom(rules, relations, options);
  const question = questionFromRules(ruleSet, options);
  const width = ruleSet.answerRules[0].head.args.length;
  if (width > 0)
    yield* idsFromBatches(
      await columnsOf(question, width),
      listAnswersTo(question, width, options),
      options,
    );
  else if (options.limit !== 0 && (await countAnswersTo(question, options)).count > 0n) yield [];
}

export async function countOf(
  rules: string,
  relations: Relations,
  options: QueryOptions,
): Promise<bigint> {
  const ruleSet = await ruleSetFrom(rules, relations, options);
  return (await countAnswersTo(questionFromRules(ruleSet, options), options)).count;
}

export const boundOf = (rules: string, options: BoundOptions): Promise<Bound> =>
  boundProgram(prepareRules(rules, options), options);

export async function planOf(
  rules: string,
  relations: Relations,
  options: RuleOptions & ExplainOptions,
): Promise<string> {
  const ruleSet = await ruleSetFrom(rules, relations, options);
  return (await import('../explain/explain.js')).explainRules(ruleSet, options);
}
