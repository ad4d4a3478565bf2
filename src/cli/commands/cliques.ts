import { TrigonError } from '../../errors.js';
import { cliqueRequestFrom } from '../../question/cliques.js';
import { printByVertex, printList, printShare, printSizes } from '../cliques.js';
import { defineCommand } from '../command.js';
import {
  COLLECTION_FLAGS,
  FILE_FLAGS,
  ROW_FLAGS,
  RUN_FLAGS,
  SCALING_FLAGS,
  shardFromFlag,
} from '../flags.js';
import { asksForEach, readFrom } from '../graph-input.js';
import { noTable } from '../output-name.js';
import { syntaxFromFlags, writtenInListing } from '../rows.js';

const MODES = ['list', 'per', 'shard'] as const;

export default defineCommand({
  operands: ['<file..>'],
  summary: 'Count the cliques of every size, or count and list the maximal or the largest ones',
  flags: {
    maximal: { type: 'boolean', describe: 'Take only the cliques that no vertex can join' },
    maximum: { type: 'boolean', describe: 'Take only the largest of those' },
    min: { type: 'number', describe: 'The smallest size to take' },
    max: { type: 'number', describe: 'The largest size to take' },
    containing: { type: 'string', array: true, describe: 'Take only the cliques with this vertex' },
    list: { type: 'boolean', describe: 'Print the cliques, one a line' },
    per: { choices: ['vertex'], describe: 'Print CSV with the cliques that each vertex is in' },
    shard: {
      ...SCALING_FLAGS.shard,
      describe: 'Print the part I/N of their total, for trigon merge',
    },
    ...ROW_FLAGS,
    ...FILE_FLAGS,
    ...COLLECTION_FLAGS,
    ...RUN_FLAGS,
  },
  examples: [
    'cliques edges.txt --max 6',
    'cliques edges.txt --maximal --min 5 --list',
    'cliques edges.txt --maximum --containing ann',
  ],
  idle: ({ list, per, to, ...flags }) => ({
    limit: !list && 'without --list',
    to:
      (!list && 'without --list') ||
      (to === 'tsv' && asksForEach(flags) && 'on a collection, whose result is CSV'),
    'formula-guard': !per && !asksForEach(flags) && to !== 'csv' && 'unless the result is CSV',
  }),
  writes: (flags) =>
    flags.shard
      ? 'json'
      : flags.per || asksForEach(flags)
        ? 'csv'
        : flags.list
          ? writtenInListing(flags)
          : 'tsv',
  writesTables: true,

  async run(files, flags, terminal) {
    const [mode, other] = MODES.filter(
      (name) => flags[name] !== undefined && flags[name] !== false,
    );
    if (other) throw new TrigonError('BAD_ARGUMENT', `--${mode} does not go with --${other}`);
    if (mode === 'shard' && terminal.tableTarget) throw noTable(flags, "a shard's result");
    const request = cliqueRequestFrom(flags, mode);
    const syntax = mode === 'list' ? syntaxFromFlags(flags) : undefined;
    const shard = flags.shard === undefined ? undefined : shardFromFlag(flags.shard);
    const loaded = await readFrom(files, flags, terminal, {
      isForTotals: mode !== 'per',
      keepsLabels: false,
      takesCollection: !shard,
    });
    const asked = { loaded, request, terminal };
    const style = { json: flags.json || flags.to === 'jsonl', guard: flags['formula-guard'] };
    if (loaded.origin.collection)
      return (await import('../cliques-of-graphs.js')).printCliquesOfGraphs(asked, {
        ...style,
        mode,
        limit: flags.limit,
      });
    if (syntax !== undefined) await printList(asked, syntax, flags.limit);
    else if (shard) await printShare(asked, shard);
    else if (mode) await printByVertex(asked, { ...style, json: flags.json });
    else await printSizes(asked, flags.json);
  },
});
