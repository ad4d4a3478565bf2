import { agmBound } from '../bound/cover.js';
import { suggestion } from '../common/suggest.js';
import { checkInteger, excerpt, TrigonError } from '../errors.js';
import { ALGORITHMS, type Algorithm, type AlgorithmOptions } from '../options.js';
import { Hypergraph, membersOf, reduceGyo } from '../query/hypergraph.js';
import { type Atom, isByIdOrder, type Query } from '../query/query.js';
import type { Database } from '../relation/database.js';
import { type Csr, tupleCount } from '../relation/trie.js';
import type { Jobs } from '../runtime/job.js';
import { memoryLimit } from '../runtime/limits.js';
import { nprrOrder } from './nprr.js';

const DEFAULT_MAX_MEMORY = 1 << 30;

/** An atom's trie, with its variables in the order of the levels. */
export interface IndexedAtom {
  variables: number[];
  levels: Csr[];
}

/** A query made ready for one of the survey's algorithms, as plain data. */
export interface Problem {
  algorithm: Exclude<Algorithm, 'auto'>;
  query: Query;
  order: number[];
  /** In the order that the algorithm expects. */
  atoms: IndexedAtom[];
  negated: IndexedAtom[];
  /** A fractional edge cover of the atoms. */
  weights: number[];
  split: number | undefined;
  maxMemory: number;
  /** The address of the ids' order, if a condition needs it. */
  places: number;
}

function misfit(algorithm: string, reason: string): TrigonError {
  return new TrigonError('BAD_QUERY', `the algorithm ${algorithm} does not fit: ${reason}`);
}

/** R(A,B), S(B,C) and T(A,C), and the order A, B, C. */
function asTriangle(algorithm: string, { atoms, variables }: Query): [Atom[], number[]] {
  const between = (left: number, right: number): Atom | undefined =>
    atoms.find(
      ({ variables }) =>
        variables.length === 2 && variables.includes(left) && variables.includes(right),
    );
  const sides = [between(0, 1), between(1, 2), between(0, 2)];
  if (atoms.length === 3 && variables.length === 3 && !sides.includes(undefined))
    return [sides as Atom[], [0, 1, 2]];
  throw misfit(algorithm, 'it joins only the triangle R(a,b), S(b,c), T(a,c)');
}

function chosenVariables({ variables }: Query, names: readonly string[] = []): number[] {
  const chosen = names.map((name) => {
    if (variables.includes(name)) return variables.indexOf(name);
    throw new TrigonError(
      'BAD_ARGUMENT',
      `the order names ${excerpt(name)}, but the join's variables are ${variables.join(', ')}`,
    );
  });
  return [...new Set([...chosen, ...variables.keys()])];
}

/** The named atoms first. After them, as written, but putting off cross products. */
function chosenAtoms({ atoms }: Query, picks: readonly (string | number)[] = []): Atom[] {
  const chosen: Atom[] = [];
  const left = (): Atom[] => atoms.filter((atom) => !chosen.includes(atom));
  for (const pick of picks) {
    const atom = left().find(
      (atom) => atom.relation.split('[')[0] === pick || atom === atoms[Number(pick) - 1],
    );
    if (!atom)
      throw new TrigonError(
        'BAD_ARGUMENT',
        `the join order names ${excerpt(String(pick))}, which is no atom or comes twice`,
      );
    chosen.push(atom);
  }
  while (chosen.length < atoms.length) {
    const bound = chosen.flatMap((atom) => atom.variables);
    chosen.push(
      left().find((atom) => atom.variables.some((variable) => bound.includes(variable))) ??
        left()[0],
    );
  }
  return chosen;
}

function arrange(
  algorithm: Problem['algorithm'],
  query: Query,
  options: AlgorithmOptions,
): [Atom[], number[]] {
  if (algorithm === 'two-choices' || algorithm === 'delayed') return asTriangle(algorithm, query);
  const order = chosenVariables(query, options.order);
  if (algorithm === 'pairwise') return [chosenAtoms(query, options.joinOrder), order];
  if (algorithm === 'nprr')
    return [
      query.atoms,
      nprrOrder(
        order,
        query.atoms.map((atom) => atom.variables),
      ),
    ];
  const core =
    algorithm === 'yannakakis' ? membersOf(reduceGyo(new Hypergraph(query).edges).core) : [];
  if (core.length === 0) return [query.atoms, order];
  const names = core.map((variable) => query.variables[variable]).join(', ');
  throw misfit(algorithm, `the query is cyclic (the GYO reduction leaves ${names})`);
}

export function checkAlgorithm(algorithm: string, { split, maxMemory }: AlgorithmOptions): void {
  if (!(ALGORITHMS as readonly string[]).includes(algorithm)) {
    const hint =
      suggestion(String(algorithm), ALGORITHMS) || `; the algorithms are ${ALGORITHMS.join(', ')}`;
    throw new TrigonError('BAD_ARGUMENT', `unknown algorithm ${excerpt(String(algorithm))}${hint}`);
  }
  if (split !== undefined) checkInteger('split', split, 1, Number.MAX_SAFE_INTEGER);
  if (maxMemory !== undefined)
    checkInteger('the memory limit', maxMemory, 1, Number.MAX_SAFE_INTEGER);
}

/** Builds the tries, all in one variable order. Throws if the algorithm does not fit the query. */
export function* prepareProblem(
  database: Database,
  query: Query,
  algorithm: Problem['algorithm'],
  options: AlgorithmOptions,
): Jobs<Problem> {
  const [arranged, order] = arrange(algorithm, query, options);
  function* index(atoms: readonly Atom[]): Jobs<IndexedAtom[]> {
    const indexed: IndexedAtom[] = [];
    for (const atom of atoms) {
      const variables = order.filter((variable) => atom.variables.includes(variable));
      const columns = variables.map((variable) => atom.variables.indexOf(variable));
      indexed.push({
        variables,
        levels: (yield* database.get(atom.relation).trie(columns)).levels,
      });
    }
    return indexed;
  }
  const atoms = yield* index(arranged);
  const { all, edges } = new Hypergraph({ ...query, atoms: arranged });
  return {
    algorithm,
    query,
    order,
    atoms,
    negated: yield* index(query.negated),
    weights: agmBound(all, edges, atoms.map(tupleCount)).weights,
    split: options.split,
    maxMemory: options.maxMemory ?? Math.min(DEFAULT_MAX_MEMORY, Math.floor(memoryLimit() / 4)),
    places: query.conditions.some(isByIdOrder) ? database.idOrder.places : 0,
  };
}
