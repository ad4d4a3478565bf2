import { agmBound, cheapestCover } from '../bound/cover.js';
import { MAX_EXACT_VARIABLES, Widths } from '../bound/width.js';
import { grouped } from '../common/wording.js';
import { Evaluation } from '../engine/evaluation.js';
import type { RuleSet } from '../engine/rule-set.js';
import type { RuleOptions } from '../io/options.js';
import type { ExplainOptions, RunOptions } from '../options.js';
import { type CountPlan, type Plan, type Step, type Table, tablesUnder } from '../plan/plan.js';
import { Hypergraph, MAX_VARIABLES, membersOf, reduceGyo, setOf } from '../query/hypergraph.js';
import { describeAtom, describeQuery, type Query } from '../query/query.js';
import { describeRule } from '../query/rule.js';
import { questionFromRules } from '../question/about-rules.js';
import { boundFromSizes } from '../question/bound.js';
import type { Question } from '../question/question.js';
import type { PatternRequest } from '../question/request.js';
import type { Database } from '../relation/database.js';
import type { Bound } from '../results.js';
import type { Steps } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { runJob } from '../runtime/run.js';
import { describeBound, fraction } from './bound.js';
import { describeCliquePlan, describeJoinPlan } from './plan.js';

const LEGEND = [
  'R[a] is the values under a in a trie of R, and R[*] those at its top. R↓ holds each edge at its',
  'lighter end. a ≺ b says that a ranks before b by degree. Branches of one variable multiply.',
  'In a universe, rows are cut down to its members. Its fringe≥k has k or more neighbours in it.',
];

/** What the explanation opens with. Rules bring their own bound, which knows their dependencies. */
type Heading = { pattern: string; isSpelledOut: boolean } | { rules: string[]; bound: Bound };

type Section = [title: string, lines: string[]];

function* sizesOf(database: Database, { atoms }: Query): Steps<number[]> {
  const sizes: number[] = [];
  for (const { relation } of atoms) sizes.push(yield* database.get(relation).size());
  return sizes;
}

function boundOf(query: Query, sizes: number[]): Bound {
  const { edges } = new Hypergraph(query);
  const head = setOf(query.head);
  const { weights, ...bound } = agmBound(head, edges, sizes);
  const cover = query.atoms.map((atom, index) => ({
    atom: describeAtom(atom, query.variables),
    relation: atom.relation,
    size: sizes[index],
    weight: weights[index],
  }));
  return { ...bound, exponent: cheapestCover(head, edges).cost, cover };
}

/** The widths of the join itself, without its conditions and negated atoms. */
function describeWidths(query: Query): string[] {
  const graph = new Hypergraph({ ...query, negated: [], conditions: [] });
  const core = membersOf(reduceGyo(graph.edges).core).map((variable) => query.variables[variable]);
  const widths = new Widths(graph);
  const isExact = core.length === 0 || query.variables.length <= MAX_EXACT_VARIABLES;
  return [
    core.length === 0
      ? 'acyclic: the GYO reduction leaves nothing'
      : `cyclic: the GYO reduction leaves ${core.join(', ')}`,
    `fractional edge cover number ${fraction(widths.ofBag(graph.all))}`,
    `fractional hypertree width ${isExact ? '' : 'at most '}${fraction(widths.ofQuery())}`,
  ];
}

