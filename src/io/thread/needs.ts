// The reader thread takes about as long to start as Node itself, so it is asked for only where a
// reading could otherwise hold the event loop.

import { runsAsCommand } from '../../common/option-names.js';
import { ranges } from '../../runtime/job.js';
import { sliceOf } from '../bytes.js';
import type { Format } from '../formats/names.js';
import type { Reading } from '../formats/reading.js';
import { nextLineStart } from '../records.js';

const PARSED_BY_KERNEL: Format[] = ['edgelist', 'csv', 'tsv', 'matrix', 'mtx'];
const PARSED_BY_TAG: Format[] = ['graphml', 'gexf', 'xgmml'];
const PARSED_WHOLE: Format[] = ['json', 'dot', 'dl', 'matlab', 'parquet'];

/** From here on the thread's start is a small part of the time, and V8's collections get long. */
const LARGE_BYTES = 4 << 20;
const LONG_LINE_BYTES = 32 << 10;

function hasLongLine(text: Uint8Array): boolean {
  return ranges(text.length, LONG_LINE_BYTES).some(
    ([from, to]) => to - from === LONG_LINE_BYTES && nextLineStart(text.subarray(from, to), 0) < 0,
  );
}

function takesLongSteps(format: Format, text: Uint8Array): boolean {
  return PARSED_WHOLE.includes(format) || (!PARSED_BY_TAG.includes(format) && hasLongLine(text));
}

export async function needsReaderThread(
  { space, input: { file, isWhole, head } }: Reading,
  format: Format,
): Promise<boolean> {
  const bytes = isWhole ? head.length : (file?.size ?? Infinity);
  const { readerThreadBytes } = space.tuning;
  if (PARSED_BY_KERNEL.includes(format) || bytes <= readerThreadBytes) return false;
  // The command has only Ctrl-C to hear, and would rather be quick.
  if (runsAsCommand()) return bytes > LARGE_BYTES && takesLongSteps(format, head);
  if (bytes > LARGE_BYTES || readerThreadBytes === 0) return true;
  return takesLongSteps(format, file ? await sliceOf(file, 0, file.size) : head);
}
