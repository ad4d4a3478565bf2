/** A relation applied to distinct variables, which are indexes into the query's `variables`. */
export interface Atom {
  relation: string;
  variables: number[];
}

/**
 * `<` and `<=` compare ids, as rules do. `heavier` and `notLighter` are the same on the engine's
 * own values, which are ranked by falling degree; they break symmetries and cost next to nothing.
 */
export type Operator = '<' | '<=' | '!=' | 'heavier' | 'notLighter';

export interface Condition {
  left: number;
  operator: Operator;
  right: number;
}

/** A conjunctive query: a hypergraph with an edge for each atom. Each variable is in an atom. */
export interface Query {
  variables: string[];
  /** The variables of an answer. The others only have to exist. */
  head: number[];
  atoms: Atom[];
  negated: Atom[];
  conditions: Condition[];
}

export function relationsOf({ atoms, negated }: Query): Set<string> {
  return new Set([...atoms, ...negated].map((atom) => atom.relation));
}

export function isFull({ variables, head }: Query): boolean {
  return new Set(head).size === variables.length;
}

export function isByRank({ operator }: Condition): boolean {
  return operator === 'heavier' || operator === 'notLighter';
}

export function isByIdOrder({ operator }: { operator: Operator | '=' }): boolean {
  return operator === '<' || operator === '<=';
}

const SYMBOLS: Partial<Record<Operator, string>> = { heavier: '≺', notLighter: '≼' };

export function describeCondition({ left, operator, right }: Condition, names: string[]): string {
  return `${names[left]} ${SYMBOLS[operator] ?? operator} ${names[right]}`;
}

export function describeAtom({ relation, variables }: Atom, names: string[]): string {
  return `${relation}(${variables.map((variable) => names[variable]).join(', ')})`;
}

export function describeQuery(query: Query): string {
  const { variables: names } = query;
  const body = [
    ...query.atoms.map((atom) => describeAtom(atom, names)),
    ...query.negated.map((atom) => `!${describeAtom(atom, names)}`),
    ...query.conditions.map((condition) => describeCondition(condition, names)),
  ];
  return `${describeAtom({ relation: 'Q', variables: query.head }, names)} :- ${body.join(', ')}.`;
}
