import { TrigonError } from '../../errors.js';
import { Misuse } from '../../query/expression/misuse.js';
import { type RuleText, ruleError } from '../../query/rule.js';
import { Overflow, Undecided } from '../../runtime/job.js';

const UNDECIDED = [
  'a condition within OPTIONAL MATCH or EXISTS has met an error, or compares several variables by what',
  'only a plain WHERE can: joined texts, lists, powers, remainders of fractions or numbers past 64 bits',
].join(' ');

/** Turns what goes wrong within a statement's joins and stages into an error for its author. */
export function explained(error: unknown, source: RuleText): unknown {
  if (error instanceof Undecided) return new TrigonError('LIMIT', UNDECIDED);
  if (error instanceof Overflow)
    return new TrigonError(
      'LIMIT',
      'one binding of the variables that are read stands for over 2^64 matches',
    );
  if (!(error instanceof Misuse)) return error;
  const { at, message } = error;
  return at === undefined
    ? new TrigonError('BAD_DATA', message)
    : ruleError(source, at, message, 'BAD_DATA');
}
