import { agmBound, cheapestCover } from '../bound/cover.js';
import { MAX_EXACT_VARIABLES, Widths } from '../bound/width.js';
import type { RuleSet } from '../engine/rule-set.js';
import type { RuleOptions } from '../io/options.js';
import type { ExplainOptions, RunOptions } from '../options.js';
import type { CountPlan } from '../plan/plan.js';
import { Hypergraph, MAX_VARIABLES, membersOf, reduceGyo, setOf } from '../query/hypergraph.js';
import { describeAtom, describeQuery, type Query } from '../query/query.js';
import { calculates, describeRule, type Rule } from '../query/rule.js';
import { questionFromRules } from '../question/about-rules.js';
import { boundFromSizes } from '../question/bound.js';
import type { Question } from '../question/question.js';
import type { PatternRequest } from '../question/request.js';
import { describeTiming } from '../relation/events/timing.js';
import type { Bound } from '../results.js';
import { perform } from '../runtime/perform.js';
import { describeBound, fraction } from './bound.js';
import { EVENT_LEGEND } from './events.js';
import { describeTerms, LEGEND, type Section, sizesOf, textOfSections } from './passes.js';

/** What the explanation opens with. Rules bring their own bound, which knows their dependencies. */
type Heading = { pattern: string; isSpelledOut: boolean } | { rules: string[]; bound: Bound };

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
  const isShown =
    !database.events && query?.atoms.length && query.variables.length <= MAX_VARIABLES;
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
        terms: [{ coefficient: 1n, plan: (await question.planListing(query as Query)).plan }],
        divisor: 1n,
      }
    : await question.planCount();
  sections.push(
    ...(await describeTerms(database, plan.terms, plan.divisor, {
      ...options,
      list: lists,
      shown,
    })),
  );
  if (plan.terms.length > 0)
    sections.push(['Legend', [...LEGEND, ...(database.events ? EVENT_LEGEND : [])]]);
  return textOfSections(sections);
}

export function explainPattern(
  question: Question,
  request: PatternRequest,
  options: RunOptions & ExplainOptions,
): Promise<string> {
  const { text, isInduced, meaning, timing } = request;
  const when = timing ? ` ${describeTiming(timing)}` : '';
  const pattern = `${text}, as ${isInduced ? 'induced ' : ''}${meaning}${when}`;
  const heading = { pattern, isSpelledOut: !('cliqueSize' in request.pattern) };
  return explainQuestion(question, heading, options);
}

export async function explainRules(
  ruleSet: RuleSet,
  options: RuleOptions & ExplainOptions,
): Promise<string> {
  const { database, dependencies } = ruleSet;
  const answerRules: Rule[] = [];
  for (const rule of ruleSet.answerRules) answerRules.push(await ruleSet.prepare(rule));
  const sizes = new Map<string, number>();
  for (const { relation } of answerRules.flatMap((rule) => rule.atoms)) {
    sizes.set(relation, await perform(database.space, database.get(relation).size(), options));
  }
  const bound = boundFromSizes({ rules: answerRules, dependencies: [...dependencies] }, sizes);
  const heading = { rules: ruleSet.rules.map(describeRule), bound };
  if (answerRules.some(calculates)) {
    const { describeCalculations } = await import('./statement.js');
    return textOfSections([
      ['Rules', heading.rules],
      ['Bound', describeBound(bound)],
      ...(await describeCalculations(ruleSet, options)),
    ]);
  }
  return explainQuestion(questionFromRules(ruleSet, options), heading, options);
}
