import type { Steps } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';
import { buildOrientedTrie } from './build-trie.js';
import { Database } from './database.js';
import type { Dictionary } from './dictionary.js';
import { verticesLabelled } from './labels.js';
import { SymmetricRelation } from './relation.js';
import { rowCount, type Segment, selectRows, type Table, tableFromValues } from './table.js';
import { Tally } from './tally.js';
import { type Trie, tupleCount } from './trie.js';
import type { WordTable } from './words.js';

/** The names under which queries find a graph's relations. */
export const EDGES = 'E';
export const ARCS = 'Arc';
export const VERTICES = 'V';
export const LABEL_PREFIX = 'Label:';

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
}

export interface GraphParts extends Pick<RawEdges, 'declared' | 'labels'> {
  lines(): Lines;
  loops: number;
  repeats: number;
}

/** A graph as relations over its vertices, which are ranked by falling degree. */
export interface EdgeRelation extends GraphParts {
  database: Database;
  /** Symmetric and without loops. */
  relation: SymmetricRelation;
}

function arcsOf({ heap }: Workspace, { edges, undirected = [] }: Lines): Table {
  const isArc = (cells: Uint32Array, start: number): boolean => cells[start] !== cells[start + 1];
  const forwards = selectRows(heap, edges, [0, 1], isArc);
  const backwards = selectRows(heap, { arity: 2, segments: undirected }, [1, 0], isArc);
  return { arity: 2, segments: [...forwards.segments, ...backwards.segments] };
}

export function edgeRelationFrom(
  space: Workspace,
  dictionary: Dictionary,
  oriented: Trie,
  parts: GraphParts,
): EdgeRelation {
  const database = new Database(space, dictionary, (name) => {
    if (name === ARCS) return arcsOf(space, parts.lines());
    const vertices =
      name === VERTICES
        ? new Uint32Array(dictionary.size).map((_, vertex) => vertex)
        : verticesLabelled(
            space,
            dictionary,
            parts.labels as Table,
            name.slice(LABEL_PREFIX.length),
          );
    return tableFromValues(space.heap, vertices);
  });
  const relation = new SymmetricRelation(space, oriented);
  database.relations.set(EDGES, relation);
  return { ...parts, database, relation };
}

/** `inspect` sees the ids while they are still tokens. */
export function* indexEdges(
  space: Workspace,
  raw: RawEdges,
  inspect?: (tally: Tally) => void,
): Steps<EdgeRelation> {
  const { words, edges, undirected, declared, labels } = raw;
  const tally = yield* Tally.of(space, words, declared ? [declared, edges] : [edges]);
  inspect?.(tally);
  const dictionary = yield* tally.rank();
  const { trie, leftOut: loops } = yield* buildOrientedTrie(space, edges, dictionary.size);
  const repeats = rowCount(edges) - loops - tupleCount(trie);
  return edgeRelationFrom(space, dictionary, trie, {
    lines: () => ({ edges, undirected }),
    declared,
    labels,
    loops,
    repeats,
  });
}
