import { realpathSync } from 'node:fs';
import { connect } from '../../cluster/connection.js';
import type { Task } from '../../cluster/task.js';
import { serve } from '../../cluster/worker.js';
import { checkInteger, TrigonError } from '../../errors.js';
import { attempt } from '../../io/io-error.js';
import { defineCommand } from '../command.js';
import { RUN_FLAGS } from '../flags.js';

/** A job may hold anything, so none of its text is shown. */
function describeTask(task: Task): string {
  switch (task?.kind) {
    case 'shard':
      return `running shard ${Number(task.shard?.index)}/${Number(task.shard?.count)}`;
    case 'scan':
      return `reading piece ${Number(task.index) + 1}`;
    case 'group':
      return 'grouping a piece';
    case 'sum':
      return 'adding up vertices';
    default:
      return 'running a task over parts';
  }
}

export default defineCommand({
  operands: [],
  summary: 'Run the tasks of count --cluster, until stopped',
  flags: {
    cluster: { type: 'string', describe: 'The Redis server: redis://[user:password@]host:port' },
    root: { type: 'string', default: '.', describe: 'The folder below which tasks may read' },
    'lock-seconds': {
      type: 'number',
      default: 30,
      describe: "How long a dead worker's task waits before another takes it",
    },
    threads: RUN_FLAGS.threads,
    quiet: RUN_FLAGS.quiet,
  },
  examples: ['worker --cluster redis://queue.example:6379 --root /data'],

  async run(_, flags, terminal) {
    if (flags.cluster === undefined) throw new TrigonError('BAD_ARGUMENT', '--cluster is missing');
    checkInteger('--lock-seconds', flags['lock-seconds'], 1, 3600);
    const root = attempt(flags.root, () => realpathSync(flags.root));
    const warn = (text: string): void => terminal.warn(text);
    const connection = await connect(flags.cluster, warn);
    await serve(connection, {
      root,
      threads: flags.threads,
      lockMs: 1000 * flags['lock-seconds'],
      onReady: () =>
        terminal.summarize(`listening on ${connection.name}, and reading below ${root}`),
      onStart: (task) => terminal.summarize(describeTask(task)),
      onFault: warn,
    });
  },
});
