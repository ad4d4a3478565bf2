import { suggestion } from '../common/suggest.js';
import { excerpt, TrigonError } from '../errors.js';
import { MAX_VARIABLES } from '../query/hypergraph.js';
import { isConnected, type LargeClique, type Pattern, plainPattern } from './pattern.js';
import { describedShapes, shapeNamed } from './shapes.js';
import { badPattern, type Resolver, spelledPattern, tooLarge } from './spelled.js';
import { temporalMotifNamed } from './temporal-motifs.js';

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

const areNeighboursOnCycle = (length: number, low: number, high: number): boolean =>
  high - low === 1 || high - low === length - 1;

/** A shape without `isEdge` is complete. */
const FAMILIES = new Map<string, Family>([
  ['clique', { usage: 'clique:K', least: 1, shape: (k) => [k] }],
  [
    'cycle',
    { usage: 'cycle:K', least: 3, shape: (k) => [k, (u, v) => areNeighboursOnCycle(k, u, v)] },
  ],
  ['path', { usage: 'path:K', least: 1, shape: (k) => [k, (u, v) => v - u === 1] }],
  ['star', { usage: 'star:K', least: 1, shape: (k) => [k + 1, (u) => u === 0] }],
  [
    'biclique',
    { usage: 'biclique:A,B', least: 1, shape: (a, b) => [a + b, (u, v) => u < a && v >= a] },
  ],
  [
    'wheel',
    {
      usage: 'wheel:K',
      least: 3,
      shape: (k) => [k + 1, (u, v) => v === k || areNeighboursOnCycle(k, u, v)],
    },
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

/** As in `6-cycle` and `3,3-biclique`, which could be read as edges but never mean them. */
const SIZES_AND_WORDS = /^(\d+(?:,\d+)*) *--? *([a-z]\w*|[a-z]{3,}(?:-[a-z]{3,})+)$/i;

function isName(text: string): boolean {
  const [name] = text.split(':');
  if (/^[^-:[]*(:[\d,\s]*)?$/.test(text)) return !(name.length === 1 && text.includes(':'));
  const isMistypedFamily = FAMILIES.has(/^([a-z]{4,})-\d+$/.exec(text.toLowerCase())?.[1] ?? '');
  return isMistypedFamily || SIZES_AND_WORDS.test(text);
}

function unknownName(text: string): TrigonError {
  const [, sizesFirst, words] = SIZES_AND_WORDS.exec(text) ?? [];
  const sizes = sizesFirst ?? text.match(/\d[\d,]*$/)?.[0];
  const usages = [...FAMILIES].map(([name, { usage }]) => (sizes ? `${name}:${sizes}` : usage));
  const described = words ? [] : describedShapes().map(({ description }) => description);
  const known = [...SPELLED.keys(), ...[...FAMILIES.values()].map(({ usage }) => usage)];
  const hint =
    suggestion(words ? `${words}:${sizes}` : text, [...SPELLED.keys(), ...usages, ...described]) ||
    `; use ${known.join(', ')}, a name that census prints, or edges such as a-b,b-c`;
  return new TrigonError('BAD_PATTERN', `unknown pattern ${excerpt(text)}${hint}`);
}

const spellingOfName = (text: string): string | undefined =>
  SPELLED.get(text.toLowerCase()) ?? shapeNamed(text)?.text;

const familyOf = (text: string): Family | undefined =>
  /[<>[]|-\D/.test(text) ? undefined : FAMILIES.get(text.split(':')[0]);

/** The text that gives a pattern's edges an order. A name gives them none, unless it is a temporal motif's. */
export function spellingOf(given: string): string | undefined {
  const text = given.trim();
  return temporalMotifNamed(text) ?? (spellingOfName(text) || familyOf(text) ? undefined : text);
}

/** No pattern has a word with a bracket or another word after it, or starts with a comment. */
export const isCypher = (text: string): boolean =>
  /^\s*(\/[/*]|MATCH\s*\(|(MATCH|OPTIONAL|WITH|RETURN|CREATE|MERGE|UNWIND|CALL)\s+[^\s,:<[-])/i.test(
    text,
  );

export function parsePattern(given: string, resolve?: Resolver): Pattern | LargeClique {
  if (typeof given !== 'string') throw new TrigonError('BAD_PATTERN', 'a pattern must be a string');
  const text = given.trim();
  if (isCypher(text))
    throw badPattern(text, 'is Cypher; give it to cypher, as in: trigon cypher FILE STATEMENT');
  const spelling = spellingOfName(text) ?? temporalMotifNamed(text);
  if (spelling) return spelledPattern(spelling);
  const family = familyOf(text);
  if (family) return fromFamily(text, family);
  if (isName(text)) throw unknownName(text);
  const pattern = spelledPattern(text, resolve);
  if (isConnected(pattern)) return pattern;
  throw badPattern(text, 'is not connected by its required edges; count its parts on their own');
}

/** Words such as `four-cycle` or `bow-tie` spell a path, though they may be meant as a name. */
export function warningsOfName(given: string): string[] {
  const text = given.trim().toLowerCase();
  if (!/^[a-z]{2,}(-[a-z]{2,})+s?$/.test(text) || shapeNamed(text)) return [];
  const words = text.replace(/s$/, '').split('-');
  const names = ['fan', 'feed', ...SPELLED.keys(), ...FAMILIES.keys()];
  if (![...words, words.join('')].some((word) => names.includes(word))) return [];
  return [
    `no pattern is called ${excerpt(given)}, so it is read as a path of ${words.length} vertices`,
  ];
}

/** Says what a triad's description stands for, since `cycle` or `chain` does not show its arrows. */
export function notesOnName(given: string): string[] {
  const shape = shapeNamed(given.trim());
  const isTriad = shape && /^\d/.test(shape.name) && !/^\d/.test(given.trim());
  return isTriad ? [`${shape.description} is the directed triad ${shape.name}: ${shape.text}`] : [];
}
