// The library's side of rules. It loads with the first query.

import type { QueryOptions } from '../io/options.js';
import type { ListOptions } from '../options.js';
import { questionFromRules, ruleSetFrom } from '../question/about-rules.js';
import { columnsOf, countAnswersTo, idsFromBatches, listAnswersTo } from '../question/question.js';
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
