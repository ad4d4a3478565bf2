import type { Trial } from '../bench/trial.js';
import { nameOptionsAsFlags } from '../common/option-names.js';
import { type ErrorCode, TrigonError } from '../errors.js';
import { exitOnSignals } from '../runtime/exit.js';
import { parseArguments } from './arguments.js';
import { type Commands, type Flags, type FlagValues, TRIAL_COMMAND } from './command.js';
import { checkOutputName } from './output-name.js';
import { needsRelaunch, relaunch } from './relaunch.js';
import { slipsIn } from './slips.js';
import { Terminal } from './terminal.js';

const COMMANDS: Commands = {
  count: () => import('./commands/count.js'),
  list: () => import('./commands/list.js'),
  cliques: () => import('./commands/cliques.js'),
  census: () => import('./commands/census.js'),
  stats: () => import('./commands/stats.js'),
  report: () => import('./commands/report.js'),
  cypher: () => import('./commands/cypher.js'),
  query: () => import('./commands/query.js'),
  bound: () => import('./commands/bound.js'),
  explain: () => import('./commands/explain.js'),
  convert: () => import('./commands/convert.js'),
  extract: () => import('./commands/extract.js'),
  generate: () => import('./commands/generate.js'),
  bench: () => import('./commands/bench.js'),
  merge: () => import('./commands/merge.js'),
  worker: () => import('./commands/worker.js'),
};

const USAGE_ERRORS: ErrorCode[] = ['BAD_ARGUMENT', 'BAD_PATTERN', 'BAD_QUERY'];

/** Runs the trial that the parent's `bench` sends, and ends when the parent does. */
async function serveTrial(): Promise<void> {
  const { runTrial } = await import('../bench/trial.js');
  process.once('disconnect', () => process.exit());
  process.once('message', (trial: Trial) => runTrial(trial, (news) => process.send?.(news)));
}

async function printHelp(args: string[]): Promise<void> {
  await (await import('./help.js')).printHelp(args, COMMANDS);
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === TRIAL_COMMAND && process.send) return serveTrial();
  if (!Object.hasOwn(COMMANDS, name)) return printHelp(process.argv.slice(2));
  if (needsRelaunch()) await relaunch();
  const { default: command } = await COMMANDS[name]();
  const parsed = parseArguments(name, command, args);
  if (!parsed) return printHelp(['help', name]);
  const { operands, flags } = parsed as { operands: string[]; flags: FlagValues<Flags> };
  checkOutputName(name, command, flags);
  const terminal = new Terminal(flags);
  exitOnSignals();
  process.on('exit', () => terminal.clearProgress());
  try {
    for (const slip of slipsIn(command, flags, operands)) terminal.warn(slip);
    await command.run(operands, flags, terminal);
  } finally {
    terminal.clearProgress();
  }
}

function fail(error: unknown): void {
  const isOurs = error instanceof TrigonError;
  const message = isOurs ? error.message : `internal error: ${error}`;
  const status = isOurs && USAGE_ERRORS.includes(error.code) ? 2 : 1;
  // An address in the wrong place is quoted back, perhaps cut short, and may hold a password.
  const safe = message.replace(/(rediss?:\/+)(\S*@|\S*\.\.\.)/gi, '$1***@');
  process.stderr.write(`trigon: ${safe}\n`, () => process.exit(status));
}

nameOptionsAsFlags();
main(process.argv.slice(2)).catch(fail);
