// What there is to say of each graph of a collection.

import { clusteringFrom, measureClustering } from '../../analytics/clustering.js';
import type { Column } from '../../analytics/column.js';
import { countCliquesLocally } from '../../analytics/local.js';
import { measureStats, statsOf } from '../../analytics/stats.js';
import { countTriadsPerVertex } from '../../analytics/triads.js';
import { option } from '../../common/option-names.js';
import { TrigonError } from '../../errors.js';
import type { ClusteringOptions, MeaningOptions, RunOptions } from '../../options.js';
import type { Locality } from '../../pattern/local.js';
import { isConnected } from '../../pattern/pattern.js';
import { numberedOrbits, patternOf } from '../../pattern/shapes.js';
import { verticesByGraph } from '../../relation/collection.js';
import { edgesInOrder } from '../../relation/input-order.js';
import type { Stats } from '../../results.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { arrayOf, forEachIndex, withoutPauses } from '../../runtime/slices.js';
import { countMatches } from '../about-pattern.js';
import { orbitColumns, shapesFor, systemFor } from '../census.js';
import { type CliqueRequest, cliquesIn, cliquesPerVertex, listCliques } from '../cliques.js';
import { countPer } from '../local.js';
import { type PatternRequest, requestFrom } from '../request.js';
import { gatherFigures, mapGraphs, runOn, sumsByGraph, type Union } from './union.js';

const LARGEST_WITH_ORBITS = 5;

const staysWithin = ({ pattern }: PatternRequest): boolean =>
  'cliqueSize' in pattern || isConnected(pattern);

export async function countByGraph(
  union: Union,
  request: PatternRequest,
  options: MeaningOptions,
): Promise<Column> {
  if (!staysWithin(request))
    return mapGraphs(union, options, (graph, quietly) => countMatches(graph, request, quietly));
  // The vertices of a homomorphism may coincide, but just one is its first.
  const role = request.meaning === 'homomorphisms' ? [0] : undefined;
  const counts = await countPer(union.graph, request, { unit: 'vertex', role }, options);
  return runOn(union, sumsByGraph(union.collection, counts, role ? 1 : request.size), options);
}

export function countPerInGraphs(
  union: Union,
  request: PatternRequest,
  locality: Locality,
  options: MeaningOptions,
): Promise<Column> {
  return staysWithin(request)
    ? countPer(union.graph, request, locality, options)
    : gatherFigures(union, locality.unit, options, (graph, quietly) =>
        countPer(graph, request, locality, quietly),
      );
}

/** A column for each shape of the census. */
export async function censusByGraph(
  union: Union,
  size: number,
  options: RunOptions & { directed?: boolean },
): Promise<Column[]> {
  const { graph, collection } = union;
  const shapes = shapesFor(size, options.directed);
  const sums = (counts: Column, divisor: number) =>
    runOn(union, sumsByGraph(collection, counts, divisor), options);
  const columns: Column[] = [];
  if (systemFor(size, options.directed) === 'triads') {
    for (const counts of await runOn(union, countTriadsPerVertex(graph, collection), options))
      columns.push(await sums(counts, size));
  } else if (options.directed || size > LARGEST_WITH_ORBITS) {
    for (const { text } of shapes)
      columns.push(await countByGraph(union, requestFrom(text, { induced: true }), options));
  } else {
    // The orbits of the largest graphlets come last, and any one of a graphlet's tells its copies.
    const orbits = shapes.map((shape) => numberedOrbits(patternOf(shape)));
    const counts = (await orbitColumns(graph, size, options)).slice(-orbits.flat().length);
    for (const own of orbits)
      columns.push(await sums(counts.splice(0, own.length)[0], own[0].length));
  }
  return columns;
}

