import { aligned, csvLine, grouped, magnitude } from '../common/wording.js';
import {
  type Fit,
  type PointResult,
  type Results,
  type Run,
  type StudyResult,
  seriesOf,
} from './results.js';

export function shortTime(seconds: number): string {
  const [value, unit] =
    seconds >= 1 ? [seconds, 's'] : seconds >= 1e-3 ? [seconds * 1e3, 'ms'] : [seconds * 1e6, 'µs'];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

export const megabytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MiB`;

const optional = <Value>(value: Value | undefined, show: (value: Value) => string): string =>
  value === undefined ? '' : show(value);

export function describeStop({ status }: Run, { limitSeconds, limitBytes }: Results): string {
  if (status === 'time limit') return `stopped at ${limitSeconds} s`;
  return status === 'memory limit' ? `stopped at ${megabytes(limitBytes)}` : status;
}

/** A header, and then a row for each run. */
export function runRows(study: StudyResult, results: Results): string[][] {
  const skewed = study.sweeps === 'skew';
  const row = ({ tuples, skew, bound }: PointResult, run: Run): string[] => [
    seriesOf(run),
    ...(skewed ? [String(skew)] : []),
    optional(tuples, grouped),
    run.seconds ? shortTime(run.seconds.median) : describeStop(run, results),
    optional(run.seconds, ({ min, max }) => `${shortTime(min)} to ${shortTime(max)}`),
    optional(run.work, grouped),
    optional(run.largest, grouped),
    optional(run.peakBytes, megabytes),
    optional(run.count, (count) => grouped(BigInt(count))),
    optional(bound, magnitude),
  ];
  const header = [
    'algorithm',
    ...(skewed ? [study.skewName as string] : []),
    'N',
    'time',
    'spread',
    'work',
    'largest',
    'memory',
    'answers',
    'AGM bound',
  ];
  const rows = study.points[0].runs.flatMap((_, index) =>
    study.points.map((point) => row(point, point.runs[index])),
  );
  return [header, ...rows];
}

export function fitRows(fits: Fit[]): string[][] {
  const power = (exponent?: number): string =>
    optional(exponent, (value) => `N^${value.toFixed(2)}`);
  return [
    ['fitted growth', 'work', 'time'],
    ...fits.map((fit) => [seriesOf(fit), power(fit.work), power(fit.time) || 'no fit']),
  ];
}

export function textFromResults(results: Results): string {
  const sections = results.studies.map((study) => {
    const rows = runRows(study, results);
    const fits = study.fits.length > 0 ? ['', ...aligned(fitRows(study.fits), [1, 2])] : [];
    const table = [...aligned(rows, [...rows[0].keys()].slice(1)), ...fits].map((line) =>
      `  ${line}`.trimEnd(),
    );
    return [study.title, ...table].join('\n');
  });
  return `${[...sections, results.machine].join('\n\n')}\n`;
}

export function csvFromResults({ studies }: Results): string {
  const header =
    'study,input,algorithm,threads,status,tuples,skew,seconds,min_seconds,max_seconds,samples,work,largest_intermediate,peak_bytes,answers,agm_bound,work_exponent,time_exponent';
  const rows = studies.flatMap(({ title, points, fits }) =>
    points.flatMap(({ input, tuples, skew, bound, runs }) =>
      runs.map(
        ({ algorithm, threads, status, seconds, work, largest, peakBytes, count }, index) => [
          ...[title, input, algorithm, threads, status, tuples, skew],
          ...[seconds?.median, seconds?.min, seconds?.max, seconds?.samples],
          ...[work, largest, peakBytes, count, bound, fits[index]?.work, fits[index]?.time],
        ],
      ),
    ),
  );
  return `${header}\n${rows.map(csvLine).join('')}`;
}
