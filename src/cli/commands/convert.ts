import { extname } from 'node:path';
import { TrigonError } from '../../errors.js';
import { isList, lossesOf } from '../../io/losses.js';
import { type Target, WRITERS } from '../../io/writers.js';
import { eventRowsOf } from '../../relation/events/rows.js';
import { perform } from '../../runtime/perform.js';
import { withoutPauses } from '../../runtime/slices.js';
import { defineCommand } from '../command.js';
import { GRAPH_FLAGS, LABEL_FLAGS, OUTPUT_FLAGS, ROW_FLAGS, RUN_FLAGS } from '../flags.js';
import { readFrom } from '../graph-input.js';
import { describeGraph } from '../summary.js';

const TARGETS = Object.keys(WRITERS) as Target[];
const ALIASES = new Map<string, Target>([
  ...['txt', 'tsv', 'el', 'edges'].map((extension) => [extension, 'edgelist'] as const),
  ['graph', 'metis'],
]);

function targetFrom({ to, output = '' }: { to?: Target; output?: string }): Target | undefined {
  const extension = extname(output).slice(1).toLowerCase();
  return to ?? ALIASES.get(extension) ?? TARGETS.find((name) => name === extension);
}

export default defineCommand({
  operands: ['<file>'],
  summary: 'Write a graph in another format, or as a snapshot that opens without parsing',
  flags: {
    to: {
      choices: TARGETS,
      describe: 'The output format',
      defaultDescription: "by -o's extension",
    },
    attributes: { type: 'boolean', default: true, describe: 'Keep all attributes in a snapshot' },
    events: {
      type: 'boolean',
      describe: 'Keep every row in a snapshot, even if rows have no attributes',
    },
    'formula-guard': ROW_FLAGS['formula-guard'],
    ...GRAPH_FLAGS,
    ...LABEL_FLAGS,
    ...OUTPUT_FLAGS,
    threads: RUN_FLAGS.threads,
  },
  examples: ['convert edges.txt.gz -o edges.trigon', 'convert network.gml --to csv'],
  idle: (flags) => ({
    attributes: targetFrom(flags) !== 'trigon' && 'unless the result is a snapshot',
    events: targetFrom(flags) !== 'trigon' && 'unless the result is a snapshot',
    'formula-guard': targetFrom(flags) !== 'csv' && 'unless the result is CSV',
  }),

  async run([file], flags, terminal) {
    const target = targetFrom(flags);
    if (!target)
      throw new TrigonError(
        'BAD_ARGUMENT',
        `name the format with --to or by -o's extension: ${TARGETS.join(', ')}`,
      );
    if (target === 'metis' && flags.directed)
      throw new TrigonError('BAD_ARGUMENT', 'METIS has no directions');
    const wanted = target === 'trigon' && flags.attributes ? 'all' : [];
    const loaded = await readFrom(file, flags, terminal, {
      edgeAttributes: wanted,
      vertexAttributes: wanted,
      keepsRows: flags.events,
    });
    const { graph, origin } = loaded;
    if (flags.events && target === 'trigon')
      graph.attributes.edge.rows = await perform(
        graph.database.space,
        eventRowsOf(graph, loaded.name),
        terminal.runOptions,
      );
    const directed = flags.directed ?? (origin.declaresArcs === true && target !== 'metis');
    // Each edge written both ways would put an id on the wrong side.
    if (
      directed &&
      origin.sharesIds &&
      isList(target) &&
      withoutPauses(graph.lines()).undirected?.length
    )
      throw new TrigonError(
        'BAD_ARGUMENT',
        'two sides with ids in common cannot be written as arcs',
      );
    const options = { directed, formulaGuard: flags['formula-guard'] };
    const losses = lossesOf(graph, origin, target, options);
    for (const loss of await perform(graph.database.space, losses, terminal.runOptions))
      terminal.warn(loss);
    if (await terminal.write(WRITERS[target](graph, options)))
      terminal.summarize(describeGraph(loaded));
  },
});
