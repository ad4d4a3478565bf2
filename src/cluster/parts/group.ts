// The second round: the rows of a scan go to the slots that later tasks will ask for.

import type { Jobs } from '../../runtime/job.js';
import { endSliceIfDue } from '../../runtime/slices.js';
import { finishFingerprint, startFingerprint } from '../fingerprint.js';
import { type Block, BUCKETS, bucketsIn, dealt } from './block.js';
import { type BlockWriter, blocksIn } from './block-file.js';
import { pairOf } from './layout.js';
import { isMention } from './spill.js';
import { type GroupTask, SLOTS } from './tasks.js';

/** Deals a block by its first column. `slotOf` is by bucket. */
export function dealByVertex(
  writer: BlockWriter,
  block: Block,
  slotOf: number[],
  nameOf: (slot: number) => string,
): void {
  const bucketOf = bucketsIn(block.words);
  const [vertices] = block.columns;
  const slots = new Uint16Array(vertices.length);
  for (let row = 0; row < slots.length; row++) slots[row] = slotOf[bucketOf(vertices[row])];
  for (const [slot, own] of dealt(block, slots, BUCKETS)) writer.add(nameOf(slot), own);
}

function dealByPair(writer: BlockWriter, block: Block, pairs: Uint16Array): void {
  const bucketOf = bucketsIn(block.words);
  const [sources, targets] = block.columns;
  const slots = new Uint16Array(sources.length);
  for (let row = 0; row < slots.length; row++)
    slots[row] = pairs[BUCKETS * bucketOf(sources[row]) + bucketOf(targets[row])];
  for (const [pair, own] of dealt(block, slots, pairOf(0, BUCKETS)))
    writer.add(SLOTS.pair(pair), own);
}

/** Returns the fingerprint of its file, by which a later run knows the counts in the same rows. */
export function* group(
  writer: BlockWriter,
  { folder, scan, partOf, runOf }: GroupTask,
): Jobs<string> {
  writer.content = startFingerprint();
  const pairs = new Uint16Array(BUCKETS * BUCKETS).map((_, cell) =>
    pairOf(partOf[cell % BUCKETS], partOf[Math.floor(cell / BUCKETS)]),
  );
  for (const block of blocksIn(folder, [scan], [SLOTS.rows])) {
    const { kind } = block;
    if (kind === 'arcs' || kind === 'lines') dealByPair(writer, block, pairs);
    else if (!isMention(kind)) dealByVertex(writer, block, partOf, SLOTS.part);
    if (isMention(kind) || kind === 'names') dealByVertex(writer, block, runOf, SLOTS.run);
    yield* endSliceIfDue();
  }
  return finishFingerprint(writer.content.copy());
}
