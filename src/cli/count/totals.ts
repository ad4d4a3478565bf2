import { countTotals } from '../../cluster/totals.js';
import type { Totals } from '../../cluster/totals-request.js';
import { figuresOf } from '../significance.js';
import { describeCut, describeMatches, describeTotal, totalFields } from '../summary.js';
import type { Terminal } from '../terminal.js';
import type { CountRequest } from './request.js';
import { printResults, type Result } from './results.js';

export async function printTotals(
  request: CountRequest<'totals'>,
  terminal: Terminal,
): Promise<void> {
  const { input, patterns, goal } = request;
  const found = await countTotals({ input, patterns, ...goal }, terminal.runOptions);
  await printFound(found, request, terminal);
}

export async function printFound(
  found: Totals,
  request: Omit<CountRequest, 'goal'>,
  terminal: Terminal,
): Promise<void> {
  const { patterns } = request;
  const { size, cut } = found;
  const results = found.totals.map((total, at): Result => {
    const { text, meaning, isInduced } = patterns[at];
    const { count, ...spent } = totalFields(total);
    return {
      remark: `${describeMatches(patterns[at], total.count)} (${describeTotal(total)}${describeCut(found)})`,
      fields: { count, pattern: text, meaning, induced: isInduced, ...size, ...spent, ...cut },
      cells: [count],
      figures: figuresOf(total.count),
    };
  });
  await printResults(found, results, request, terminal);
}
