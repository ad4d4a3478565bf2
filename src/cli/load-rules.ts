import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { suggestion } from '../common/suggest.js';
import { quantity } from '../common/wording.js';
import type { RuleSet } from '../engine/rule-set.js';
import { excerpt, TrigonError } from '../errors.js';
import { attempt } from '../io/io-error.js';
import type { RuleOptions } from '../io/options.js';
import { checkGiven } from '../query/check.js';
import { loadRuleSet, type PreparedRules, prepareRules } from '../question/about-rules.js';
import { now } from '../runtime/platform.js';
import type { Relations } from '../types.js';
import type { FlagValues } from './command.js';
import { type READ_FLAGS, type RULE_FLAGS, textOptionsFrom } from './flags.js';
import { sourceFromOperands } from './graph-input.js';
import type { Terminal } from './terminal.js';

const MAX_RULE_FILE_BYTES = 1 << 20;

export type RuleFlags = FlagValues<typeof RULE_FLAGS & typeof READ_FLAGS>;

export function isRuleText(operand: string): boolean {
  return /:-|<-|\(/.test(operand) && !isFile(operand);
}

export const isAboutRules = (
  subject: string,
  { rel, data }: FlagValues<typeof RULE_FLAGS>,
): boolean => rel !== undefined || data !== undefined || isRuleText(subject);

export function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** `what` is for messages. */
export function readTextFile(path: string, what: string): string {
  return attempt(path, () => {
    if (path !== '-' && statSync(path).size > MAX_RULE_FILE_BYTES) {
      throw new TrigonError('LIMIT', `a file of ${what} may have at most 1 MiB`, { file: path });
    }
    const bytes = readFileSync(path === '-' ? 0 : path);
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(
      bytes,
    );
  });
}

export function ruleTextOf(operand: string): string {
  return isRuleText(operand) ? operand : readTextFile(operand, 'rules');
}

function assignment(flag: string, form: string, text: string): [name: string, value: string] {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (name) return [name, value];
  throw new TrigonError('BAD_ARGUMENT', `${flag} ${excerpt(text)} must look like ${form}`);
}

/** Reads the values of a repeated flag of the form NAME=VALUE. */
export function assignments(
  flag: string,
  form: string,
  texts: readonly string[] = [],
): Map<string, string> {
  const values = new Map<string, string>();
  for (const text of texts) {
    const [name, value] = assignment(flag, form, text);
    if (values.has(name)) throw new TrigonError('BAD_ARGUMENT', `${flag} names ${name} twice`);
    values.set(name, value);
  }
  return values;
}

/** With `--data`, a misspelled name would leave the folder's file in its place. */
export function warnOfUnused(
  flag: string,
  names: Iterable<string>,
  { inputs }: PreparedRules,
  terminal: Terminal,
): void {
  const read = [...inputs.keys()];
  for (const name of [...names].filter((each) => !inputs.has(each))) {
    const hint = suggestion(name, read) || `; it reads ${read.join(', ')}`;
    terminal.warn(
      `${flag} ${excerpt(name)} has no effect, since the answer does not read it${hint}`,
    );
  }
}

function addFilesIn(folder: string, program: PreparedRules, paths: Map<string, string[]>): void {
  const entries = attempt(folder, () => readdirSync(folder));
  for (const name of program.inputs.keys()) {
    const found = entries.filter((entry) => entry.split('.')[0] === name);
    if (paths.has(name) || found.length === 0) continue;
    if (found.length > 1) {
      throw new TrigonError(
        'BAD_ARGUMENT',
        `${found.join(' and ')} could each be ${name}; choose with --rel`,
        { file: folder },
      );
    }
    paths.set(name, [join(folder, found[0])]);
  }
}

export interface BoundRules {
  program: PreparedRules;
  relations: Relations;
  options: RuleOptions;
}

/** Parses the rules and finds their relations' files, without reading those. */
export async function bindRules(
  operand: string,
  flags: RuleFlags,
  terminal: Terminal,
): Promise<BoundRules> {
  const options = { ...textOptionsFrom(flags), dependencies: flags.fd, ...terminal.runOptions };
  const isText = isRuleText(operand);
  const program = prepareRules(ruleTextOf(operand), options, isText ? undefined : operand);
  const paths = new Map<string, string[]>();
  for (const text of flags.rel ?? []) {
    const [name, path] = assignment('--rel', 'R=FILE', text);
    paths.set(name, [...(paths.get(name) ?? []), path]);
  }
  warnOfUnused('--rel', paths.keys(), program, terminal);
  if (flags.data !== undefined) addFilesIn(flags.data, program, paths);
  const inputs = [...[...paths.values()].flat(), ...(isText ? [] : [operand])];
  if (inputs.filter((path) => path === '-').length > 1) {
    throw new TrigonError('BAD_ARGUMENT', 'standard input can be read only once');
  }
  await terminal.openOutput(inputs);
  const relations = Object.fromEntries(
    [...paths].map(([name, files]) => [name, sourceFromOperands(files)]),
  );
  return { program, relations, options };
}

export async function loadRules(
  operand: string,
  flags: RuleFlags,
  terminal: Terminal,
): Promise<{ ruleSet: RuleSet; summary: string[]; seconds: number }> {
  const start = now();
  const { program, relations, options } = await bindRules(operand, flags, terminal);
  checkGiven(program, Object.keys(relations), '; bind it with --rel or --data');
  const { ruleSet, reports } = await loadRuleSet(program, relations, options);
  const summary = reports.map(
    ({ relation, rows, file }) =>
      `${relation}: ${quantity(rows, 'row')} from ${file?.name} (${file?.decisions.join(', ')})`,
  );
  return { ruleSet, summary, seconds: (now() - start) / 1000 };
}
