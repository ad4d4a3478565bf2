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

/** By least squares. There is none for fewer than two sizes. */
export function fitExponent(
  pairs: [size: number | undefined, value: number | undefined][],
): number | undefined {
  const logs = pairs
    .filter((pair) => pair.every((number) => number))
    .map((pair) => (pair as number[]).map(Math.log));
  const mean = (of: (x: number, y: number) => number): number =>
    logs.reduce((sum, [x, y]) => sum + of(x, y), 0) / logs.length;
  const [meanX, meanY] = [mean((x) => x), mean((_, y) => y)];
  const variance = mean((x) => (x - meanX) ** 2);
  return variance > 1e-9 ? mean((x, y) => (x - meanX) * (y - meanY)) / variance : undefined;
}

export function fitsOf(points: PointResult[]): Fit[] {
  return points[0].runs.map(({ algorithm, threads }, index) => ({
    series: seriesOf({ algorithm, threads }).replace('auto', 'kernel'),
    algorithm,
    threads,
    work: fitExponent(points.map(({ tuples, runs }) => [tuples, runs[index].work])),
    time: fitExponent(points.map(({ tuples, runs }) => [tuples, runs[index].seconds?.median])),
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
