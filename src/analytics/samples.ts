// Sets counts against those of random samples, whatever those are drawn from.

import { Random } from '../common/random.js';
import { checkInteger } from '../errors.js';
import type { RewiringOptions, RunOptions } from '../options.js';
import type { Significance } from '../results.js';

function compare(observed: bigint, samples: bigint[]): Significance {
  // Differences stay exact where the counts themselves would not as floats.
  const excesses = samples.map((sample) => Number(sample - observed));
  const excess = excesses.reduce((sum, next) => sum + next, 0) / samples.length;
  const deviation = Math.sqrt(
    excesses.reduce((sum, next) => sum + (next - excess) ** 2, 0) / (samples.length - 1),
  );
  const share = (test: (excess: number) => boolean): number =>
    (1 + excesses.filter(test).length) / (1 + samples.length);
  const z = deviation > 0 ? -excess / deviation : NaN;
  return {
    observed,
    mean: Number(observed) + excess,
    deviation,
    z,
    p: share((next) => next >= 0),
    pLower: share((next) => next <= 0),
  };
}

export function checkSampling({ samples = 100, seed = 1 }: RewiringOptions): {
  samples: number;
  seed: number;
} {
  checkInteger('samples', samples, 2, 1e6);
  checkInteger('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  return { samples, seed };
}

/** Makes the next sample, and gives the function that counts in it and then frees it. Progress is told in samples, so both run quietly. */
type Draw = (random: Random, quietly: RunOptions) => Promise<() => Promise<bigint[]>>;

/** Samples are drawn one after another, so that a seed gives the same ones. Several may be counted meanwhile. */
export async function compareWithSamples(
  observed: bigint[],
  options: RewiringOptions,
  draw: Draw,
  mostAtOnce = 1,
): Promise<Significance[]> {
  const { samples, seed } = checkSampling(options);
  const { threads, signal, onProgress } = options;
  const random = new Random(seed);
  const counting: Promise<bigint[]>[] = [];
  try {
    while (counting.length < samples) {
      await counting.at(-mostAtOnce);
      onProgress?.({ phase: 'count', done: counting.length, total: samples });
      const counts = (await draw(random, { threads, signal }))();
      // Its failure is met when its turn comes.
      counts.catch(() => {});
      counting.push(counts);
    }
  } finally {
    await Promise.allSettled(counting.slice(-mostAtOnce));
  }
  const counts = await Promise.all(counting);
  return observed.map((count, index) =>
    compare(
      count,
      counts.map((sample) => sample[index]),
    ),
  );
}
