import type { RunOptions } from '../options.js';

/** So that a loop over many graphs does not flood the console. */
const MOST_PRINTED = 100;

const printed = new Set<string>();

export function warn({ onWarning }: RunOptions, warning: string): void {
  (onWarning ?? printOnce)(warning);
}

function printOnce(warning: string): void {
  if (printed.has(warning) || printed.size === MOST_PRINTED) return;
  printed.add(warning);
  if (globalThis.process?.emitWarning) globalThis.process.emitWarning(warning, 'TrigonWarning');
  else console.warn(`Trigon: ${warning}`);
}
