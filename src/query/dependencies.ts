import { excerpt, TrigonError } from '../errors.js';
import { type Argument, type Literal, type Program, type Rule, sameArgument } from './rule.js';

/** Tuples that agree on the columns `from` agree on the column `to`. Columns count from 0. */
export interface Dependency {
  relation: string;
  from: number[];
  to: number;
}

export function describeDependency({ relation, from, to }: Dependency): string {
  return `${relation}:${from.map((column) => column + 1)}->${to + 1}`;
}

/** Reads `R:1->2`, where either side may list several columns. */
export function parseDependencies(texts: readonly string[], { rules }: Program): Dependency[] {
  const literals = rules.flatMap((rule) => [...rule.atoms, ...rule.negated]);
  return texts.flatMap((text) => {
    const refuse = (reason: string): TrigonError =>
      new TrigonError('BAD_ARGUMENT', `the dependency ${excerpt(String(text))} ${reason}`);
    const match = /^([^:]+):(\d+(?:,\d+)*)->(\d+(?:,\d+)*)$/.exec(String(text).replace(/\s/g, ''));
    if (!match) throw refuse('must look like R:1->2');
    const [, relation, ...sides] = match;
    const arity = literals.find((literal) => literal.relation === relation)?.args.length;
    if (arity === undefined) throw refuse('names a relation that the answer does not use');
    const [from, targets] = sides.map((side) =>
      side.split(',').map((column) => Number(column) - 1),
    );
    if ([...from, ...targets].some((column) => column < 0 || column >= arity)) {
      throw refuse(`must name columns from 1 to ${arity}`);
    }
    return targets.filter((to) => !from.includes(to)).map((to) => ({ relation, from, to }));
  });
}

function substitute(rule: Rule, variable: Argument, by: Argument): Rule {
  const argument = (old: Argument): Argument => (sameArgument(old, variable) ? by : old);
  const literal = (old: Literal): Literal => ({ ...old, args: old.args.map(argument) });
  return {
    head: literal(rule.head),
    atoms: rule.atoms.map(literal),
    negated: rule.negated.map(literal),
    comparisons: rule.comparisons.map((old) => ({
      ...old,
      left: argument(old.left),
      right: argument(old.right),
    })),
  };
}

/** Two different arguments that must be equal, by `=` or because a dependency says so. */
function forcedPair(
  rule: Rule,
  dependencies: readonly Dependency[],
): [Argument, Argument] | undefined {
  const pairs = rule.comparisons
    .filter(({ operator }) => operator === '=')
    .map(({ left, right }): [Argument, Argument] => [left, right]);
  for (const { relation, from, to } of dependencies) {
    const tuples = rule.atoms.filter((atom) => atom.relation === relation).map((atom) => atom.args);
    for (const left of tuples) {
      const agreeing = tuples.filter((right) =>
        from.every((at) => sameArgument(left[at], right[at])),
      );
      pairs.push(...agreeing.map((right): [Argument, Argument] => [left[to], right[to]]));
    }
  }
  return pairs.find(([left, right]) => !sameArgument(left, right));
}

function withoutRepeats(literals: Literal[]): Literal[] {
  const isSame = (left: Literal, right: Literal): boolean =>
    left.relation === right.relation &&
    left.args.every((argument, at) => sameArgument(argument, right.args[at]));
  return literals.filter(
    (literal, index) => literals.findIndex((other) => isSame(literal, other)) === index,
  );
}

/**
 * The chase: merges arguments that must be equal until none are left. The result has the same answers
 * and no `=`. There is none if two different constants would have to be equal.
 */
export function chase(rule: Rule, dependencies: readonly Dependency[]): Rule | undefined {
  const pair = forcedPair(rule, dependencies);
  if (!pair) {
    const comparisons = rule.comparisons.filter(({ operator }) => operator !== '=');
    return { ...rule, atoms: withoutRepeats(rule.atoms), comparisons };
  }
  const [kept, merged] = 'constant' in pair[1] ? [pair[1], pair[0]] : pair;
  return 'constant' in merged ? undefined : chase(substitute(rule, merged, kept), dependencies);
}
