// Fills in the shape of a plan: which trie rows each variable's values come from.

import { has, just, membersOf, type VariableSet } from '../query/hypergraph.js';
import type { Atom, Condition, Query } from '../query/query.js';
import type { Statistics } from '../relation/profile.js';
import {
  type Access,
  type Branch,
  bindsAny,
  branchSignature,
  hasOutput,
  indexKey,
  type Step,
  type Universe,
  type Weight,
} from './plan.js';
import type { Opening, Outline, OutlinedBranch } from './shape.js';

/** Each variable's place in the order of binding. The variables of one atom never share one. */
type Depths = Map<number, number>;

function noteDepths({ variable, branches }: Outline, depth: number, depths: Depths): Depths {
  depths.set(variable, depth);
  for (const outlined of branches) noteDepths(outlined.node, depth + 1, depths);
  return depths;
}

/** The variables that a last step stands for, beside its own. */
function twinsUnder({ variable, twins, branches }: Outline): VariableSet {
  return branches.reduce((set, { node }) => set | twinsUnder(node), twins & ~just(variable));
}

/** What the plan has to meet, or some part of that. */
interface Demands extends Pick<Query, 'atoms' | 'negated' | 'conditions'> {
  weights: Weight[];
}

function within(demands: Demands, allowed: (variable: number) => boolean): Demands {
  const isWithin = ({ variables }: Atom | Weight): boolean => variables.every(allowed);
  return {
    atoms: demands.atoms.filter(isWithin),
    negated: demands.negated.filter(isWithin),
    conditions: demands.conditions.filter(({ left, right }) => allowed(left) && allowed(right)),
    weights: demands.weights.filter(isWithin),
  };
}

export interface StepSettings {
  query: Query;
  statistics: Statistics;
  weights: Weight[];
  /** Whether equal branches become one with a power, which a listing cannot use. */
  merges: boolean;
  credited: number[];
  /** The values of the relations that are no more than a variable's candidates. */
  sets?: Map<string, Uint32Array>;
}

class StepBuilder {
  private readonly demands: Demands;

  constructor(
    private readonly settings: StepSettings,
    twins: VariableSet,
  ) {
    const { query, weights } = settings;
    this.demands = within({ ...query, weights }, (variable) => !has(twins, variable));
  }

  build(node: Outline, depths: Depths): Step {
    const { merges, credited } = this.settings;
    const { variable, twins, linkedBy, opening, fringe } = node;
    const step = this.stepFor(variable, depths, this.demands, fringe !== undefined);
    const branches = new Map<string, Branch>();
    for (const outlined of node.branches) {
      const branch = this.branchFrom(outlined, depths);
      const mayMerge = merges && node.branches.length > 1 && !bindsAny(branch.step, credited);
      const signature = mayMerge ? branchSignature(branch, String) : `${branches.size}`;
      const equal = branches.get(signature);
      if (equal) equal.power += branch.power;
      else branches.set(signature, branch);
    }
    step.branches = [...branches.values()];
    if (node.isReached) step.isReached = true;
    if (opening) step.universe = this.universeFrom(opening, depths);
    if (fringe) step.fringe = fringe;
    if (twins) {
      step.atLeast = membersOf(twins).length;
      step.twins = { count: step.atLeast, linkedBy };
    }
    return step;
  }

  private universeFrom(
    { inside, constraints, atLeast, isAlwaysBits }: Opening,
    depths: Depths,
  ): Universe {
    const [first] = membersOf(inside);
    const { variable, sources, excluded, conditions } = this.stepFor(
      first,
      new Map(depths).set(first, Infinity),
      {
        atoms: constraints.flatMap((constraint) => constraint.atom ?? []),
        conditions: constraints.flatMap((constraint) => constraint.condition ?? []),
        negated: [],
        weights: [],
      },
    );
    const members = { variable, sources, excluded, conditions };
    return { members, inside: membersOf(inside), atLeast, isAlwaysBits };
  }

