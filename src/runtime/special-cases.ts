// All that the engine does only to be faster. Each can be switched off, to see what it earns.

export const SPECIAL_CASES = [
  // The rewrites of a nest.
  'bit-sums',
  'bit-levels',
  'row-sums',
  'row-counts',
  'look-ups',
  'send-rows',
  'bulk-sinks',
  'one-sum',
  'outer-first',
  'overlaps',
  'marks',
  'keep-sets',
] as const;

export type SpecialCase = (typeof SPECIAL_CASES)[number];

/** Those that the variable TRIGON_WITHOUT names. */
export function switchedOff(): SpecialCase[] {
  const names = globalThis.process?.env?.TRIGON_WITHOUT?.split(',') ?? [];
  return SPECIAL_CASES.filter((name) => names.includes(name));
}
