import { holdsRows } from '../../io/write/losses.js';
import type { Target } from '../../io/write/writers.js';
import { eventRowsOf } from '../../relation/events/rows.js';
import { perform } from '../../runtime/perform.js';
import { defineCommand } from '../command.js';
import { GRAPH_FLAGS, LABEL_FLAGS, OUTPUT_FLAGS, ROW_FLAGS, RUN_FLAGS } from '../flags.js';
import { readFrom } from '../graph-input.js';
import { checkedTarget, TARGETS, targetFrom, writeGraph } from '../graph-output.js';
import { describeGraph } from '../summary.js';

const WITH_ATTRIBUTES: Target[] = ['trigon', 'graphml', 'gexf', 'parquet'];

export default defineCommand({
  operands: ['<file..>'],
  summary: 'Write a graph in another format, or as a snapshot that opens without parsing',
  flags: {
    to: {
      choices: TARGETS,
      describe: 'The output format',
      defaultDescription: "by -o's extension",
    },
    attributes: {
      type: 'boolean',
      describe: 'Keep all attributes, and the rows that have them',
      defaultDescription: `in ${WITH_ATTRIBUTES.join(', ')}`,
    },
    events: { type: 'boolean', describe: 'Keep every row, even if rows have no attributes' },
    'formula-guard': ROW_FLAGS['formula-guard'],
    ...GRAPH_FLAGS,
    ...LABEL_FLAGS,
    ...OUTPUT_FLAGS,
    threads: RUN_FLAGS.threads,
  },
  examples: [
    'convert edges.txt.gz -o edges.trigon',
    'convert synapses.csv --vertices neurons.csv --directed -o brain.graphml',
    'convert network.gml --to csv --attributes',
  ],
  idle(flags) {
    const target = targetFrom(flags);
    const inPattern = target !== undefined && !holdsRows(target) && `in ${target}`;
    return {
      attributes: inPattern,
      events: inPattern,
      'formula-guard': target !== 'csv' && 'unless the result is CSV',
    };
  },
  writesTables: true,

  async run(files, flags, terminal) {
    const target = checkedTarget(flags);
    const keepsAttributes =
      holdsRows(target) && (flags.attributes ?? WITH_ATTRIBUTES.includes(target));
    const wanted = keepsAttributes ? 'all' : [];
    const loaded = await readFrom(files, flags, terminal, {
      edgeAttributes: wanted,
      vertexAttributes: wanted,
      keepsRows: flags.events,
    });
    const { attributes, database } = loaded.graph;
    const keepsEvents = flags.events === true && holdsRows(target);
    if (keepsEvents)
      attributes.edge.rows = await perform(
        database.space,
        eventRowsOf(loaded.graph, loaded.name),
        terminal.runOptions,
      );
    const keepsRows = keepsEvents || attributes.edge.columns.size > 0;
    if (await writeGraph(loaded, target, { ...flags, keepsRows }, terminal))
      terminal.summarize(describeGraph(loaded));
  },
});
