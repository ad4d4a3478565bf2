// A library's caller reads a graph before naming a pattern. So that plain counts pay nothing, the
// attributes of a file's edges are read when first asked for, in a second pass.

import { TrigonError } from '../errors.js';
import {
  type EdgeAttributes,
  type EdgeRelation,
  type GraphAttributes,
  linesFromPairs,
  undirectedRows,
} from '../relation/edge-relation.js';
import { attributesFromPlain, plainFromAttributes } from '../relation/plain.js';
import { allCells, rowCount } from '../relation/table.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { builtin } from '../runtime/platform.js';
import { Workspace } from '../runtime/workspace.js';
import type { Source } from '../types.js';
import { regularFilesOf } from './file.js';
import type { Input } from './input.js';
import { attempt } from './io-error.js';
import type { ReadOptions } from './options.js';

/** A stream cannot be read again. One of up to this size keeps all its attributes. */
const SMALL_STREAM_BYTES = 16 << 20;

type Reread = (space: Workspace, paths: string[], options: ReadOptions) => Promise<EdgeAttributes>;

/** Regular files as they are now. */
export type Stamp = { path: string; state: string }[];

function stateOf(path: string): string {
  const stats = attempt(path, () => builtin('node:fs').statSync(path, { bigint: true }));
  return `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
}

export async function stampOf(source: Source): Promise<Stamp | undefined> {
  const files = await regularFilesOf(source);
  return files?.map((file) => ({ path: builtin('node:path').resolve(file), state: stateOf(file) }));
}

export async function isSmall(stream: Input): Promise<boolean> {
  if (!stream.isWhole) await stream.lookAhead(SMALL_STREAM_BYTES + 1);
  return stream.isWhole;
}

function* copiedInto(
  space: Workspace,
  from: Workspace,
  found: EdgeAttributes,
): Jobs<EdgeAttributes> {
  const { rows } = found;
  return {
    ...(yield* attributesFromPlain(space, yield* plainFromAttributes(found))),
    rows:
      rows && (yield* linesFromPairs(space, allCells(from.heap, rows.edges), undirectedRows(rows))),
  };
}

export function fetcherFor(
  graph: EdgeRelation,
  stamp: Stamp,
  options: ReadOptions,
  reread: Reread,
): GraphAttributes['fetch'] {
  const paths = stamp.map(({ path }) => path);
  const refuse = (cause: string, file = paths[0]): TrigonError =>
    new TrigonError(
      'IO',
      `${cause}; name the attributes in edgeAttributes when reading the graph`,
      { file },
    );
  const checkState = (): void => {
    const changed = stamp.find(({ path, state }) => stateOf(path) !== state);
    if (changed) throw refuse('the file has changed since it was read', changed.path);
  };
  return async (edgeAttributes, { threads, signal, onProgress, time }) => {
    checkState();
    const scratch = new Workspace();
    const found = await reread(scratch, paths, {
      ...options,
      ...{
        threads,
        signal,
        onProgress,
        labels: undefined,
        labelAttribute: undefined,
        vertices: undefined,
      },
      ...{ edgeAttributes, vertexAttributes: [], time: time ?? options.time },
    });
    checkState();
    const { space } = graph.database;
    const [column] = found.columns.values();
    if (column && !found.rows) {
      const { edges } = await perform(space, graph.lines(), { signal });
      if (column.cells.length !== rowCount(edges))
        throw refuse('the first line was taken for an edge, and names these attributes');
    }
    return perform(space, copiedInto(space, scratch, found), { signal });
  };
}
