// A plan is plain data: it names its relations and holds no address.

import type { EventQuery } from '../query/events.js';
import type { Condition, Query } from '../query/query.js';
import type { Unit } from '../relation/attributes.js';
import { EDGES } from '../relation/edge-relation.js';
import { HEADER_CELLS, type RowJoin } from './rows/lines.js';

/** The values that follow the bound variables of `prefix` in a trie of a relation. */
export interface Access {
  relation: string;
  /** The trie's column order, or the half of a symmetric relation whose second value is less. */
  columns: number[] | 'oriented';
  prefix: number[];
  /** For a set that only this plan knows, in place of a relation: its values, rising. */
  members?: Uint32Array;
}

export const EDGE_ROWS: Access = { relation: EDGES, columns: [0, 1], prefix: [] };

/** The values of a variable that all the sources share, and that pass the rest. */
export interface Values {
  variable: number;
  sources: Access[];
  excluded: Access[];
  conditions: Condition[];
}

/**
 * Binds one variable to each of its values. With the variables that it depends on, it is one bag of
 * a tree decomposition; its count is the sum of the products of its weights and branches.
 */
export interface Step extends Values {
  /** Whether answers differ by this variable. If not, it only has to exist. */
  isOutput: boolean;
  /** Fewer candidates than this cannot lead to a match. */
  atLeast?: number;
  /** Whether a hub's tasks share out this step's values. */
  isSplit?: boolean;
  weights: Weight[];
  branches: Branch[];
  /** Opens for each binding, and the branches run in it. */
  universe?: Universe;
  fringe?: Fringe;
  /** Whether its values are found as those that its first branch, a scatter, has a count for. */
  isReached?: boolean;
  twins?: Twins;
}

/**
 * The values that the bound variables leave to some later ones, which are *inside*. Relations are
 * cut down to these members once, and the loops below read only what is left.
 */
export interface Universe {
  members: Values;
  inside: number[];
  /** Fewer members than this cannot hold a match. */
  atLeast: number;
  /** Whether its sets are bits however many members it has. Otherwise large ones have lists. */
  isAlwaysBits: boolean;
}

/** Keeps a variable outside a universe to the values that have enough neighbours inside. */
export interface Fringe {
  /** The variable that opens the universe. */
  opener: number;
  /** A later variable inside, and the rows that lead to it. */
  neighbour: number;
  rows: Access;
  atLeast: number;
}

/** Makes a last step stand for several variables that take distinct values from the same set. */
export interface Twins {
  count: number;
  /** A symmetric relation in which they form a clique, counted once. Without, every order counts. */
  linkedBy?: string;
}

/** A factor for each binding of one variable, or of two that are the ends of an edge. */
export interface Weight {
  table: Table;
  variables: number[];
  /** Whether shards share out the filling of this table, and not the plan that reads it. */
  isSharded?: boolean;
}

/** A count for each vertex, or for each edge in each direction: the sum of what its terms credit. */
export interface Table {
  /** Tables of one name have equal counts, so plans share them. */
  name: string;
  unit: Unit;
  /** Whether a credit to an edge goes to both its directions. */
  isSymmetric: boolean;
  terms: Term[];
  /** Set if the database has its counts, none of which has more bits. Those by edge go with a relation's tries. */
  given?: { relation?: string; bits: number };
}

export const isDirected = ({ unit, isSymmetric }: Table): boolean =>
  unit === 'edge' && !isSymmetric;

/** The rows by whose positions a table by edge has its counts. */
export function givenRowsOf(table: Table, isReversed: boolean): Access {
  const { relation } = table.given ?? {};
  if (relation === undefined) return EDGE_ROWS;
  return { relation, columns: isReversed && isDirected(table) ? [1, 0] : [0, 1], prefix: [] };
}

/** How the count of a branch reaches the step above it. */
export type Passing =
  /** Computed for each binding. */
  | 'nested'
  /** Computed for all values beforehand, since it depends on that step's variable alone. */
  | 'table'
  /** Computed for all values at once, from the branch's side, whenever the rest of the key changes. */
  | 'scatter'
  /** Computed on demand and kept in an array until the rest of the key changes. */
  | 'memo'
  /** Computed on demand and kept in a hash table of bounded size. */
  | 'hash';

/** A part of the query that is independent of the others once its key is bound. */
export interface Branch {
  /** Outermost first. The last is the variable of the step above. */
  key: number[];
  passing: Passing;
  step: Step;
  /** For a table or a scatter: the values of the key's last variable to compute it for. */
  target?: Step;
  /** How many branches are just like this one. */
  power: number;
}

export type EventWay =
  /** Binds one event after another, each near those before. */
  | 'in time'
  /** After the first event, binds each other end once, with all its events in reach. A window then counts among those. */
  | 'by ends'
  /** The steps bind the vertices, whatever the times. */
  | 'vertices first';

/** What follows a plan's steps where its matches are made of events. Edges and vertices go by their places in `query`. */
export interface EventJoin {
  query: EventQuery;
  way: EventWay;
  /** The vertex that each variable of the steps is. */
  joined: number[];
  /** The edges that are bound, outermost first, and those whose events are counted at the end. */
  loops: number[];
  counted: number[];
  /** These pick one of the labellings of a match: pairs whose first vertex is the lighter... */
  lighter: number[][];
  /** ...and whether edges that are alike take their events in the order of their numbers. */
  areRowsRising: boolean;
  /** For a listing: whether its rows have the events after the vertices. */
  listsEvents?: boolean;
}

