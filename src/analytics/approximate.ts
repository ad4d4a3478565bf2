// Estimates a count from random walks down its join. Roots are grouped into strata of similar
// degree. Pilot rounds learn each stratum's variance; then one last round, whose size is fixed
// before it starts and which alone gives the estimate, keeps that unbiased.

import { Random } from '../common/random.js';
import { Evaluation } from '../engine/evaluation.js';
import { joinFromPattern, samplingQuery } from '../pattern/compile.js';
import { orderOf, stabiliserChain } from '../pattern/isomorphism.js';
import type { Pattern } from '../pattern/pattern.js';
import { type Meaning, planPatternLoops } from '../pattern/strategy.js';
import type { JoinPlan } from '../plan/plan.js';
import type { Database } from '../relation/database.js';
import type { Estimate } from '../results.js';
import { type Jobs, ranges, sum } from '../runtime/job.js';

const CONFIDENCE = 0.95;
const Z = 1.96;

const STRATUM_GROWTH = 1.15;
const FIRST_PILOT_WALKS = 1 << 13;
const LAST_PILOT_WALKS = 1 << 23;
const MAX_WALKS = 2 ** 34;
const WALKS_PER_TASK = 1 << 14;
const MAX_TASKS = 1 << 12;

/** This share of the walks is spread evenly, in case the pilot has missed what a stratum holds. */
const EVEN_SHARE = 0.15;

/** The pilot must see this many hits, and be this precise, for its variances to be trusted. */
const PILOT_HITS = 300;
const PILOT_ERROR = 0.06;
const MARGIN = 1.3;

/** With fewer hits than this, the normal approximation says nothing. */
const MIN_HITS = 30;

interface Round extends Pick<Estimate, 'estimate' | 'walks' | 'hits'> {
  variance: number;
  /** The standard deviation of one walk's weight in each stratum. */
  deviations: number[];
}

function strataOf(domain: number): [from: number, to: number][] {
  const strata: [number, number][] = [];
  for (let from = 0; from < domain; from = strata[strata.length - 1][1]) {
    strata.push([from, Math.min(domain, Math.max(from + 1, Math.floor(from * STRATUM_GROWTH)))]);
  }
  return strata;
}

/** Neyman's allocation: walks in proportion to the deviations. */
function allocate(walks: number, deviations: number[]): number[] {
  const total = sum(deviations);
  const shareOf = (deviation: number): number =>
    total > 0
      ? ((1 - EVEN_SHARE) * deviation) / total + EVEN_SHARE / deviations.length
      : 1 / deviations.length;
  return deviations.map((deviation) => Math.max(2, Math.ceil(walks * shareOf(deviation))));
}

function* walkRound(
  evaluation: Evaluation,
  plan: JoinPlan,
  strata: number[][],
  walks: number[],
  random: Random,
  span: [number, number] = [0, 0],
): Jobs<Round> {
  const perTask = Math.max(WALKS_PER_TASK, Math.ceil(sum(walks) / MAX_TASKS));
  const tasks = walks.flatMap((all, stratum) =>
    ranges(all, perTask).map(([first, end]) => ({
      stratum,
      roots: strata[stratum],
      first,
      end,
      all,
    })),
  );
  const sums = yield* evaluation.sample(plan, [random.bits(), random.bits()], tasks, span);
  const [weights, squares, hits] = (['weights', 'squares', 'hits'] as const).map((field) => {
    const totals = strata.map(() => 0);
    for (const [at, { stratum }] of tasks.entries()) totals[stratum] += sums[at][field];
    return totals;
  });
  // Walks that spread evenly over their roots vary no more than this, which holds for free ones.
  const variances = walks.map(
    (count, at) => Math.max(0, squares[at] - weights[at] ** 2 / count) / (count - 1),
  );
  return {
    estimate: sum(weights.map((weight, at) => weight / walks[at])),
    variance: sum(variances.map((variance, at) => variance / walks[at])),
    deviations: variances.map(Math.sqrt),
    walks: sum(walks),
    hits: sum(hits),
  };
}

const relativeError = ({ estimate, variance }: Round): number =>
  (Z * Math.sqrt(variance)) / estimate;

export function* estimateCount(
  database: Database,
  pattern: Pattern,
  meaning: Meaning,
  error: number,
  seed: number,
): Jobs<Estimate> {
  const { query, multiplicity, root } =
    meaning === 'homomorphisms'
      ? { query: joinFromPattern(pattern), multiplicity: 1n, root: undefined }
      : samplingQuery(pattern);
  const scale =
    Number(meaning === 'embeddings' ? orderOf(stabiliserChain(pattern)) : 1n) /
    Number(multiplicity);
  const plan = yield* planPatternLoops(database, query, root);
  const strata = strataOf(database.dictionary.size);
  const random = new Random(seed);
  const evaluation = new Evaluation(database);
  try {
    let pilot: Round | undefined;
    for (let walks = FIRST_PILOT_WALKS; walks <= LAST_PILOT_WALKS; walks *= 4) {
      pilot = yield* walkRound(
        evaluation,
        plan,
        strata,
        allocate(walks, pilot?.deviations ?? strata.map(() => 0)),
        random,
      );
      if (pilot.hits >= PILOT_HITS && relativeError(pilot) <= Math.max(PILOT_ERROR, error)) break;
    }
    let last = pilot as Round;
    if (last.hits >= MIN_HITS) {
      const needed = (MARGIN * last.walks * relativeError(last) ** 2) / error ** 2;
      last = yield* walkRound(
        evaluation,
        plan,
        strata,
        allocate(Math.min(Math.max(needed, last.walks), MAX_WALKS), last.deviations),
        random,
        [0, 1],
      );
    }
    const estimate = scale * last.estimate;
    const reach = scale * Z * Math.sqrt(last.variance);
    const interval: Estimate['interval'] =
      last.hits >= MIN_HITS ? [Math.max(0, estimate - reach), estimate + reach] : undefined;
    return { estimate, interval, confidence: CONFIDENCE, walks: last.walks, hits: last.hits };
  } finally {
    evaluation.free();
  }
}
