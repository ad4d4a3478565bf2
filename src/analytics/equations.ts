// The equations of a census as the build stores them: each induced count is a signed sum of
// homomorphism counts, divided by the shape's automorphisms.

import { type Pattern, vertexName } from '../pattern/pattern.js';

export type SystemName = 'triads' | `graphlets ${number}` | `orbits ${number}`;

export interface System {
  /** By their vertices, and then their edges. */
  terms: Pattern[];
  /** Each has a coefficient for every term. */
  equations: { coefficients: number[]; divisor: number }[];
}

/** A pattern is its marks, and its links as a row of digits for each vertex. */
type Stored = [terms: [marks: number[], links: string][], equations: number[][]];

export function textFromSystem({ terms, equations }: System): string {
  const stored: Stored = [
    terms.map(({ vertices, links }) => [vertices.map(({ mark }) => mark), links.flat().join('')]),
    equations.map(({ divisor, coefficients }) => [divisor, ...coefficients]),
  ];
  return JSON.stringify(stored);
}

export function systemFromText(text: string): System {
  const [terms, equations]: Stored = JSON.parse(text);
  return {
    terms: terms.map(([marks, links]) => ({
      vertices: marks.map((mark, vertex) => ({ name: vertexName(vertex), labels: [], mark })),
      links: marks.map((_, u) => marks.map((_, v) => Number(links[u * marks.length + v]))),
    })),
    equations: equations.map(([divisor, ...coefficients]) => ({ divisor, coefficients })),
  };
}
