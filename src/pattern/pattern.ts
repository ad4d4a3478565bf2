/** What a pattern asks of the pair (u, v), as bits. An edge is an arc in either direction. */
export const EDGE = 1;
export const OUT = 2;
export const IN = 4;
const PRESENT = EDGE | OUT | IN;

/** The same three bits, shifted, forbid. */
export const forbid = (link: number): number => link << 3;
export const required = (link: number): number => link & PRESENT;
export const forbidden = (link: number): number => (link >> 3) & PRESENT;

/** Above those six, each of a pattern's filters has the three bits again, for what it requires. */
const PLAIN_BITS = 6;
export const MOST_FILTERS = 8;
export const plainBits = (link: number): number => link % (1 << PLAIN_BITS);
export const requiredOf = (link: number, filter: number): number =>
  (link >> (PLAIN_BITS + 3 * filter)) & PRESENT;

/** What filters forbid lies past the reach of bitwise operators, as OUT and IN for each. */
const FIRST_BAN = 2 ** 32;
const bansIn = (link: number): number => (link < FIRST_BAN ? 0 : Math.floor(link / FIRST_BAN));

/** Adding a zero that is a double would have V8 store a whole row of links as doubles. */
const withBans = (bits: number, bans: number): number => (bans ? bits + bans * FIRST_BAN : bits);

export function forbiddenOf(link: number, filter: number): number {
  const arcs = ((bansIn(link) >> (2 * filter)) << 1) & (OUT | IN);
  return arcs === (OUT | IN) ? PRESENT : arcs;
}

/** All that either link asks for. */
export const union = (link: number, other: number): number =>
  withBans(link | other, bansIn(link) | bansIn(other));

/** Swaps each of some bits with the one above it. */
const swapped = (bits: number, lower: number): number =>
  (bits & ~(3 * lower)) | ((bits & lower) << 1) | ((bits >> 1) & lower);

/** The link as seen from its other end. */
export function reverse(link: number): number {
  if (link === EDGE) return link;
  return withBans(swapped(link, 0o2222222222), swapped(bansIn(link), 0x5555));
}

/** Adds what a link implies, so that equal demands have equal bits. */
function normalize(link: number): number {
  let yes = required(link);
  let no = forbidden(link);
  if (no & EDGE || no === (OUT | IN)) no = PRESENT;
  if (yes) yes |= EDGE | (no === OUT ? IN : no === IN ? OUT : 0);
  return (yes | forbid(no)) + (link - plainBits(link));
}

export function isContradictory(link: number): boolean {
  for (let filter = 0; bansIn(link) >> (2 * filter); filter++)
    if (requiredOf(link, filter) & forbiddenOf(link, filter)) return true;
  return (required(link) & forbidden(link)) !== 0;
}

export interface Vertex {
  name: string;
  /** The sorted names of the relations that a vertex of the graph has to be in. */
  labels: string[];
  /** Sets vertices apart for the counting machinery. Isomorphisms keep it. */
  mark: number;
}

export interface Pattern {
  vertices: Vertex[];
  /** A matrix with a zero diagonal. */
  links: number[][];
  /** The conditions that some edges must meet, or that no edge in some places may. */
  filters?: string[];
}

/** A clique too large to be spelled out. */
export interface LargeClique {
  cliqueSize: number;
}

export function vertexName(index: number): string {
  return index < 26 ? String.fromCharCode(97 + index) : `v${index + 1}`;
}

export function plainPattern(
  size: number,
  isEdge: (low: number, high: number) => boolean,
): Pattern {
  const vertices = Array.from({ length: size }, (_, index) => ({
    name: vertexName(index),
    labels: [],
    mark: 0,
  }));
  const links = vertices.map((_, u) =>
    vertices.map((_, v) => (u !== v && isEdge(Math.min(u, v), Math.max(u, v)) ? EDGE : 0)),
  );
  return { vertices, links };
}

export function pairsOf({ vertices }: Pattern): [u: number, v: number][] {
  const pairs: [number, number][] = [];
  for (let v = 1; v < vertices.length; v++) for (let u = 0; u < v; u++) pairs.push([u, v]);
  return pairs;
}

/** The pairs of which anything is asked. */
export function linkedPairsOf({ links }: Pattern): [u: number, v: number][] {
  const pairs: [number, number][] = [];
  for (let v = 1; v < links.length; v++)
    for (let u = 0; u < v; u++) if (links[u][v]) pairs.push([u, v]);
  return pairs;
}

export function setLink(links: number[][], u: number, v: number, link: number): void {
  links[u][v] = normalize(link);
  links[v][u] = reverse(links[u][v]);
}

export function withLink(pattern: Pattern, u: number, v: number, link: number): Pattern {
  const links = pattern.links.map((row, at) => (at === u || at === v ? [...row] : row));
  setLink(links, u, v, link);
  return { ...pattern, links };
}

/** Adds a demand for an edge that meets some conditions, which is an edge too; or a ban on one. */
export function withFilteredLink(
  pattern: Pattern,
  [u, v]: [number, number],
  link: number,
  { conditions, isForbidden }: { conditions: string; isForbidden: boolean },
): Pattern {
  const filters = [...new Set([...(pattern.filters ?? []), conditions])];
  const index = filters.indexOf(conditions);
  const ban = (forbidden(normalize(forbid(link))) >> 1) * 4 ** index * FIRST_BAN;
  const asked = union(pattern.links[u][v], isForbidden ? ban : demandOf(link, index));
  return withLink({ ...pattern, filters }, u, v, asked);
}

