import { builtin } from '../runtime/platform.js';
import type { Path, Source } from '../types.js';
import { type Stored, sourceFromChunks } from './bytes.js';
import { attempt } from './io-error.js';

/** Up to these sizes, reading takes less time than starting the threads that read in the background. */
const SHORT_FILE_BYTES = 16 << 20;
const SHORT_READ_BYTES = 1 << 20;

/** Opens a file for reading straight into the caller's memory. */
export async function openFile(path: Path): Promise<Stored> {
  const fs = builtin('node:fs');
  const stats = fs.statSync(path);
  if (stats.isFIFO()) {
    // As a socket, a silent pipe ties up no thread that would keep the process from exiting.
    const { Socket } = builtin('node:net');
    const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const pipe = new Socket({ fd, writable: false });
    return sourceFromChunks(pipe, () => pipe.destroy());
  }
  const fd = fs.openSync(path, 'r');
  let lastRead: Promise<unknown> = Promise.resolve();
  const readAt = async (into: Uint8Array, position: number | null): Promise<number> => {
    if (stats.isFile() && (stats.size <= SHORT_FILE_BYTES || into.length <= SHORT_READ_BYTES))
      return fs.readSync(fd, into, 0, into.length, position);
    const read = new Promise<number>((resolve, reject) => {
      fs.read(fd, into, 0, into.length, position, (error, count) =>
        error ? reject(error) : resolve(count),
      );
    });
    lastRead = read.catch(() => {});
    return read;
  };
  return {
    read: (into) => readAt(into, null),
    close: () => lastRead.then(() => fs.closeSync(fd)),
    file: stats.isFile() ? { size: stats.size, readAt } : undefined,
  };
}

/** The same for some of a regular file's bytes. */
export async function openRange(path: Path, [from, to]: readonly number[]): Promise<Stored> {
  const { file, close } = await openFile(path);
  const readAt = async (into: Uint8Array, position: number): Promise<number> =>
    file?.readAt(into.subarray(0, Math.max(0, to - from - position)), from + position) ?? 0;
  let done = 0;
  async function read(into: Uint8Array): Promise<number> {
    const count = await readAt(into, done);
    if (count === 0 && done < to - from) throw new Error('the file has become shorter');
    done += count;
    return count;
  }
  return { read, close, file: { size: to - from, readAt } };
}

export const isPath = (value: unknown): value is Path =>
  typeof value === 'string' || value instanceof URL;

/** Whether it is there, and no folder. */
export const isOrdinary = (path: Path): boolean =>
  attempt(`${path}`, () =>
    builtin('node:fs').statSync(path, { throwIfNoEntry: false }),
  )?.isDirectory() === false;

/** The files that a source stands for. A stream has none. */
export async function filesOf(source: Source): Promise<string[] | undefined> {
  if (typeof source === 'string' && isOrdinary(source)) return [source];
  if (!isPath(source) && !Array.isArray(source)) return undefined;
  return (await import('./many/list.js')).listFiles([source].flat() as Path[]);
}

export const isRegularFile = (path: string): boolean =>
  attempt(path, () => builtin('node:fs').statSync(path)).isFile();

/** The same, if they can all be read twice, and by another process. */
export async function regularFilesOf(source: Source): Promise<string[] | undefined> {
  const files = await filesOf(source);
  return files?.every(isRegularFile) ? files : undefined;
}
