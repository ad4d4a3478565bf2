// A limit on memory covers the whole process, and V8 would let some 100 MB of dead arrays and young
// objects pile up beside the engine's heap.

import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** The share of a limit that may be garbage. */
const SHARE = 1 / 32;

let collect: (() => void) | undefined;
let allowedBytes = Infinity;
let lowestBytes = Infinity;

/** V8 undoes this whenever a thread starts. */
const keepYoungSpaceSmall = (): void => setFlagsFromString('--semi-space-growth-factor=1');

export function limitGarbage(maxMemory: number): void {
  allowedBytes = SHARE * maxMemory;
  if (collect) return;
  keepYoungSpaceSmall();
  setFlagsFromString('--expose-gc');
  collect = runInNewContext('gc');
}

function heldBytes(): number {
  const { external_memory: external, used_heap_size: objects } = getHeapStatistics();
  return external + objects;
}

export function collectIfDue(): void {
  if (!collect) return;
  keepYoungSpaceSmall();
  const bytes = heldBytes();
  lowestBytes = Math.min(lowestBytes, bytes);
  if (bytes - lowestBytes <= allowedBytes) return;
  collect();
  lowestBytes = heldBytes();
}
