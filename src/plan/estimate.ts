// Estimates bindings from the relations' profiles alone, where samples would need tries that are
// not worth building. Columns are taken to be independent, but each keeps its own skew, so a hub
// that several atoms share weighs as much as it should.

import { has, just, membersOf, setOf, type VariableSet } from '../query/hypergraph.js';
import type { Query } from '../query/query.js';
import type { ColumnProfile, Profile, Statistics } from '../relation/profile.js';
import { type Bindings, HUGE } from './bindings.js';
import type { Constraint } from './constraints.js';

interface Edge {
  variables: number[];
  set: VariableSet;
  profile: Profile;
}

/** A column in which a variable stands. */
interface Use {
  edge: Edge;
  column: ColumnProfile;
}

/** Leaves out the atoms at `variable` that reach none of `through`. */
interface Restriction {
  variable: number;
  through: VariableSet;
}

class Estimator {
  private readonly edges: Edge[];
  private readonly uses: Use[][];
  /** For each variable, those that conditions put before it, other than the anchor. */
  private readonly before: VariableSet[];
  /** The variables that may not be heavier than the anchor. */
  private readonly anchored: VariableSet;
  private readonly sizes = new Map<VariableSet, number>();
  private readonly spreads: Map<number, number[]>[];

  constructor(
    { variables, atoms, conditions }: Query,
    { profiles }: Statistics,
    private readonly anchor?: number,
  ) {
    this.edges = atoms.map(({ relation, variables }) => ({
      variables,
      set: setOf(variables),
      profile: profiles.get(relation) as Profile,
    }));
    this.uses = variables.map((_, variable) =>
      this.edges
        .filter((edge) => has(edge.set, variable))
        .map((edge) => ({ edge, column: edge.profile.columns[edge.variables.indexOf(variable)] })),
    );
    const orders = conditions.filter(({ operator }) => operator !== '!=');
    this.anchored = setOf(orders.filter(({ left }) => left === anchor).map(({ right }) => right));
    this.before = variables.map((_, variable) =>
      setOf(
        orders
          .filter(({ left, right }) => right === variable && left !== anchor)
          .map(({ left }) => left),
      ),
    );
    this.spreads = variables.map(() => new Map());
  }

  size(set: VariableSet): number {
    let size = this.sizes.get(set);
    if (size === undefined) {
      size = this.sizeWith(set);
      this.sizes.set(set, size);
    }
    return size;
  }

  sizeWith(set: VariableSet, only?: Restriction): number {
    const joins = ({ set: edge }: Edge): boolean => {
      const inside = edge & set;
      const isLeftOut = only && has(edge, only.variable) && (edge & only.through) === 0n;
      return (inside & (inside - 1n)) !== 0n && !isLeftOut;
    };
    let size = 1;
    for (const edge of this.edges) if (joins(edge)) size *= projectedRows(edge, set);
    const isAnchored = this.anchor !== undefined && has(set, this.anchor);
    const byAnchor = isAnchored ? [...this.spread(this.anchor as number, joins)] : [1];
    for (const variable of membersOf(set)) {
      if (variable === this.anchor) continue;
      const spread = this.spread(variable, joins);
      const isLighter = isAnchored && has(this.anchored, variable);
      let sum = 0;
      for (let stratum = spread.length - 1; stratum >= 0; stratum--) {
        if (isLighter) byAnchor[stratum] *= sum + spread[stratum] / 2;
        sum += spread[stratum];
      }
      size *= (isLighter ? 1 : sum) / (1 + membersOf(this.before[variable] & set).length);
    }
    const estimate = size * byAnchor.reduce((sum, share) => sum + share, 0);
    // Never 0, which would make all orders look alike; NaN comes of overflow.
    return Number.isNaN(estimate) ? HUGE : Math.min(Math.max(estimate, 1e-3), HUGE);
  }

  /** For each stratum, the chance that the joining atoms' rows agree on a value in it. */
  private spread(variable: number, joins: (edge: Edge) => boolean): number[] {
    const uses = this.uses[variable];
    const key = uses.reduce((bits, { edge }) => 2 * bits + Number(joins(edge)), 0);
    let spread = this.spreads[variable].get(key);
    if (!spread) {
      const joining = uses.filter(({ edge }) => joins(edge));
      spread = uses[0].column.values.map((values, stratum) => {
        let share = values;
        for (const { column } of uses) share = Math.min(share, column.values[stratum]);
        for (const { edge, column } of joining) {
          if (share > 0) share *= column.rows[stratum] / column.values[stratum] / edge.profile.rows;
        }
        return share;
      });
      this.spreads[variable].set(key, spread);
    }
    return spread;
  }
}

function projectedRows({ variables, set, profile }: Edge, onto: VariableSet): number {
  if ((set & ~onto) === 0n) return profile.rows;
  const columns = profile.columns.filter((_, column) => has(onto, variables[column]));
  return Math.min(
    profile.rows,
    columns.reduce((product, { distinct }) => product * distinct, 1),
  );
}

class EstimatedBindings implements Bindings {
  readonly size: number;

  constructor(
    private readonly estimator: Estimator,
    private readonly order: number[],
    readonly scanned: number,
    atMost: number,
  ) {
    this.size = Math.min(estimator.size(setOf(order)), atMost);
  }

  extend(variable: number, constraints: readonly Constraint[]): Bindings {
    const { estimator, order } = this;
    const before = setOf(order);
    const sources = order.filter((other) =>
      constraints.some((constraint) => constraint.atom && constraint.other === other),
    );
    const set = before | just(variable);
    // Carries over whatever has been corrected further out.
    const scale = this.size / estimator.size(before);
    const newest = just(sources[sources.length - 1]);
    const sides = (sources.length > 1 ? [newest, before & ~newest] : [before]).map((through) =>
      estimator.sizeWith(set, { variable, through }),
    );
    const scanned = Math.min(scale * Math.min(...sides), HUGE);
    const atMost = sources.length > 1 ? scanned / 2 : scanned;
    return new EstimatedBindings(estimator, [...order, variable], scanned, atMost);
  }
}

/** The one binding of no variable. Conditions make the `anchor`, if any, the heaviest. */
export function estimatedBindings(query: Query, statistics: Statistics, anchor?: number): Bindings {
  return new EstimatedBindings(new Estimator(query, statistics, anchor), [], 0, 1);
}
