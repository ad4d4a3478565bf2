import { Pending, Spelling, WORD_BIT } from '../kernel/protocol.js';
import { Arena } from '../runtime/arena.js';
import { type Jobs, ranges } from '../runtime/job.js';
import { endSliceIfDue, forEachIndex, withoutPauses } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';

/** A stored word's index, length and worst-case padding. */
const OVERHEAD_BYTES = 11;
/** The most of the heap that one chunk of text takes. */
const CHUNK_SHARE = 1 / 128;
const REHASH_SLOTS_PER_CALL = 1 << 18;
const WORDS_PER_BATCH = 1 << 14;

export const PENDING_BYTES = 4 * Pending.Cells;

/** All words of a table, outside the heap. */
export interface Spelled {
  lengths: Uint32Array;
  text: Uint8Array;
}

/** Gives the words among some tokens their new ones. */
export function replaceWords(cells: Uint32Array, tokens: Uint32Array): void {
  if (tokens.length === 0) return;
  for (let at = 0; at < cells.length; at++)
    if (cells[at] >= WORD_BIT) cells[at] = tokens[cells[at] - WORD_BIT];
}

/** Open addressing over slots of (hash, value other than 0), grown before it is 70% full. */
export class HashSlots {
  address: number;
  count = 2;

  constructor(private readonly space: Workspace) {
    this.address = space.heap.allocateZeroed(8 * this.count);
  }

  get mask(): number {
    return this.count - 1;
  }

  /** Nothing may be added to the slots until it has ended. */
  *reserve(entries: number): Jobs<void> {
    let count = this.count;
    while (entries > 0.7 * count) count *= 2;
    if (count === this.count) return;
    const { heap, kernel } = this.space;
    const larger = heap.allocateZeroed(8 * count);
    for (const [from, to] of ranges(this.count, REHASH_SLOTS_PER_CALL)) {
      kernel.rehash(this.address, from, to, larger, count - 1);
      yield* endSliceIfDue();
    }
    heap.free(this.address);
    this.address = larger;
    this.count = count;
  }
}

