import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { TrigonError } from '../errors.js';
import { cleanUpAtExit } from '../runtime/exit.js';
import { attempt } from './io-error.js';

export interface Sink {
  /** The chunk may be reused once this resolves. */
  write(chunk: Uint8Array | string): Promise<void>;
  /** Missing for a pipe. */
  rewriteStart?(bytes: Uint8Array): void;
  finish(): void;
}

function isSameFile(stats: fs.Stats, input: string): boolean {
  const other = input === '-' ? fs.fstatSync(0) : fs.statSync(input, { throwIfNoEntry: false });
  return other?.ino === stats.ino && other.dev === stats.dev;
}

function sinkFromDescriptor(path: string, fd: number, afterClose?: () => void): Sink {
  return {
    write: async (chunk) => attempt(path, () => fs.writeFileSync(fd, chunk)),
    finish: () =>
      attempt(path, () => {
        fs.closeSync(fd);
        afterClose?.();
      }),
  };
}

/** A file that appears whole on `finish` or not at all, and that never replaces an input. */
export function openOutputFile(path: string, inputs: readonly string[]): Sink {
  return attempt(path, () => {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced.
    if (stats && !stats.isFile()) return sinkFromDescriptor(path, fs.openSync(path, 'w'));
    if (stats && inputs.some((input) => isSameFile(stats, input))) {
      throw new TrigonError('BAD_ARGUMENT', 'the output would replace an input', { file: path });
    }
    const target = stats ? fs.realpathSync(path) : path;
    const draft = join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}.tmp`);
    const fd = fs.openSync(draft, 'wx', stats?.mode);
    const keep = cleanUpAtExit(() => fs.rmSync(draft, { force: true }));
    const sink = sinkFromDescriptor(path, fd, () => {
      fs.renameSync(draft, target);
      keep();
    });
    const rewriteStart = (bytes: Uint8Array): void =>
      void attempt(path, () => fs.writeSync(fd, bytes, 0, bytes.length, 0));
    return { ...sink, rewriteStart };
  });
}
