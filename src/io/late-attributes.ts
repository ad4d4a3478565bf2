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
import type { Input } from './input.js';
import { attempt } from './io-error.js';
import type { ReadOptions } from './options.js';

/** A stream cannot be read again. One of up to this size keeps all its attributes. */
const SMALL_STREAM_BYTES = 16 << 20;

type Reread = (space: Workspace, path: string, options: ReadOptions) => Promise<EdgeAttributes>;

/** A regular file as it is now. */
export interface Stamp {
  path: string;
  state: string;
}

export function stampOf(source: Source): Stamp | undefined {
  if (typeof source !== 'string' && !(source instanceof URL)) return undefined;
  const fs = builtin('node:fs');
  return attempt(String(source), () => {
    const stats = fs.statSync(source, { bigint: true });
    const state = `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
    const path = source instanceof URL ? builtin('node:url').fileURLToPath(source) : source;
    return stats.isFile() ? { path: builtin('node:path').resolve(path), state } : undefined;
  });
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
  { path, state }: Stamp,
  options: ReadOptions,
  reread: Reread,
): GraphAttributes['fetch'] {
  const refuse = (cause: string): TrigonError =>
    new TrigonError(
      'IO',
      `${cause}; name the attributes in edgeAttributes when reading the graph`,
      {
        file: path,
      },
    );
  const checkState = (): void => {
    if (stampOf(path)?.state !== state) throw refuse('the file has changed since it was read');
  };
  return async (edgeAttributes, { threads, signal, onProgress, time }) => {
    checkState();
    const scratch = new Workspace();
    const found = await reread(scratch, path, {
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
