// Which cliques are asked for, and what there is to say of them.

import { countCliquesBySize } from '../analytics/cliques.js';
import { option } from '../common/option-names.js';
import type { Batches } from '../engine/execute.js';
import { type CliqueScope, CliqueSearch, largestIn } from '../engine/maximal.js';
import type { Shard } from '../engine/schedule.js';
import { checkInteger, TrigonError } from '../errors.js';
import type { CliqueOptions, ListOptions } from '../options.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { vertexWith } from '../relation/find-vertex.js';
import { commonNeighbours, inducedBy } from '../relation/subgraph.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { runJob } from '../runtime/run.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Id } from '../types.js';

export interface CliqueRequest {
  kind: 'all' | 'maximal' | 'maximum';
  least: number;
  most: number;
  containing: readonly Id[];
}

/** `needsMaximal` names an option that has no meaning for all cliques, if one is given. */
export function cliqueRequestFrom(
  options: CliqueOptions & ListOptions,
  needsMaximal?: string,
): CliqueRequest {
  const { maximal, maximum, min: least = 1, max: most = Infinity, containing = [] } = options;
  for (const [name, smallest] of [
    ['min', 1],
    ['max', 1],
    ['limit', 0],
  ] as const)
    if ((options[name] ?? Infinity) !== Infinity)
      checkInteger(option(name), options[name] as number, smallest, Number.MAX_SAFE_INTEGER);
  if (least > most)
    throw new TrigonError('BAD_ARGUMENT', `${option('min')} is over ${option('max')}`);
  const kind = maximum ? 'maximum' : maximal ? 'maximal' : 'all';
  if (kind === 'all' && needsMaximal) {
    const message = `${option(needsMaximal)} needs ${option('maximal')} or ${option('maximum')}; all cliques of one size are the pattern clique:K`;
    throw new TrigonError('BAD_ARGUMENT', message);
  }
  return { kind, least, most, containing: [containing].flat() };
}

/** The vertices that a clique must have, and those that it may have beside them. Nothing if those are no clique. */
function* neighbourhoodOf(
  graph: EdgeRelation,
  ids: readonly Id[],
): Jobs<{ held: number[]; others: number[] } | undefined> {
  const held = new Set<number>();
  for (const id of ids) held.add(yield* vertexWith(graph.database.dictionary, id));
  const common = yield* commonNeighbours(graph, [...held]);
  const others = common.filter((vertex) => !held.has(vertex));
  return others.length + held.size === common.length ? { held: [...held], others } : undefined;
}

/** Cliques that hold some vertices are those among the common neighbours, made larger. */
function* countAll(
  graph: EdgeRelation,
  { least, most, containing }: CliqueRequest,
  annex: Workspace,
): Jobs<Map<number, bigint>> {
  const within = (counts: [number, bigint][]) =>
    new Map(counts.filter(([size, count]) => count > 0n && size >= least && size <= most));
  if (containing.length === 0) return within([...(yield* countCliquesBySize(graph, most))]);
  const around = yield* neighbourhoodOf(graph, containing);
  if (!around) return new Map();
  const { held, others } = around;
  const counts = yield* countCliquesBySize(
    yield* inducedBy(graph, others, annex),
    Math.max(1, most - held.length),
  );
  const all = new Map([[0, 1n], ...counts, [1, BigInt(others.length)]]);
  return within([...all].map(([size, count]) => [size + held.length, count]));
}

/** The maximal cliques that hold some vertices are all those of their common neighbourhood. */
function* scopeOf(
  graph: EdgeRelation,
  { least, most, containing }: CliqueRequest,
  annex: Workspace,
): Jobs<CliqueScope> {
  if (containing.length === 0) return { relation: graph.relation, least, most };
  const { held, others } = (yield* neighbourhoodOf(graph, containing)) ?? { held: [], others: [] };
  const { relation } = yield* inducedBy(graph, [...held, ...others], annex);
  // The other vertices have lost their edges, but are no cliques of their own.
  return held.length + others.length === 1
    ? { relation, least, most, range: [held[0], held[0] + 1] }
    : { relation, least: Math.max(least, 2), most };
}

/** It lasts as long as the annex. */
export function* searchFor(
  graph: EdgeRelation,
  request: CliqueRequest,
  annex: Workspace,
): Jobs<CliqueSearch> {
  const scope = yield* scopeOf(graph, request, annex);
  return new CliqueSearch(
    annex,
    request.kind === 'maximum' ? yield* largestIn(annex, scope) : scope,
  );
}

/** The sizes that occur, rising, each with its number of cliques. A shard takes its share of maximal ones. */
export function cliquesBySize(
  graph: EdgeRelation,
  request: CliqueRequest,
  shard?: Shard,
): Jobs<Map<number, bigint>> {
  return graph.database.space.withAnnex(function* (annex) {
    if (request.kind === 'all') return yield* countAll(graph, request, annex);
    const search = yield* searchFor(graph, request, annex);
    yield yield* search.job({}, shard);
    return search.counts();
  });
}

export function cliquesPerVertex(graph: EdgeRelation, request: CliqueRequest): Jobs<Float64Array> {
  return graph.database.space.withAnnex(function* (annex) {
    const search = yield* searchFor(graph, request, annex);
    yield yield* search.job({ credits: true });
    return yield* search.credits();
  });
}

/** A batch has each clique's size, and then its values. */
export function* cliquesIn(batch: Uint32Array): Generator<Uint32Array> {
  for (let at = 0; at < batch.length; at += 1 + batch[at])
    yield batch.subarray(at + 1, at + 1 + batch[at]);
}

/** Threads wait while the reader does, so memory stays constant. */
export async function* listCliques(
  graph: EdgeRelation,
  request: CliqueRequest,
  options: CliqueOptions & ListOptions,
): Batches {
  const { space } = graph.database;
  const annex = space.annex();
  let { limit: left = Infinity } = options;
  try {
    const search = await perform(space, searchFor(graph, request, annex), options);
    const job = await perform(space, search.job({ lists: true }), options);
    for await (const reports of left > 0 ? runJob(space, job, options) : []) {
      const rows = reports.at(-1)?.rows ?? new Uint32Array();
      let end = 0;
      for (; end < rows.length && left > 0; left--) end += 1 + rows[end];
      yield rows.subarray(0, end);
      if (left === 0) return;
    }
  } finally {
    space.heap.freeAnnex(annex.heap);
  }
}
