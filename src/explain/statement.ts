// How a statement would be answered: its stages, and for each arm its program or the shapes that it factors into.

import { grouped, quantity } from '../common/wording.js';
import type { RuleSet } from '../engine/rule-set.js';
import type { ExplainOptions } from '../options.js';
import { creditedIn, planComponent } from '../pattern/rows/components.js';
import type { Factoring } from '../pattern/rows/factoring.js';
import { isLoop, type Link, type Shape, type Weighed } from '../pattern/rows/shapes.js';
import { type Expanded, PLAIN_TALLY } from '../pattern/rows/tallies.js';
import type { JoinPlan } from '../plan/plan.js';
import { type Expression, spell } from '../query/expression/expression.js';
import type { Stage, Statement } from '../query/statement.js';
import { explained } from '../question/rows/errors.js';
import { type JoinContext, jobOf } from '../question/rows/matching.js';
import { RuleJoin, stageOf } from '../question/rows/rules.js';
import { Session, type StatementOptions } from '../question/rows/session.js';
import type { PropertyGraph } from '../relation/rows/property-graph.js';
import type { RowIndex } from '../relation/rows/row-index.js';
import { textOfAll } from '../relation/rows/selections.js';
import { Arena } from '../runtime/arena.js';
import { perform } from '../runtime/perform.js';
import { describeTerms, LEGEND, type Section, textOfSections } from './passes.js';
import { ROW_LEGEND } from './rows.js';

type Options = StatementOptions & Pick<ExplainOptions, 'analyze'>;

const all = (expressions: readonly Expression[]): string => expressions.map(spell).join(', ');

/** `#1` is the first cell of the step before. */
function stageLines(
  { conditions, grouping, items, order, skip, limit }: Stage,
  isFirst: boolean,
): string[] {
  const sorting = order.map(
    ({ item, isDescending }) => `#${item + 1}${isDescending ? ' falling' : ''}`,
  );
  return [
    conditions.length > 0 && !isFirst && `keep those with ${all(conditions)}`,
    grouping && `group into ${all([...grouping.aggregates, ...grouping.keys])}`,
    `work out ${all(items)}`,
    order.length > 0 &&
      `sort by ${sorting.join(', ')}${limit < Infinity ? `, keeping the best ${grouped(skip + limit)}` : ''}`,
    skip > 0 && `skip ${grouped(skip)}`,
    limit < Infinity && `stop after ${grouped(limit)}`,
  ].filter((line) => typeof line === 'string');
}

function detailOf({ conditions, factors }: Weighed): string {
  const all = [
    textOfAll(conditions),
    ...factors.map(({ measure }) => `times ${measure.text}`),
  ].filter(Boolean);
  return all.length > 0 ? `[${all.join(', ')}]` : '';
}

function shapeText({ nodes, links }: Shape): string {
  const nameOf = (node: number): string => nodes.get(node)?.name ?? '';
  const linkText = (link: Link): string => {
    const detail = detailOf(link);
    const head = link.isDirected || isLoop(link) ? '>' : '';
    return `${nameOf(link.source)}-${detail && `${detail}-`}${head}${nameOf(link.target)}`;
  };
  const shown = [...nodes.values()].filter((node) => detailOf(node) || links.length === 0);
  return [...shown.map((node) => node.name + detailOf(node)), ...links.map(linkText)].join(', ');
}

