import type { Algorithm } from '../options.js';
import type { Study } from './study.js';
import type { Measurement, Shape } from './trial.js';

export type Status = 'done' | 'time limit' | 'memory limit' | 'does not fit';

interface Contender {
  algorithm: Algorithm;
  threads: number;
}

/** One trial. What was not measured is missing. */
export interface Run extends Contender, Partial<Measurement> {
  status: Status;
}

export interface PointResult extends Partial<Shape> {
  /** The command that generates the input, or the file's name. */
  input: string;
  skew?: number;
  runs: Run[];
}

/** The slope of a series' work and time against N, on logarithmic axes. */
export interface Fit extends Contender {
  /** Readers of the JSON know `auto` as "kernel" here. */
  series: string;
  work?: number;
  time?: number;
}

export interface StudyResult extends Omit<Study, 'points'> {
  points: PointResult[];
  fits: Fit[];
}

export interface Results {
  command: string;
  machine: string;
  limitSeconds: number;
  limitBytes: number;
  studies: StudyResult[];
}

/** By the name that `--algorithms` takes. */
export function seriesOf({ algorithm, threads }: Contender): string {
  return threads > 1 ? `${algorithm}, ${threads} threads` : algorithm;
}

type Sample = [size: number | undefined, value: number | undefined];

/** A fit of times must explain this share of their variance, and agree so closely with that of the best times. */
const LEAST_EXPLAINED = 0.9;
const MOST_DISAGREEMENT = 0.25;

/** By least squares. There is none for fewer than two sizes. */
function fitLine(samples: Sample[]): { slope: number; explained: number } | undefined {
  const logs = samples
    .filter((pair) => pair.every((number) => number))
    .map((pair) => (pair as number[]).map(Math.log));
  const mean = (of: (x: number, y: number) => number): number =>
    logs.reduce((sum, [x, y]) => sum + of(x, y), 0) / logs.length;
  const meanX = mean((x) => x);
  const meanY = mean((_, y) => y);
  const variance = mean((x) => (x - meanX) ** 2);
  const covariance = mean((x, y) => (x - meanX) * (y - meanY));
  if (!(variance > 1e-9)) return undefined;
  const slope = covariance / variance;
  return { slope, explained: (slope * covariance) / mean((_, y) => (y - meanY) ** 2) };
}

export const fitExponent = (samples: Sample[]): number | undefined => fitLine(samples)?.slope;

/** Withholds an exponent that a busy machine may have made, since times are not exact as counters are. */
export function fitTimeExponent(
  samples: [size: number | undefined, seconds: { median: number; min: number } | undefined][],
): number | undefined {
  const usual = fitLine(samples.map(([size, seconds]) => [size, seconds?.median]));
  const best = fitLine(samples.map(([size, seconds]) => [size, seconds?.min]));
  if (!usual || !best || usual.slope <= 0 || usual.explained < LEAST_EXPLAINED) return undefined;
  return Math.abs(usual.slope - best.slope) <= MOST_DISAGREEMENT ? usual.slope : undefined;
}

export function fitsOf(points: PointResult[]): Fit[] {
  return points[0].runs.map(({ algorithm, threads }, index) => ({
    series: seriesOf({ algorithm, threads }).replace('auto', 'kernel'),
    algorithm,
    threads,
    work: fitExponent(points.map(({ tuples, runs }) => [tuples, runs[index].work])),
    time: fitTimeExponent(points.map(({ tuples, runs }) => [tuples, runs[index].seconds])),
  }));
}

/** Says who counted what, if the runs on a point disagree with each other or with the closed form. */
export function disagreement({ runs, expected, input }: PointResult): string | undefined {
  const counts = runs
    .filter((run) => run.count !== undefined)
    .map((run) => [seriesOf(run), run.count]);
  if (expected !== undefined) counts.push(['the closed form', expected]);
  if (counts.every(([, count]) => count === counts[0][1])) return undefined;
  return `the counts disagree on ${input}: ${counts.map(([who, count]) => `${count} by ${who}`).join(', ')}`;
}
