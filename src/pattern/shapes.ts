// The names and numbers by which the literature knows small graphs.

import { orbitsOf } from './isomorphism.js';
import { induced, isConnected, type Pattern, required, vertexName } from './pattern.js';
import { SIX_VERTEX_GRAPHLETS } from './six-vertex-graphlets.js';
import { spelledPattern } from './spelled.js';

export interface Shape {
  name: string;
  description: string;
  /** As a user would spell it. */
  text: string;
}

/** Pržulj's G0 to G29. */
const GRAPHLETS = [
  ['edge', 'a-b'],
  ['wedge', 'a-b-c'],
  ['triangle', 'a-b-c-a'],
  ['4-path', 'a-b-c-d'],
  ['3-star', 'a-b,a-c,a-d'],
  ['4-cycle', 'a-b-c-d-a'],
  ['paw', 'a-b-c-a-d'],
  ['diamond', 'a-b-c-d-a-c'],
  ['4-clique', 'a-b-c-d-a-c,b-d'],
  ['5-path', 'a-b-c-d-e'],
  ['fork', 'a-b-c-d,c-e'],
  ['4-star', 'a-b,a-c,a-d,a-e'],
  ['bull', 'a-b-c-a-d,b-e'],
  ['tadpole', 'a-b-c-a-d-e'],
  ['cricket', 'a-b-c-a-d,a-e'],
  ['5-cycle', 'a-b-c-d-e-a'],
  ['banner', 'a-b-c-d-a-e'],
  ['dart', 'a-b-c-d-a-c,a-e'],
  ['bowtie', 'a-b-c-a-d-e-a'],
  ['kite', 'a-b-c-d-a-c,b-e'],
  ['2,3-biclique', 'a-c-b,a-d-b,a-e-b'],
  ['house', 'a-b-c-d-a-e-b'],
  ['book', 'a-b,a-c-b,a-d-b,a-e-b'],
  ['tailed 4-clique', 'a-b-c-d-a-c,b-d-e'],
  ['gem', 'a-b-c-d,a-e-b,c-e-d'],
  ['2,3-biclique with a chord', 'a-c-b,a-d-b,a-e-b,c-d'],
  ['4-clique with a roof', 'a-b-c-d-a-c,b-d,a-e-b'],
  ['wheel', 'a-b-c-d-a,a-e-b,c-e-d'],
  ['5-clique less an edge', 'a-b-c-d-a-c,b-d,a-e-b,c-e'],
  ['5-clique', 'a-b-c-d-e-a-c-e-b-d-a'],
];

/** Holland and Leinhardt's names count the mutual, asymmetric and null pairs. */
const TRIADS = [
  ['003', 'empty', ''],
  ['012', 'one arc', 'a->b'],
  ['102', 'one mutual pair', 'a<->b'],
  ['021D', 'out-star', 'a<-b->c'],
  ['021U', 'in-star', 'a->b<-c'],
  ['021C', 'chain', 'a->b->c'],
  ['111D', 'mutual pair with an arc in', 'a<->b<-c'],
  ['111U', 'mutual pair with an arc out', 'a<->b->c'],
  ['030T', 'feed-forward loop', 'a->b->c,a->c'],
  ['030C', 'cycle', 'a->b->c->a'],
  ['201', 'two mutual pairs', 'a<->b<->c'],
  ['120D', 'out-star onto a mutual pair', 'a<-b->c<->a'],
  ['120U', 'in-star from a mutual pair', 'a->b<-c<->a'],
  ['120C', 'chain across a mutual pair', 'a->b->c<->a'],
  ['210', 'two mutual pairs and an arc', 'a->b<->c<->a'],
  ['300', 'complete', 'a<->b<->c<->a'],
];

/** Where the graphlets of 2, 3, 4 and 5 vertices start, and end. */
const FIRST_GRAPHLETS = [0, 1, 3, 9, 30];

export function graphlets(size: number): Shape[] {
  if (size === 6) {
    return SIX_VERTEX_GRAPHLETS.map((edges, index) => {
      const text = edges.replace(/(\w)(\w)/g, '$1-$2').replaceAll(' ', ',');
      return { name: `H${index + 1}`, description: text, text };
    });
  }
  const all = GRAPHLETS.map(([description, text], at) => ({ name: `G${at}`, description, text }));
  return all.slice(FIRST_GRAPHLETS[size - 2], FIRST_GRAPHLETS[size - 1]);
}

