import { excerpt, TrigonError, throwIfAborted } from '../errors.js';
import type { CliqueOptions, ListOptions } from '../options.js';
import { checkOptions } from '../question/check-options.js';
import {
  cliqueRequestFrom,
  cliquesBySize,
  cliquesIn,
  cliquesPerVertex,
  listCliques,
} from '../question/cliques.js';
import { rowsPerVertex } from '../question/local.js';
import { closedWhenDropped } from '../question/question.js';
import { perform } from '../runtime/perform.js';
import { isTurnOver, shareEventLoop } from '../runtime/run.js';
import type { GraphologyGraph, Side } from '../types.js';
import type { Graph } from './graph.js';
import { relationOf } from './unwrap.js';

type AnyGraph = Graph | GraphologyGraph;
type Options = CliqueOptions & ListOptions & { list?: boolean; per?: 'vertex' };

/** Yields each maximal clique as its ids. */
export function cliques(
  graph: AnyGraph,
  options: CliqueOptions & ListOptions & { list: true },
): AsyncGenerator<string[], void>;
/** For each vertex, in input order, the maximal cliques that it is in. */
export function cliques(
  graph: AnyGraph,
  options: CliqueOptions & { per: 'vertex' },
): Promise<[vertex: string, count: bigint, side?: Side][]>;
/** Counts the cliques of every size at once: the map takes each size that occurs to its count. */
export function cliques(graph: AnyGraph, options?: CliqueOptions): Promise<Map<number, bigint>>;
export function cliques(graph: AnyGraph, options: Options = {}): unknown {
  return options?.list ? listed(graph, options) : counted(graph, options);
}

async function counted(graph: AnyGraph, options: Options): Promise<unknown> {
  checkOptions(options);
  const { per } = options;
  if (per !== undefined && per !== 'vertex')
    throw new TrigonError('BAD_ARGUMENT', `per must be "vertex", not ${excerpt(String(per))}`);
  const request = cliqueRequestFrom(options, per && 'per');
  const relation = await relationOf(graph, options);
  const { space } = relation.database;
  if (!per) return perform(space, cliquesBySize(relation, request), options);
  const counts = await perform(space, cliquesPerVertex(relation, request), options);
  return perform(space, rowsPerVertex(relation, counts), options);
}

async function* listed(graph: AnyGraph, options: Options): AsyncGenerator<string[], void> {
  checkOptions(options);
  const request = cliqueRequestFrom(options, 'list');
  const relation = await relationOf(graph, options);
  const idOf = (vertex: number): string => relation.database.dictionary.idOf(vertex);
  for await (const batch of closedWhenDropped(listCliques(relation, request, options))) {
    for (const clique of cliquesIn(batch)) {
      if (isTurnOver()) await shareEventLoop();
      throwIfAborted(options.signal);
      yield Array.from(clique, idOf);
    }
  }
}
