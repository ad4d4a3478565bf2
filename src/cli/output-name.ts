// What the name of an output file asks for.

import { extname } from 'node:path';
import { TrigonError } from '../errors.js';
import { TABLE_TARGETS, type TableTarget } from '../io/write/table.js';
import type { Command } from './command.js';

interface Named {
  output?: string;
  to?: string;
  json?: boolean;
}

/** Formats that a name can promise, and that are not written. */
export const UNWRITTEN = /^(npz|bz2|zst|xz|zip|xlsx|arrow|feather)$/;

export const isGzipped = ({ output = '' }: Named): boolean => /\.gz$/i.test(output);

/** Without its dot, and without any `.gz` behind it. */
export const extensionOf = ({ output = '' }: Named): string =>
  extname(output.replace(/\.gz$/i, '')).slice(1).toLowerCase();

export const tableTargetOf = (flags: Named): TableTarget | undefined =>
  TABLE_TARGETS.find((target) => target === extensionOf(flags));

export const noTable = (flags: Named, what: string): TrigonError =>
  new TrigonError(
    'BAD_ARGUMENT',
    `${what} is no table, and cannot be written as .${extensionOf(flags)}`,
  );

/** Refuses a name that promises what will not be written, before any work is done. */
export function checkOutputName(name: string, { writesTables }: Command, flags: Named): void {
  const target = tableTargetOf(flags);
  if (!target) return;
  if (!writesTables) throw noTable(flags, `the result of ${name}`);
  const other = flags.json
    ? '--json'
    : flags.to !== undefined && flags.to !== target && `--to ${flags.to}`;
  if (other)
    throw new TrigonError(
      'BAD_ARGUMENT',
      `${other} contradicts the name of the output, .${target}`,
    );
}
