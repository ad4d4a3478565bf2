// The bound of Gottlob, Lee, Valiant and Valiant: a conjunctive query becomes a natural join that
// is at least as large, and the AGM bound applies to that.

import { chase, type Dependency } from '../query/dependencies.js';
import { has, just, setOf, type VariableSet } from '../query/hypergraph.js';
import { type Argument, describeLiteral, type Rule, variablesOf } from '../query/rule.js';
import type { Bound } from '../results.js';
import { agmBound, cheapestCover } from './cover.js';

/** The natural join whose AGM bound is the rule's. */
export interface BoundingJoin {
  chased: Rule;
  names: string[];
  head: VariableSet;
  /** One for each atom: a repeated relation counts afresh, and a repeated variable once. */
  edges: VariableSet[];
}

/** Nothing if the rule cannot have an answer. */
function boundingJoin(rule: Rule, dependencies: readonly Dependency[]): BoundingJoin | undefined {
  const chased = chase(rule, dependencies);
  if (!chased) return undefined;
  const names = variablesOf(chased.atoms.flatMap((atom) => atom.args));
  const setIn = (args: Argument[]): VariableSet =>
    setOf(variablesOf(args).map((name) => names.indexOf(name)));
  const implications = dependencies.flatMap(({ relation, from, to }) =>
    chased.atoms
      .filter((atom) => atom.relation === relation)
      .map(({ args }) => ({
        given: setIn(from.map((at) => args[at])),
        fixed: setIn([args[to]]),
      })),
  );
  // An atom can carry whatever its variables determine, and be no larger for it.
  const closure = (set: VariableSet): VariableSet => {
    const more = implications.find(
      ({ given, fixed }) => (given & ~set) === 0n && (fixed & ~set) !== 0n,
    );
    return more ? closure(set | more.fixed) : set;
  };
  // A head variable that the others determine adds no answers.
  let head = setIn(chased.head.args);
  for (const variable of [...names.keys()].reverse()) {
    if (has(closure(head & ~just(variable)), variable)) head &= ~just(variable);
  }
  return { chased, names, head, edges: chased.atoms.map((atom) => closure(setIn(atom.args))) };
}

/** Negated atoms and comparisons only remove answers, so they play no part. */
export function boundRule(
  rule: Rule,
  dependencies: readonly Dependency[],
  sizeOf: (relation: string) => number,
  /** The power of N that a relation's size can reach. */
  growthOf: (relation: string) => number,
): Bound {
  const join = boundingJoin(rule, dependencies);
  if (!join) return { bound: 0, log2Bound: -Infinity, exponent: 0, cover: [] };
  const { chased, head, edges } = join;
  const sizes = chased.atoms.map((atom) => sizeOf(atom.relation));
  const { bound, log2Bound, weights } = agmBound(head, edges, sizes);
  const cover = chased.atoms.map((atom, index) => ({
    atom: describeLiteral(atom),
    relation: atom.relation,
    size: sizes[index],
    weight: weights[index],
  }));
  const growths = chased.atoms.map((atom) => growthOf(atom.relation));
  return { bound, log2Bound, exponent: cheapestCover(head, edges, growths).cost, cover };
}