/** The first of a link's filters that forbids anything, and one edge or arc that it forbids. */
export function firstFilteredBan(link: number): [filter: number, banned: number] | undefined {
  for (let filter = 0; bansIn(link) >> (2 * filter); filter++) {
    const banned = [EDGE, OUT, IN].find((bit) => forbiddenOf(link, filter) & bit);
    if (banned) return [filter, banned];
  }
  return undefined;
}

/** A link without what a filter forbids. */
export const withoutBanOf = (link: number, filter: number): number =>
  link - (bansIn(link) & (3 << (2 * filter))) * FIRST_BAN;

/** The demand for an edge that passes a filter, which is an edge too. */
export const demandOf = (link: number, filter: number): number =>
  normalize(link) | (normalize(link) << (PLAIN_BITS + 3 * filter));

export const hasFilteredBans = ({ filters, links }: Pattern): boolean =>
  filters !== undefined && links.some((row) => row.some(bansIn));

export function withMarks(
  pattern: Pattern,
  markOf: (vertex: number, old: number) => number,
): Pattern {
  return {
    ...pattern,
    vertices: pattern.vertices.map((vertex, index) => ({
      ...vertex,
      mark: markOf(index, vertex.mark),
    })),
  };
}

/** Some of the vertices, in the given order, with the links among them. */
export function subPattern(
  { vertices, links, filters }: Pattern,
  kept: readonly number[],
): Pattern {
  return {
    filters,
    vertices: kept.map((vertex) => vertices[vertex]),
    links: kept.map((u) => kept.map((v) => links[u][v])),
  };
}

export function markedWith({ vertices }: Pattern, marks: number): number[] {
  return [...vertices.keys()].filter((vertex) => vertices[vertex].mark & marks);
}

export function areAllLinked({ links }: Pattern, vertices: readonly number[]): boolean {
  return vertices.every((u) => vertices.every((v) => u === v || required(links[u][v])));
}

export function hasArrows({ links }: Pattern): boolean {
  return links.some((row) => row.some((link) => link !== reverse(link) || link & OUT));
}

/** Forbids whatever the pattern does not ask for. An undirected edge allows either direction. */
export function induced(pattern: Pattern): Pattern {
  const close = (link: number): number => {
    const yes = required(link);
    if (yes === 0) return forbid(PRESENT);
    return normalize(union(link, forbid(yes === EDGE ? 0 : PRESENT & ~yes)));
  };
  return {
    ...pattern,
    links: pattern.links.map((row, u) => row.map((link, v) => (u === v ? 0 : close(link)))),
  };
}

/** The quotient in which `gone` is the same vertex as `kept`. No link is required between them. */
export function merge({ vertices, links, filters }: Pattern, kept: number, gone: number): Pattern {
  const labels = [...new Set([...vertices[kept].labels, ...vertices[gone].labels])].sort();
  const mark = vertices[kept].mark | vertices[gone].mark;
  const linkOf = (u: number, v: number): number => {
    if (u === v) return 0;
    if (u === kept) return normalize(union(links[u][v], links[gone][v]));
    return v === kept ? normalize(union(links[u][v], links[u][gone])) : links[u][v];
  };
  const left = [...vertices.keys()].filter((vertex) => vertex !== gone);
  return {
    filters,
    vertices: left.map((vertex) =>
      vertex === kept ? { ...vertices[kept], labels, mark } : vertices[vertex],
    ),
    links: left.map((u) => left.map((v) => linkOf(u, v))),
  };
}

/** Whether one vertex of a graph could meet what the others ask of both. */
export function canCoincide({ links }: Pattern, u: number, v: number): boolean {
  const first = links[u];
  const second = links[v];
  for (let other = 0; other < first.length; other++) {
    const link = first[other] | second[other];
    if (forbidden(link) && other !== u && other !== v && isContradictory(normalize(link)))
      return false;
  }
  return true;
}

export function colourOf({ labels, mark }: Vertex): string {
  return labels.length === 0 ? String(mark) : JSON.stringify([mark, labels]);
}

/** Whether swapping the two vertices, and nothing else, is an automorphism. */
export function areTwins({ vertices, links }: Pattern, u: number, v: number): boolean {
  const first = links[u];
  const second = links[v];
  for (let other = 0; other < first.length; other++) {
    if (first[other] !== second[other] && other !== u && other !== v) return false;
  }
  return first[v] === second[u] && colourOf(vertices[u]) === colourOf(vertices[v]);
}

/** Whether it is a clique of three or more vertices, without labels, arrows or conditions. */
export function isPlainClique(pattern: Pattern): boolean {
  const { vertices, links } = pattern;
  return (
    vertices.length >= 3 &&
    vertices.every(({ labels }) => labels.length === 0) &&
    pairsOf(pattern).every(([u, v]) => links[u][v] === EDGE)
  );
}

export function isConnected({ links }: Pattern): boolean {
  const reached = new Set([0]);
  for (const u of reached) {
    for (let v = 0; v < links.length; v++) if (links[u][v] & PRESENT) reached.add(v);
  }
  return reached.size === links.length;
}
