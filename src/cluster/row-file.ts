import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { TrigonError } from '../errors.js';
import { attempt } from '../io/io-error.js';
import { cleanUpAtExit } from '../runtime/exit.js';

export const ROW_BYTES = 8;

/** A file of pairs of 32-bit tokens, read and written by row number. */
export class RowFile {
  private readonly fd: number;

  constructor(
    readonly path: string,
    mode: 'r' | 'w+',
  ) {
    this.fd = attempt(path, () => openSync(path, mode));
  }

  write(cells: Uint32Array, row: number): void {
    this.transfer(writeSync, cells, row);
  }

  read(cells: Uint32Array, row: number): void {
    this.transfer(readSync, cells, row);
  }

  close(): void {
    attempt(this.path, () => closeSync(this.fd));
  }

  private transfer(
    move: (fd: number, cells: Uint32Array, from: number, bytes: number, position: number) => number,
    cells: Uint32Array,
    row: number,
  ): void {
    for (let done = 0; done < cells.byteLength; ) {
      const moved = attempt(this.path, () =>
        move(this.fd, cells, done, cells.byteLength - done, ROW_BYTES * row + done),
      );
      if (moved === 0) throw new TrigonError('IO', 'the file ends early', { file: this.path });
      done += moved;
    }
  }
}

/** Lends a folder that goes afterwards, or when the process exits. */
export async function withScratchFolder<Result>(
  parent: string,
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = attempt(parent, () => mkdtempSync(join(parent, 'trigon-parts-')));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const takeBack = cleanUpAtExit(remove);
  try {
    return await use(folder);
  } finally {
    takeBack();
    remove();
  }
}
