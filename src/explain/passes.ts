// The passes that answer a question, as the engine itself makes them. Unless they are to be
// measured, each is left out just when it would start.

import { agmBound } from '../bound/cover.js';
import { aligned, grouped, magnitude, quantity } from '../common/wording.js';
import { Evaluation } from '../engine/evaluation.js';
import { Trace, type TracedPass } from '../engine/trace.js';
import type { RunOptions } from '../options.js';
import {
  type Branch,
  branchSignature,
  type JoinPlan,
  type Plan,
  type Table,
  type Term,
  tablesUnder,
  widthOf,
} from '../plan/plan.js';
import { Hypergraph, MAX_VARIABLES, setOf } from '../query/hypergraph.js';
import { describeQuery, type Query } from '../query/query.js';
import type { Database } from '../relation/database.js';
import type { Job, Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { runJob } from '../runtime/run.js';
import { atOnce } from '../runtime/slices.js';
import { type Line, printNest } from './nest.js';
import { describePlan } from './plan.js';
import { namer } from './sets.js';

export type Section = [title: string, lines: string[]];

export const LEGEND = [
  'R[a] is the values under a in a trie of R, and R[*] those at its top. Rᵀ has its columns swapped,',
  'and R↓ holds each edge at its lighter end. a ≺ b, or a before b, says that a has the higher degree.',
  'U[a] is the row of a, cut down to a universe. fringe(U, k) has k or more neighbours in it.',
  'A set is computed when first needed, and a count of 0 goes on to the next value.',
  '"for all" and sum(…) loop within one instruction. A marked list gets a bitmap once that pays.',
];

export const textOfSections = (sections: readonly Section[]): string =>
  sections
    .map(([title, lines]) => `${title}\n${lines.map((line) => `  ${line}\n`).join('')}`)
    .join('\n');

interface Settings extends RunOptions {
  analyze?: boolean;
  list?: boolean;
  /** The query that has been spelled out already. */
  shown?: string;
  /** To be filled in place of any terms. */
  tables?: Table[];
  /** For a plan with lines on rows. */
  jobOf?(evaluation: Evaluation): Jobs<Job>;
}

export function* sizesOf(database: Database, { atoms }: Query): Jobs<number[]> {
  const sizes: number[] = [];
  for (const { relation } of atoms) sizes.push(yield* database.get(relation).size());
  return sizes;
}

/** Builds what the joins read, and pretends that each has an answer. */
function* withoutJoins<Result>(jobs: Jobs<Result>): Jobs<Result> {
  let next = jobs.next([]);
  while (!next.done) next = jobs.next(next.value.work.kind === 'join' ? [1n] : yield next.value);
  return next.value;
}

/** The count of each term, if they are really run. */
async function run(evaluation: Evaluation, terms: Term[], settings: Settings): Promise<bigint[]> {
  const { space } = evaluation.database;
  const options = { ...settings, threads: 1 };
  const result = <Result>(jobs: Jobs<Result>): Promise<Result> =>
    perform(space, settings.analyze ? jobs : withoutJoins(jobs), options);
  if (settings.tables) return result(evaluation.tabulate(settings.tables, () => atOnce(0n)));
  if (!settings.list && !settings.jobOf)
    return result(evaluation.counts(terms.map(({ plan }) => plan)));
  const plan = terms[0].plan as JoinPlan;
  const job = await result(settings.jobOf?.(evaluation) ?? evaluation.listing(plan));
  let cells = 0;
  if (job && settings.analyze)
    for await (const reports of runJob(space, job, options))
      for (const { rows } of reports) cells += rows?.length ?? 0;
  return [BigInt(cells / widthOf(plan))];
}

class Description {
  private readonly tables: Table[];
  private readonly branchName = namer<string>('B');

  constructor(
    private readonly database: Database,
    private readonly terms: Term[],
    private readonly trace: Trace,
    private readonly settings: Settings,
  ) {
    const found = tablesUnder(terms);
    for (const table of settings.tables ?? []) tablesUnder(table.terms, found).add(table);
    this.tables = [...found];
  }

  plans(divisor: bigint, counts: bigint[]): Section[] {
    const { terms, settings } = this;
    const isSum = terms.length > 1;
    const described = (plan: Plan, isShown: boolean): string[] => {
      const query =
        plan.operator === 'join' &&
        plan.query.variables.length <= MAX_VARIABLES &&
        plan.events?.joined.length !== 1 &&
        !(plan.rows && plan.query.variables.length === 1) &&
        describeQuery(plan.query);
      return [
        ...(query && !(isShown && query === settings.shown) ? [query] : []),
        ...describePlan(plan),
        `expected to take ${grouped(Math.ceil(plan.cost / 1e6))} ms on one thread`,
      ];
    };
    const ofTerms = terms.map(({ coefficient, plan }, at): Section => {
      const answers = settings.analyze ? [`${grouped(counts[at])} answers`] : [];
      if (isSum)
        return [`Term ${at + 1}, times ${coefficient}`, [...described(plan, false), ...answers]];
      const times =
        coefficient % divisor === 0n ? coefficient / divisor : `${coefficient}/${divisor}`;
      return [times === 1n ? 'Plan' : `Plan, times ${times}`, described(plan, true)];
    });
    const ofTables = this.tables.flatMap((table) =>
      table.terms.map(({ coefficient, plan }): Section => {
        const term = table.terms.length > 1 ? `: a term, times ${coefficient}` : '';
        return [`Table ${this.tableName(table)}, by ${table.unit}${term}`, described(plan, false)];
      }),
    );
    const sum = `the sum of ${terms.length} counts${divisor > 1n ? `, divided by ${divisor}` : ''}`;
    const heading: Section = ['Plan', [isSum ? sum : 'none: there can be no answer']];
    return [...(terms.length === 1 || settings.tables ? [] : [heading]), ...ofTerms, ...ofTables];
  }

  *pass(pass: TracedPass, index: number): Jobs<Section> {
    const { runs, nest, tasks, modulus } = pass;
    const sinks = runs.map((each) => this.sinkName(each));
    const lines = printNest(nest, {
      table: (table) =>
        table.kind === 'weight'
          ? this.tableName(table.weight.table)
          : this.nameOfBranch(table.branch),
      purpose: (at) => sinks[at],
      total: (at) => (runs[at].goal.kind === 'credit' ? 'matches' : sinks[at]),
    });
    const bands = new Set(tasks.map((task) => task[4])).size;
    const isOnly = this.trace.passes.length === 1;
    const title = [
      isOnly ? 'Program' : `Program ${index + 1}`,
      ...(isOnly || runs.length > 1 ? [] : [`for ${sinks[0]}`]),
      ...(modulus ? [`modulo ${modulus}`] : []),
      `in ${quantity(tasks.length, 'task')}${bands > 1 ? ` over ${bands} bands` : ''}`,
    ].join(', ');
    if (!this.settings.analyze) return [title, lines.map(({ text }) => text)];
    const rows = [['', 'bindings', 'work', 'bound']];
    for (const line of lines) rows.push([line.text, ...(yield* this.measures(line, pass))]);
    return [title, aligned(rows, [1, 2, 3])];
  }

  private *measures({ parts, loop }: Line, { runs }: TracedPass): Jobs<string[]> {
    const readings = parts.map((part) => this.trace.readingOf(part));
    const work = readings.reduce((sum, reading) => sum + reading.work, 0);
    if (!loop) return ['', work > 0 ? grouped(work) : '', ''];
    const { plan, root } = runs[loop.plan];
    const measured = [grouped(readings[0].bindings), grouped(work)];
    if (
      plan.operator !== 'join' ||
      plan.query.variables.length > MAX_VARIABLES ||
      plan.rows ||
      loop.variables.length === 0
    )
      return [...measured, ''];
    const { query } = plan;
    const numbers = loop.variables.map(({ name, depth }) =>
      depth === 1 ? root.variable : query.variables.indexOf(name),
    );
    const sizes = yield* sizesOf(this.database, query);
    const { bound, log2Bound } = agmBound(setOf(numbers), new Hypergraph(query).edges, sizes);
    return [...measured, magnitude(bound, log2Bound)];
  }

  private sinkName({ plan, root, goal }: TracedPass['runs'][number]): string {
    if (goal.kind === 'tabulate') return this.nameOfBranch(root.branches[0]);
    const table = this.tables.find(({ terms }) => terms.some((term) => term.plan === plan));
    if (table && goal.kind === 'credit') return this.tableName(table);
    return this.terms.length > 1
      ? `term${this.terms.findIndex((term) => term.plan === plan) + 1}`
      : 'count';
  }

  private tableName(table: Table): string {
    if (table.given) return `(${table.name})`;
    return `T${this.tables.findIndex(({ name }) => name === table.name) + 1}`;
  }

  private nameOfBranch(branch: Branch): string {
    return this.branchName(branchSignature({ ...branch, power: 1 }, () => 'key'));
  }
}

/** The plans of some terms and of their tables, the programs that run, and with `analyze` the result. */
export async function describeTerms(
  database: Database,
  terms: Term[],
  divisor: bigint,
  settings: Settings,
): Promise<Section[]> {
  const trace = new Trace(database.space.heap);
  const evaluation = new Evaluation(database, trace);
  try {
    const counts = await run(evaluation, terms, settings);
    const description = new Description(database, terms, trace, settings);
    const sections = description.plans(divisor, counts);
    for (const [index, pass] of trace.passes.entries())
      sections.push(await perform(database.space, description.pass(pass, index), settings));
    if (!settings.analyze) return sections;
    const total = terms.reduce((sum, { coefficient }, at) => sum + coefficient * counts[at], 0n);
    sections.push(['Work', [grouped(trace.work)]]);
    return settings.tables || settings.jobOf
      ? sections
      : [...sections, ['Result', [grouped(total / divisor)]]];
  } finally {
    evaluation.free();
    trace.free();
  }
}
