import { excerpt, TrigonError } from '../errors.js';
import { WORD_BIT } from '../kernel/protocol.js';
import type { Jobs } from '../runtime/job.js';
import { indexesWhere } from '../runtime/slices.js';
import type { Id } from '../types.js';
import type { Dictionary } from './dictionary.js';
import { numberFromText } from './table-builder.js';
import type { WordTable } from './words.js';

/** The token with a text, or -1. The words must have no twins. */
export function tokenWith(words: WordTable, text: string): number {
  const number = numberFromText(text);
  const word = number < 0 ? words.indexOf(text) : -1;
  return word < 0 ? number : WORD_BIT + word;
}

/** For an id that the user has named, and that just one vertex must have. */
export function* vertexWith(dictionary: Dictionary, given: Id): Jobs<number> {
  const id = String(given);
  const token = tokenWith(dictionary.words, id);
  const found = dictionary.words.hasTwins
    ? yield* indexesWhere(dictionary.size, (vertex) => dictionary.idOf(vertex) === id)
    : [token < 0 ? [] : (dictionary.findValue(token) ?? [])].flat();
  if (found.length === 1) return found[0];
  const subject = found.length === 0 ? 'no vertex has' : `${found.length} vertices have`;
  throw new TrigonError('BAD_ARGUMENT', `${subject} the id ${excerpt(id)}`);
}
