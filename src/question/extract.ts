// Which edges a subgraph is to have.

import { trianglesPer, trussNumbers } from '../analytics/clustering.js';
import { option, runsAsCommand } from '../common/option-names.js';
import { checkInteger, TrigonError } from '../errors.js';
import type { ExtractOptions, MeaningOptions } from '../options.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import type { EdgeTest } from '../relation/extract.js';
import { vertexWith } from '../relation/find-vertex.js';
import { edgeFinder } from '../relation/input-order.js';
import { rowFinder } from '../relation/trie.js';
import type { Jobs } from '../runtime/job.js';
import { endSliceIfDue } from '../runtime/slices.js';
import type { Id } from '../types.js';
import { countEventsLocally } from './events/matches.js';
import { localCounts } from './local.js';
import type { PatternRequest } from './request.js';

const KINDS = ['core', 'truss', 'ego', 'pattern'] as const;

type Choice = Pick<ExtractOptions, 'core' | 'truss' | 'ego' | 'radius'>;

export function checkExtract(options: Choice & { pattern?: unknown }): void {
  const given = KINDS.filter((name) => options?.[name] !== undefined);
  if (given.length !== 1)
    throw new TrigonError(
      'BAD_ARGUMENT',
      `a subgraph takes just one of ${KINDS.map((name) => (runsAsCommand() ? option(name) : name)).join(', ')}`,
    );
  if (options.radius !== undefined && given[0] !== 'ego')
    throw new TrigonError('BAD_ARGUMENT', `${option('radius')} needs ${option('ego')}`);
  for (const name of ['core', 'truss', 'radius'] as const)
    checkInteger(option(name), options[name] ?? 0, 0, Number.MAX_SAFE_INTEGER);
}

/** 1 for each vertex that is at most so many steps from one. */
function* verticesNear(
  { database, relation }: EdgeRelation,
  id: Id,
  radius: number,
): Jobs<Uint8Array> {
  const rowOf = rowFinder(database.space, (yield* relation.trie()).levels[1]);
  const isNear = new Uint8Array(database.dictionary.size);
  let front = [yield* vertexWith(database.dictionary, id)];
  isNear[front[0]] = 1;
  for (let step = 0; step < radius && front.length > 0; step++) {
    const next: number[] = [];
    for (const vertex of front) {
      for (const neighbour of rowOf(vertex)) {
        if (!isNear[neighbour]) next.push(neighbour);
        isNear[neighbour] = 1;
      }
      yield* endSliceIfDue();
    }
    front = next;
  }
  return isNear;
}

/** Without a core, a truss or an ego, it is for the edges in a match of any of the patterns. */
export function* edgeTestFor(
  graph: EdgeRelation,
  { core, truss, ego, radius = 1 }: Choice,
  requests: readonly PatternRequest[],
  options: MeaningOptions,
): Jobs<EdgeTest> {
  const positionOf = edgeFinder(graph);
  if (core !== undefined) {
    const { numbers } = yield* graph.relation.cores();
    return (source, target) => numbers[source] >= core && numbers[target] >= core;
  }
  if (truss !== undefined) {
    const numbers = yield* trussNumbers(graph, yield* trianglesPer(graph, 'edge'));
    return (source, target) => numbers[positionOf(source, target)] >= truss;
  }
  if (ego !== undefined) {
    const isNear = yield* verticesNear(graph, ego, radius);
    return (source, target) => isNear[source] === 1 && isNear[target] === 1;
  }
  const columns: ArrayLike<number | bigint>[] = [];
  for (const request of requests)
    columns.push(
      yield* (request.timing ? countEventsLocally : localCounts)(
        graph,
        request,
        { unit: 'edge' },
        options,
      ),
    );
  return (source, target) => columns.some((counts) => counts[positionOf(source, target)] > 0);
}
