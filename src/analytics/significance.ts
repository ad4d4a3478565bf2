import { option } from '../common/option-names.js';
import { Random } from '../common/random.js';
import { warn } from '../common/warn.js';
import { quantity } from '../common/wording.js';
import { checkInteger, TrigonError } from '../errors.js';
import type { RewiringOptions } from '../options.js';
import { addSelections, conditionsOn, labelsOf } from '../pattern/conditions.js';
import type { Pattern } from '../pattern/pattern.js';
import { noAttributes } from '../relation/attributes.js';
import { Database } from '../relation/database.js';
import { Dictionary } from '../relation/dictionary.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { withLines } from '../relation/subgraph.js';
import { allCells, tableFromValues } from '../relation/table.js';
import { tupleCount } from '../relation/trie.js';
import { WordTable } from '../relation/words.js';
import type { Significance } from '../results.js';
import type { Steps } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { Workspace } from '../runtime/workspace.js';
import { NullModel } from './null-model.js';

function compare(observed: bigint, samples: bigint[]): Significance {
  // Differences stay exact where the counts themselves would not as floats.
  const excesses = samples.map((sample) => Number(sample - observed));
  const excess = excesses.reduce((sum, next) => sum + next, 0) / samples.length;
  const deviation = Math.sqrt(
    excesses.reduce((sum, next) => sum + (next - excess) ** 2, 0) / (samples.length - 1),
  );
  const share = (test: (excess: number) => boolean): number =>
    (1 + excesses.filter(test).length) / (1 + samples.length);
  const z = deviation > 0 ? -excess / deviation : NaN;
  return {
    observed,
    mean: Number(observed) + excess,
    deviation,
    z,
    p: share((next) => next >= 0),
    pLower: share((next) => next <= 0),
  };
}

/** What is counted in each graph. A census has no one pattern. */
export interface Subject {
  pattern?: Pattern;
  isDirected: boolean;
  count(database: Database): Steps<bigint[]>;
}

/** The model's present graph. Its vertices are those of the original, under the same values. */
function* rewiredGraph(
  space: Workspace,
  { database: original }: EdgeRelation,
  model: NullModel,
  { pattern }: Subject,
): Steps<Database> {
  const tokens = new Uint32Array(original.dictionary.size).map((_, vertex) => vertex);
  const dictionary = new Dictionary(
    space,
    new WordTable(space),
    space.heap.allocateCells(tokens),
    tokens.length,
  );
  const attributes = { edge: noAttributes(), vertex: noAttributes() };
  const graph = yield* withLines(
    { database: new Database(space, dictionary), attributes },
    model.lines(space),
  );
  if (!pattern) return graph.database;
  for (const name of labelsOf(pattern)) {
    const vertices = allCells(original.space.heap, original.tableOf(name));
    graph.database.addTable(name, tableFromValues(space.heap, vertices));
  }
  yield* addSelections(graph, pattern, (conditions) => model.lines(space, conditions));
  return graph.database;
}

function* modelFor(
  graph: EdgeRelation,
  { pattern, isDirected }: Subject,
  options: RewiringOptions,
): Steps<NullModel> {
  const { nullModel } = options;
  if (![undefined, 'degrees', 'mutual'].includes(nullModel))
    throw new TrigonError('BAD_ARGUMENT', 'nullModel must be degrees or mutual');
  if (pattern) yield* addSelections(graph, pattern);
  const swapped = isDirected ? (nullModel === 'mutual' ? 'pairs' : 'arcs') : 'edges';
  const model = yield* NullModel.of(graph, swapped, pattern ? conditionsOn(pattern, 'edge') : []);
  if (isDirected && !nullModel && model.mutualPairs > 0) {
    warn(
      options,
      `rewiring breaks up the graph's ${quantity(model.mutualPairs, 'mutual pair')}, which can reverse a z-score; pass ${option('nullModel', 'mutual')} to keep them, or ${option('nullModel', 'degrees')}`,
    );
  }
  return model;
}

/** Compares some counts with those on rewirings of the graph. */
export async function measureSignificance(
  graph: EdgeRelation,
  subject: Subject,
  options: RewiringOptions,
): Promise<Significance[]> {
  const { samples = 100, seed = 1, threads, signal, onProgress } = options;
  checkInteger('samples', samples, 2, 1e6);
  checkInteger('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  const quietly = { threads, signal };
  const countIn = (database: Database): Promise<bigint[]> =>
    perform(database.space, subject.count(database), quietly);
  const model = await perform(graph.database.space, modelFor(graph, subject, options), quietly);
  const observed = await countIn(graph.database);
  const random = new Random(seed);
  const counts: bigint[][] = [];
  while (counts.length < samples) {
    onProgress?.({ phase: 'count', done: counts.length, total: samples });
    await perform(graph.database.space, model.shuffle(random), quietly);
    const space = Workspace.forRows(tupleCount(graph.relation.oriented));
    counts.push(
      await countIn(await perform(space, rewiredGraph(space, graph, model, subject), quietly)),
    );
    space.dispose();
  }
  return observed.map((own, index) =>
    compare(
      own,
      counts.map((sample) => sample[index]),
    ),
  );
}
