import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../io/io-error.js';
import { cleanUpAtExit } from '../../runtime/exit.js';

/** A worker writes into no other folder than one that is named so. */
export const SCRATCH_PREFIX = 'trigon-parts-';

/** Lends a folder that goes afterwards, or when the process exits. */
export async function withScratchFolder<Result>(
  parent: string,
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = attempt(parent, () => mkdtempSync(join(parent, SCRATCH_PREFIX)));
  // A worker may still be adding to it.
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  const takeBack = cleanUpAtExit(remove);
  try {
    return await use(folder);
  } finally {
    takeBack();
    remove();
  }
}
