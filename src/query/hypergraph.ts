import type { Query } from './query.js';

/** A set of variables, one bit each. */
export type VariableSet = number;

export const MAX_VARIABLES = 30;

export function setOf(variables: Iterable<number>): VariableSet {
  let set = 0;
  for (const variable of variables) set |= 1 << variable;
  return set;
}

export function has(set: VariableSet, variable: number): boolean {
  return (set & (1 << variable)) !== 0;
}

export function sizeOf(set: VariableSet): number {
  let size = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) size++;
  return size;
}

export function membersOf(set: VariableSet): number[] {
  const members: number[] = [];
  for (let rest = set; rest !== 0; rest &= rest - 1) members.push(31 - Math.clz32(rest & -rest));
  return members;
}

export function boundaryOf(neighbours: readonly VariableSet[], set: VariableSet): VariableSet {
  let around = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) {
    around |= neighbours[31 - Math.clz32(rest & -rest)];
  }
  return around & ~set;
}

export function componentsOf(neighbours: readonly VariableSet[], set: VariableSet): VariableSet[] {
  const parts: VariableSet[] = [];
  for (let rest = set; rest !== 0; ) {
    let part = 0;
    for (let more = rest & -rest; more !== 0; more = boundaryOf(neighbours, part) & rest)
      part |= more;
    parts.push(part);
    rest &= ~part;
  }
  return parts;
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
    const around = (edges: VariableSet[]): VariableSet[] =>
      variables.map((_, variable) =>
        edges.reduce(
          (set, edge) => (has(edge, variable) ? set | (edge & ~(1 << variable)) : set),
          0,
        ),
      );
    this.all = 2 ** variables.length - 1;
    this.edges = atoms.map((atom) => setOf(atom.variables));
    this.joined = around(this.edges);
    this.neighbours = around([
      ...this.edges,
      ...negated.map((atom) => setOf(atom.variables)),
      ...conditions.map(({ left, right }) => setOf([left, right])),
    ]);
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
      0,
    );
  const findEar = (): Ear | undefined => {
    for (const ear of left) {
      const needed = shared(ear);
      const parent = [...left].find((other) => other !== ear && (needed & ~edges[other]) === 0);
      if (parent !== undefined) return { ear, parent };
    }
    return undefined;
  };
  const ears: Ear[] = [];
  for (let next = findEar(); next; next = findEar()) {
    ears.push(next);
    left.delete(next.ear);
  }
  return { ears, core: [...left].reduce((core, index) => core | shared(index), 0) };
}
