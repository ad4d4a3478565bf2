import type { Argument, Comparison, Literal, Rule } from './rule.js';

/** The rule with each variable renamed. */
function renamed({ head, atoms, negated, comparisons }: Rule, suffix: string): Rule {
  const argument = (old: Argument): Argument =>
    'variable' in old ? { ...old, variable: old.variable + suffix } : old;
  const literal = (old: Literal): Literal => ({ ...old, args: old.args.map(argument) });
  return {
    head: literal(head),
    atoms: atoms.map(literal),
    negated: negated.map(literal),
    comparisons: comparisons.map(({ left, operator, right }) => ({
      left: argument(left),
      operator,
      right: argument(right),
    })),
  };
}

/**
 * Puts the body of a view's one rule in place of each atom that reads it. `suffix` gives what sets
 * the variables of each copy apart. The result has equations, which a chase resolves.
 */
export function inline(rule: Rule, view: Rule, suffix: () => string): Rule {
  const isRead = ({ relation }: Literal): boolean => relation === view.head.relation;
  const copies = rule.atoms.filter(isRead).map(({ args }) => {
    const copy = renamed(view, suffix());
    const equations = args.map(
      (left, at): Comparison => ({ left, operator: '=', right: copy.head.args[at] }),
    );
    return { ...copy, comparisons: [...copy.comparisons, ...equations] };
  });
  const parts = [{ ...rule, atoms: rule.atoms.filter((atom) => !isRead(atom)) }, ...copies];
  return {
    head: rule.head,
    atoms: parts.flatMap(({ atoms }) => atoms),
    negated: parts.flatMap(({ negated }) => negated),
    comparisons: parts.flatMap(({ comparisons }) => comparisons),
  };
}
