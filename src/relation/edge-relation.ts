import type { RunOptions } from '../options.js';
import type { Jobs } from '../runtime/job.js';
import { atOnce, endSliceIfDue, fillWith } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import { type AttributeTable, noAttributes, sideBySide, type Wanted } from './attributes.js';
import { buildOrientedTrie } from './build-trie.js';
import { Database } from './database.js';
import { type DescribedVertices, inVertexOrder } from './described-vertices.js';
import type { Dictionary } from './dictionary.js';
import { hubsIn } from './hubs.js';
import { labelFinder } from './labels.js';
import { type Relation, SetRelation, SymmetricRelation, TableRelation } from './relation.js';
import { rowCount, type Segment, type Table, tableFromCells, tableFromValues } from './table.js';
import { Tally } from './tally.js';
import { type Trie, tupleCount } from './trie.js';
import type { WordTable } from './words.js';

/** The names under which queries find a graph's relations. */
export const EDGES = 'E';
export const ARCS = 'Arc';
export const VERTICES = 'V';
export const HUBS = 'Hub';
export const NON_HUBS = 'NonHub';
export const LABEL_PREFIX = 'Label:';

/** The part of one of the first three that meets some conditions, as in `Arc[type=ad]`. */
export const selectionName = (relation: string, conditions: string): string =>
  `${relation}[${conditions}]`;

export const conditionsIn = (name: string): string | undefined => /^\w+\[(.*)\]$/s.exec(name)?.[1];

/** At twelve bytes an edge, this many leave room in 4 GiB for some 15 million vertices. */
export const MAX_EDGES = 300_000_000;

/** Edges in input order, with their loops and repeats. */
export interface Lines {
  edges: Table;
  /** The segments of `edges` that are known to have no direction, and so are arcs both ways. */
  undirected?: Segment[];
}

/** A graph as a reader leaves it: as tokens. */
export interface RawEdges extends Lines {
  words: WordTable;
  /** Vertices that exist whether or not an edge names them. */
  declared?: Table;
  /** Pairs of a vertex and one of its labels. They stay tokens. */
  labels?: Table;
  /** A row for each of `edges`. */
  attributes?: AttributeTable;
  described?: DescribedVertices[];
  /** The token that a vertex had in the input, if some have been given others since. */
  writtenAs?: (token: number) => number;
  /** For a bipartite graph: whether a token is of the second side. */
  isRight?: (token: number) => boolean;
}

/** With a row for each of the graph's lines, unless they bring rows of their own. */
export interface EdgeAttributes extends AttributeTable {
  rows?: Lines;
}

export interface GraphAttributes {
  edge: EdgeAttributes;
  /** A row for each vertex, by its value. */
  vertex: AttributeTable;
  /** Gets attributes of edges that were passed over when the graph was made. */
  fetch?(names: Wanted, options: RunOptions & { time?: string }): Promise<EdgeAttributes>;
}

export interface GraphParts extends Pick<RawEdges, 'declared' | 'labels'> {
  lines(): Jobs<Lines>;
  attributes: GraphAttributes;
  /** For a bipartite graph: 0 for each vertex on the left, and 1 on the right. */
  sides?: Uint8Array;
  loops: number;
  repeats: number;
}

/** A graph as relations over its vertices, which are ranked by falling degree. */
export interface EdgeRelation extends GraphParts {
  database: Database;
  /** Symmetric and without loops. */
  relation: SymmetricRelation;
}

/** Distinct vertices and edges, and the lines that were dropped or merged. */
export type GraphSize = Record<'vertices' | 'edges' | 'loops' | 'repeats', number>;

export function sizeOfGraph({ database, relation, loops, repeats }: EdgeRelation): GraphSize {
  const vertices = database.dictionary.size;
  const edges = tupleCount(relation.oriented);
  return { vertices, edges, loops, repeats };
}

export const undirectedRows = ({ undirected = [] }: Lines): number =>
  rowCount({ arity: 2, segments: undirected });

/** The last `undirected` pairs have no direction. */
export function* linesFromPairs(
  { heap }: Workspace,
  pairs: Uint32Array,
  undirected = 0,
): Jobs<Lines> {
  const cut = pairs.length - 2 * undirected;
  const { segments: arcs } = yield* tableFromCells(heap, pairs.subarray(0, cut), 2);
  const { segments: lines } = yield* tableFromCells(heap, pairs.subarray(cut), 2);
  return { edges: { arity: 2, segments: [...arcs, ...lines] }, undirected: lines };
}

