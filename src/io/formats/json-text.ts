// JSON as Python and JavaScript write it, with every number as it was spelled.

import type { TrigonError } from '../../errors.js';
import { MAX_NESTING } from '../lines.js';
import type { Reading } from './reading.js';

/** Checks the nesting, and quotes the numbers that `JSON.parse` would respell, such as long ids, or refuse. */
function withExactNumbers(reading: Reading, text: string): string {
  const pieces: string[] = [];
  let depth = 0;
  let copied = 0;
  const token = /["[\]{}]|-?\d[\d.eE+-]*|NaN|-?Infinity/g;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [found] = match;
    if (found === '"') {
      let at = token.lastIndex;
      while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
      token.lastIndex = at + 1;
    } else if (found === '[' || found === '{') {
      if (++depth > MAX_NESTING)
        throw reading.error(`the JSON is nested more than ${MAX_NESTING} deep`, 'LIMIT');
    } else if (found === ']' || found === '}') {
      depth--;
    } else if (/^-?(\d{16,}|\d+\.\d*0|[\d.]{17,}|NaN|Infinity)$/.test(found)) {
      pieces.push(text.slice(copied, match.index), `"${found}"`);
      copied = token.lastIndex;
    }
  }
  return pieces.join('') + text.slice(copied);
}

export function parseJson(
  reading: Reading,
  source: string,
  refuse: (message: string) => TrigonError,
): unknown {
  const text = withExactNumbers(reading, source);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position =
      message.match(/position (\d+)/)?.[1] ??
      (message.includes('end of JSON') ? text.length : undefined);
    if (reading.line === undefined && position !== undefined)
      reading.line =
        reading.input.firstLine + text.slice(0, Number(position)).split('\n').length - 1;
    const cause = message.replace(/ (in JSON )?at position.*/s, '').replace(/\s+/g, ' ');
    throw refuse(`the JSON is malformed: ${cause.slice(0, 120)}`);
  }
}
