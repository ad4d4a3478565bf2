// Turns rules and their relations into a question.

import { warn } from '../common/warn.js';
import { type Calculator, RuleSet } from '../engine/rule-set.js';
import type { RuleOptions } from '../io/options.js';
import { type LoadedRelations, readRelations } from '../io/read-relations.js';
import type { RunOptions } from '../options.js';
import { planRuleListing } from '../plan/rules.js';
import { type CheckedProgram, checkGiven, checkProgram } from '../query/check.js';
import { type Dependency, parseDependencies } from '../query/dependencies.js';
import { parseRules } from '../query/parse.js';
import { calculates, variablesOf } from '../query/rule.js';
import { perform } from '../runtime/perform.js';
import { Workspace } from '../runtime/workspace.js';
import type { Relations } from '../types.js';
import type { Question } from './question.js';

export interface PreparedRules extends CheckedProgram {
  dependencies: Dependency[];
}

const loadCalculations = () => import('./rows/rules.js');

export function prepareRules(text: string, options: RuleOptions, name?: string): PreparedRules {
  const program = checkProgram(parseRules(text, name));
  return { ...program, dependencies: parseDependencies(options.dependencies ?? [], program) };
}

/** Reads those of the rules' inputs that are given. */
export async function loadRuleSet(
  program: PreparedRules,
  relations: Relations,
  options: RuleOptions,
  space = new Workspace(),
): Promise<{ ruleSet: RuleSet } & Pick<LoadedRelations, 'reports'>> {
  const { database, constants, reports, warnings } = await readRelations(
    program,
    relations,
    options,
    space,
  );
  for (const warning of warnings) warn(options, warning);
  const calculate: Calculator = async (...given) =>
    (await loadCalculations()).segmentsOf(...given, options);
  const ruleSet = new RuleSet(
    database,
    program,
    constants,
    program.dependencies,
    options,
    calculate,
  );
  return { ruleSet, reports };
}

export async function ruleSetFrom(
  rules: string,
  relations: Relations,
  options: RuleOptions,
  space?: Workspace,
): Promise<RuleSet> {
  const program = prepareRules(rules, options);
  checkGiven(program, Object.keys(relations ?? {}));
  return (await loadRuleSet(program, relations ?? {}, options, space)).ruleSet;
}

export function questionFromRules(ruleSet: RuleSet, options: RunOptions): Question {
  const { database, rules, answerRules } = ruleSet;
  const [rule] = answerRules;
  const inHead = variablesOf(rule.head.args);
  const isFull = variablesOf(rule.atoms.flatMap(({ args }) => args)).every((name) =>
    inHead.includes(name),
  );
  const isStreamed = answerRules.length === 1 && rule.tests && !rule.aggregates && isFull;
  return {
    database,
    calculates: answerRules.some(calculates),
    async prepare() {
      for (const { head, aggregates } of rules) if (aggregates) await ruleSet.ensure(head.relation);
    },
    ...(isStreamed && {
      count: async () => (await loadCalculations()).countOf(ruleSet, rule, options),
      async *batches() {
        yield* (await loadCalculations()).batchesOf(ruleSet, rule, options);
      },
    }),
    query: () => ruleSet.answerQuery(),
    planCount: () => ruleSet.planCount(),
    planListing: async (query) => ({
      plan: await perform(database.space, planRuleListing(database, query), options),
    }),
  };
}