export function triads(): Shape[] {
  return TRIADS.map(([name, description, arcs]) => ({
    name,
    description,
    text: `a,b,c${arcs && `,${arcs}`}`,
  }));
}

const ARC_SPELLINGS = ['', '->', '<-', '<->'];

/** Spells the digraph on four vertices that has the arc from u to v as bit 4u + v. */
function spellMatrix(matrix: number): string {
  const has = (u: number, v: number): number => (matrix >> (4 * u + v)) & 1;
  const pairs = [0, 1, 2].flatMap((u) => [1, 2, 3].filter((v) => v > u).map((v) => [u, v]));
  return pairs
    .filter(([u, v]) => has(u, v) || has(v, u))
    .map(([u, v]) => vertexName(u) + ARC_SPELLINGS[has(u, v) + 2 * has(v, u)] + vertexName(v))
    .join(',');
}

export function permutations(items: number[]): number[][] {
  if (items.length < 2) return [items];
  return items.flatMap((first, at) =>
    permutations(items.toSpliced(at, 1)).map((rest) => [first, ...rest]),
  );
}

let knownTetrads: Shape[] | undefined;

/** The 199 connected digraphs on four vertices, each under the least number that its matrix can be. */
export function tetrads(): Shape[] {
  knownTetrads ??= findTetrads();
  return knownTetrads;
}

function findTetrads(): Shape[] {
  const DIAGONAL = 0x8421;
  const orders = permutations([0, 1, 2, 3]);
  const isSeen = new Uint8Array(1 << 16);
  const shapes: Shape[] = [];
  for (let matrix = 1; matrix < isSeen.length; matrix++) {
    if (matrix & DIAGONAL || isSeen[matrix]) continue;
    for (const order of orders) {
      let image = 0;
      for (let bit = 0; bit < 16; bit++)
        image |= ((matrix >> bit) & 1) << (4 * order[bit >> 2] + order[bit & 3]);
      isSeen[image] = 1;
    }
    const description = spellMatrix(matrix);
    const text = `a,b,c,d,${description}`;
    if (isConnected(spelledPattern(text))) shapes.push({ name: `D${matrix}`, description, text });
  }
  return shapes;
}

const allGraphlets = (): Shape[] => [2, 3, 4, 5].flatMap(graphlets);

/** The shapes that a census describes in words. */
export const describedShapes = (): Shape[] => [...allGraphlets(), ...triads()];

const hyphenated = (words: string): string => words.toLowerCase().replaceAll(' ', '-');

let byDescription: Map<string, Shape> | undefined;

/** The shape that a census prints under this name or description, if there is one. */
export function shapeNamed(typed: string): Shape | undefined {
  const name = typed.toUpperCase();
  if (/^([GHD]\d+|\d{3}[A-Z]?)$/.test(name)) {
    const families = { G: allGraphlets, H: () => graphlets(6), D: tetrads };
    return (families[name[0] as 'G'] ?? triads)().find((shape) => shape.name === name);
  }
  // No description has a label's colon, and finding them all takes milliseconds.
  if (typed.includes(':')) return undefined;
  byDescription ??= new Map(describedShapes().map((each) => [hyphenated(each.description), each]));
  return byDescription.get(hyphenated(typed));
}

/** It forbids all that it does not ask for. */
export function patternOf({ text }: Shape): Pattern {
  return induced(spelledPattern(text));
}

/** A graphlet's orbits as ORCA numbers them: by degree, and then by their neighbours' degrees. */
export function numberedOrbits(pattern: Pattern): number[][] {
  const neighbours = pattern.links.map((row) =>
    [...row.keys()].filter((other) => required(row[other])),
  );
  const keyOf = ([vertex]: number[]): number =>
    neighbours[vertex].reduce((key, other) => key + 100 + neighbours[other].length, 0);
  return orbitsOf(pattern).sort((left, right) => keyOf(left) - keyOf(right));
}
