import { runsAsCommand } from '../../common/option-names.js';
import type { Format } from '../formats/names.js';
import type { Reading } from '../formats/reading.js';
import { nextLineStart } from '../records.js';

const PARSED_BY_KERNEL: Format[] = ['edgelist', 'csv', 'tsv', 'matrix', 'mtx'];
const PARSED_WHOLE: Format[] = ['json', 'matlab', 'parquet'];
const PARSED_BY_TOKEN: Format[] = ['graphml', 'gexf', 'xgmml', 'dot'];

/** From here on, starting the thread takes at most about a tenth of the command's time. */
const LEAST_COMMAND_BYTES = 4 << 20;

/**
 * The thread takes about as long to start as Node itself. A library's host is worth that. The command
 * has only Ctrl-C to hear, so it asks for the thread only if all of a large input may be one step.
 */
export function needsReaderThread({ space, input }: Reading, format: Format): boolean {
  const { file, isWhole, head } = input;
  const bytes = isWhole ? head.length : (file?.size ?? Infinity);
  if (PARSED_BY_KERNEL.includes(format) || bytes <= space.tuning.readerThreadBytes) return false;
  if (!runsAsCommand()) return true;
  const hasLongLine = nextLineStart(head, head.length >> 1) < 0;
  const mayBeOneStep =
    PARSED_WHOLE.includes(format) || (hasLongLine && !PARSED_BY_TOKEN.includes(format));
  return mayBeOneStep && bytes > LEAST_COMMAND_BYTES;
}
