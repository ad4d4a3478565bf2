import { OutOfMemory, TrigonError } from '../../errors.js';
import { defineCommand } from '../command.js';
import { printResults, type Result, resultOf, timedCount } from '../count-report.js';
import {
  ALGORITHM_FLAGS,
  algorithmFromFlags,
  GRAPH_FLAGS,
  PATTERN_FLAGS,
  ROW_FLAGS,
  RUN_FLAGS,
  SCALING_FLAGS,
} from '../flags.js';
import { loadForPatterns } from '../load-graph.js';
import { onlyPattern, patternsFrom } from '../patterns.js';
import { rewiringFrom, SIGNIFICANCE_FLAGS } from '../significance.js';

/** Each of these changes what is computed, or where. */
const MODES = [
  'per',
  'approx',
  'significance',
  'hypergraph',
  'algorithm',
  'shard',
  'cluster',
  'max-memory',
];
const COMPATIBLE = [
  'hypergraph algorithm',
  'hypergraph shard',
  'hypergraph algorithm max-memory',
  'algorithm max-memory',
  'cluster max-memory',
];

function modesOf(flags: Record<string, unknown>): string[] {
  const modes = MODES.filter((name) => ![undefined, false, 'auto'].includes(flags[name] as string));
  if (modes.length > 1 && !COMPATIBLE.includes(modes.join(' '))) {
    throw new TrigonError('BAD_ARGUMENT', `--${modes[0]} does not go with --${modes.at(-1)}`);
  }
  if (flags.shards === undefined || modes.includes('cluster')) return modes;
  throw new TrigonError('BAD_ARGUMENT', '--shards needs --cluster; one shard is --shard I/N');
}

export default defineCommand({
  operands: ['file'],
  summary: 'Count the triangles, or the matches of any pattern, in a graph',
  flags: {
    ...PATTERN_FLAGS,
    per: {
      choices: ['vertex', 'edge'],
      describe: 'Print CSV with a count for each vertex or edge',
    },
    'formula-guard': ROW_FLAGS['formula-guard'],
    approx: { type: 'string', describe: 'Estimate by sampling, to within this error: 0.01 or 1%' },
    ...SIGNIFICANCE_FLAGS,
    ...GRAPH_FLAGS,
    ...RUN_FLAGS,
    ...ALGORITHM_FLAGS,
    ...SCALING_FLAGS,
  },
  examples: [
    'count edges.txt',
    'count edges.txt -p cycle:4 --induced --json',
    'count edges.txt --per vertex',
    "count synapses.csv --vertices neurons.csv -p 'a[type=KC]-[weight>=5]->b' -p 030T",
    'count edges.txt --shard 3/16 -o part-3.json',
  ],

  async run([file], flags, terminal) {
    const [mode] = modesOf(flags);
    const algorithm = algorithmFromFlags(flags);
    rewiringFrom(flags);
    const patterns = await patternsFrom(flags, terminal);
    if (flags.shard !== undefined) {
      const { printShard } = await import('../count-shard.js');
      return printShard(file, onlyPattern(patterns, '--shard'), flags.shard, flags, terminal);
    }
    if (mode === 'per' || mode === 'approx' || mode === 'significance') {
      return (await import('../count-variants.js')).printVariant(file, patterns, flags, terminal);
    }
    const atScale = async (overflow?: OutOfMemory): Promise<void> => {
      const { countAtScale } = await import('../count-at-scale.js');
      await countAtScale(file, onlyPattern(patterns, `--${mode}`), flags, terminal, overflow);
    };
    if (mode === 'cluster' || mode === 'max-memory') return atScale();
    try {
      const texts = patterns.map(({ text }) => text);
      const all = await loadForPatterns(file, texts, flags, terminal, {
        isForTotals: true,
        ...algorithm,
      });
      const results: Result[] = [];
      for (const loaded of all) {
        const counted = await timedCount(loaded.question, loaded.seconds, algorithm, terminal);
        results.push(resultOf({ ...loaded, ...counted }));
      }
      await printResults(
        all[0].summary,
        results,
        patterns.map(({ name }) => name),
        flags,
        terminal,
      );
    } catch (error) {
      if (mode || patterns.length > 1 || !(error instanceof OutOfMemory)) throw error;
      await atScale(error);
    }
  },
});
