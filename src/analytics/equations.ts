// The equations of a census as the build stores them: each induced count is a signed sum of
// homomorphism counts, divided by the shape's automorphisms.

import { type Pattern, vertexName } from '../pattern/pattern.js';
import { ranges } from '../runtime/job.js';

export type SystemName =
  'triads' | 'triads by vertex' | 'tetrads' | `graphlets ${number}` | `orbits ${number}`;

export interface System {
  /** By their vertices, and then their edges. */
  terms: Pattern[];
  equations: Equation[];
}

export interface Equation {
  /** Most terms are not in most equations. */
  parts: [term: number, coefficient: number][];
  divisor: number;
}

/** A pattern is its marks and its links, as a row of digits for each vertex. An equation is flat. */
type Stored = [terms: [marks: number[], links: string][], equations: number[][]];

export function textFromSystem({ terms, equations }: System): string {
  const stored: Stored = [
    terms.map(({ vertices, links }) => [vertices.map(({ mark }) => mark), links.flat().join('')]),
    equations.map(({ divisor, parts }) => [divisor, ...parts.flat()]),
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
    equations: equations.map(([divisor, ...flat]) => ({
      divisor,
      parts: ranges(flat.length, 2).map(([at]) => [flat[at], flat[at + 1]]),
    })),
  };
}