function* statsInUnion({ graph, collection }: Union, options: ClusteringOptions): Jobs<Stats[]> {
  const { graphIds, graphOf } = collection;
  const { degrees, triangles, coefficients } = yield* measureClustering(graph, options);
  const { numbers: cores } = yield* graph.relation.cores();
  const vertices = yield* verticesByGraph(collection);
  const arcs = new Uint32Array(graphIds.length);
  const { pairs } = options.directed ? yield* edgesInOrder(graph, true) : { pairs: [] };
  yield* forEachIndex(pairs.length / 2, (arc) => arcs[graphOf[pairs[2 * arc]]]++);
  return yield* arrayOf(graphIds.length, (index) => {
    const own = vertices.of(index);
    const [ownTriangles, ownCoefficients] = [triangles, coefficients].map((all) =>
      new Float64Array(own).map((vertex) => all[vertex]),
    );
    const clustering = clusteringFrom(
      own.map((vertex) => degrees[vertex]),
      ownTriangles,
      ownCoefficients,
    );
    const degeneracy = own.reduce((most, vertex) => Math.max(most, cores[vertex]), 0);
    return statsOf(
      withoutPauses(clustering),
      degeneracy,
      options.directed ? arcs[index] : undefined,
    );
  });
}

/** A weight is measured against the largest of its own graph, so this and the next ask each graph for those. */
export function statsByGraph(
  union: Union,
  options: ClusteringOptions & RunOptions,
): Promise<Stats[]> {
  return options.weight === undefined
    ? runOn(union, statsInUnion(union, options), options)
    : mapGraphs(union, options, (graph, quietly) =>
        perform(graph.database.space, measureStats(graph, options), quietly),
      );
}

export const weightedClustering = (
  union: Union,
  options: ClusteringOptions & RunOptions,
): Promise<Column> =>
  gatherFigures(
    union,
    'vertex',
    options,
    async (graph, quietly) =>
      (await perform(graph.database.space, measureClustering(graph, options), quietly))
        .coefficients,
  );

export function checkCliquesOfGraphs({ containing }: CliqueRequest): void {
  if (containing.length > 0)
    throw new TrigonError(
      'BAD_ARGUMENT',
      `${option('containing')} needs one graph, and not a collection`,
    );
}

type Sizes = Map<number, bigint>;

async function allCliques(
  union: Union,
  { least, most }: CliqueRequest,
  options: RunOptions,
): Promise<Sizes[]> {
  const {
    graph: { database },
    collection,
  } = union;
  const found = collection.graphIds.map((): Sizes => new Map());
  for (let size = least, hasAny = true; size <= most && hasAny; size++) {
    const counts =
      size === 1
        ? new Float64Array(collection.order.length).fill(1)
        : await runOn(
            union,
            countCliquesLocally(database, size, 'copies', { unit: 'vertex' }),
            options,
          );
    const sums = await runOn(union, sumsByGraph(collection, counts, size), options);
    for (const [index, sum] of sums.entries()) if (sum > 0) found[index].set(size, BigInt(sum));
    hasAny = found.some((sizes) => sizes.has(size));
  }
  return found;
}

/** For each graph, the sizes that occur, rising, each with its number of cliques. */
export async function cliquesByGraph(
  union: Union,
  request: CliqueRequest,
  options: RunOptions,
): Promise<Sizes[]> {
  checkCliquesOfGraphs(request);
  if (request.kind === 'all') return allCliques(union, request, options);
  const { graphIds, graphOf } = union.collection;
  const counts = graphIds.map((): number[] => []);
  for await (const batch of listCliques(union.graph, { ...request, kind: 'maximal' }, options)) {
    for (const clique of cliquesIn(batch)) {
      const own = counts[graphOf[clique[0]]];
      own[clique.length] = (own[clique.length] ?? 0) + 1;
    }
  }
  return counts.map((own) => {
    const sizes = own.flatMap((count, size): [number, bigint][] => [[size, BigInt(count)]]);
    return new Map(request.kind === 'maximum' ? sizes.slice(-1) : sizes);
  });
}

export function cliquesPerVertexInGraphs(
  union: Union,
  request: CliqueRequest,
  options: RunOptions,
): Promise<Column> {
  checkCliquesOfGraphs(request);
  return request.kind === 'maximal'
    ? runOn(union, cliquesPerVertex(union.graph, request), options)
    : gatherFigures(union, 'vertex', options, (graph, quietly) =>
        perform(graph.database.space, cliquesPerVertex(graph, request), quietly),
      );
}
