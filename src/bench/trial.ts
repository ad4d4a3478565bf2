// One algorithm on one input. Each trial has a process to itself, so that its peak memory is its
// own and it can be stopped at any moment.

import type { Effort } from '../algorithms/effort.js';
import { prepareProblem } from '../algorithms/problem.js';
import { solve } from '../algorithms/solve.js';
import { agmBound, cheapestCover } from '../bound/cover.js';
import { countPlan, meterPlan } from '../engine/execute.js';
import { type ErrorCode, TrigonError } from '../errors.js';
import { createInstance } from '../generators/catalogue.js';
import { relationsFrom, rowsOf } from '../generators/generator.js';
import { readRelation } from '../io/read-graph.js';
import type { Algorithm } from '../options.js';
import { Hypergraph, MAX_VARIABLES, setOf } from '../query/hypergraph.js';
import type { Query } from '../query/query.js';
import { questionAbout } from '../question/about-pattern.js';
import { questionFromRules, ruleSetFrom } from '../question/about-rules.js';
import type { Question } from '../question/question.js';
import { attributesFor, requestFrom } from '../question/request.js';
import type { Database } from '../relation/database.js';
import { relationFromEdges } from '../relation/from-edges.js';
import { naturalOrder } from '../relation/relation.js';
import { offsetsOf } from '../relation/trie.js';
import type { KnownCount } from '../results.js';
import type { Jobs } from '../runtime/job.js';
import { perform, performSync } from '../runtime/perform.js';
import { now } from '../runtime/platform.js';
import { Workspace } from '../runtime/workspace.js';
import type { Setting, Subject } from './study.js';

/** Quick joins are repeated for this long, and any that takes under a second at least thrice. */
const SAMPLING_MS = 40;
const SLOW_SECONDS = 1;
const WATCH_MS = 20;

export interface Trial extends Pick<Setting, 'pattern' | 'limitBytes'> {
  subject: Subject;
  algorithm: Algorithm;
  threads: number;
}

/** What an input is like, whatever runs on it. */
export interface Shape {
  /** The tuples in the largest relation. */
  tuples: number;
  bound: number;
  boundExponent: number;
  /** Pairs of a degree and how many values have at least that degree, in the first atom's first column. */
  degrees: [degree: number, values: number][];
  /** The count in closed form, if the generator knows it. */
  expected?: string;
}

export interface Measurement extends Partial<Effort> {
  count: string;
  /** The median, least and most of `samples` runs. */
  seconds: { median: number; min: number; max: number; samples: number };
  peakBytes: number;
}

export type TrialNews =
  | { shape: Shape }
  /** A run of the join begins, and with it the time limit; or none is under way. */
  | { isRunning: boolean }
  | { measurement: Measurement }
  | { failure: { code: ErrorCode; message: string } };

async function questionFor({
  subject,
  pattern,
  threads,
}: Trial): Promise<[Question, KnownCount | undefined]> {
  const options = { threads };
  const request = requestFrom(pattern, options);
  if ('rules' in subject) {
    const ruleSet = await ruleSetFrom(subject.rules, subject.files, {
      ...subject.options,
      ...options,
      onWarning() {},
    });
    return [questionFromRules(ruleSet, options), undefined];
  }
  if ('file' in subject) {
    const [graph] = await readRelation(undefined, subject.file, {
      ...subject.options,
      ...attributesFor(request),
      time: request.timing?.time,
      ...options,
    });
    return [await questionAbout(graph, request, options), undefined];
  }
  const { known = [], ...instance } = await createInstance(subject.kind, subject.parameters);
  const exactFor = (asked: string) => known.find(({ of, atLeast }) => !atLeast && of === asked);
  if ('edges' in instance) {
    const graph = relationFromEdges(new Workspace(), rowsOf(instance.edges));
    return [await questionAbout(graph, request, options), exactFor(request.text)];
  }
  const relations = relationsFrom(instance.relations);
  const ruleSet = await ruleSetFrom(instance.rules as string, relations, options);
  return [questionFromRules(ruleSet, options), exactFor('answers')];
}

