// Canonical forms and automorphisms, by colour refinement with backtracking.

import type { Jobs } from '../runtime/job.js';
import { endSliceIfDue, withoutPauses } from '../runtime/slices.js';
import { areTwins, colourOf, linkedPairsOf, type Pattern } from './pattern.js';

/** Past this many orderings a form is no longer canonical, which only costs some sharing. */
const MAX_LEAVES = 200;

/** Among more vertices of one colour, finding their orbits is quicker than trying each. */
const LONG_TIE = 8;

/** A link with many filters takes several characters, of which the later ones are at least this. */
const CODE_RANGE = 1 << 15;

function mix(bits: number): number {
  const product = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  return Math.imul(product ^ (product >>> 13), 0xc2b2ae35);
}

function firstColours({ vertices }: Pattern): number[] {
  const texts = vertices.map(colourOf);
  const sorted = texts.toSorted();
  return texts.map((text) => sorted.indexOf(text));
}

/**
 * Splits colours by the colours around each vertex until they are stable. A colour is the number
 * of vertices that come before its class, so it does not depend on how vertices are numbered.
 */
function refine(links: number[][], start: number[]): number[] {
  const size = start.length;
  const keys = new Float64Array(size);
  for (let colours = start; ; ) {
    for (let u = 0; u < size; u++) {
      let hash = 0;
      for (let v = 0; v < size; v++) {
        if (links[u][v] !== 0) hash = (hash + mix(64 * colours[v] + links[u][v])) | 0;
      }
      keys[u] = colours[u] * 2 ** 32 + (hash >>> 0);
    }
    const refined = new Array<number>(size).fill(0);
    let isStable = true;
    for (let u = 0; u < size; u++) {
      for (let v = 0; v < size; v++) if (keys[v] < keys[u]) refined[u]++;
      if (refined[u] !== colours[u]) isStable = false;
    }
    if (isStable || new Set(refined).size === size) return refined;
    colours = refined;
  }
}

/** Puts one vertex ahead of the others of its colour. */
function singleOut(links: number[][], colours: number[], chosen: number): number[] {
  const split = colours.map((colour, vertex) =>
    colour === colours[chosen] && vertex !== chosen ? colour + 1 : colour,
  );
  return refine(links, split);
}

/** The vertices of the first colour that several have. */
function firstTie(colours: number[]): number[] {
  const tied = Math.min(...colours.filter((colour, vertex) => colours.indexOf(colour) !== vertex));
  return [...colours.keys()].filter((vertex) => colours[vertex] === tied);
}

/** The links in the order of distinct colours. */
function spell(links: number[][], colours: number[]): string {
  const order: number[] = [];
  for (let vertex = 0; vertex < colours.length; vertex++) order[colours[vertex]] = vertex;
  const codes: number[] = [];
  for (let u = 1; u < order.length; u++) {
    for (let v = 0; v < u; v++) {
      const link = links[order[u]][order[v]];
      codes.push(link % CODE_RANGE);
      for (let rest = link; rest >= CODE_RANGE; ) {
        rest = Math.floor(rest / CODE_RANGE);
        codes.push(CODE_RANGE + (rest % CODE_RANGE));
      }
    }
  }
  return String.fromCharCode(...codes);
}

/** The spellings under all ways to break the ties, but for some that a symmetry makes equal. */
function* spellings(pattern: Pattern, colours: number[]): Generator<string> {
  const tie = firstTie(colours);
  if (tie.length === 0) yield spell(pattern.links, colours);
  const unlike =
    tie.length > LONG_TIE
      ? withoutPauses(orbitsUnder(pattern, colours)).flatMap(([first]) =>
          tie.includes(first) ? first : [],
        )
      : tie.filter((v, at) => !tie.slice(0, at).some((earlier) => areTwins(pattern, earlier, v)));
  for (const vertex of unlike) yield* spellings(pattern, singleOut(pattern.links, colours, vertex));
}

/** Equal forms mean isomorphic patterns, and isomorphic patterns all but always have equal forms. */
export function* findCanonicalForm(pattern: Pattern): Jobs<string> {
  let least = '';
  let leaves = 0;
  for (const spelling of spellings(pattern, refine(pattern.links, firstColours(pattern)))) {
    if (leaves++ === 0 || spelling < least) least = spelling;
    if (leaves === MAX_LEAVES) break;
    yield* endSliceIfDue();
  }
  return `${pattern.vertices.map(colourOf).sort()} ${least}`;
}

