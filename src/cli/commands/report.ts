import { basename } from 'node:path';
import { duration } from '../../common/wording.js';
import { systemFor } from '../../question/census.js';
import { findingsOf } from '../../report/findings.js';
import { pageFromFindings } from '../../report/page.js';
import { now } from '../../runtime/platform.js';
import { commandLine, defineCommand } from '../command.js';
import {
  GRAPH_FLAGS,
  OUTPUT_FLAGS,
  RUN_FLAGS,
  SIGNIFICANCE_FLAGS,
  WEIGHT_FLAGS,
} from '../flags.js';
import { readFrom } from '../graph-input.js';
import { rewiringFrom } from '../significance.js';
import { describeGraph } from '../summary.js';

export default defineCommand({
  operands: ['<file>'],
  summary: "Write one page with pictures of a graph's statistics and motifs",
  flags: {
    size: {
      type: 'number',
      describe: 'The largest census',
      defaultDescription: 'the largest up to 5 that is quick, or 3 with --directed',
    },
    ...SIGNIFICANCE_FLAGS,
    ...GRAPH_FLAGS,
    ...WEIGHT_FLAGS,
    ...OUTPUT_FLAGS,
    threads: RUN_FLAGS.threads,
  },
  examples: [
    'report edges.txt -o report.html',
    'report synapses.csv --directed --significance 100 --null mutual -o report.html',
  ],
  idle: ({ significance, directed }) => ({
    seed: significance === undefined && 'without --significance',
    null: !directed && 'without --directed',
    direction: !directed && 'without --directed',
  }),

  async run([file], flags, terminal) {
    const { size, directed, weight } = flags;
    if (size !== undefined) systemFor(size, directed);
    const options = { size, directed, weight, ...rewiringFrom(flags), ...terminal.runOptions };
    const loaded = await readFrom(file, flags, terminal, {
      edgeAttributes: weight === undefined ? [] : [weight],
      // Most of a format's own are colours and coordinates.
      vertexAttributes: flags.vertices === undefined ? ['label', 'name'] : 'all',
    });
    const summary = describeGraph(loaded);
    const start = now();
    const findings = await findingsOf(loaded.graph, options);
    const found = now();
    const name = file === '-' ? 'Standard input' : basename(file);
    const provenance = { name, summary, warnings: [...terminal.warnings], command: commandLine() };
    const page = await pageFromFindings(findings, provenance, options);
    const times = `count ${duration((found - start) / 1000)}, plot ${duration((now() - found) / 1000)}`;
    const largest = findings.censuses.at(-1)?.size;
    if (await terminal.write([page]))
      terminal.summarize(
        `${summary}\na report with a census of up to ${largest} vertices (${times})`,
      );
  },
});
