// Command lines that work, but hardly do what was meant. Their results stay as they are.

import type { Command, Flags, FlagValues, Output } from './command.js';
import { extensionOf, UNWRITTEN } from './output-name.js';

type Values = FlagValues<Flags> & { output?: string; to?: string; json?: boolean };

const PROMISES: Record<string, Output> = { csv: 'csv', tsv: 'tsv', json: 'json', jsonl: 'json' };

const DESCRIPTIONS: Record<Output, string> = {
  csv: 'commas',
  tsv: 'tabs',
  json: 'JSON',
  text: 'plain text',
};

function idleFlags(command: Command, flags: Values, operands: string[]): string[] {
  return Object.entries(command.idle?.(flags, operands) ?? {})
    .filter(([name, reason]) => reason && flags[name] !== command.flags[name].default)
    .map(([name, reason]) => {
      const typed = `--${(flags[name] as unknown) === false ? 'no-' : ''}${name}`;
      return `${typed} has no effect ${reason}`;
    });
}

function misnamedOutput(command: Command, flags: Values): string[] {
  const { output = '', to, json } = flags;
  const extension = extensionOf(flags);
  if (UNWRITTEN.test(extension))
    return [
      `${output} is not written as .${extension}, whatever its name says; name it .parquet, .npy or .gz`,
    ];
  const written = json ? 'json' : command.writes?.(flags);
  const promised = Object.hasOwn(PROMISES, extension) ? PROMISES[extension] : written;
  if (!written || written === promised || to !== undefined) return [];
  const remedy = command.flags.to?.choices?.includes(extension)
    ? `pass --to ${extension}`
    : promised === 'json' && command.flags.json
      ? 'pass --json'
      : `name it .${written === 'text' ? 'txt' : written}`;
  return [`${output} gets ${DESCRIPTIONS[written]}, whatever its name says; ${remedy}`];
}

export function slipsIn(command: Command, flags: Values, operands: string[]): string[] {
  return [...idleFlags(command, flags, operands), ...misnamedOutput(command, flags)];
}
