// Turns rules and their relations into a question.

import { warn } from '../common/warn.js';
import { RuleSet } from '../engine/rule-set.js';
import type { RuleOptions } from '../io/options.js';
import { type LoadedRelations, readRelations } from '../io/read-relations.js';
import type { RunOptions } from '../options.js';
import { planRuleListing } from '../plan/rules.js';
import { type CheckedProgram, checkGiven, checkProgram } from '../query/check.js';
import { type Dependency, parseDependencies } from '../query/dependencies.js';
import { parseRules } from '../query/parse.js';
import { perform } from '../runtime/perform.js';
import { Workspace } from '../runtime/workspace.js';
import type { Relations } from '../types.js';
import type { Question } from './question.js';

export interface PreparedRules extends CheckedProgram {
  dependencies: Dependency[];
}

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
  const ruleSet = new RuleSet(database, program.rules, constants, program.dependencies, options);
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
  const { database } = ruleSet;
  return {
    database,
    query: () => ruleSet.answerQuery(),
    planCount: () => ruleSet.planCount(),
    planListing: async (query) => ({
      plan: await perform(database.space, planRuleListing(database, query), options),
    }),
  };
}
