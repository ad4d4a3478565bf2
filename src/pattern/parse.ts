import { suggestion } from '../common/suggest.js';
import { excerpt, TrigonError } from '../errors.js';
import { MAX_VARIABLES } from '../query/hypergraph.js';
import { isConnected, type LargeClique, type Pattern, plainPattern } from './pattern.js';
import { shapeNamed } from './shapes.js';
import { badPattern, type Resolver, spelledPattern, tooLarge } from './spelled.js';

const SPELLED = new Map([
  ['triangle', 'a-b,b-c,a-c'],
  ['wedge', 'a-b,b-c'],
  ['paw', 'a-b,b-c,a-c,c-d'],
  ['diamond', 'a-b,b-c,c-d,d-a,a-c'],
  ['butterfly', 'a,b,a-c,a-d,b-c,b-d'],
  ['house', 'a-b,b-c,c-d,d-a,a-e,b-e'],
  ['bowtie', 'a-b,b-c,a-c,a-d,d-e,a-e'],
]);

/** A larger clique is known by its size alone, which spares finding its symmetries. */
const LARGEST_SPELLED_CLIQUE = 30;

interface Family {
  usage: string;
  least: number;
  shape(...sizes: number[]): [vertices: number, isEdge?: (low: number, high: number) => boolean];
}

/** A shape without `isEdge` is complete. */
const FAMILIES = new Map<string, Family>([
  ['clique', { usage: 'clique:K', least: 1, shape: (k) => [k] }],
  [
    'cycle',
    { usage: 'cycle:K', least: 3, shape: (k) => [k, (u, v) => v - u === 1 || v - u === k - 1] },
  ],
  ['path', { usage: 'path:K', least: 1, shape: (k) => [k, (u, v) => v - u === 1] }],
  ['star', { usage: 'star:K', least: 1, shape: (k) => [k + 1, (u) => u === 0] }],
  [
    'biclique',
    { usage: 'biclique:A,B', least: 1, shape: (a, b) => [a + b, (u, v) => u < a && v >= a] },
  ],
  // Over a graph's (N − 1)-cliques, the Loomis-Whitney query has the answers of the N-clique.
  ['lw', { usage: 'lw:N', least: 3, shape: (n) => [n] }],
]);

function fromFamily(text: string, { usage, least, shape }: Family): Pattern | LargeClique {
  const parts = text.slice(text.indexOf(':') + 1).split(',');
  if (
    parts.length !== usage.split(',').length ||
    !parts.every((part) => /^\s*\d{1,15}\s*$/.test(part) && Number(part) >= least)
  ) {
    throw badPattern(
      text,
      `must look like ${usage}, with ${usage.includes(',') ? 'sizes' : 'a size'} of ${least} or more`,
    );
  }
  const [size, isEdge] = shape(...parts.map(Number));
  if (size <= (isEdge ? MAX_VARIABLES : LARGEST_SPELLED_CLIQUE))
    return plainPattern(size, isEdge ?? (() => true));
  if (isEdge) throw tooLarge(text);
  return { cliqueSize: size };
}

export function parsePattern(given: string, resolve?: Resolver): Pattern | LargeClique {
  if (typeof given !== 'string') throw new TrigonError('BAD_PATTERN', 'a pattern must be a string');
  const text = given.trim();
  const name = text.split(':')[0];
  const shape = shapeNamed(text);
  if (shape) return spelledPattern(shape.text);
  const family = /[<>[]|-\D/.test(text) ? undefined : FAMILIES.get(name);
  if (family) return fromFamily(text, family);
  const isName = /^[^-:[]*(:[\d,\s]*)?$/.test(text) && !(name.length === 1 && text.includes(':'));
  const isMistypedFamily = /^[a-z]{4,}-\d+$/i.test(text) && FAMILIES.has(text.split('-')[0]);
  if (SPELLED.has(text) || !(isName || isMistypedFamily)) {
    const pattern = spelledPattern(SPELLED.get(text) ?? text, resolve);
    if (isConnected(pattern)) return pattern;
    throw badPattern(text, 'is not connected by its required edges; count its parts on their own');
  }

  const sizes = text.match(/\d[\d,]*$/)?.[0];
  const usages = [...FAMILIES].map(([name, { usage }]) => (sizes ? `${name}:${sizes}` : usage));
  const known = [...SPELLED.keys(), ...[...FAMILIES.values()].map(({ usage }) => usage)];
  const hint =
    suggestion(text, [...SPELLED.keys(), ...usages]) ||
    `; use ${known.join(', ')}, a name that census prints, or edges such as a-b,b-c`;
  throw new TrigonError('BAD_PATTERN', `unknown pattern ${excerpt(text)}${hint}`);
}
