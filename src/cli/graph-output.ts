// A graph as a command's result.

import { TrigonError } from '../errors.js';
import type { Origin } from '../io/read-graph.js';
import { isList, lossesOf } from '../io/write/losses.js';
import { type Target, WRITERS } from '../io/write/writers.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { perform } from '../runtime/perform.js';
import { withoutPauses } from '../runtime/slices.js';
import { extensionOf } from './output-name.js';
import type { Terminal } from './terminal.js';

export const TARGETS = Object.keys(WRITERS) as Target[];

const ALIASES = new Map<string, Target>([
  ...['txt', 'tsv', 'el', 'edges'].map((extension) => [extension, 'edgelist'] as const),
  ['graph', 'metis'],
]);

interface TargetFlags {
  to?: Target;
  output?: string;
  directed?: boolean;
}

export function targetFrom({ to, output = '' }: TargetFlags): Target | undefined {
  const extension = extensionOf({ output });
  return to ?? ALIASES.get(extension) ?? TARGETS.find((name) => name === extension);
}

export function checkedTarget(flags: TargetFlags, target = targetFrom(flags)): Target {
  if (!target)
    throw new TrigonError(
      'BAD_ARGUMENT',
      `name the format with --to or by -o's extension: ${TARGETS.join(', ')}`,
    );
  if (target === 'metis' && flags.directed)
    throw new TrigonError('BAD_ARGUMENT', 'METIS has no directions');
  return target;
}

/** Warns of what is lost. Returns false if the reader left early. */
export async function writeGraph(
  { graph, origin }: { graph: EdgeRelation; origin: Origin },
  target: Target,
  flags: { directed?: boolean; 'formula-guard': boolean; keepsRows: boolean },
  terminal: Terminal,
): Promise<boolean> {
  const directed = flags.directed ?? (origin.declaresArcs === true && target !== 'metis');
  // Each edge written both ways would put an id on the wrong side.
  if (
    directed &&
    origin.sharesIds &&
    isList(target) &&
    withoutPauses(graph.lines()).undirected?.length
  )
    throw new TrigonError('BAD_ARGUMENT', 'two sides with ids in common cannot be written as arcs');
  const options = { directed, formulaGuard: flags['formula-guard'], keepsRows: flags.keepsRows };
  const losses = lossesOf(graph, origin, target, options);
  for (const loss of await perform(graph.database.space, losses, terminal.runOptions))
    terminal.warn(loss);
  return terminal.send(WRITERS[target](graph, options));
}
