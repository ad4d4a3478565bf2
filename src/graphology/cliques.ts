import type { AbstractGraph } from 'graphology-types';
import type * as Public from '../options.js';
import { checkOptions } from '../question/check-options.js';
import {
  type CliqueRequest,
  cliqueRequestFrom,
  cliquesBySize,
  cliquesIn,
  cliquesPerVertex,
  searchFor,
} from '../question/cliques.js';
import { relationFromGraphology, workspaceFor } from '../relation/from-graphology.js';
import { performSync, rowsSync } from '../runtime/perform.js';
import { compute, type Metric, metric, perNode } from './metrics.js';

export type CliqueOptions = Omit<Public.CliqueOptions, keyof Public.RunOptions>;

function requested(options: CliqueOptions = {}, maximal = options.maximal): CliqueRequest {
  checkOptions(options);
  return cliqueRequestFrom({ ...options, maximal });
}

/** Takes each size that occurs to its number of cliques. */
export function cliqueCounts(graph: AbstractGraph, options?: CliqueOptions): Map<number, bigint> {
  const request = requested(options);
  return compute(graph, (relation) => cliquesBySize(relation, request));
}

/** Yields the nodes of each maximal clique, or with `maximum` of each largest one. */
export function* maximalCliques(
  graph: AbstractGraph,
  options?: CliqueOptions,
): Generator<string[], void> {
  const request = requested(options, true);
  const space = workspaceFor(graph);
  try {
    const relation = performSync(space, relationFromGraphology(space, graph, {}));
    const search = performSync(space, searchFor(relation, request, space));
    const idOf = (vertex: number): string => relation.database.dictionary.idOf(vertex);
    for (const batch of rowsSync(space, performSync(space, search.job({ lists: true }))))
      for (const clique of cliquesIn(batch)) yield Array.from(clique, idOf);
  } finally {
    space.dispose();
  }
}

/** The maximal cliques that each node is in. */
export const nodeCliqueCount: Metric<CliqueOptions> = /* @__PURE__ */ metric<CliqueOptions>(
  'cliqueCount',
  'setNodeAttribute',
  (graph, options) => {
    const request = requested(options, true);
    return perNode(graph, (relation) => cliquesPerVertex(relation, request));
  },
);
