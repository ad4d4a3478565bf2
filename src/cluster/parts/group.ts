// The second round: the rows of a scan go to the slots that later tasks will ask for.

import type { Jobs } from '../../runtime/job.js';
import { endSliceIfDue } from '../../runtime/slices.js';
import { finishFingerprint, startFingerprint } from '../fingerprint.js';
import { isEdge, isMention } from './block.js';
import { type BlockWriter, blocksIn } from './block-file.js';
import { BUCKETS } from './buckets.js';
import { Dealer } from './dealer.js';
import { pairOf } from './layout.js';
import { type GroupTask, SLOTS } from './tasks.js';

/** Returns the fingerprint of its file, by which a later run knows the counts in the same rows. */
export function* group(
  writer: BlockWriter,
  { folder, scan, partOf, runOf }: GroupTask,
): Jobs<string> {
  writer.content = startFingerprint();
  const pairs = new Uint16Array(BUCKETS * BUCKETS).map((_, key) =>
    pairOf(partOf[key % BUCKETS], partOf[Math.floor(key / BUCKETS)]),
  );
  const dealer = new Dealer(writer);
  const dealToPairs = dealer.to(pairs, SLOTS.pair);
  const dealToParts = dealer.to(partOf, SLOTS.part);
  const dealToRuns = dealer.to(runOf, SLOTS.run);
  for (const block of blocksIn(folder, [scan], [SLOTS.rows])) {
    const { kind } = block;
    if (isEdge(kind)) dealToPairs(block);
    else if (!isMention(kind)) dealToParts(block);
    if (isMention(kind) || kind === 'names') dealToRuns(block);
    yield* endSliceIfDue();
  }
  return finishFingerprint(writer.content.copy());
}
