import { defineCommand } from '../command.js';
import { countRequestFrom } from '../count/request.js';
import { printTotals } from '../count/totals.js';
import { COUNT_FLAGS } from '../flags.js';
import { asksForEach } from '../graph-input.js';

export default defineCommand({
  operands: ['<file..>'],
  summary: 'Count the triangles, or the matches of any pattern, in a graph',
  flags: COUNT_FLAGS,
  examples: [
    'count edges.txt',
    'count edges.txt -p cycle:4 --induced --json',
    'count edges.txt --per vertex',
    "count synapses.csv --vertices neurons.csv -p 'a[type=KC]-[weight>=5]->b' -p 030T",
    "count payments.csv -p 'a->b,b->c,c->d,d->a' --ordered --window 1d",
    'count molecules.zip --graph all -p cycle:6',
    'count edges.txt --shard 3/16 -o part-3.json',
  ],
  idle: ({ per, approx, significance, algorithm = 'auto', json, ...flags }) => ({
    seed:
      approx === undefined && significance === undefined && 'without --approx or --significance',
    threads: algorithm !== 'auto' && `on ${algorithm}, which runs on one thread`,
    'formula-guard': (!(per || asksForEach(flags)) || json === true) && 'unless the result is CSV',
  }),
  writes(flags) {
    const { per, significance, pattern = [], 'pattern-file': files = [] } = flags;
    if (per || asksForEach(flags)) return 'csv';
    return significance !== undefined || pattern.length + files.length > 1 ? 'tsv' : undefined;
  },
  writesTables: true,

  async run(files, flags, terminal) {
    const { goal, ...request } = await countRequestFrom(files, flags, terminal);
    switch (goal.kind) {
      case 'totals':
        return printTotals({ ...request, goal }, terminal);
      case 'each graph':
        return (await import('../count/each-graph.js')).printEachGraph(
          { ...request, goal },
          terminal,
        );
      case 'shard':
        return (await import('../count/shard.js')).printShard({ ...request, goal }, terminal);
      case 'per':
        return (await import('../count/per-unit.js')).printPerUnit({ ...request, goal }, terminal);
      case 'estimate':
        return (await import('../count/chance.js')).printEstimates({ ...request, goal }, terminal);
      case 'significance':
        return (await import('../count/chance.js')).printSignificance(
          { ...request, goal },
          terminal,
        );
    }
  },
});
