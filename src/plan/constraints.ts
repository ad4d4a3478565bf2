// A query as the planner reads it: for each variable, what each other one demands of it.

import { Demand } from '../kernel/protocol.js';
import { has, just, membersOf, type VariableSet } from '../query/hypergraph.js';
import { type Atom, type Condition, isByRank, type Query } from '../query/query.js';
import type { Statistics } from '../relation/profile.js';
import { type Access, indexKey, type Weight } from './plan.js';

/** Stands for the other variable of a unary atom. */
export const NOBODY = -1;

export interface Constraint {
  other: number;
  /** Missing for a comparison of ids, which samples leave out. */
  demand?: Demand;
  /** The rows that hold the variable's values. */
  rows?: Access;
  /** What a bound adds to the other's value. */
  offset?: number;
  /** Equal for constraints that demand the same, whoever of. */
  code: string;
  /** Where it comes from, unless that is a negated atom. */
  atom?: Atom;
  condition?: Condition;
}

/** Variables that are alike in every way, and must take distinct values. */
export interface TwinGroup {
  /** The one that conditions make the lightest, or any. */
  lightest: number;
  /** How often a last step counts each answer: it ignores conditions that order twins without links. */
  repeats: bigint;
  linkedBy?: string;
}

export const isBound = ({ demand }: Constraint): boolean =>
  demand === Demand.Below || demand === Demand.Above;

export const isSource = ({ demand }: Constraint): boolean => demand === Demand.In;

export const areSame = (left: Constraint, right: Constraint): boolean =>
  left.other === right.other && left.code === right.code;

/** Only a binary atom is told in full by the one other variable. */
const codeOf = (demand: Demand, rows: Access): string =>
  `${demand}${indexKey(rows)}${rows.prefix.length > 1 ? rows.prefix : ''}`;

export class Constraints {
  private readonly all: Constraint[][];
  /** For each variable, those whose values always differ from its own. */
  private readonly distinct: VariableSet[];
  private readonly groups = new Map<VariableSet, TwinGroup | undefined>();

  constructor(
    { variables, atoms, negated, conditions }: Query,
    private readonly statistics: Statistics,
    private readonly weights: readonly Weight[],
  ) {
    this.all = variables.map(() => []);
    this.distinct = variables.map(() => 0n);
    for (const atom of atoms) this.addAtom(atom, Demand.In);
    for (const atom of negated) this.addAtom(atom, Demand.NotIn);
    for (const condition of conditions) this.addCondition(condition);
  }

  /** The constraints of a variable to some others, with those to nobody. */
  between(variable: number, others: VariableSet): Constraint[] {
    return this.all[variable].filter(({ other }) => other === NOBODY || has(others, other));
  }

  /** The constraints of a variable to one other. */
  to(variable: number, other: number): Constraint[] {
    return this.all[variable].filter((constraint) => constraint.other === other);
  }

  /** The rows of `other` that a variable's values must be in, or out of, as if it were in them. */
  rowsTo(variable: number, other: number): Constraint[] {
    const rows = this.to(variable, other).filter((constraint) => constraint.rows);
    return rows.slice(0, 1).map((constraint) => ({
      ...constraint,
      demand: Demand.In,
      code: codeOf(Demand.In, constraint.rows as Access),
    }));
  }

  weightsAt(variable: number, bound: VariableSet): Weight[] {
    return this.weights.filter(
      ({ variables }) =>
        variables.includes(variable) && variables.every((v) => v === variable || has(bound, v)),
    );
  }

  /** The variables of a set take at least this many distinct values. */
  fewestValues(set: VariableSet): number {
    const greedily = (first: number): number => {
      let count = 1;
      for (let rest = set & this.distinct[first]; rest !== 0n; count++)
        rest &= this.distinct[membersOf(rest)[0]];
      return count;
    };
    return Math.max(...membersOf(set).map(greedily));
  }

  /** Whether two variables can change places without any other noticing. */
  areAlike(left: number, right: number, among = just(left) | just(right)): boolean {
    const first = this.between(left, ~among);
    const second = this.between(right, ~among);
    return (
      first.length === second.length &&
      first.every((constraint) => second.some((other) => areSame(constraint, other))) &&
      second.every((constraint) => first.some((other) => areSame(constraint, other))) &&
      !this.weights.some(({ variables }) => variables.includes(left) || variables.includes(right))
    );
  }

  twinGroup(set: VariableSet): TwinGroup | undefined {
    if (!this.groups.has(set)) this.groups.set(set, this.findGroup(membersOf(set), set));
    return this.groups.get(set);
  }

  private findGroup(members: number[], set: VariableSet): TwinGroup | undefined {
    const [first, ...others] = members;
    if (others.length === 0 || !others.every((other) => this.areAlike(first, other, set)))
      return undefined;
    const pairs = members.flatMap((v) => members.filter((u) => u < v).map((u) => this.to(v, u)));
    const each = (test: (constraint: Constraint) => boolean): boolean =>
      pairs.every((constraints) => constraints.some(test));
    const link = pairs[0].find(isSource)?.rows?.relation;
    const isLinked =
      this.isSymmetric(link) &&
      each((constraint) => isSource(constraint) && constraint.rows?.relation === link);
    if (pairs.some((constraints) => constraints.length !== (isLinked ? 2 : 1))) return undefined;
    if (!isLinked && each(({ demand }) => demand === Demand.Unequal))
      return { lightest: first, repeats: 1n };
    const lighterThan = members.map(
      (member) => this.between(member, set).filter(({ demand }) => demand === Demand.Above).length,
    );
    const isTotal = new Set(lighterThan).size === members.length;
    if (!isTotal || !each(({ condition }) => condition?.operator === 'heavier')) return undefined;
    const lightest = members[lighterThan.indexOf(members.length - 1)];
    if (isLinked) return { lightest, repeats: 1n, linkedBy: link };
    return { lightest, repeats: members.reduce((orders, _, at) => orders * BigInt(at + 1), 1n) };
  }

  private isSymmetric(relation: string | undefined): boolean {
    return this.statistics.profiles.get(relation as string)?.isSymmetric ?? false;
  }

  private addAtom(atom: Atom, demand: Demand): void {
    const { relation, variables } = atom;
    const isSymmetric = this.isSymmetric(relation);
    variables.forEach((variable, column) => {
      const others = variables.filter((other) => other !== variable);
      for (const other of others.length > 0 ? others : [NOBODY]) {
        const before = others.map((each) => variables.indexOf(each));
        const columns = isSymmetric ? [0, 1] : [...before, column];
        const rows = { relation, columns, prefix: others };
        const code = codeOf(demand, rows);
        const isRequired = demand === Demand.In;
        this.all[variable].push({ other, demand, rows, code, atom: isRequired ? atom : undefined });
        if (isRequired && isSymmetric) this.distinct[variable] |= just(other);
      }
    });
  }

  private addCondition(condition: Condition): void {
    const { left, operator, right } = condition;
    const add = (variable: number, other: number, demand?: Demand, offset = 0): void => {
      const code = demand === undefined ? operator + (variable === left) : `${demand}+${offset}`;
      this.all[variable].push({ other, demand, offset, code, condition });
      if (operator !== 'notLighter' && operator !== '<=') this.distinct[variable] |= just(other);
    };
    const unranked = operator === '!=' ? Demand.Unequal : undefined;
    const isRanked = isByRank(condition);
    add(left, right, isRanked ? Demand.Below : unranked, Number(operator === 'notLighter'));
    add(right, left, isRanked ? Demand.Above : unranked, Number(operator === 'heavier'));
  }
}
