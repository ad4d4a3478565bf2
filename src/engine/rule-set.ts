import { warn } from '../common/warn.js';
import type { RunOptions } from '../options.js';
import type { CountPlan } from '../plan/plan.js';
import { planRuleCount } from '../plan/rules.js';
import { chase, type Dependency } from '../query/dependencies.js';
import type { Query } from '../query/query.js';
import type { Rule } from '../query/rule.js';
import type { Database } from '../relation/database.js';
import { naturalOrder } from '../relation/relation.js';
import type { Segment } from '../relation/table.js';
import type { Steps } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { checkDependency } from './check-dependency.js';
import { warningsOfText } from './check-numbers.js';
import { countPlan } from './execute.js';
import { materialize } from './materialize.js';
import { asClique, mirroredRelation, planSymmetricClique } from './symmetry.js';
import { type Constants, queryFromRule } from './views.js';

const NO_ANSWERS: CountPlan = { terms: [], divisor: 1n };

/** Checked rules over their loaded inputs. Defined relations are computed when first needed. */
export class RuleSet {
  private readonly checked = new Set<string>();

  constructor(
    readonly database: Database,
    readonly rules: readonly Rule[],
    private readonly constants: Constants,
    readonly dependencies: readonly Dependency[],
    private readonly options: RunOptions,
  ) {}

  /** The rules whose union is the answer. */
  get answerRules(): Rule[] {
    return this.rulesOf(this.rules[this.rules.length - 1].head.relation);
  }

  /** The query that gives the answer, or nothing if it plainly has no tuples. */
  async answerQuery(): Promise<Query | undefined> {
    const [rule, ...others] = this.answerRules;
    if (others.length === 0) return this.queryOf(rule);
    const { relation, terms } = rule.head;
    await this.ensure(relation);
    const columns = naturalOrder(terms.length);
    if (columns.length === 0 && (await this.run(this.database.get(relation).size())) === 0)
      return undefined;
    const atoms = columns.length > 0 ? [{ relation, variables: columns }] : [];
    return {
      variables: columns.map((column) => `x${column + 1}`),
      head: columns,
      atoms,
      negated: [],
      conditions: [],
    };
  }

  async planCount(): Promise<CountPlan> {
    return (await this.planAsClique()) ?? this.planQueryCount(await this.answerQuery());
  }

  /** Computes the relation if rules define it, and checks its dependencies. */
  async ensure(relation: string): Promise<void> {
    if (this.checked.has(relation)) return;
    this.checked.add(relation);
    const rules = this.rulesOf(relation);
    if (rules.length > 0) {
      const segments: Segment[][] = [];
      for (const rule of rules) segments.push(await this.evaluate(rule));
      this.database.addTable(relation, {
        arity: rules[0].head.terms.length,
        segments: segments.flat(),
      });
    }
    for (const dependency of this.dependencies) {
      if (dependency.relation === relation)
        await this.run(checkDependency(this.database, dependency));
    }
  }

  private async planQueryCount(query: Query | undefined): Promise<CountPlan> {
    if (!query) return NO_ANSWERS;
    return this.run(planRuleCount(this.database, query));
  }

  private async planAsClique(): Promise<CountPlan | undefined> {
    const [rule, ...others] = this.answerRules;
    const clique = others.length + this.dependencies.length === 0 && asClique(this.database, rule);
    if (!clique) return undefined;
    const { relation } = rule.atoms[0];
    const mirrored = mirroredRelation(this.rulesOf(relation));
    await this.ensure(mirrored ?? relation);
    const { database } = this;
    return this.run(database.space.indexing(planSymmetricClique(database, clique, mirrored)));
  }

  private async queryOf(rule: Rule): Promise<Query | undefined> {
    for (const { relation } of [...rule.atoms, ...rule.negated]) await this.ensure(relation);
    const chased = chase(rule, this.dependencies);
    if (!chased) return undefined;
    const { database, constants, options } = this;
    for (const warning of warningsOfText(database, constants, chased)) warn(options, warning);
    return queryFromRule(database, constants, chased);
  }

  private async evaluate(rule: Rule): Promise<Segment[]> {
    const query = await this.queryOf(rule);
    if (query?.head.length) return (await materialize(this.database, query, this.options)).segments;
    const rows = await this.run(countPlan(this.database, await this.planQueryCount(query)));
    return [{ address: 0, rows: Number(rows) }];
  }

  private rulesOf(relation: string): Rule[] {
    return this.rules.filter((rule) => rule.head.relation === relation);
  }

  private run<Result>(steps: Steps<Result>): Promise<Result> {
    return perform(this.database.space, steps, this.options);
  }
}
