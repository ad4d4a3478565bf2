import { quantity } from '../../common/wording.js';
import { holdsRows } from '../../io/write/losses.js';
import { checkExtract, edgeTestFor } from '../../question/extract.js';
import { sizeOfGraph } from '../../relation/edge-relation.js';
import { subgraphWhere } from '../../relation/extract.js';
import { perform } from '../../runtime/perform.js';
import { withoutPauses } from '../../runtime/slices.js';
import { defineCommand } from '../command.js';
import {
  EVENT_FLAGS,
  eachOf,
  GRAPH_FLAGS,
  OUTPUT_FLAGS,
  PATTERN_FLAGS,
  ROW_FLAGS,
  RUN_FLAGS,
} from '../flags.js';
import { readFrom } from '../graph-input.js';
import { checkedTarget, TARGETS, targetFrom, writeGraph } from '../graph-output.js';
import { patternsFrom } from '../patterns.js';
import { describeGraph } from '../summary.js';

const { hypergraph: _hypergraph, embeddings: _embeddings, ...MATCH_FLAGS } = PATTERN_FLAGS;

export default defineCommand({
  operands: ['<file..>'],
  summary:
    "Write a core, a truss, an ego network or a pattern's matches as a graph, with its attributes",
  flags: {
    core: {
      type: 'number',
      describe: 'Take the largest subgraph whose vertices all have K neighbours',
    },
    truss: {
      type: 'number',
      describe: 'Take the largest subgraph whose edges are all in K - 2 triangles',
    },
    ego: { type: 'string', describe: 'Take the edges among this vertex and those near it' },
    radius: { type: 'number', describe: 'How many steps are near', defaultDescription: '1' },
    ...MATCH_FLAGS,
    pattern: {
      ...PATTERN_FLAGS.pattern,
      describe: 'Take the edges that lie in a match',
      defaultDescription: undefined,
    },
    ...EVENT_FLAGS,
    to: {
      choices: TARGETS,
      describe: 'The output format',
      defaultDescription: "by -o's extension, or edgelist",
    },
    attributes: { type: 'boolean', default: true, describe: 'Keep all attributes' },
    'formula-guard': ROW_FLAGS['formula-guard'],
    ...GRAPH_FLAGS,
    ...OUTPUT_FLAGS,
    threads: RUN_FLAGS.threads,
  },
  examples: [
    'extract edges.txt --core 4',
    'extract synapses.csv --vertices neurons.csv --truss 5 --directed -o truss.gexf',
    "extract payments.csv -p 'a->b,b->c,c->a' --ordered --window 1h -o rings.csv",
  ],
  idle(flags) {
    const reason = !flags.pattern && !flags['pattern-file'] && 'without a pattern';
    return {
      ...eachOf(EVENT_FLAGS, reason),
      induced: reason,
      homomorphisms: reason,
      'formula-guard': targetFrom(flags) !== 'csv' && 'unless the result is CSV',
    };
  },
  writesTables: true,

  async run(files, flags, terminal) {
    const pattern = flags.pattern ?? flags['pattern-file'];
    checkExtract({ ...flags, pattern });
    const isNamed = flags.output !== undefined && flags.output !== '-';
    const target = checkedTarget(flags, targetFrom(flags) ?? (isNamed ? undefined : 'edgelist'));
    // Directions and labels are also for the result, and so are never idle.
    const ofMatches = { ...flags, directed: undefined, direction: undefined, labels: undefined };
    const requests = pattern
      ? await patternsFrom({ ...ofMatches, hypergraph: undefined, embeddings: undefined }, terminal)
      : [];
    const time = requests.find(({ timing }) => timing?.time)?.timing?.time;
    const loaded = await readFrom(files, flags, terminal, {
      edgeAttributes: 'all',
      vertexAttributes: 'all',
      keepsRows: true,
      time,
    });
    const { runOptions } = terminal;
    const { space } = loaded.graph.database;
    const keeps = await perform(
      space,
      edgeTestFor(loaded.graph, flags, requests, runOptions),
      runOptions,
    );
    const graph = await subgraphWhere(loaded.graph, keeps, runOptions);
    if (!flags.attributes)
      for (const unit of ['vertex', 'edge'] as const) graph.attributes[unit].columns.clear();
    // A snapshot keeps repeated rows only if it is told to.
    if (graph.repeats > 0) graph.attributes.edge.rows = withoutPauses(graph.lines());
    const { vertices, edges, repeats } = sizeOfGraph(graph);
    const size = `${quantity(vertices, 'vertex', 'vertices')}, ${quantity(edges, 'edge')} and ${quantity(edges + repeats, 'row')}`;
    if (
      await writeGraph(
        { ...loaded, graph },
        target,
        { ...flags, keepsRows: holdsRows(target) },
        terminal,
      )
    )
      terminal.summarize(`${describeGraph(loaded)}\nthe subgraph has ${size}`);
  },
});