/** It shows the count of all matches. Those of choices and sums are made in the same way. */
async function describeFactoring(
  index: RowIndex,
  factoring: Factoring,
  options: Options,
): Promise<Section[]> {
  const { tallies, credited, choices, tests, summings } = factoring;
  const { database } = index;
  const { terms, divisor } = (await perform(
    database.space,
    tallies.expand(PLAIN_TALLY),
    options,
  )) as Expanded;
  const names = [...new Set(terms.flatMap(({ components }) => components))];
  const nameOf = (name: string): string => `S${names.indexOf(name) + 1}`;
  const sum = terms.map(
    ({ coefficient, components }) =>
      `${coefficient < 0n ? '-' : '+'} ${[coefficient < 0n ? -coefficient : coefficient, ...components.map(nameOf)].join(' * ')}`,
  );
  const weighed = summings.reduce((count, summing) => count + (summing?.terms.length ?? 0), 0);
  const lines = [
    `matches${credited ? `, for each ${credited.name}` : ''} = ${divisor > 1n ? `1/${divisor} of ` : ''}${sum.join(' ').replace(/^\+ /, '') || '0'}`,
    ...choices.map(
      ({ expression, data }) =>
        `counted apart for each of the ${data.length} values of ${spell(expression)}`,
    ),
    ...(tests.length > 0 ? [`keep those with ${all(tests)}`] : []),
    ...(weighed > 0
      ? [`sums take ${quantity(weighed, 'more such count')}, with amounts as weights`]
      : []),
  ];
  const sections: Section[] = [['Factored', lines]];
  for (const name of names) {
    const shape = tallies.components.get(name) as Shape;
    const each =
      creditedIn(shape) < 0 ? '' : `, for each ${shape.nodes.get(creditedIn(shape))?.name}`;
    const plan = await perform(database.space, planComponent(index, shape, name), options);
    const settings = {
      ...options,
      tables: 'tables' in plan ? plan.tables.map(({ table }) => table) : undefined,
    };
    sections.push(
      [`Shape ${nameOf(name)}${each}`, [shapeText(shape)]],
      ...(await describeTerms(database, 'terms' in plan ? plan.terms : [], plan.divisor, settings)),
    );
  }
  return sections;
}

async function describeMatching(
  context: JoinContext,
  plan: JoinPlan,
  options: Options,
): Promise<Section[]> {
  const arena = new Arena(context.database.space.heap);
  try {
    return await describeTerms(context.database, [{ coefficient: 1n, plan }], 1n, {
      ...options,
      *jobOf(evaluation) {
        return (yield* jobOf(context, plan, evaluation, arena))[0];
      },
    });
  } finally {
    arena.free();
  }
}

export async function explainStatement(
  statement: Statement,
  graph: PropertyGraph,
  options: Options,
): Promise<string> {
  const { source, arms, stages } = statement;
  const sections: Section[] = [['Statement', source.text.trim().split(/\r?\n/)]];
  const session = new Session(statement, graph, options);
  try {
    for (const [at, arm] of arms.entries()) {
      if (arms.length > 1)
        sections.push([
          `Arm ${at + 1}`,
          [`of ${quantity(arm.edges.filter(({ way }) => way !== 'stay').length, 'relationship')}`],
        ]);
      const plan = await perform(session.database.space, session.plan(arm), options);
      if (!plan) sections.push(['Plan', ['none: there can be no match']]);
      else if ('tallies' in plan)
        sections.push(...(await describeFactoring(session.index, plan, options)));
      else sections.push(...(await describeMatching(session, plan, options)));
    }
  } catch (error) {
    throw explained(error, source);
  } finally {
    session.close();
  }
  const then = stages.flatMap((stage, at) => stageLines(stage, at === 0));
  return textOfSections([...sections, ['Then', then], ['Legend', [...LEGEND, ...ROW_LEGEND]]]);
}

/** For rules whose answer takes arithmetic or aggregates. */
export async function describeCalculations(ruleSet: RuleSet, options: Options): Promise<Section[]> {
  const sections: Section[] = [];
  for (const rule of ruleSet.answerRules) {
    const join = await RuleJoin.open(ruleSet, rule, stageOf, options);
    try {
      if (join.plan) sections.push(...(await describeMatching(join, join.plan, options)));
      sections.push(['Then', stageLines(join.stage, true)]);
    } finally {
      join.close();
    }
  }
  return [...sections, ['Legend', [...LEGEND, ...ROW_LEGEND]]];
}
