import { countTriadsPerVertex } from '../../analytics/triads.js';
import { duration } from '../../common/wording.js';
import { TrigonError } from '../../errors.js';
import type { RunOptions } from '../../options.js';
import { triads } from '../../pattern/shapes.js';
import {
  checkOrbitSize,
  orbitColumns,
  shapesFor,
  systemFor,
  takeCensus,
} from '../../question/census.js';
import type { Loaded } from '../../question/load.js';
import { perform } from '../../runtime/perform.js';
import { now } from '../../runtime/platform.js';
import { censusFields, censusLines, censusTable } from '../census-entries.js';
import { countsNamed, type Figures, printGraphs, printUnits } from '../columns.js';
import { defineCommand } from '../command.js';
import {
  COLLECTION_FLAGS,
  GRAPH_FLAGS,
  ROW_FLAGS,
  RUN_FLAGS,
  SIGNIFICANCE_FLAGS,
  TIME_FLAGS,
} from '../flags.js';
import { asksForEach, readFrom } from '../graph-input.js';
import { rewiringFrom } from '../significance.js';
import { describeGraph } from '../summary.js';

async function columnsPerVertex(
  { graph, origin }: Loaded,
  size: number,
  directed: boolean | undefined,
  options: RunOptions,
): Promise<Figures[]> {
  if (!directed)
    return (await orbitColumns(graph, size, options)).map((column, orbit) =>
      countsNamed(`o${orbit}`, column),
    );
  const columns = await perform(
    graph.database.space,
    countTriadsPerVertex(graph, origin.collection),
    options,
  );
  return triads().map(({ name }, at) => countsNamed(name, columns[at]));
}

export default defineCommand({
  operands: ['<file..>'],
  summary:
    'Count every graphlet of a size, every directed or temporal motif, or those of each vertex',
  flags: {
    size: {
      type: 'number',
      default: 3,
      describe:
        'The vertices of a graphlet: 3 to 6, up to 5 for orbits, or up to 4 with --directed',
    },
    orbits: { type: 'boolean', describe: "Print each vertex's orbit counts, in ORCA's numbering" },
    per: { choices: ['vertex'], describe: 'With --directed, print CSV with the triads of each' },
    ...TIME_FLAGS,
    ...SIGNIFICANCE_FLAGS,
    'formula-guard': ROW_FLAGS['formula-guard'],
    ...GRAPH_FLAGS,
    ...COLLECTION_FLAGS,
    ...RUN_FLAGS,
  },
  examples: [
    'census edges.txt --size 4',
    'census edges.txt --size 3 --directed --significance 100 --null mutual',
    'census molecules.zip --graph all --orbits --size 5 -o orbits.npy',
    'census messages.csv --window 1h',
  ],
  idle: ({ significance, directed, orbits, per, json, window, ...flags }) => ({
    ...Object.fromEntries(
      ['time', 'time-unit', 'ties'].map((flag) => [
        flag,
        window === undefined && 'without --window',
      ]),
    ),
    seed: significance === undefined && 'without --significance',
    null: window === undefined ? !directed && 'without --directed' : 'on shuffled times',
    direction: !directed && window === undefined && 'without --directed',
    'formula-guard':
      (!(orbits || per || asksForEach(flags)) || json === true) && 'unless the result is CSV',
  }),
  writes: (flags) => (flags.orbits || flags.per || asksForEach(flags) ? 'csv' : 'tsv'),
  writesTables: true,

  async run(files, flags, terminal) {
    const { size, directed, per, json, window } = flags;
    const rewiring = rewiringFrom(flags);
    const { samples } = rewiring;
    if (window !== undefined) {
      if (size !== 3 || flags.orbits || per) {
        const message = '--window goes with none of --size, --orbits and --per';
        throw new TrigonError('BAD_ARGUMENT', message);
      }
      const { printTemporalCensus } = await import('../temporal-census.js');
      return printTemporalCensus(files, flags, rewiring, terminal);
    }
    systemFor(size, directed);
    if (flags.orbits && (directed || samples !== undefined)) {
      const message =
        '--orbits goes with neither --directed nor --significance; --directed --per vertex gives triads';
      throw new TrigonError('BAD_ARGUMENT', message);
    }
    if (per && !flags.orbits && (!directed || size !== 3 || samples !== undefined)) {
      const message =
        '--per vertex needs --directed and size 3, without --significance; --orbits gives graphlets';
      throw new TrigonError('BAD_ARGUMENT', message);
    }
    if (flags.orbits) checkOrbitSize(size);
    const isForTotals = !flags.orbits && samples === undefined;
    const loaded = await readFrom(files, flags, terminal, {
      isForTotals,
      keepsLabels: false,
      takesCollection: samples === undefined,
    });
    const { graph } = loaded;
    const style = { json, guard: flags['formula-guard'] };
    const start = now();
    const summarize = (what: string): void =>
      terminal.summarize(`${describeGraph(loaded)}\n${what} (${duration((now() - start) / 1000)})`);
    if (flags.orbits || per) {
      const named = await columnsPerVertex(loaded, size, directed, terminal.runOptions);
      summarize(`${named.length} ${directed ? 'triads' : 'orbits'} of each vertex`);
      await printUnits(terminal, loaded, 'vertex', named, style);
      return;
    }
    const { collection } = loaded.origin;
    if (collection) {
      const { censusByGraph } = await import('../../question/collection/answers.js');
      const counts = await censusByGraph({ graph, collection }, size, {
        directed,
        ...terminal.runOptions,
      });
      const columns = shapesFor(size, directed).map(({ name }, at) =>
        countsNamed(name, counts[at]),
      );
      summarize(`induced copies of ${columns.length} shapes in each graph`);
      return printGraphs(terminal, collection, columns, style);
    }
    const entries = await takeCensus(graph, size, {
      directed,
      ...rewiring,
      ...terminal.runOptions,
    });
    summarize(
      `induced copies of ${entries.length} ${directed ? (size === 3 ? 'triads' : 'digraphs') : 'graphlets'}`,
    );
    await terminal.print(
      json ? { census: censusFields(entries), ...loaded.size } : censusLines(entries),
      () => censusTable(entries),
    );
  },
});
