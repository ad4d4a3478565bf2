// A role is a vertex or an edge of a pattern, by its variables. A copy does not tell a role from
// those that a symmetry turns it into.

import type { TrigonError } from '../errors.js';
import type { Unit } from '../relation/attributes.js';
import { orbitOfPair, orbitsOf } from './isomorphism.js';
import { type LargeClique, type Pattern, pairsOf, required, vertexName } from './pattern.js';

/** One vertex, or the two ends of an edge. */
export type Role = number[];

const MOST_NAMED = 26;

export function variablesOf(pattern: Pattern | LargeClique, most = MOST_NAMED): string[] {
  if ('links' in pattern) return pattern.vertices.map(({ name }) => name);
  return Array.from({ length: Math.min(pattern.cliqueSize, most) }, (_, at) => vertexName(at));
}

/** Reads `a` or `a-b`. */
export function parseRole(
  pattern: Pattern | LargeClique,
  typed: string,
  refuse: (cause: string) => TrigonError,
): Role {
  const names = typed.split('-').map((name) => name.trim());
  if (names.length > 2 || /[<>]/.test(typed))
    throw refuse('a role is a variable such as a, or an edge without its arrow, such as a-b');
  const variables = variablesOf(pattern);
  const unknown = names.find((name) => !variables.includes(name));
  if (unknown !== undefined) throw refuse(`its variables are ${variables.join(', ')}`);
  const role = names.map((name) => variables.indexOf(name));
  const [u, v] = role;
  const isEdge = (): boolean => ('links' in pattern ? required(pattern.links[u][v]) > 0 : u !== v);
  if (role.length === 2 && !isEdge())
    throw refuse(`it asks for no edge between ${names.join(' and ')}`);
  return role;
}

export function allRoles(pattern: Pattern, unit: Unit): Role[] {
  return unit === 'edge'
    ? pairsOf(pattern).filter(([u, v]) => required(pattern.links[u][v]))
    : pattern.vertices.map((_, vertex) => [vertex]);
}

/** The role itself is among them. */
export function rolesLike(pattern: Pattern, [u, v]: Role): Role[] {
  if (v !== undefined) return orbitOfPair(pattern, u, v);
  return orbitsOf(pattern).flatMap((orbit) =>
    orbit.includes(u) ? orbit.map((each) => [each]) : [],
  );
}
