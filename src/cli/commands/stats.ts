import { measureClustering, trianglesPer, trussNumbers } from '../../analytics/clustering.js';
import type { Column } from '../../analytics/column.js';
import { measureStats } from '../../analytics/stats.js';
import { aligned, spacedOut } from '../../common/wording.js';
import { TrigonError } from '../../errors.js';
import { type ResultColumn, tableFromRows } from '../../io/write/table.js';
import type { ClusteringOptions } from '../../options.js';
import type { Unit } from '../../relation/attributes.js';
import type { EdgeRelation } from '../../relation/edge-relation.js';
import type { Stats } from '../../results.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { countsNamed, type Figures, printGraphs, printUnits } from '../columns.js';
import { defineCommand } from '../command.js';
import { COLLECTION_FLAGS, GRAPH_FLAGS, ROW_FLAGS, RUN_FLAGS, WEIGHT_FLAGS } from '../flags.js';
import { asksForEach, readFrom } from '../graph-input.js';
import { describeGraph } from '../summary.js';

/** `clustering` takes the place of the graph's own coefficients. */
function* columnsPer(
  graph: EdgeRelation,
  unit: Unit,
  options: ClusteringOptions,
  clustering?: Column,
): Jobs<Figures[]> {
  if (unit === 'edge') {
    const triangles = yield* trianglesPer(graph, 'edge');
    const truss = yield* trussNumbers(graph, triangles);
    return [countsNamed('triangles', triangles), { name: 'truss', type: 'long', figures: truss }];
  }
  const { degrees, triangles, coefficients } = yield* measureClustering(graph, options);
  return [
    { name: 'degree', type: 'long', figures: degrees },
    countsNamed('triangles', triangles),
    { name: 'clustering', type: 'double', figures: clustering ?? coefficients },
    { name: 'core', type: 'long', figures: (yield* graph.relation.cores()).numbers },
  ];
}

const WHOLE = ['vertices', 'edges', 'maxDegree', 'degeneracy', 'triangles', 'arcs'];

const columnsOf = (figures: Partial<Stats>): ResultColumn[] =>
  Object.keys(figures).map((name) => ({
    name,
    type: WHOLE.includes(name) ? 'long' : 'double',
    isQuoted: name === 'triangles',
  }));

export default defineCommand({
  operands: ['<file..>'],
  summary: "Print a graph's size, skew, degeneracy and clustering",
  flags: {
    per: {
      choices: ['vertex', 'edge'],
      describe: "Print CSV with each vertex's clustering, or each edge's truss number",
    },
    'formula-guard': ROW_FLAGS['formula-guard'],
    ...GRAPH_FLAGS,
    ...COLLECTION_FLAGS,
    ...WEIGHT_FLAGS,
    ...RUN_FLAGS,
  },
  examples: ['stats edges.txt', 'stats edges.txt --per edge -o truss.csv'],
  idle: ({ directed, per, json, ...flags }) => ({
    direction: !directed && 'without --directed',
    'formula-guard': (!(per || asksForEach(flags)) || json === true) && 'unless the result is CSV',
  }),
  writes: (flags) => (flags.per || asksForEach(flags) ? 'csv' : 'text'),
  writesTables: true,

  async run(files, flags, terminal) {
    const { per, json, directed, weight } = flags;
    if (per === 'edge' && (directed || weight !== undefined))
      throw new TrigonError('BAD_ARGUMENT', '--per edge goes with neither --directed nor --weight');
    const edgeAttributes = weight === undefined ? [] : [weight];
    const loaded = await readFrom(files, flags, terminal, {
      edgeAttributes,
      keepsLabels: false,
      takesCollection: true,
    });
    const { graph } = loaded;
    const { space } = graph.database;
    const { collection } = loaded.origin;
    const options = { directed, weight, ...terminal.runOptions };
    const style = { json, guard: flags['formula-guard'] };
    terminal.summarize(describeGraph(loaded));
    if (weight !== undefined && graph.repeats > 0)
      terminal.summarize('the weights of repeated edges are added up');
    const answers = collection && (await import('../../question/collection/answers.js'));
    if (per) {
      const weighted =
        answers && weight !== undefined
          ? await answers.weightedClustering({ graph, collection }, options)
          : undefined;
      const columns = await perform(space, columnsPer(graph, per, options, weighted), options);
      return printUnits(terminal, loaded, per, columns, style);
    }
    if (answers) {
      const all = await answers.statsByGraph({ graph, collection }, options);
      const columns = columnsOf(all[0] ?? {}).map((column) => ({
        ...column,
        figures: all.map((own) => own[column.name as 'edges']),
      }));
      return printGraphs(terminal, collection, columns, style);
    }
    const figures = await perform(
      space,
      measureStats(graph, { directed, weight }),
      terminal.runOptions,
    );
    const lines = Object.entries(figures).map(([name, figure]) => [
      spacedOut(name),
      String(typeof figure === 'number' ? Number(figure.toFixed(6)) : figure),
    ]);
    await terminal.print(
      json ? { ...figures, triangles: String(figures.triangles) } : aligned(lines),
      () => tableFromRows(columnsOf(figures), [Object.values(figures)]),
    );
  },
});
