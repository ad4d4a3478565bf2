import { basename } from 'node:path';
import { duration } from '../../common/wording.js';
import { systemFor } from '../../question/census.js';
import { describeSpan } from '../../question/events/facts.js';
import { attributesFor, requestFrom } from '../../question/request.js';
import { timingFrom } from '../../relation/events/timing.js';
import { findingsOf } from '../../report/findings.js';
import { pageFromFindings } from '../../report/page.js';
import { now } from '../../runtime/platform.js';
import { commandLine, defineCommand } from '../command.js';
import {
  EVENT_FLAGS,
  eachOf,
  eventOptionsFrom,
  GRAPH_FLAGS,
  LABEL_FLAGS,
  OUTPUT_FLAGS,
  PATTERN_FLAGS,
  RUN_FLAGS,
  SIGNIFICANCE_FLAGS,
  TIME_FLAGS,
  WEIGHT_FLAGS,
} from '../flags.js';
import { readFrom } from '../graph-input.js';
import { rewiringFrom } from '../significance.js';
import { describeGraph, describeMatches } from '../summary.js';

export default defineCommand({
  operands: ['<file..>'],
  summary: "Write one page with pictures of a graph's statistics and motifs",
  flags: {
    size: {
      type: 'number',
      describe: 'The largest census',
      defaultDescription: 'the largest up to 5 that is quick, or 3 with --directed',
    },
    pattern: { ...PATTERN_FLAGS.pattern, defaultDescription: undefined },
    induced: PATTERN_FLAGS.induced,
    ...LABEL_FLAGS,
    ...EVENT_FLAGS,
    ...SIGNIFICANCE_FLAGS,
    ...GRAPH_FLAGS,
    ...WEIGHT_FLAGS,
    ...OUTPUT_FLAGS,
    threads: RUN_FLAGS.threads,
  },
  examples: [
    'report edges.txt -o report.html',
    'report synapses.csv --directed --significance 100 --null mutual -o report.html',
    "report payments.csv --window 1h -p 'a->b,b->c,c->d,d->a' --ordered -o report.html",
  ],
  idle: ({ significance, directed, pattern, window }) => ({
    ...eachOf({ ...LABEL_FLAGS, induced: PATTERN_FLAGS.induced }, !pattern && 'without -p'),
    ...eachOf(EVENT_FLAGS, !pattern && 'without -p'),
    ...eachOf(TIME_FLAGS, !pattern && window === undefined && 'without --window'),
    seed: significance === undefined && 'without --significance',
    null: !directed && !pattern && 'without --directed',
    direction: !directed && !pattern && window === undefined && 'without --directed',
  }),

  async run(files, flags, terminal) {
    const { size, directed, weight, induced, window } = flags;
    if (size !== undefined) systemFor(size, directed);
    const sampling = rewiringFrom(flags);
    const asked = eventOptionsFrom(flags);
    const timing = window === undefined ? undefined : timingFrom(asked);
    const patterns = (flags.pattern ?? []).map((name) => {
      const request = requestFrom(name, { induced, ...asked });
      return { ...request, name, description: describeMatches(request).replace(` of ${name}`, '') };
    });
    const wanted = attributesFor(...patterns);
    const timings = [timing, ...patterns.map((each) => each.timing)];
    const loaded = await readFrom(files, flags, terminal, {
      edgeAttributes: [...wanted.edgeAttributes, ...(weight === undefined ? [] : [weight])],
      // Most of a format's own are colours and coordinates.
      vertexAttributes:
        flags.vertices === undefined ? ['label', 'name', ...wanted.vertexAttributes] : 'all',
      time: timings.find((each) => each?.time)?.time,
      keepsRows: timings.some(Boolean),
    });
    const options = {
      ...{ size, directed, weight, timing, patterns, file: loaded.name },
      ...sampling,
      ...terminal.runOptions,
    };
    const start = now();
    const findings = await findingsOf(loaded.graph, options);
    const found = now();
    const { events } = findings;
    const notes = events && describeSpan(events.facts, loaded.graph.attributes.edge);
    const summary = describeGraph({
      ...loaded,
      size: { ...loaded.size, events: events?.facts.rows },
      notes,
    });
    const name = files[0] === '-' ? 'Standard input' : basename(loaded.name);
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
