import { warn } from '../common/warn.js';
import type { RunOptions } from '../options.js';
import { THRESHOLD } from '../plan/cost.js';
import type { CountPlan } from '../plan/plan.js';
import { planRuleCount, planRuleListing } from '../plan/rules.js';
import { chase, type Dependency } from '../query/dependencies.js';
import { MAX_VARIABLES } from '../query/hypergraph.js';
import { inline } from '../query/inline.js';
import { isByIdOrder, type Query } from '../query/query.js';
import {
  type Argument,
  argumentsOf,
  calculates,
  type Program,
  type Rule,
  type RuleText,
  variablesOf,
} from '../query/rule.js';
import type { Database } from '../relation/database.js';
import { naturalOrder } from '../relation/relation.js';
import { rowCount, type Segment } from '../relation/table.js';
import { type Jobs, sum } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { uses } from '../runtime/special-cases.js';
import { checkDependency } from './check-dependency.js';
import { warningsOfText } from './check-numbers.js';
import { countPlan } from './execute.js';
import { materialize } from './materialize.js';
import { asClique, mirroredRelation, planSymmetricClique } from './symmetry.js';
import { type Constants, queryFromRule } from './views.js';

const NO_ANSWERS: CountPlan = { terms: [], divisor: 1n };

/** Gives the answers of a rule with arithmetic or aggregates. */
export type Calculator = (ruleSet: RuleSet, rule: Rule) => Promise<Segment[]>;

/** Checked rules over their loaded inputs. Defined relations are computed when first needed. */
export class RuleSet {
  private readonly checked = new Set<string>();
  private readonly prepared = new Map<Rule, Rule>();
  private inlinings = 0;

  constructor(
    readonly database: Database,
    private readonly program: Program,
    readonly constants: Constants,
    readonly dependencies: readonly Dependency[],
    private readonly options: RunOptions,
    private readonly calculate: Calculator,
  ) {}

  get rules(): readonly Rule[] {
    return this.program.rules;
  }

  get source(): RuleText {
    return this.program.source;
  }

  /** The rules whose union is the answer. */
  get answerRules(): Rule[] {
    return this.rulesOf(this.rules[this.rules.length - 1].head.relation);
  }

  /** The query that gives the answer, or nothing if it plainly has no tuples. */
  async answerQuery(): Promise<Query | undefined> {
    const [rule, ...others] = this.answerRules;
    if (others.length === 0 && !calculates(rule)) return this.queryOf(rule);
    const { relation, args } = rule.head;
    await this.ensure(relation);
    const columns = naturalOrder(args.length);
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

  /** A rule with the same answers, whose relations have all been computed. */
  async prepare(rule: Rule): Promise<Rule> {
    await this.orderIdsFor(rule);
    const prepared = this.prepared.get(rule) ?? (await this.withViewsInlined(rule));
    this.prepared.set(rule, prepared);
    for (const { relation } of [...prepared.atoms, ...prepared.negated])
      await this.ensure(relation);
    return prepared;
  }

  /** The query of a rule's body with another head. Its views are stored, so it has no further variables. */
  async bodyOf(
    { head, atoms, negated, comparisons }: Rule,
    args: Argument[],
  ): Promise<Query | undefined> {
    for (const { relation } of [...atoms, ...negated]) await this.ensure(relation);
    return this.queryOf({ head: { ...head, args }, atoms, negated, comparisons });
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
        arity: rules[0].head.args.length,
        segments: segments.flat(),
      });
    }
    for (const dependency of this.dependencies) {
      if (dependency.relation === relation)
        await this.run(checkDependency(this.database, dependency));
    }
  }

  private async orderIdsFor({ comparisons }: Rule): Promise<void> {
    if (comparisons.some(isByIdOrder)) await this.run(this.database.orderIds());
  }

  private async planQueryCount(query: Query | undefined): Promise<CountPlan> {
    if (!query) return NO_ANSWERS;
    return this.run(planRuleCount(this.database, query));
  }

  private async planAsClique(): Promise<CountPlan | undefined> {
    const [rule, ...others] = this.answerRules;
    await this.orderIdsFor(rule);
    const isPlain = others.length + this.dependencies.length === 0 && !calculates(rule);
    const clique = isPlain && asClique(this.database, rule);
    if (!clique || !uses(this.database.space.tuning, 'symmetric-cliques')) return undefined;
    const { relation } = rule.atoms[0];
    const mirrored = mirroredRelation(this.rulesOf(relation));
    await this.ensure(mirrored ?? relation);
    const { database } = this;
    return this.run(database.space.indexing(planSymmetricClique(database, clique, mirrored)));
  }

  private async queryOf(rule: Rule): Promise<Query | undefined> {
    const chased = chase(await this.prepare(rule), this.dependencies);
    if (!chased) return undefined;
    const { database, constants, options } = this;
    for (const warning of await this.run(warningsOfText(database, constants, chased)))
      warn(options, warning);
    return this.run(queryFromRule(database, constants, chased));
  }

  /** A view can be far larger than its inputs and than the answer. The rule then joins those inputs itself. */
  private async withViewsInlined(rule: Rule): Promise<Rule> {
    const { least, perRow, gain } = THRESHOLD.view;
    if (calculates(rule) || !uses(this.database.space.tuning, 'inline-views')) return rule;
    for (const relation of new Set(rule.atoms.map((atom) => atom.relation))) {
      const [view, other] = this.rulesOf(relation);
      const isNeeded = (user: { relation: string }): boolean => user.relation === relation;
      if (!view || other || calculates(view) || this.checked.has(relation)) continue;
      if (rule.negated.some(isNeeded) || this.dependencies.some(isNeeded)) continue;
      const storing = await this.priceOf(view);
      if (storing.cost < least + perRow * storing.rows) continue;
      const inlined = inline(rule, view, () => `'${++this.inlinings}`);
      if (gain * (await this.priceOf(inlined)).cost < storing.cost) return this.prepare(inlined);
    }
    return rule;
  }

  /** What a rule's answers cost, and the rows that it reads. */
  private async priceOf(rule: Rule): Promise<{ cost: number; rows: number }> {
    const { database } = this;
    const chased = chase(await this.prepare(rule), this.dependencies);
    if (chased && variablesOf(argumentsOf(chased)).length + chased.head.args.length > MAX_VARIABLES)
      return { cost: Infinity, rows: 0 };
    const query = chased && (await this.run(queryFromRule(database, this.constants, chased)));
    if (!query?.atoms.length) return { cost: 0, rows: 0 };
    const { cost } = await this.run(planRuleListing(database, query));
    return {
      cost,
      rows: sum(query.atoms.map(({ relation }) => rowCount(database.tableOf(relation)))),
    };
  }

  private async evaluate(rule: Rule): Promise<Segment[]> {
    if (calculates(rule)) return this.calculate(this, rule);
    const query = await this.queryOf(rule);
    if (query?.head.length) return (await materialize(this.database, query, this.options)).segments;
    const rows = await this.run(countPlan(this.database, await this.planQueryCount(query)));
    return [{ address: 0, rows: Number(rows) }];
  }

  private rulesOf(relation: string): Rule[] {
    return this.rules.filter((rule) => rule.head.relation === relation);
  }

  private run<Result>(jobs: Jobs<Result>): Promise<Result> {
    return perform(this.database.space, jobs, this.options);
  }
}