async function describeTerms(
  database: Database,
  { terms, divisor }: CountPlan,
  /** `shown` is the query that has been spelled out already. */
  options: RunOptions & { analyze?: boolean; list?: boolean; shown?: string },
): Promise<Section[]> {
  const { space } = database;
  const { analyze = false, list = false } = options;
  const run = { ...options, threads: 1 };
  const evaluation = new Evaluation(database, true);
  const execute = async (plan: Plan): Promise<bigint> => {
    if (!list || plan.operator !== 'join')
      return (await perform(space, evaluation.counts([plan]), run))[0];
    const job = await perform(space, evaluation.listing(plan), run);
    let cells = 0;
    if (job)
      for await (const reports of runJob(space, job, run))
        for (const { rows } of reports) cells += rows?.length ?? 0;
    return BigInt(cells / plan.query.head.length);
  };

  const tables = [...tablesUnder(terms)];
  const tableName = (table: Table): string => `T${tables.indexOf(table) + 1}`;
  const describe = async (plan: Plan, showsQuery: boolean): Promise<string[]> => {
    if (plan.operator === 'cliques') return describeCliquePlan(plan);
    if (plan.query.variables.length > MAX_VARIABLES)
      return ['one loop for each vertex, from the lightest to the heaviest'];
    const sizes = await perform(space, sizesOf(database, plan.query), run);
    const workOf = analyze ? (step: Step) => evaluation.passes.workOf(step) : undefined;
    const lines = describeJoinPlan(plan, sizes, list, tableName, workOf);
    return showsQuery ? [describeQuery(plan.query), ...lines] : lines;
  };

  const isSum = terms.length > 1;
  const sections: Section[] = [];
  let total = 0n;
  try {
    for (const [index, { coefficient, plan }] of terms.entries()) {
      const answers = analyze ? await execute(plan) : 0n;
      total += coefficient * answers;
      const isRestated = plan.operator === 'join' && describeQuery(plan.query) !== options.shown;
      const lines = await describe(plan, isSum || isRestated);
      if (analyze && isSum) lines.push(`${grouped(answers)} answers`);
      const times = !isSum && coefficient % divisor === 0n ? coefficient / divisor : coefficient;
      sections.push([
        isSum
          ? `Term ${index + 1}, times ${times}`
          : times === 1n
            ? 'Plan'
            : `Plan, times ${times}`,
        lines,
      ]);
    }
    for (const table of tables) {
      for (const { coefficient, plan } of table.terms) {
        const title = `Table ${tableName(table)}, by ${table.unit}${table.terms.length > 1 ? `: a term, times ${coefficient}` : ''}`;
        sections.push([title, await describe(plan, true)]);
      }
    }
  } finally {
    evaluation.free();
  }
  if (isSum)
    sections.unshift([
      'Plan',
      [`the sum of ${terms.length} counts${divisor > 1n ? `, divided by ${divisor}` : ''}`],
    ]);
  if (terms.length === 0) sections.push(['Plan', ['none: there can be no answer']]);
  if (analyze) sections.push(['Result', [grouped(total / divisor)]]);
  return sections;
}

/** Describes a question for a person: its query, bound, widths and plan. */
async function explainQuestion(
  question: Question,
  heading: Heading,
  options: RunOptions & { analyze?: boolean; list?: boolean },
): Promise<string> {
  const { database } = question;
  const within = (question.within ?? []).map((part) => `in the graph of ${part}`);
  const hasQuery = 'rules' in heading || heading.isSpelledOut || options.list;
  const query = hasQuery ? await question.query() : undefined;
  const sections: Section[] = [
    'rules' in heading ? ['Rules', heading.rules] : ['Pattern', [heading.pattern, ...within]],
  ];
  const isShown = query?.atoms.length && query.variables.length <= MAX_VARIABLES;
  const shown = isShown ? describeQuery(query) : undefined;
  if (shown) sections.push(['Join query', [shown]]);
  if ('bound' in heading) sections.push(['Bound', describeBound(heading.bound)]);
  else if (isShown) {
    sections.push([
      'Bound',
      describeBound(
        boundOf(query, await perform(database.space, sizesOf(database, query), options)),
      ),
    ]);
  }
  if (isShown) sections.push(['Widths', describeWidths(query)]);

  const lists = Boolean(options.list && query?.head.length);
  const plan: CountPlan = lists
    ? {
        terms: [{ coefficient: 1n, plan: await question.planListing(query as Query) }],
        divisor: 1n,
      }
    : await question.planCount();
  sections.push(...(await describeTerms(database, plan, { ...options, list: lists, shown })));
  if (plan.terms.some((term) => term.plan.operator === 'join')) sections.push(['Legend', LEGEND]);
  return sections
    .map(([title, lines]) => `${title}\n${lines.map((line) => `  ${line}\n`).join('')}`)
    .join('\n');
}

export function explainPattern(
  question: Question,
  request: PatternRequest,
  options: RunOptions & ExplainOptions,
): Promise<string> {
  const { text, isInduced, meaning } = request;
  const pattern = `${text}, as ${isInduced ? 'induced ' : ''}${meaning}`;
  const heading = { pattern, isSpelledOut: !('cliqueSize' in request.pattern) };
  return explainQuestion(question, heading, options);
}

export async function explainRules(
  ruleSet: RuleSet,
  options: RuleOptions & ExplainOptions,
): Promise<string> {
  const { database, answerRules, dependencies } = ruleSet;
  const sizes = new Map<string, number>();
  for (const { relation } of answerRules.flatMap((rule) => rule.atoms)) {
    await ruleSet.ensure(relation);
    sizes.set(relation, await perform(database.space, database.get(relation).size(), options));
  }
  const bound = boundFromSizes({ rules: answerRules, dependencies: [...dependencies] }, sizes);
  const heading = { rules: ruleSet.rules.map(describeRule), bound };
  return explainQuestion(questionFromRules(ruleSet, options), heading, options);
}
