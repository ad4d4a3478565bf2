import type { Query } from './query.js';

/** A set of variables, one bit each. */
export type VariableSet = bigint;

export const MAX_VARIABLES = 64;

const SINGLES = Array.from({ length: MAX_VARIABLES }, (_, variable) => 1n << BigInt(variable));

/** The set of one variable. */
export const just = (variable: number): VariableSet => SINGLES[variable];

/** The set of the first few variables. */
export const firstOf = (count: number): VariableSet => (1n << BigInt(count)) - 1n;

export function setOf(variables: Iterable<number>): VariableSet {
  let set = 0n;
  for (const variable of variables) set |= SINGLES[variable];
  return set;
}

export function has(set: VariableSet, variable: number): boolean {
  return (set & SINGLES[variable]) !== 0n;
}

export function sizeOf(set: VariableSet): number {
  return membersOf(set).length;
}

export function membersOf(set: VariableSet): number[] {
  const members: number[] = [];
  const isShort = set < SINGLES[32];
  for (let rest = Number(isShort ? set : BigInt.asUintN(32, set)); rest !== 0; rest &= rest - 1)
    members.push(31 - Math.clz32(rest & -rest));
  if (!isShort) for (const member of membersOf(set >> 32n)) members.push(32 + member);
  return members;
}

export function boundaryOf(neighbours: readonly VariableSet[], set: VariableSet): VariableSet {
  let around = 0n;
  for (const member of membersOf(set)) around |= neighbours[member];
  return around & ~set;
}

export function componentsOf(neighbours: readonly VariableSet[], set: VariableSet): VariableSet[] {
  const parts: VariableSet[] = [];
  for (let rest = set; rest !== 0n; ) {
    let part = 0n;
    for (let more = rest & -rest; more !== 0n; more = boundaryOf(neighbours, more) & rest & ~part)
      part |= more;
    parts.push(part);
    rest &= ~part;
  }
  return parts;
}

/** Adds each of some variables to the others' neighbours. */
export function connect(neighbours: VariableSet[], variables: readonly number[]): void {
  for (const variable of variables)
    for (const other of variables) if (other !== variable) neighbours[variable] |= SINGLES[other];
}

/** Which variables of a query depend on which. */
export class Hypergraph {
  readonly all: VariableSet;
  /** One for each positive atom. */
  readonly edges: VariableSet[];
  /** For each variable, those that share a positive atom with it. */
  readonly joined: VariableSet[];
  /** For each variable, those that share an atom, a negated atom or a condition with it. */
  readonly neighbours: VariableSet[];

  constructor({ variables, atoms, negated, conditions }: Query) {
    this.all = firstOf(variables.length);
    this.edges = atoms.map((atom) => setOf(atom.variables));
    this.joined = variables.map(() => 0n);
    for (const atom of atoms) connect(this.joined, atom.variables);
    this.neighbours = [...this.joined];
    for (const atom of negated) connect(this.neighbours, atom.variables);
    for (const { left, right } of conditions) connect(this.neighbours, [left, right]);
  }

  /** The variables outside a set that it depends on. */
  boundary(set: VariableSet): VariableSet {
    return boundaryOf(this.neighbours, set);
  }

  /** The connected parts of a set, which are independent once everything else is bound. */
  components(set: VariableSet): VariableSet[] {
    return componentsOf(this.neighbours, set);
  }
}

/** An atom that GYO removes, and the one that holds all it shares with the rest. */
export interface Ear {
  ear: number;
  parent: number;
}

/**
 * The GYO reduction. The ears come leaves first and form a join tree. The `core` is the variables
 * that still link what is left: none exactly when the query is acyclic.
 */
export function reduceGyo(edges: readonly VariableSet[]): { ears: Ear[]; core: VariableSet } {
  const left = new Set(edges.keys());
  const shared = (index: number): VariableSet =>
    [...left].reduce(
      (set, other) => (other === index ? set : set | (edges[index] & edges[other])),
      0n,
    );
  const findEar = (): Ear | undefined => {
    for (const ear of left) {
      const needed = shared(ear);
      const parent = [...left].find((other) => other !== ear && (needed & ~edges[other]) === 0n);
      if (parent !== undefined) return { ear, parent };
    }
    return undefined;
  };
  const ears: Ear[] = [];
  for (let next = findEar(); next; next = findEar()) {
    ears.push(next);
    left.delete(next.ear);
  }
  return { ears, core: [...left].reduce((core, index) => core | shared(index), 0n) };
}