export interface JoinPlan {
  operator: 'join';
  query: Query;
  /** One for each connected part of the query. */
  roots: Step[];
  /** The values of the first root that it covers, if it leaves the others to another plan. */
  range?: [from: number, to: number];
  /** For a listing: whether it starts from the lightest values of that root. */
  isLightFirst?: boolean;
  /** For a table: the variables, or pairs of them, whose values each answer is credited to. */
  credits?: number[][];
  events?: EventJoin;
  rows?: RowJoin;
  /** An estimate, in about nanoseconds, without the tables of its weights. */
  cost: number;
}

/** Stands for the steps of a clique, which may be too large to spell out. A table credits it whole. */
export interface CliquePlan {
  operator: 'cliques';
  relation: string;
  least: number;
  /** Infinity for every size. */
  most: number;
  order: 'degree' | 'degeneracy';
  cost: number;
}

export type Plan = JoinPlan | CliquePlan;

export interface Term {
  coefficient: bigint;
  plan: Plan;
}

/** A count as a signed sum of other counts, divided by a constant. */
export interface CountPlan {
  terms: Term[];
  divisor: bigint;
}

export const eventsIn = (plan: Plan): EventJoin | undefined =>
  plan.operator === 'join' ? plan.events : undefined;

/** The cells in a row of a listing. */
export function widthOf({ query, events, rows }: JoinPlan): number {
  if (rows) return HEADER_CELLS + rows.sink.inputs.length;
  if (!events) return query.head.length;
  return events.query.vertices.length + (events.listsEvents ? events.query.edges.length : 0);
}

export function hasOutput(step: Step): boolean {
  return step.isOutput || step.branches.some((branch) => hasOutput(branch.step));
}

/** A step and all that lie under it. */
export function stepsUnder(step: Step): Step[] {
  const steps: Step[] = [];
  const visit = (each: Step): void => {
    steps.push(each);
    for (const { step, target } of each.branches) {
      visit(step);
      if (target) steps.push(target);
    }
  };
  visit(step);
  return steps;
}

export function bindsAny(step: Step, variables: readonly number[]): boolean {
  return (
    variables.includes(step.variable) ||
    step.branches.some((branch) => bindsAny(branch.step, variables))
  );
}

const knownWeights = new WeakMap<Plan, Weight[]>();

export function weightsOf(plan: Plan): Weight[] {
  let weights = knownWeights.get(plan);
  if (!weights) {
    const roots = plan.operator === 'join' ? plan.roots : [];
    weights = roots.flatMap(stepsUnder).flatMap((step) => step.weights);
    knownWeights.set(plan, weights);
  }
  return weights;
}

/** The tables that some terms need filled, and those that these read, each after its own. */
export function tablesUnder(terms: readonly Term[], found = new Set<Table>()): Set<Table> {
  for (const { plan } of terms) {
    for (const { table } of weightsOf(plan))
      if (!table.given && !found.has(table)) tablesUnder(table.terms, found).add(table);
  }
  return found;
}

/** The terms, and those of each table under them. */
export function termsUnder(terms: readonly Term[]): Term[] {
  return [...[...tablesUnder(terms)].flatMap((table) => table.terms), ...terms];
}

export function costOf(terms: readonly Term[]): number {
  return terms.reduce((sum, { plan }) => sum + plan.cost, 0);
}

/** The steps in the order in which a listing nests their loops. */
export function spineOf(step: Step): Step[] {
  return [step, ...step.branches.flatMap((branch) => spineOf(branch.step))];
}

/** Turning an array into text is slow, and most have two columns. */
const columnsText = (columns: number[]): string =>
  columns.length === 2 ? (columns[0] === 0 ? '0,1' : '1,0') : columns.join();

export function indexKey({ relation, columns }: Access): string {
  return `${relation}[${columns === 'oriented' ? columns : columnsText(columns)}]`;
}

/**
 * Text that is equal for branches with equal counts. Their own variables are named by depth, and
 * the others by `nameOf`.
 */
function signatureOf(step: Step, nameOf: (variable: number) => string, depth = 0): string {
  const name = (variable: number): string =>
    variable === step.variable ? `_${depth}` : nameOf(variable);
  const access = (source: Access): string => `${indexKey(source)}(${source.prefix.map(name)})`;
  const parts = [
    step.isOutput ? 'sum' : 'any',
    step.sources.map(access).sort(),
    step.excluded.map(access).sort(),
    step.conditions.map(({ left, operator, right }) => name(left) + operator + name(right)).sort(),
    step.weights.map(({ table, variables }) => `${table.name}(${variables.map(name)})`).sort(),
    step.fringe && [access(step.fringe.rows), step.fringe.atLeast],
    step.twins && [step.twins.count, step.twins.linkedBy],
    step.branches.map((branch) => branchSignature(branch, name, depth + 1)).sort(),
  ];
  return `{${parts.join(';')}}`;
}

export function branchSignature(
  { step, target, passing, power }: Branch,
  nameOf: (variable: number) => string,
  depth = 0,
): string {
  const inner = (variable: number): string =>
    variable === step.variable ? `_${depth}` : nameOf(variable);
  const reach = target && passing === 'scatter' ? signatureOf(target, inner, depth + 1) : '';
  return `${signatureOf(step, nameOf, depth)}${reach}^${power}`;
}
