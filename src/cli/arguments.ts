// All of yargs takes longer to load than a small graph to count. So only its parser reads a
// command line, and the checks that yargs would make are made here.

import parse from 'yargs-parser';
import { suggestion } from '../common/suggest.js';
import { excerpt, TrigonError } from '../errors.js';
import type { Command, Flag, Flags } from './command.js';

type Refuse = (message: string) => TrigonError;

const HELP: Flags = { help: { alias: 'h', type: 'boolean' } };

/** Ids, patterns and file names are text, and must come through as they were typed. */
const CONFIGURATION = {
  'camel-case-expansion': false,
  'dot-notation': false,
  'nargs-eats-options': true,
  'parse-numbers': false,
  'parse-positional-numbers': false,
  'strip-aliased': true,
};

export function usageError(message: string, helpCommand: string): TrigonError {
  return new TrigonError('BAD_ARGUMENT', `${message} (see ${helpCommand} --help)`);
}

function parserOptionsFor(flags: Flags) {
  const alias: Record<string, string> = {};
  const narg: Record<string, number> = {};
  for (const [name, flag] of Object.entries(flags)) {
    // A switch must not take the operand behind it, not even a file called "true".
    narg[name] = flag.type === 'boolean' ? 0 : 1;
    if (flag.alias) [alias[name], narg[flag.alias]] = [flag.alias, narg[name]];
  }
  return { alias, narg, configuration: CONFIGURATION };
}

/** Spells out two forms that the parser would read otherwise: `-qpwedge` and `--induced=false`. */
function spelledOut(word: string, narg: Record<string, number>): string[] {
  const [, no, name, truth] = /^--(no-)?(.+)=(true|false)$/.exec(word) ?? [];
  if (narg[name] === 0) return [!no === (truth === 'true') ? `--${name}` : `--no-${name}`];
  const [, letter, rest] = /^-(\w)(.+)$/s.exec(word) ?? [];
  if (narg[letter] === undefined) return [word];
  return [`-${letter}`, ...(narg[letter] ? [rest] : spelledOut(`-${rest}`, narg))];
}

/** All that follows a `--` stays as it is, unless that is itself a flag's value. */
function wordsFrom(args: string[], narg: Record<string, number>): string[] {
  const words: string[] = [];
  for (const [at, word] of args.entries()) {
    const [, before] = /^--?(.+)/.exec(words.at(-1) ?? '') ?? [];
    if (word === '--' && !narg[before]) return [...words, ...args.slice(at)];
    words.push(...spelledOut(word, narg));
  }
  return words;
}

function valueFrom(name: string, flag: Flag, text: string, refuse: Refuse): string | number {
  if (/^--?[a-z]/i.test(text)) throw refuse(`--${name} needs a value`);
  if (flag.choices && !flag.choices.includes(text)) {
    throw refuse(`--${name} cannot be ${excerpt(text)}; it takes ${flag.choices.join(', ')}`);
  }
  if (flag.type !== 'number') return text;
  if (text.trim() !== '' && !Number.isNaN(Number(text))) return Number(text);
  throw refuse(`--${name} must be a number, not ${excerpt(text)}`);
}

/** `given` has an item for each time that the flag was typed. */
function readFlag(declared: Flags, name: string, given: unknown[], refuse: Refuse): unknown {
  const flag = Object.hasOwn(declared, name) ? declared[name] : undefined;
  if (flag?.type === 'boolean') return given.at(-1);
  if (!flag || given.includes(false)) {
    const typed = `${given.includes(false) ? '--no-' : name.length > 1 ? '--' : '-'}${name}`;
    const known = Object.keys(declared).map((other) => `--${other}`);
    throw refuse(`unknown flag ${excerpt(typed)}${suggestion(typed, known)}`);
  }
  if (given.includes(undefined)) throw refuse(`--${name} needs a value`);
  const values = given.map((text) => valueFrom(name, flag, text as string, refuse));
  if (!flag.array && values.length > 1) throw refuse(`--${name} is given twice`);
  return flag.array ? values : values[0];
}

function checkOperands({ operands: names }: Command, operands: string[], refuse: Refuse): void {
  const missing = names[operands.length];
  const extra = operands[names.length];
  if (missing?.startsWith('<')) throw refuse(`${missing.replace('..', '')} is missing`);
  if (extra !== undefined && !names.some((name) => name.includes('..')))
    throw refuse(`unexpected argument ${excerpt(extra)}`);
}

/** Parses one command's arguments, or returns nothing if they ask for help. */
export function parseArguments(
  commandName: string,
  command: Command,
  args: string[],
): { operands: string[]; flags: Record<string, unknown> } | undefined {
  const refuse: Refuse = (message) => usageError(message, `trigon ${commandName}`);
  const options = parserOptionsFor({ ...command.flags, ...HELP });
  const { argv, error } = parse.detailed(wordsFrom(args, options.narg), options);
  const { _: operands, help, ...given } = argv as { _: string[]; [name: string]: unknown };
  if (help) return undefined;

  const flags: Record<string, unknown> = {};
  for (const [name, values] of Object.entries(given))
    flags[name] = readFlag(command.flags, name, [values].flat(), refuse);
  if (error) {
    const [name] = error.message.split(' ').slice(-1);
    const isSwitch = options.narg[name] === 0;
    throw refuse(
      `${name.length > 1 ? '--' : '-'}${name} ${isSwitch ? 'takes no' : 'needs a'} value`,
    );
  }
  for (const [name, flag] of Object.entries(command.flags)) flags[name] ??= flag.default;
  checkOperands(command, operands, refuse);
  return { operands, flags };
}
