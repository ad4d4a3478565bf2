// The graphs of a collection may use the same ids. So its vertices are numbered through, from 0, and
// those numbers are their tokens.

import { option, runsAsCommand } from '../../common/option-names.js';
import { TrigonError } from '../../errors.js';

export interface Numbering {
  graphIds: string[];
  graphLabels?: string[];
  /** By a vertex's number: the place of its graph, and the token of its id. */
  graphOf: Uint32Array;
  ids: Uint32Array;
}

/** How to have a result for each graph, as the end of a sentence. */
export const wayToEach = (): string =>
  runsAsCommand() ? `${option('graph', 'all')} answers for each` : 'readGraphs reads them all';

export function checkTakesCollection({ takesCollection }: { takesCollection?: boolean }): void {
  if (takesCollection) return;
  const message = runsAsCommand()
    ? 'only count, census, stats and cliques answer for each graph, and only with exact counts in memory'
    : 'a collection is read by readGraphs';
  throw new TrigonError('BAD_ARGUMENT', message);
}