/** The ids that are not plain numbers, each stored once. It lives in the heap, past any `Map`. */
export class WordTable {
  /** The address of each word, by index. */
  addresses: number;
  private capacity = 0;
  private slots: HashSlots;
  /** Cells that the kernel writes: the number of words, where the next one goes, and `hasTwins`. */
  private readonly state: number;
  private readonly chunks: number[] = [];
  private storedBytes = 0;
  private chunkEnd = 0;
  private chunkBytes = 0;
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });

  constructor(private readonly space: Workspace) {
    this.addresses = space.heap.allocate(0);
    this.slots = new HashSlots(space);
    this.state = space.heap.allocateZeroed(12);
  }

  /** Interns the words in their order, which gives them their old tokens. */
  static *from(space: Workspace, spelled: Spelled): Jobs<WordTable> {
    const words = new WordTable(space);
    yield* words.add(spelled, Spelling.Apart);
    return words;
  }

  /** Interns some words, and returns their tokens. */
  *add({ lengths, text }: Spelled, spelling = Spelling.Plain): Jobs<Uint32Array> {
    const { heap } = this.space;
    const tokens = new Uint32Array(lengths.length);
    let done = 0;
    for (const [from, to] of ranges(lengths.length, WORDS_PER_BATCH)) {
      const arena = new Arena(heap);
      const bytes = lengths.subarray(from, to).reduce((total, length) => total + length, 0);
      const targets = arena.allocate(4 * (to - from));
      let start = arena.allocate(bytes);
      heap.bytes(start, bytes).set(text.subarray(done, done + bytes));
      const pending = new Uint32Array(Pending.Cells * (to - from));
      for (let index = from; index < to; start += lengths[index++]) {
        const entry = Pending.Cells * (index - from);
        pending[entry + Pending.Target] = targets + 4 * (index - from);
        pending[entry + Pending.Start] = start;
        pending[entry + Pending.Length] = lengths[index];
        pending[entry + Pending.Spelling] = spelling;
      }
      yield* this.internMany(arena.allocateCells(pending), to - from, bytes);
      tokens.set(heap.cells(targets, to - from), from);
      done += bytes;
      arena.free();
    }
    return tokens;
  }

  /** Forgets all words, and frees their memory. */
  clear(): void {
    const { heap } = this.space;
    for (const block of [...this.chunks.splice(0), this.addresses, this.slots.address])
      heap.free(block);
    heap.cells(this.state, 3).fill(0);
    this.addresses = heap.allocate(0);
    this.slots = new HashSlots(this.space);
    this.capacity = this.storedBytes = this.chunkEnd = this.chunkBytes = 0;
  }

  *spell(): Jobs<Spelled> {
    const lengths = new Uint32Array(this.size);
    let bytes = 0;
    yield* forEachIndex(lengths.length, (index) => {
      lengths[index] = this.bytes(index).length;
      bytes += lengths[index];
    });
    const text = new Uint8Array(bytes);
    let end = 0;
    yield* forEachIndex(lengths.length, (index) => {
      text.set(this.bytes(index), end);
      end += lengths[index];
    });
    return { lengths, text };
  }

  get size(): number {
    return this.space.heap.cells(this.state, 1)[0];
  }

  get heldBytes(): number {
    return this.storedBytes + 4 * this.capacity + 8 * this.slots.count;
  }

  /** Whether two tokens have the same text, as on the two sides of a bipartite graph. */
  get hasTwins(): boolean {
    return this.space.heap.cells(this.state, 3)[2] === 1;
  }

  /** Gives tokens to `count` pending words, whose text takes at most `bytes`. */
  intern(pending: number, count: number, bytes: number): void {
    if (count === 0) return;
    this.reserve(count, bytes);
    const { slots, addresses, state } = this;
    this.space.kernel.internWords(pending, count, slots.address, slots.mask, addresses, state);
  }

  /** The same with pauses, for a table that nothing else adds to meanwhile. */
  *internMany(pending: number, count: number, bytes: number): Jobs<void> {
    if (count === 0) return;
    yield* this.slots.reserve(this.size + count);
    this.intern(pending, count, bytes);
    yield* endSliceIfDue();
  }

  /** The index of the word with this text, or -1. */
  indexOf(text: string): number {
    const { heap, kernel } = this.space;
    const bytes = new TextEncoder().encode(text);
    const address = heap.allocate(bytes.length);
    heap.bytes(address, bytes.length).set(bytes);
    const index = kernel.findWord(address, bytes.length, this.slots.address, this.slots.mask);
    heap.free(address);
    return index;
  }

  bytes(index: number): Uint8Array {
    const { heap } = this.space;
    const [word] = heap.cells(this.addresses + 4 * index, 1);
    return heap.bytes(word + 8, heap.cells(word + 4, 1)[0]);
  }

  text(index: number): string {
    // Decoders may refuse shared memory, hence the copy.
    return this.decoder.decode(this.bytes(index).slice());
  }

  /** The id that a token stands for. */
  idOf(token: number): string {
    return token < WORD_BIT ? String(token) : this.text(token - WORD_BIT);
  }

  /** No word has more bytes than this. */
  get longest(): number {
    return this.space.kernel.longestWord(this.addresses, this.size);
  }

  private reserve(count: number, textBytes: number): void {
    const { heap, kernel, tuning } = this.space;
    const most = this.size + count;
    withoutPauses(this.slots.reserve(most));
    if (most > this.capacity) {
      const larger = heap.allocate(4 * 2 * most);
      kernel.copyBytes(larger, this.addresses, 4 * this.size);
      heap.free(this.addresses);
      this.addresses = larger;
      this.capacity = 2 * most;
    }
    const bytes = textBytes + count * OVERHEAD_BYTES;
    if (heap.cells(this.state, 2)[1] + bytes > this.chunkEnd) {
      const largest = Math.floor(tuning.heapBytes * CHUNK_SHARE);
      this.chunkBytes = Math.max(bytes, Math.min(4 * this.chunkBytes, largest));
      const chunk = heap.allocate(this.chunkBytes);
      this.chunks.push(chunk);
      this.storedBytes += this.chunkBytes;
      heap.cells(this.state, 2)[1] = chunk;
      this.chunkEnd = chunk + this.chunkBytes;
    }
  }
}
