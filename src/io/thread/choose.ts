// The reader thread takes about as long to start as Node itself, so it is asked for only where a
// reading could otherwise hold the event loop.

import { runsAsCommand } from '../../common/option-names.js';
import { needsCleanUp, withoutSignalHandlers } from '../../runtime/exit.js';
import { ranges } from '../../runtime/job.js';
import { sliceOf } from '../bytes.js';
import type { Format } from '../formats/names.js';
import type { READERS } from '../formats/readers.js';
import type { Reading } from '../formats/reading.js';
import { type ReaderOutput, runReader } from '../formats/run-reader.js';
import { nextLineStart } from '../records.js';

const PARSED_BY_KERNEL: Format[] = ['edgelist', 'csv', 'tsv', 'matrix', 'mtx'];
const PARSED_BY_TAG: Format[] = ['graphml', 'gexf', 'xgmml'];
const PARSED_WHOLE: Format[] = ['json', 'dot', 'dl', 'matlab', 'parquet', 'arrow'];

const LONG_LINE_BYTES = 32 << 10;

function hasLongLine(text: Uint8Array): boolean {
  return ranges(text.length, LONG_LINE_BYTES).some(
    ([from, to]) => to - from === LONG_LINE_BYTES && nextLineStart(text.subarray(from, to), 0) < 0,
  );
}

function takesLongSteps(format: Format, text: Uint8Array): boolean {
  return PARSED_WHOLE.includes(format) || (!PARSED_BY_TAG.includes(format) && hasLongLine(text));
}

export async function runReaderOnFitThread(
  reading: Reading,
  format: keyof typeof READERS,
): Promise<ReaderOutput> {
  const { file, isWhole, head, bundle, choice } = reading.input;
  const { readerThreadBytes, largeInputBytes } = reading.space.tuning;
  const bytes = isWhole ? head.length : (file?.size ?? Infinity);
  const isLarge = bytes > largeInputBytes;
  const inPlace = (): Promise<ReaderOutput> => runReader(reading, format);
  const onThread = async (): Promise<ReaderOutput> =>
    (await import('./delegate.js')).runReaderOnThread(reading, format);
  // A collection's readers pause often, and what they find is more than the thread hands back.
  const staysHere = PARSED_BY_KERNEL.includes(format) || bundle || choice.asksForAll;
  if (staysHere || bytes <= readerThreadBytes) return inPlace();
  if (reading.turn !== undefined) return onThread();
  // The command has only Ctrl-C to hear, and would rather be quick.
  if (runsAsCommand()) {
    if (!takesLongSteps(format, head)) return inPlace();
    if (!isLarge && !needsCleanUp()) return withoutSignalHandlers(inPlace);
  } else if (!isLarge && !takesLongSteps(format, file ? await sliceOf(file, 0, file.size) : head)) {
    return inPlace();
  }
  return onThread();
}