  private branchFrom({ key, passing, node }: OutlinedBranch, depths: Depths): Branch {
    const last = key[key.length - 1];
    if (passing === 'scatter') {
      const swapped = new Map(depths).set(last, (depths.get(node.variable) as number) + 0.5);
      const reach = within(this.demands, (other) => other === node.variable || key.includes(other));
      reach.weights = reach.weights.filter(({ variables }) => variables.includes(node.variable));
      const target = this.stepFor(last, swapped, reach);
      return { key, passing, step: this.build(node, swapped), target, power: 1 };
    }
    const branch: Branch = { key, passing, step: this.build(node, depths), power: 1 };
    if (passing === 'table') {
      const below = noteDepths(node, 0, new Map());
      const { atoms } = within(this.demands, (other) => other === last || below.has(other));
      const linking = atoms.filter((atom) => atom.variables.length > 1);
      const reach = { atoms: linking, negated: [], conditions: [], weights: [] };
      branch.target = this.stepFor(last, depths, reach);
    }
    return branch;
  }

  private stepFor(
    variable: number,
    depths: Depths,
    { atoms, negated, conditions, weights }: Demands,
    hasOtherSource = false,
  ): Step {
    const { query, statistics, sets } = this.settings;
    const depthOf = (other: number): number => depths.get(other) as number;
    const isBound = (other: number): boolean => depthOf(other) <= depthOf(variable);
    const due = conditions.filter(
      ({ left, right }) =>
        (left === variable && isBound(right)) || (right === variable && isBound(left)),
    );
    const absorbed = new Set<Condition>();
    const accessFor = ({ relation, variables }: Atom): Access => {
      const members = sets?.get(relation);
      if (members) return { relation, columns: [0], prefix: [], members };
      const order = variables.toSorted((left, right) => depthOf(left) - depthOf(right));
      const prefix = order.slice(0, order.indexOf(variable));
      if (!statistics.profiles.get(relation)?.isSymmetric) {
        return { relation, columns: order.map((other) => variables.indexOf(other)), prefix };
      }
      const falls = conditions.find(
        ({ left, operator, right }) =>
          operator === 'heavier' && left === order[1] && right === order[0],
      );
      if (falls) absorbed.add(falls);
      return { relation, columns: falls ? 'oriented' : [0, 1], prefix };
    };

    const own = atoms.filter((atom) => atom.variables.includes(variable));
    const isOpened = (atom: Atom): boolean =>
      atom.variables.some((other) => depthOf(other) < depthOf(variable));
    const needed = own.filter(
      (atom) => isOpened(atom) || this.isSelective(atom, variable, depthOf),
    );
    const sources = distinct((needed.length > 0 || hasOtherSource ? needed : own).map(accessFor));
    const remaining = due.filter((condition) => !absorbed.has(condition));
    const isDue = ({ variables }: Atom | Weight): boolean =>
      variables.includes(variable) && variables.every(isBound);
    return {
      variable,
      isOutput: query.head.includes(variable),
      sources,
      excluded: distinct(negated.filter(isDue).map(accessFor)),
      conditions: remaining,
      weights: weights.filter(isDue).map((weight) => ({ ...weight })),
      branches: [],
    };
  }

  /**
   * Must the values be checked against the top of a trie that starts with this variable? A value
   * that is not there finds an empty row anyway. That is soon enough if the row is read next, or
   * if most values are there.
   */
  private isSelective(
    atom: Atom,
    variable: number,
    depthOf: (variable: number) => number,
  ): boolean {
    if (atom.variables.length === 1) return true;
    const { domain, profiles } = this.settings.statistics;
    const column = profiles.get(atom.relation)?.columns[atom.variables.indexOf(variable)];
    if (!column || 2 * column.distinct >= domain) return false;
    return depthOf(variable) !== 1 || !atom.variables.some((other) => depthOf(other) === 2);
  }
}

function distinct(accesses: Access[]): Access[] {
  return [
    ...new Map(accesses.map((access) => [`${indexKey(access)} ${access.prefix}`, access])).values(),
  ];
}

function isDeep({ branches, twins }: Step): boolean {
  return branches.length > 0 || twins?.linkedBy !== undefined;
}

/** Marks a loop under the root whose values may be shared out, since the count is linear in it. */
export function markSplit(root: Step, lists: boolean): Step {
  const answering = root.branches.filter((branch) => hasOutput(branch.step));
  const split = (lists ? answering.slice(0, 1) : answering).find(
    ({ step, power }) => step.isOutput && power === 1 && (lists || isDeep(step)),
  );
  if (!split) return root;
  const marked = { ...split, step: { ...split.step, isSplit: true } };
  return { ...root, branches: root.branches.map((branch) => (branch === split ? marked : branch)) };
}

export function stepFromNode(node: Outline, settings: StepSettings): Step {
  return new StepBuilder(settings, twinsUnder(node)).build(node, noteDepths(node, 0, new Map()));
}
