// Opens whatever a source names: a stream, a file, or several files as one.

import type { OneSource, Source } from '../types.js';
import { filesOf, isOrdinary, isPath } from './file.js';
import { type Input, nameOf, openInput, openTableIn } from './input.js';
import type { ReadOptions, TextOptions } from './options.js';

/** Whether a file is named like that with the edges of TU or OGB. */
export const isEdgesOfDataset = (path: string): boolean =>
  /(_A\.txt|(^|[/\\])edge\.csv)(\.gz)?$/.test(path);

async function open(
  source: Source,
  options: ReadOptions,
  openOne: typeof openInput,
  openMany: 'openGraphFiles' | 'openTableFiles',
): Promise<Input> {
  const name = nameOf(source);
  const files = isPath(source) && isOrdinary(source) ? undefined : await filesOf(source);
  if (files && files.length > 1)
    return (await import('./many/open.js'))[openMany](name, files, options);
  return openOne(files?.[0] ?? (source as OneSource), { ...options, aheadBytes: 0 });
}

export async function openGraph(source: Source, options: ReadOptions): Promise<Input> {
  if (typeof source === 'string' && isEdgesOfDataset(source) && isOrdinary(source))
    return (await import('./many/dataset.js')).openEdgesOfDataset(source, {
      ...options,
      aheadBytes: 0,
    });
  return open(source, options, openInput, 'openGraphFiles');
}

/** Opens a table as text, whatever it is stored as. */
export const openTable = (source: Source, options: TextOptions): Promise<Input> =>
  open(source, options, openTableIn, 'openTableFiles');
