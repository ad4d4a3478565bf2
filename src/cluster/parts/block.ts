// Some rows with the text of their own words, so that no dictionary has to hold those of all rows.

import { WORD_BIT } from '../../kernel/protocol.js';
import { replaceWords, type Spelled, type WordTable } from '../../relation/words.js';
import type { Jobs } from '../../runtime/job.js';

/** The first column is always a vertex. */
export type Kind =
  /** Two ends, and attributes. */
  | 'arcs'
  | 'lines'
  /** A label from the graph's file, or from a file of labels. */
  | 'labels'
  | 'given labels'
  /** Attributes from the graph's file, or from a table of vertices. */
  | 'described'
  | 'table'
  | 'names'
  /** That a vertex exists, on the one side or the other or in the table, and perhaps two cells for where it was met. */
  | 'left'
  | 'right'
  | 'in table'
  /** Its side and its count. In the end, also where it was met. */
  | 'counts'
  /** No rows, but what the layout is made from. */
  | 'weights';

export const isEdge = (kind: Kind): boolean => kind === 'arcs' || kind === 'lines';

export const isMention = (kind: Kind): boolean =>
  kind === 'left' || kind === 'right' || kind === 'in table';

export interface Block {
  kind: Kind;
  /** Of tokens. */
  columns: Uint32Array[];
  words: Spelled;
}

/** The words that some tokens stand for. */
export interface Words {
  readonly size: number;
  bytes(index: number): Uint8Array;
}

export interface TokenColumn {
  words: Words;
  cells: Uint32Array;
}

export const NO_WORDS: Spelled = { lengths: new Uint32Array(), text: new Uint8Array() };

export function wordsOf({ lengths, text }: Spelled): Words {
  const starts = new Uint32Array(lengths.length + 1);
  for (let index = 0; index < lengths.length; index++)
    starts[index + 1] = starts[index] + lengths[index];
  return {
    size: lengths.length,
    bytes: (index) => text.subarray(starts[index], starts[index + 1]),
  };
}

/** By word, its place in the block that is being made, plus 1. All are 0 again afterwards. */
const scratchPlaces = new WeakMap<Words, Uint32Array>();

function placesFor(words: Words): Uint32Array {
  if (!((scratchPlaces.get(words)?.length ?? -1) >= words.size))
    scratchPlaces.set(words, new Uint32Array(words.size));
  return scratchPlaces.get(words) as Uint32Array;
}

/** Rewrites the cells. */
export function blockFrom(kind: Kind, columns: readonly TokenColumn[]): Block {
  const used = new Map<Words, number[]>();
  const lengths: number[] = [];
  let text = new Uint8Array(0);
  let end = 0;
  for (const { words, cells } of columns.filter((column) => column.words.size > 0)) {
    const places = placesFor(words);
    const own = used.get(words) ?? [];
    used.set(words, own);
    for (let at = 0; at < cells.length; at++) {
      if (cells[at] < WORD_BIT) continue;
      const word = cells[at] - WORD_BIT;
      if (places[word] === 0) {
        const bytes = words.bytes(word);
        if (end + bytes.length > text.length) text = grown(text, 2 * (end + bytes.length));
        text.set(bytes, end);
        end += bytes.length;
        places[word] = lengths.push(bytes.length);
        own.push(word);
      }
      cells[at] = WORD_BIT + places[word] - 1;
    }
  }
  for (const [words, own] of used) {
    const places = placesFor(words);
    for (const word of own) places[word] = 0;
  }
  const words = { lengths: Uint32Array.from(lengths), text: text.subarray(0, end) };
  return { kind, columns: columns.map(({ cells }) => cells), words };
}

function grown(bytes: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  const larger = new Uint8Array(length);
  larger.set(bytes);
  return larger;
}

/** Adds a block's words to a table, and rewrites its cells as the tokens of that. */
export function* adopt(words: WordTable, block: Block): Jobs<void> {
  const tokens = yield* words.add(block.words);
  for (const cells of block.columns) replaceWords(cells, tokens);
}
