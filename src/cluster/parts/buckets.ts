// Vertices are hashed into buckets, and buckets are dealt to parts by their measured weight. The hash
// goes by the text of an id, and so is the same in every block.

import { scramble } from '../../common/random.js';
import { WORD_BIT } from '../../kernel/protocol.js';
import type { Spelled } from '../../relation/words.js';
import { type Block, isEdge } from './block.js';

export const BUCKETS = 256;

function bucketsOfWords({ lengths, text }: Spelled): Uint8Array {
  const buckets = new Uint8Array(lengths.length);
  for (let word = 0, at = 0; word < lengths.length; word++) {
    let hash = 0;
    for (const end = at + lengths[word]; at < end; at++)
      hash = Math.imul(hash ^ text[at], 0x01000193);
    buckets[word] = scramble(hash) >>> 24;
  }
  return buckets;
}

function appendBuckets(keys: Uint32Array, tokens: Uint32Array, ofWords: Uint8Array): void {
  for (let row = 0; row < keys.length; row++) {
    const token = tokens[row];
    const bucket = token < WORD_BIT ? scramble(token) >>> 24 : ofWords[token - WORD_BIT];
    keys[row] = BUCKETS * keys[row] + bucket;
  }
}

/** A row's key is the bucket of its vertex. That of an edge has both ends' buckets as its digits. */
export function fillKeys(keys: Uint32Array, block: Block): void {
  const ofWords = bucketsOfWords(block.words);
  keys.fill(0);
  for (const tokens of block.columns.slice(0, isEdge(block.kind) ? 2 : 1))
    appendBuckets(keys, tokens, ofWords);
}