function* degreesOf(database: Database, name: string): Jobs<Shape['degrees']> {
  const relation = database.get(name);
  const rows = (yield* relation.trie(naturalOrder(relation.arity))).levels[1];
  const offsets = rows ? offsetsOf(database.space, rows) : new Uint32Array(1);
  const degrees = offsets
    .subarray(1)
    .map((end, node) => end - offsets[node])
    .sort();
  const points: Shape['degrees'] = [];
  degrees.forEach((degree, index) => {
    if (degree > 1.1 * (points.at(-1)?.[0] ?? 0)) points.push([degree, degrees.length - index]);
  });
  return points;
}

function* shapeOf(database: Database, query: Query): Jobs<Shape> {
  const sizes: number[] = [];
  for (const { relation } of query.atoms) sizes.push(yield* database.get(relation).size());
  const head = setOf(query.head);
  const { edges } = new Hypergraph(query);
  return {
    tuples: Math.max(...sizes),
    bound: agmBound(head, edges, sizes).bound,
    boundExponent: cheapestCover(head, edges).cost,
    degrees: yield* degreesOf(database, query.atoms[0].relation),
  };
}

const peakBytes = (): number => 1024 * process.resourceUsage().maxRSS;

type Join = () => Promise<Partial<Effort> & { count: bigint | number }>;

/** The join to time, with its tries ready, and the join that gives its work. */
async function joinsFor(
  trial: Trial,
  question: Question,
  query: Query,
): Promise<[timed: Join, metered?: Join]> {
  const { algorithm, threads, limitBytes } = trial;
  const { database } = question;
  const { space } = database;
  if (algorithm !== 'auto') {
    const problem = performSync(space, prepareProblem(database, query, algorithm, {}));
    const maxMemory = Math.max(1, limitBytes - process.memoryUsage.rss());
    return [async () => solve({ ...problem, maxMemory }, space.heap.memory.buffer)];
  }
  const plan = await question.planCount();
  const timed: Join = async () => ({
    count: await perform(space, countPlan(database, plan), { threads }),
  });
  return [timed, () => perform(space, meterPlan(database, plan), { threads: 1 })];
}

export async function runTrial(trial: Trial, tell: (news: TrialNews) => void): Promise<void> {
  const tooLarge = new TrigonError('LIMIT', 'the memory limit was passed');
  const watch = setInterval(
    () =>
      peakBytes() > trial.limitBytes &&
      tell({ failure: { code: 'LIMIT', message: tooLarge.message } }),
    WATCH_MS,
  );
  try {
    const { Bench } = await import('tinybench');
    const [question, known] = await questionFor(trial);
    const query = await question.query();
    if ('rules' in trial.subject && !query?.atoms.length)
      throw new TrigonError('BAD_QUERY', 'the rules leave no join to compare algorithms on');
    if (!query || query.variables.length > MAX_VARIABLES)
      throw new TrigonError('BAD_PATTERN', 'the pattern is too large to compare algorithms on');
    tell({
      shape: {
        ...performSync(question.database.space, shapeOf(question.database, query)),
        expected: known?.count.toString(),
      },
    });
    const [timed, metered] = await joinsFor(trial, question, query);

    // The first run warms up and, for the kernel, builds what the plan still needs.
    tell({ isRunning: true });
    const start = now();
    let result = await timed();
    const isSlow = now() - start > 1000 * SLOW_SECONDS;
    tell({ isRunning: false });
    const bench = new Bench({
      time: SAMPLING_MS,
      iterations: isSlow ? 1 : 3,
      warmup: false,
      throws: true,
    });
    const [task] = await bench.add(trial.algorithm, timed, { async: true }).run();
    if (metered) result = { ...(await metered()), count: result.count };
    if (peakBytes() > trial.limitBytes) throw tooLarge;
    const { p50, min, max, samplesCount } = (
      task.result as import('tinybench').TaskResultWithStatistics
    ).latency;
    const seconds = { median: p50 / 1000, min: min / 1000, max: max / 1000, samples: samplesCount };
    tell({
      measurement: { ...result, count: String(result.count), seconds, peakBytes: peakBytes() },
    });
  } catch (error) {
    if (!(error instanceof TrigonError)) throw error;
    tell({ failure: { code: error.code, message: error.message } });
  } finally {
    clearInterval(watch);
  }
}