export const canonicalForm = (pattern: Pattern): string =>
  withoutPauses(findCanonicalForm(pattern));

/** The image of each vertex under an automorphism that takes the first colouring to the second. */
function* automorphism(
  pattern: Pattern,
  left: number[],
  right: number[],
): Jobs<number[] | undefined> {
  const { links } = pattern;
  yield* endSliceIfDue();
  if (String(left.toSorted()) !== String(right.toSorted())) return undefined;
  const [vertex] = firstTie(left);
  if (vertex === undefined) {
    const isAlike = spell(links, left) === spell(links, right);
    return isAlike ? left.map((colour) => right.indexOf(colour)) : undefined;
  }
  const fixed = singleOut(links, left, vertex);
  for (const image of firstTie(right)) {
    const images = yield* automorphism(pattern, fixed, singleOut(links, right, image));
    if (images) return images;
  }
  return undefined;
}

function* orbitsUnder(pattern: Pattern, colours: number[]): Jobs<number[][]> {
  const vertices = [...colours.keys()];
  /** The first vertex that each is known to share an orbit with. */
  let firsts = vertices;
  const join = (left: number, right: number): void => {
    const kept = Math.min(firsts[left], firsts[right]);
    const dropped = Math.max(firsts[left], firsts[right]);
    if (kept < dropped) firsts = firsts.map((first) => (first === dropped ? kept : first));
  };
  const alone = (vertex: number): number[] => singleOut(pattern.links, colours, vertex);
  for (const vertex of vertices) {
    for (let first = 0; first < vertex && firsts[vertex] === vertex; first++) {
      if (firsts[first] !== first || colours[first] !== colours[vertex]) continue;
      if (areTwins(pattern, first, vertex)) join(first, vertex);
      // One automorphism settles the orbits of many other vertices too.
      else (yield* automorphism(pattern, alone(first), alone(vertex)))?.forEach(join);
    }
  }
  return [...new Set(firsts)].map((first) => vertices.filter((each) => firsts[each] === first));
}

export function orbitsOf(pattern: Pattern): number[][] {
  return withoutPauses(orbitsUnder(pattern, refine(pattern.links, firstColours(pattern))));
}

/** The pairs that some automorphism takes two linked vertices to, either way round. */
export function orbitOfPair(pattern: Pattern, u: number, v: number): [number, number][] {
  const { links } = pattern;
  const plain = firstColours(pattern);
  const coloursWith = (pair: number[]): number[] => {
    const keys = plain.map((colour, vertex) => 2 * colour + Number(pair.includes(vertex)));
    const sorted = keys.toSorted((left, right) => left - right);
    return refine(
      links,
      keys.map((key) => sorted.indexOf(key)),
    );
  };
  const own = coloursWith([u, v]);
  const kindOf = (pair: number[]): string => String(pair.map((vertex) => plain[vertex]).sort());
  return linkedPairsOf(pattern).filter(
    (pair) =>
      kindOf(pair) === kindOf([u, v]) &&
      withoutPauses(automorphism(pattern, own, coloursWith(pair))),
  );
}

/**
 * The automorphism group as a chain of stabilisers: an orbit, then an orbit of the automorphisms
 * that fix the first vertex of that one, and so on. The group's order is the product of their
 * sizes. Of a copy's labellings, exactly one makes each orbit's first vertex its greatest. The
 * chain takes the worthiest orbit first, and ends early if the rest are worth 0.
 */
export function* findStabiliserChain(
  pattern: Pattern,
  worthOf = (orbit: number[]): number => orbit.length,
): Jobs<number[][]> {
  const chain: number[][] = [];
  for (let colours = refine(pattern.links, firstColours(pattern)); ; ) {
    if (new Set(colours).size === colours.length) return chain;
    const orbits = (yield* orbitsUnder(pattern, colours)).filter(
      (each) => each.length > 1 && worthOf(each) > 0,
    );
    if (orbits.length === 0) return chain;
    const orbit = orbits.reduce((best, next) => (worthOf(next) > worthOf(best) ? next : best));
    chain.push(orbit);
    colours = singleOut(pattern.links, colours, orbit[0]);
  }
}

export const stabiliserChain = (...args: Parameters<typeof findStabiliserChain>): number[][] =>
  withoutPauses(findStabiliserChain(...args));

export function orderOf(chain: readonly number[][]): bigint {
  return chain.reduce((order, orbit) => order * BigInt(orbit.length), 1n);
}
