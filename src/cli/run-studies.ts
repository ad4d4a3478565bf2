import { fork } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import {
  disagreement,
  fitsOf,
  type PointResult,
  type Run,
  type StudyResult,
} from '../bench/results.js';
import type { Point, Setting, Study } from '../bench/study.js';
import type { Shape, Trial, TrialNews } from '../bench/trial.js';
import { TrigonError } from '../errors.js';
import { VERSION } from '../generated/embedded.js';
import { createInstance } from '../generators/catalogue.js';
import { nameOf } from '../io/input.js';
import type { RunOptions } from '../options.js';
import { cleanUpAtExit } from '../runtime/exit.js';
import { availableCores, BOUNDS_CHECKS_FLAG, memoryLimit } from '../runtime/limits.js';
import { TRIAL_COMMAND } from './command.js';

export function describeMachine(): string {
  const memory = `${Math.round(Math.min(totalmem(), memoryLimit()) / 2 ** 30)} GiB`;
  const hardware = [cpus()[0]?.model.trim(), `${availableCores()} cores`, memory].filter(Boolean);
  return `${hardware.join(', ')}, ${process.platform}, Node ${process.version}, Trigon ${VERSION}`;
}

function runInChild(trial: Trial, limitSeconds: number): Promise<{ run: Run; shape?: Shape }> {
  const child = fork(__filename, [TRIAL_COMMAND], {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: process.execArgv.filter((flag) => flag === BOUNDS_CHECKS_FLAG),
  });
  const stop = (): boolean => child.kill('SIGKILL');
  const takeBack = cleanUpAtExit(stop);
  let shape: Shape | undefined;
  let timer: NodeJS.Timeout | undefined;
  return new Promise<{ run: Run; shape?: Shape }>((resolve, reject) => {
    const end = (outcome: Omit<Run, 'algorithm' | 'threads'>): void =>
      resolve({ run: { algorithm: trial.algorithm, threads: trial.threads, ...outcome }, shape });
    const fail = (what: string): void =>
      reject(new TrigonError('WORKER_FAILED', `a trial of ${trial.algorithm} ${what}`));
    child.on('message', (news: TrialNews) => {
      clearTimeout(timer);
      if ('shape' in news) shape = news.shape;
      else if ('measurement' in news) end({ status: 'done', ...news.measurement });
      else if ('isRunning' in news) {
        if (news.isRunning)
          timer = setTimeout(() => end({ status: 'time limit' }), 1000 * limitSeconds);
      } else if (news.failure.code === 'LIMIT') end({ status: 'memory limit' });
      else if (news.failure.code === 'BAD_QUERY' && shape) end({ status: 'does not fit' });
      else reject(new TrigonError(news.failure.code, news.failure.message));
    });
    child.on('error', (error) => fail(`could not start: ${error.message}`));
    child.on('close', (code, signal) => fail(`ended early with ${signal ?? `code ${code}`}`));
    child.send(trial);
  }).finally(() => {
    clearTimeout(timer);
    stop();
    takeBack();
  });
}

/** Runs every algorithm on every point, one at a time. Throws if counts disagree. */
export async function runStudies(
  studies: Study[],
  setting: Setting,
  { onProgress }: RunOptions,
): Promise<StudyResult[]> {
  const { pattern, limitBytes, limitSeconds } = setting;
  const contenders = setting.algorithms.flatMap((algorithm) =>
    (algorithm === 'auto' ? setting.threads : [1]).map((threads) => ({ algorithm, threads })),
  );
  // Naming the inputs checks their parameters, before any time is spent.
  const inputs = new Map<Point, string>();
  for (const point of studies.flatMap((study) => study.points)) {
    const { subject } = point;
    inputs.set(
      point,
      'kind' in subject
        ? (await createInstance(subject.kind, subject.parameters)).command
        : 'file' in subject
          ? nameOf(subject.file)
          : subject.name,
    );
  }

  const measured = new Map<string, PointResult>();
  const total = new Set(inputs.values()).size * contenders.length;
  for (const [{ subject, skew }, input] of inputs) {
    if (measured.has(input)) continue;
    const result: PointResult = { input, skew, runs: [] };
    for (const contender of contenders) {
      onProgress?.({
        phase: 'count',
        done: measured.size * contenders.length + result.runs.length,
        total,
      });
      const { run, shape } = await runInChild(
        { subject, pattern, limitBytes, ...contender },
        limitSeconds,
      );
      Object.assign(result, shape).runs.push(run);
    }
    const complaint = disagreement(result);
    if (complaint) throw new TrigonError('BAD_DATA', complaint);
    measured.set(input, result);
  }
  return studies.map((study) => {
    const points = study.points.map(
      (point) => measured.get(inputs.get(point) as string) as PointResult,
    );
    return {
      ...study,
      points,
      fits: study.sweeps === 'size' && points.length > 1 ? fitsOf(points) : [],
    };
  });
}
