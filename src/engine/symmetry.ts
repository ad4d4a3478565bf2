// A rule that spells a clique with a < b < c over a symmetric relation has as many answers under
// any other order of the values. So it is counted as a pattern is, in the order of degrees.

import { Direction } from '../kernel/protocol.js';
import { cliqueOrder, planCliqueCount } from '../plan/cliques.js';
import type { CountPlan } from '../plan/plan.js';
import { type Condition, isFull, type Query } from '../query/query.js';
import { argumentsOf, type Rule, variablesOf } from '../query/rule.js';
import { buildOrientedTrie } from '../relation/build-trie.js';
import type { Database } from '../relation/database.js';
import { SymmetricRelation } from '../relation/relation.js';
import { type Trie, tupleCount } from '../relation/trie.js';
import { inParallel, type Jobs, ranges } from '../runtime/job.js';

/** The rule as a query, if it has no constants, repeats or negation. */
function plainQuery(rule: Rule): Query | undefined {
  const isPlain =
    argumentsOf(rule).every((argument) => 'variable' in argument) &&
    rule.negated.length === 0 &&
    rule.atoms.every(({ args }) => variablesOf(args).length === args.length);
  if (!isPlain) return undefined;
  const variables = variablesOf(rule.atoms.flatMap((atom) => atom.args));
  const indexes = (args: Rule['head']['args']): number[] =>
    args.map((argument) => variables.indexOf(variablesOf([argument])[0]));
  return {
    variables,
    head: indexes(rule.head.args),
    atoms: rule.atoms.map(({ relation, args }) => ({ relation, variables: indexes(args) })),
    negated: [],
    conditions: rule.comparisons.map(({ left, operator, right }) => {
      const [leftIndex, rightIndex] = indexes([left, right]);
      return { left: leftIndex, operator, right: rightIndex } as Condition;
    }),
  };
}

/** The relation that these rules copy in both directions, if that is all they do. */
export function mirroredRelation(rules: readonly Rule[]): string | undefined {
  const copies = rules.map((rule) => {
    const query = plainQuery(rule);
    const isCopy =
      query?.atoms.length === 1 && query.variables.length === 2 && query.conditions.length === 0;
    return isCopy ? `${query.head} ${query.atoms[0].relation}` : '';
  });
  const relation = rules[0]?.atoms[0]?.relation;
  return String(copies.sort()) === `0,1 ${relation},1,0 ${relation}` ? relation : undefined;
}

/** The oriented trie of a relation that holds each pair in both directions. */
function* orientIfSymmetric(database: Database, relation: string): Jobs<Trie | undefined> {
  const { space, dictionary } = database;
  const table = database.tableOf(relation);
  const { trie } = yield* buildOrientedTrie(space, table, dictionary.size, {
    direction: Direction.Falling,
  });
  const mirror = yield* buildOrientedTrie(space, table, dictionary.size, {
    direction: Direction.Rising,
  });
  const falling = trie.levels[1];
  const rising = mirror.trie.levels[1];
  if (falling.size !== rising.size) return undefined;
  const compare = (
    count: number,
    left: number,
    right: number,
  ): [number, number, number, number][] =>
    ranges(count, space.tuning.cellsPerCall).map((range) => [...range, left, right]);
  const differences = yield* inParallel('differ', [
    ...compare(falling.nodes, falling.offsets, rising.offsets),
    ...compare(falling.size, falling.values, rising.values),
  ]);
  return differences.includes(1) ? undefined : trie;
}

/** The rule's query and variable order, if it is a clique provided that its relation is symmetric. */
export function asClique(
  database: Database,
  rule: Rule,
): { query: Query; order: number[] } | undefined {
  const query = plainQuery(rule);
  const order = query && isFull(query) ? cliqueOrder(query, '<') : undefined;
  return query && order && !database.idOrder.hasTies ? { query, order } : undefined;
}

/** `mirrored` names the relation whose symmetric closure the clique's is. Without, the data decides. */
export function* planSymmetricClique(
  database: Database,
  { query, order }: { query: Query; order: number[] },
  mirrored: string | undefined,
): Jobs<CountPlan | undefined> {
  const { space, dictionary } = database;
  const oriented = mirrored
    ? (yield* buildOrientedTrie(space, database.tableOf(mirrored), dictionary.size)).trie
    : yield* orientIfSymmetric(database, query.atoms[0].relation);
  if (!oriented) return undefined;
  const relation = `${query.atoms[0].relation}[symmetric]`;
  database.relations.set(relation, new SymmetricRelation(space, oriented));
  const ranked: Query = {
    ...query,
    atoms: query.atoms.map((atom) => ({ ...atom, relation })),
    conditions: query.conditions.map((condition) => ({ ...condition, operator: 'heavier' })),
  };
  return {
    terms: [{ coefficient: 1n, plan: planCliqueCount(ranked, order, tupleCount(oriented)) }],
    divisor: 1n,
  };
}