export function* arcsOf(
  { heap, kernel }: Workspace,
  { edges, undirected = [] }: Lines,
): Jobs<Table> {
  const segments: Segment[] = [];
  for (const [first, own] of [edges.segments, undirected].entries()) {
    for (const { address: pairs, rows } of own) {
      const address = heap.allocate(8 * rows);
      segments.push({ address, rows: kernel.copyArcs(pairs, rows, first, address) });
      yield* endSliceIfDue();
    }
  }
  return { arity: 2, segments };
}

export function edgeRelationFrom(
  space: Workspace,
  dictionary: Dictionary,
  oriented: Trie,
  parts: GraphParts,
): EdgeRelation {
  let verticesWith: ((label: string) => Uint32Array) | undefined;
  const verticesFrom = (first: number, end: number): Relation =>
    new SetRelation(
      space,
      dictionary.size,
      new Uint32Array(end - first).map((_, at) => first + at),
    );
  function* tableNamed(name: string): Jobs<Table> {
    if (name === ARCS) return yield* arcsOf(space, yield* parts.lines());
    verticesWith ??= yield* labelFinder(space, dictionary, parts.labels as Table);
    return tableFromValues(space.heap, verticesWith(name.slice(LABEL_PREFIX.length)));
  }
  const database = new Database(space, dictionary, function* (name): Jobs<Relation> {
    if (name === VERTICES) return verticesFrom(0, dictionary.size);
    if (name !== HUBS && name !== NON_HUBS)
      return new TableRelation(space, dictionary.size, yield* tableNamed(name));
    const hubs = hubsIn(space, (yield* relation.trie()).levels[1]);
    return name === HUBS ? verticesFrom(0, hubs) : verticesFrom(hubs, dictionary.size);
  });
  const relation = new SymmetricRelation(space, oriented);
  database.relations.set(EDGES, relation);
  return Object.assign({}, parts, { database, relation });
}

/** Each vertex's token in the input. */
export function* writtenTokens(
  { space, dictionary }: Pick<Database, 'space' | 'dictionary'>,
  { writtenAs }: RawEdges,
): Jobs<Uint32Array> {
  const tokens = space.heap.cells(dictionary.tokens, dictionary.size);
  return writtenAs
    ? yield* fillWith(new Uint32Array(tokens.length), (at) => writtenAs(tokens[at]))
    : tokens;
}

function noLines(): never {
  throw new Error('The lines of this graph have not been kept.');
}

/** `inspect` sees the ids while they are still tokens. */
export function* indexEdges(
  space: Workspace,
  raw: RawEdges,
  { inspect, keepsLines = true }: { inspect?: (tally: Tally) => void; keepsLines?: boolean } = {},
): Jobs<EdgeRelation> {
  const { words, edges, undirected, declared, labels } = raw;
  const tally = yield* Tally.of(space, words, declared ? [declared, edges] : [edges]);
  inspect?.(tally);
  const dictionary = yield* tally.rank();
  const { trie, leftOut: loops } = yield* buildOrientedTrie(space, edges, dictionary.size, {
    usesUp: !keepsLines,
  });
  const repeats = rowCount(edges) - loops - tupleCount(trie);
  const tokens = space.heap.cells(dictionary.tokens, dictionary.size);
  const { attributes = noAttributes(), described = [], isRight } = raw;
  const ordered: AttributeTable[] = [];
  for (const each of described) {
    const written =
      each.attributes.columns.size > 0 && (yield* writtenTokens({ space, dictionary }, raw));
    ordered.push(written ? yield* inVertexOrder(space.heap, each, written) : each.attributes);
  }
  const sides =
    isRight &&
    (yield* fillWith(new Uint8Array(tokens.length), (at) => Number(isRight(tokens[at]))));
  return edgeRelationFrom(space, dictionary, trie, {
    lines: keepsLines ? () => atOnce({ edges, undirected }) : noLines,
    attributes: { edge: attributes, vertex: sideBySide(ordered) },
    sides,
    declared,
    labels,
    loops,
    repeats,
  });
}
