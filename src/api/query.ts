import type { QueryOptions } from '../io/options.js';
import type { ListOptions } from '../options.js';
import { questionFromRules, ruleSetFrom } from '../question/about-rules.js';
import { checkOptions } from '../question/check-options.js';
import { columnsOf, countAnswersTo, idsFromBatches, listAnswersTo } from '../question/question.js';
import type { Relations } from '../types.js';

/** Yields each answer of the last rule once. A Boolean query that holds yields one empty tuple. */
export async function* query(
  rules: string,
  relations: Relations,
  options: QueryOptions & ListOptions = {},
): AsyncGenerator<string[], void> {
  checkOptions(options);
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

/** Counts the answers of the last rule, exactly, and without listing them where it can multiply. */
export async function countQuery(
  rules: string,
  relations: Relations,
  options: QueryOptions = {},
): Promise<bigint> {
  checkOptions(options);
  const ruleSet = await ruleSetFrom(rules, relations, options);
  return (await countAnswersTo(questionFromRules(ruleSet, options), options)).count;
}
