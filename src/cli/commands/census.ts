import type { Significance } from '../../analytics/significance.js';
import { unitsOf } from '../../api/local.js';
import { census, checkOrbitSize, orbitColumns, shapesFor } from '../../api/motifs.js';
import { TrigonError } from '../../errors.js';
import { now } from '../../runtime/platform.js';
import { duration } from '../../wording.js';
import { textFromColumns } from '../columns.js';
import { defineCommand } from '../command.js';
import { GRAPH_FLAGS, ROW_FLAGS, RUN_FLAGS } from '../flags.js';
import { loadGraph } from '../load-graph.js';
import {
  SIGNIFICANCE_FLAGS,
  SIGNIFICANCE_HEADER,
  significanceCells,
  significanceFields,
} from '../significance.js';

export default defineCommand({
  operands: ['file'],
  summary: 'Count every graphlet of a size, the directed triads, or the orbits of each vertex',
  flags: {
    size: {
      type: 'number',
      default: 3,
      describe: 'The vertices of a graphlet: 3 to 6, or up to 5 for orbits',
    },
    orbits: { type: 'boolean', describe: "Print each vertex's orbit counts, in ORCA's numbering" },
    ...SIGNIFICANCE_FLAGS,
    'formula-guard': ROW_FLAGS['formula-guard'],
    ...GRAPH_FLAGS,
    ...RUN_FLAGS,
  },
  examples: [
    'census edges.txt --size 4',
    'census edges.txt --size 3 --directed --significance 100',
  ],

  async run([file], flags, terminal) {
    const { size, directed, significance: samples, seed, json } = flags;
    shapesFor(size, directed);
    if (flags.orbits && (directed || samples !== undefined)) {
      throw new TrigonError(
        'BAD_ARGUMENT',
        '--orbits goes with neither --directed nor --significance',
      );
    }
    if (flags.orbits) checkOrbitSize(size);
    const loaded = await loadGraph(file, flags, terminal);
    const { graph } = loaded;
    const start = now();
    const summarize = (what: string): void =>
      terminal.summarize(`${loaded.summary}\n${what} (${duration((now() - start) / 1000)})`);
    if (flags.orbits) {
      const columns = await orbitColumns(graph.relation, size, terminal.runOptions);
      summarize(`${columns.length} orbits of each vertex`);
      const named = Object.fromEntries(columns.map((column, orbit) => [`o${orbit}`, column]));
      const style = { json, guard: flags['formula-guard'], areCounts: () => true };
      await terminal.write(
        textFromColumns(
          graph.relation.database.dictionary,
          unitsOf(graph.relation, 'vertex'),
          named,
          style,
        ),
      );
      return;
    }
    const entries = await census(graph, size, { directed, samples, seed, ...terminal.runOptions });
    summarize(`induced copies of ${entries.length} ${directed ? 'triads' : 'graphlets'}`);
    if (json) {
      const fields = entries.map(({ count, significance, ...names }) => ({
        ...names,
        count: String(count),
        ...(significance && significanceFields(significance)),
      }));
      await terminal.print({ census: fields, ...loaded.size });
      return;
    }
    const header = samples === undefined ? [] : [['name', ...SIGNIFICANCE_HEADER, 'description']];
    const figures = (count: bigint, significance?: Significance): unknown[] =>
      significance ? significanceCells(significance) : [count];
    const rows = entries.map(({ name, count, significance, description }) => [
      name,
      ...figures(count, significance),
      description,
    ]);
    await terminal.print([...header, ...rows].map((row) => row.join('\t')));
  },
});
