import { option } from '../common/option-names.js';
import type { Random } from '../common/random.js';
import { warn } from '../common/warn.js';
import { quantity } from '../common/wording.js';
import { TrigonError } from '../errors.js';
import type { RewiringOptions } from '../options.js';
import { conditionsOn, labelsOf } from '../pattern/conditions.js';
import type { Pattern } from '../pattern/pattern.js';
import { searchInWhole, selectionsIn } from '../pattern/search.js';
import { noAttributes } from '../relation/attributes.js';
import { Database } from '../relation/database.js';
import { Dictionary } from '../relation/dictionary.js';
import {
  ARCS,
  arcsOf,
  EDGES,
  type EdgeRelation,
  selectionName,
} from '../relation/edge-relation.js';
import { withLines } from '../relation/subgraph.js';
import { allCells, tableFromValues } from '../relation/table.js';
import { WordTable } from '../relation/words.js';
import type { Significance } from '../results.js';
import { Arena } from '../runtime/arena.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { Workspace } from '../runtime/workspace.js';
import { NullModel } from './null-model.js';
import { checkSampling, compareWithSamples } from './samples.js';

/** One is rewired while the one before is counted. */
const SAMPLES_AT_ONCE = 2;

/** What is counted in each graph. A census has no one pattern. */
export interface Subject {
  pattern?: Pattern;
  isDirected: boolean;
  count(database: Database): Jobs<bigint[]>;
}

/** The model's present graph. Its vertices are those of the original, under the same values. */
function* rewiredGraph(
  space: Workspace,
  original: Database,
  model: NullModel,
  { pattern }: Subject,
): Jobs<Database> {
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
    yield* model.lines(space),
  );
  if (!pattern) return graph.database;
  for (const name of labelsOf(pattern)) {
    const vertices = allCells(original.space.heap, original.tableOf(name));
    graph.database.addTable(name, tableFromValues(space.heap, vertices));
  }
  const selections = selectionsIn(pattern);
  for (const text of conditionsOn(pattern, 'edge')) {
    const [arcs, edges] = [ARCS, EDGES].map((name) => selectionName(name, text));
    const lines = yield* model.lines(space, text);
    if (selections.includes(arcs)) graph.database.addTable(arcs, yield* arcsOf(space, lines));
    if (selections.includes(edges))
      graph.database.relations.set(edges, (yield* withLines(graph, lines)).relation);
  }
  return graph.database;
}

function* modelFor(
  graph: EdgeRelation,
  arena: Arena,
  { pattern, isDirected }: Subject,
  options: RewiringOptions,
): Jobs<NullModel> {
  const { nullModel } = options;
  if (![undefined, 'degrees', 'mutual'].includes(nullModel))
    throw new TrigonError('BAD_ARGUMENT', 'nullModel must be degrees or mutual');
  const swapped = isDirected ? (nullModel === 'mutual' ? 'pairs' : 'arcs') : 'edges';
  const model = yield* NullModel.of(
    graph,
    arena,
    swapped,
    pattern ? conditionsOn(pattern, 'edge') : [],
  );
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
  checkSampling(options);
  const quietly = { threads: options.threads, signal: options.signal };
  const countIn = (database: Database): Promise<bigint[]> =>
    perform(database.space, subject.count(database), quietly);
  const { space } = graph.database;
  const { pattern } = subject;
  const arena = new Arena(space.heap);
  const search = pattern && (await perform(space, searchInWhole(graph, pattern), quietly));
  const { database } = search?.graph ?? graph;
  async function draw(model: NullModel, random: Random): Promise<() => Promise<bigint[]>> {
    await perform(space, model.rewiring.shuffle(random), quietly);
    // An annex has the graph's own threads, which are running by now.
    const own = space.annex();
    const free = (): void => space.heap.freeAnnex(own.heap);
    const rewired = await perform(own, rewiredGraph(own, database, model, subject), quietly).catch(
      (error) => {
        free();
        throw error;
      },
    );
    return () => countIn(rewired).finally(free);
  }
  try {
    const model = await perform(space, modelFor(graph, arena, subject, options), quietly);
    return await compareWithSamples(
      await countIn(database),
      options,
      (random) => draw(model, random),
      SAMPLES_AT_ONCE,
    );
  } finally {
    arena.free();
    search?.release();
  }
}
