// A message that names a remedy is written once. The library's callers read it with an option in
// it, and the command's with a flag.

import { shellWord } from './wording.js';

type Value = boolean | number | string | readonly number[];

/** The flags that are not their option's name with hyphens. */
const RENAMED: Record<string, string> = { nullModel: 'null' };

let isCommand = false;

/** The command calls this as it starts. It has a copy of this module to itself. */
export function nameOptionsAsFlags(): void {
  isCommand = true;
}

export const runsAsCommand = (): boolean => isCommand;

/** edgeFactor as edge-factor. */
export const hyphenated = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

function asFlag(name: string, value: Value | undefined): string {
  const flag = RENAMED[name] ?? hyphenated(name);
  if (value === false) return `--no-${flag}`;
  return value === true || value === undefined ? `--${flag}` : `--${flag} ${shellWord(`${value}`)}`;
}

function asOption(name: string, value: Value | undefined): string {
  if (value === undefined) return `the option ${name}`;
  const literal = typeof value === 'object' ? `[${value.join(', ')}]` : JSON.stringify(value);
  return `{ ${name}: ${literal} }`;
}

/** Such as `{ header: false }`, or `--no-header`. */
export function option(name: string, value?: Value): string {
  return (isCommand ? asFlag : asOption)(name, value);
}

/** A generator's parameter. */
export const parameter = (name: string): string => (isCommand ? hyphenated(name) : name);

/** Cuts a message before the first clause that names an option. What stands in quotes is the user's. */
export function withoutAdvice(message: string): string {
  const quoteOrAdvice = /"(?:\\.|[^"\\])*"|; [^";]*(?:--[a-z]|the option |\{ \w+: ).*/gs;
  return message.replace(quoteOrAdvice, (found) => (found[0] === '"' ? found : ''));
}
