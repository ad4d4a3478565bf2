// Help and shell completion, which yargs makes from the commands' own tables of flags.

import type { Argv, Options } from 'yargs';
import { suggestion } from '../common/suggest.js';
import { excerpt } from '../errors.js';
import { VERSION } from '../generated/embedded.js';
import { usageError } from './arguments.js';
import { type Command, type Commands, type Flag, GROUPS } from './command.js';

const WIDEST = 100;

/** How the script of `trigon completion` asks for the words that may follow. */
const COMPLETE = '--get-yargs-completions';

function optionFrom([name, flag]: [string, Flag]): [string, Options] {
  const { array, group, describe, default: fallback, ...option } = flag;
  const remark =
    fallback === true ? ` (--no-${name} turns it off)` : array ? ' (may be repeated)' : '';
  // To yargs an array would take all the words behind it.
  return [
    name,
    { ...option, describe: describe + remark, ...(!remark && fallback && { default: fallback }) },
  ];
}

function declare(program: Argv, { flags, examples, epilogue }: Command): Argv {
  program.version(false).options(Object.fromEntries(Object.entries(flags).map(optionFrom)));
  for (const heading of GROUPS) {
    const names = Object.keys(flags).filter((name) => (flags[name].group ?? GROUPS[0]) === heading);
    program.group(names, `${heading}:`);
  }
  const shown = examples.map((example) => `  trigon ${example}`);
  return program.epilogue(['Examples:', ...shown, ...(epilogue ? ['', epilogue] : [])].join('\n'));
}

async function runYargs(args: string[], commands: Commands): Promise<void> {
  const { default: yargs } = await import('yargs');
  const program = yargs(args)
    .exitProcess(false)
    .scriptName('trigon')
    .locale('en')
    .wrap(Math.min(process.stdout.columns || WIDEST, WIDEST))
    .usage('Count and list subgraphs. Each command has its own --help.')
    .alias('help', 'h')
    .version(VERSION);
  for (const [name, load] of Object.entries(commands)) {
    const { default: command } = await load();
    // yargs lets only the last operand be several.
    const operands = command.operands.join(' ').replace(/\.\.(?=. )/, '');
    program.command(`${name} ${operands}`.trim(), command.summary, (own) => declare(own, command));
  }
  program.completion('completion', 'Print a script that completes these in bash, zsh or fish');
  await program.parseAsync();
}

/** Answers a command line that does not start with a command of the table. */
export async function printHelp(args: string[], commands: Commands): Promise<void> {
  const [first = 'help', topic = ''] = args;
  if (first === '--version') return console.log(VERSION);
  if (first === COMPLETE || (first === 'completion' && !topic)) return runYargs(args, commands);
  if (/^(help|-h|--help|completion)$/.test(first))
    return runYargs(Object.hasOwn(commands, topic) ? [topic, '--help'] : ['--help'], commands);
  const names = [...Object.keys(commands), 'completion'];
  const problem = /^[^-]/.test(first)
    ? `unknown command ${excerpt(first)}`
    : 'a command must come first';
  const hint = suggestion(first, names) || `; the commands are ${names.join(', ')}`;
  throw usageError(problem + hint, 'trigon');
}
