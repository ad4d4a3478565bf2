// All that the engine does only to be faster. Each can be switched off, to see what it earns.

/** The ways in which the kernel runs an instruction in a common case, in the order of `Shortcut`. */
export const SHORTCUTS = [
  'few-members',
  'prefetch',
  'dense-scatter',
  'one-word-rows',
  'one-word-levels',
  'listed-levels',
  'four-word-sums',
] as const;

export const SPECIAL_CASES = [
  // How a question is put.
  'basis',
  'anchors',
  'hub-terms',
  'other-cores',
  'known-cores',
  'narrowing',
  'pins',
  'races',
  'inline-views',
  'symmetric-cliques',
  'sampled-rules',
  'degeneracy',
  'by-ends',
  'vertices-first',
  'free-leaves',
  'factoring',
  'id-orders',
  'rows-first',
  'cutoff',
  // The planner's operators and choices.
  'universe',
  'twins',
  'pivots',
  'table',
  'scatter',
  'reach',
  'memo',
  'hash',
  'hub-ranges',
  'search',
  'kept-plans',
  // The forms that lowering picks.
  'bits',
  'walk-universes',
  'plain-nests',
  // The rewrites of a nest.
  'bit-sums',
  'bit-levels',
  'row-sums',
  'row-counts',
  'look-ups',
  'send-rows',
  'bulk-sinks',
  'outer-first',
  'overlaps',
  'marks',
  'keep-sets',
  'row-levels',
  // The scheduler's.
  'shared-roots',
  'split-hubs',
  'bands',
  'clique-tasks',
  'one-task',
  ...SHORTCUTS,
] as const;

export type SpecialCase = (typeof SPECIAL_CASES)[number];

/** Those that the variable TRIGON_WITHOUT names. */
export function switchedOff(): SpecialCase[] {
  const names = globalThis.process?.env?.TRIGON_WITHOUT?.split(',') ?? [];
  return SPECIAL_CASES.filter((name) => names.includes(name));
}

export const uses = (
  { without }: { without: readonly SpecialCase[] },
  name: SpecialCase,
): boolean => !without.includes(name);
