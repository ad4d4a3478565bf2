// The flags of `count` as one request, checked before anything is read.

import type { Resources } from '../../cluster/totals-request.js';
import { checkShard, type Shard } from '../../engine/schedule.js';
import { TrigonError } from '../../errors.js';
import type { AlgorithmOptions, RewiringOptions } from '../../options.js';
import type { GraphInput } from '../../question/load.js';
import { checkEstimateOptions } from '../../question/request.js';
import type { Unit } from '../../relation/attributes.js';
import type { FlagValues } from '../command.js';
import type { COUNT_FLAGS } from '../flags.js';
import { algorithmFromFlags, shardFromFlag } from '../flags.js';
import { asksForEach, inputFrom } from '../graph-input.js';
import { noTable } from '../output-name.js';
import { type NamedRequest, onlyPattern, patternsFrom } from '../patterns.js';
import { rewiringFrom } from '../significance.js';
import type { Terminal } from '../terminal.js';

export type Goal =
  | { kind: 'totals'; algorithm: AlgorithmOptions; resources: Resources }
  | { kind: 'each graph' }
  | { kind: 'shard'; shard: Shard }
  | { kind: 'per'; unit: Unit; role?: string; resources: Resources }
  | { kind: 'estimate'; error: number; seed?: number }
  | { kind: 'significance'; rewiring: RewiringOptions };

export interface CountRequest<Kind extends Goal['kind'] = Goal['kind']> {
  input: GraphInput;
  patterns: NamedRequest[];
  goal: Extract<Goal, { kind: Kind }>;
  style: { json?: boolean; guard: boolean };
}

type CountFlags = FlagValues<typeof COUNT_FLAGS>;

/** The flags that change what is computed or where, each with the later ones that go with it. */
const MODES: [mode: keyof CountFlags, ...partners: (keyof CountFlags)[]][] = [
  ['per', 'cluster', 'max-memory'],
  ['approx'],
  ['significance'],
  ['shard', 'hypergraph'],
  ['algorithm', 'hypergraph', 'max-memory'],
  ['hypergraph'],
  ['cluster', 'max-memory'],
  ['max-memory'],
];

/** The first of those that is given, once the others are known to go with it. */
function modeOf(flags: CountFlags): keyof CountFlags | undefined {
  const [[mode, ...partners] = [], ...others] = MODES.filter(
    ([flag]) => flags[flag] !== undefined && flags[flag] !== false && flags[flag] !== 'auto',
  );
  const [stranger] = others.findLast(([flag]) => !partners.includes(flag)) ?? [];
  if (stranger) throw new TrigonError('BAD_ARGUMENT', `--${mode} does not go with --${stranger}`);
  if (flags.shards === undefined || mode === 'cluster') return mode;
  throw new TrigonError('BAD_ARGUMENT', '--shards needs --cluster; one shard is --shard I/N');
}

/** Reads 0.01 or 1%. */
function errorFromFlag(text: string, seed: number | undefined): number {
  const error = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
  return checkEstimateOptions({ error, seed }).error;
}

function goalFrom(flags: CountFlags, mode: keyof CountFlags | undefined): Goal {
  const { per, approx, seed, shard, cluster, shards, 'temp-dir': tempDir } = flags;
  const algorithm = algorithmFromFlags(flags);
  const rewiring = rewiringFrom(flags);
  if (per !== undefined) {
    const role = per === 'vertex' || per === 'edge' ? undefined : per;
    const unit = per === 'edge' || per.includes('-') ? 'edge' : 'vertex';
    const { maxMemory } = algorithm;
    if (unit === 'edge' && (maxMemory ?? cluster) !== undefined)
      throw new TrigonError(
        'BAD_ARGUMENT',
        `--per does not go with --${cluster === undefined ? 'max-memory' : 'cluster'} for edges, but only for vertices`,
      );
    return { kind: 'per', unit, role, resources: { maxMemory, tempDir, cluster } };
  }
  if (approx !== undefined) return { kind: 'estimate', error: errorFromFlag(approx, seed), seed };
  if (mode === 'significance') return { kind: 'significance', rewiring };
  if (shard !== undefined) return { kind: 'shard', shard: shardFromFlag(shard) };
  if (mode === undefined && asksForEach(flags)) return { kind: 'each graph' };
  if (shards !== undefined) checkShard({ index: 1, count: shards });
  // For the survey's algorithms, the limit is on an intermediate result.
  const maxMemory = mode === 'algorithm' ? undefined : algorithm.maxMemory;
  return { kind: 'totals', algorithm, resources: { maxMemory, tempDir, cluster, shards } };
}

/** Only those that go with the flags that are there. */
export function waysToHasten(flags: CountFlags, patterns: number, hasEvents = false): string[] {
  const mode = modeOf(flags);
  const canShard = patterns === 1 && (mode === undefined || mode === 'hypergraph');
  return [
    ...(mode === undefined && !hasEvents ? ['--approx 1% gives an estimate instead'] : []),
    ...(canShard ? ['--shard 1/100 counts one of 100 shares, for as many machines'] : []),
  ];
}

export async function countRequestFrom(
  files: string[],
  flags: CountFlags,
  terminal: Terminal,
): Promise<CountRequest> {
  const mode = modeOf(flags);
  const goal = goalFrom(flags, mode);
  if (mode === 'shard' && terminal.tableTarget) throw noTable(flags, "a shard's result");
  const patterns = await patternsFrom(flags, terminal);
  const single = (['shard', 'cluster', 'max-memory'] as const).find(
    (flag) => flags[flag] !== undefined,
  );
  if (single && mode !== 'algorithm') onlyPattern(patterns, `--${single}`);
  const hasEvents = patterns.some(({ timing }) => timing);
  if (hasEvents && (mode === 'approx' || mode === 'algorithm' || mode === 'cluster'))
    throw new TrigonError('BAD_ARGUMENT', `--${mode} does not go with events`);
  if (hasEvents && flags.null) terminal.warn('--null has no effect on shuffled times');
  if (mode === 'hypergraph' && flags['graph-column'] !== undefined)
    throw new TrigonError('BAD_ARGUMENT', '--hypergraph does not go with --graph-column');
  if (!asksForEach(flags)) terminal.waysToHasten = waysToHasten(flags, patterns.length, hasEvents);
  const style = { json: flags.json, guard: flags['formula-guard'] };
  return { input: await inputFrom(files, flags, terminal), patterns, goal, style };
}
