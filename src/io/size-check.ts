import { OutOfMemory, type TrigonError } from '../errors.js';
import { USUAL_COMMENTS } from './comments.js';
import type { RowLimit } from './delimited.js';
import type { Input } from './input.js';
import { ioError } from './io-error.js';
import { lastLineStart, sampleLines } from './records.js';

const SAMPLES = 64;
const SAMPLE_BYTES = 4096;
const SHORTEST_ROW_BYTES = 4;

/** An estimate must pass the limit by this factor; closer cases are settled by reading. */
const MARGIN = 1.05;

function tooManyRows(input: Input, most: number, found: string): TrigonError {
  const message = `${found} lines; the engine holds at most ${most / 1e6} million`;
  return new OutOfMemory(message, { file: input.name });
}

/** The limit on an input's rows. A file that is plainly too long is refused before it is read. */
export async function limitRows(input: Input, most: number): Promise<RowLimit> {
  const { file } = input;
  if (file && file.size > most * SHORTEST_ROW_BYTES) {
    const sample = new Uint8Array(SAMPLE_BYTES);
    let rows = 0;
    let bytes = 0;
    for (let index = 0; index < SAMPLES; index++) {
      const count = await file
        .readAt(sample, Math.floor((file.size * index) / SAMPLES))
        .catch((error) => Promise.reject(ioError(input.name, error)));
      const whole = lastLineStart(sample.subarray(0, count));
      rows += sampleLines(sample.subarray(0, whole), Infinity, USUAL_COMMENTS).lines.length;
      bytes += count;
    }
    const estimate = (rows / bytes) * file.size;
    if (estimate > most * MARGIN) {
      throw tooManyRows(input, most, `about ${Math.round(estimate / 1e6)} million`);
    }
  }
  return { rows: most, error: () => tooManyRows(input, most, 'too many') };
}
