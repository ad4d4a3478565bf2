// A snapshot is a graph's index as it lies in memory. docs/formats.md gives the layout.

import { TrigonError, throwIfAborted } from '../errors.js';
import { Spelling, WORD_BIT } from '../kernel/protocol.js';
import type { RunOptions } from '../options.js';
import { Dictionary } from '../relation/dictionary.js';
import { type EdgeRelation, edgeRelationFrom, type Lines } from '../relation/edge-relation.js';
import { edgesInOrder, FALLS, RISES, verticesInOrder } from '../relation/input-order.js';
import { naturalOrder } from '../relation/relation.js';
import { cellsOf, rowCount, type Table } from '../relation/table.js';
import { TableBuilder } from '../relation/table-builder.js';
import { type Csr, keysOf, offsetsOf, trieFromLevels } from '../relation/trie.js';
import { WordTable } from '../relation/words.js';
import { Arena } from '../runtime/arena.js';
import { inParallel, ranges, type Steps, sum } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { builtin } from '../runtime/platform.js';
import type { Workspace } from '../runtime/workspace.js';
import { fill } from './bytes.js';
import { startsWith } from './encoding.js';
import { type Input, SNAPSHOT_MAGIC } from './input.js';
import { ioError } from './io-error.js';

const SNAPSHOT_VERSION = 1;

const COUNTS = ['vertices', 'edges', 'words', 'wordBytes', 'labels', 'loops', 'repeats'] as const;
type Counts = Record<(typeof COUNTS)[number], number>;

/** After the magic: the version, the counts, and the checksums of the body and of the header. */
const HEADER_CELLS = COUNTS.length + 3;
const HEADER_BYTES = SNAPSHOT_MAGIC.length + 4 * HEADER_CELLS;

const READ_BYTES = 2 << 20;
const READS_AHEAD = 3;
const WORDS_PER_BATCH = 1 << 16;

function sectionBytes({ vertices, edges, words, wordBytes, labels }: Counts) {
  return {
    tokens: 4 * vertices,
    order: 4 * vertices,
    offsets: 4 * (vertices + 1),
    values: 4 * edges,
    labels: 8 * labels,
    wordLengths: 4 * words,
    wordText: wordBytes,
    directions: Math.ceil(edges / 4),
  };
}

type Sections<Value> = Record<keyof ReturnType<typeof sectionBytes>, Value>;

function crc32(bytes: Uint8Array, before = 0): number {
  return bytes.length === 0 ? before : builtin('node:zlib').crc32(bytes, before);
}

const bytesOf = (cells: Uint32Array): Uint8Array =>
  new Uint8Array(cells.buffer, cells.byteOffset, cells.byteLength);

export function* snapshotChunks(graph: EdgeRelation): Iterable<Uint8Array> {
  const { database, relation, labels = { arity: 2, segments: [] }, loops, repeats } = graph;
  const { space, dictionary } = database;
  const { words } = dictionary;
  const level = relation.oriented.levels[1];
  const wordLengths = new Uint32Array(words.size).map((_, index) => words.bytes(index).length);
  const wordText = new Uint8Array(wordLengths.reduce((total, length) => total + length, 0));
  for (let [index, at] = [0, 0]; index < wordLengths.length; at += wordLengths[index++])
    wordText.set(words.bytes(index), at);
  const directions = new Uint8Array(Math.ceil(level.size / 4));
  edgesInOrder(graph, false).directions.forEach((bits, edge) => {
    directions[edge >> 2] |= bits << (2 * (edge & 3));
  });
  const body = [
    ...[space.heap.cells(dictionary.tokens, dictionary.size), verticesInOrder(graph)],
    ...[offsetsOf(space, level), space.heap.cells(level.values, level.size)],
    ...labels.segments.map((segment) => cellsOf(space.heap, labels, segment)),
    wordLengths,
  ]
    .map(bytesOf)
    .concat(wordText, directions);

  const counts: Counts = {
    vertices: dictionary.size,
    edges: level.size,
    words: words.size,
    wordBytes: wordText.length,
    labels: rowCount(labels),
    loops,
    repeats,
  };
  const header = Uint32Array.of(
    SNAPSHOT_VERSION,
    ...COUNTS.map((name) => counts[name]),
    body.reduce((crc, bytes) => crc32(bytes, crc), 0),
    0,
  );
  header[HEADER_CELLS - 1] = crc32(bytesOf(header.subarray(0, -1)));
  yield Uint8Array.from(SNAPSHOT_MAGIC);
  yield bytesOf(header);
  for (const bytes of body) {
    for (const [from, to] of ranges(bytes.length, READ_BYTES)) yield bytes.subarray(from, to);
  }
}

function damaged(input: Input, how: string): TrigonError {
  return new TrigonError('BAD_DATA', `the snapshot is damaged: ${how}`, { file: input.name });
}

async function readHeader(input: Input): Promise<{ counts: Counts; checksum: number }> {
  const bytes = new Uint8Array(HEADER_BYTES);
  const size = await fill(input, bytes);
  if (!startsWith(bytes, ...SNAPSHOT_MAGIC)) throw damaged(input, 'it does not start as one');
  const cells = new Uint32Array(bytes.buffer, SNAPSHOT_MAGIC.length);
  if (cells[0] > SNAPSHOT_VERSION) {
    const message = `the snapshot has version ${cells[0]}, which is newer than ${SNAPSHOT_VERSION}; upgrade Trigon to open it`;
    throw new TrigonError('BAD_DATA', message, { file: input.name });
  }
  if (size < HEADER_BYTES) throw damaged(input, 'it ends early');
  if (crc32(bytesOf(cells.subarray(0, -1))) !== cells[HEADER_CELLS - 1])
    throw damaged(input, "its header's checksum is wrong");
  const counts = Object.fromEntries(
    COUNTS.map((name, index) => [name, cells[index + 1]]),
  ) as Counts;
  return { counts, checksum: cells[HEADER_CELLS - 2] };
}

/** Fills the targets from the body and returns its checksum. A file is read several pieces at a time. */
async function readBody(
  input: Input,
  targets: Uint8Array[],
  { signal }: RunOptions,
): Promise<number> {
  const { file } = input;
  const pieces = targets.flatMap((bytes) =>
    ranges(bytes.length, READ_BYTES).map(([from, to]) => bytes.subarray(from, to)),
  );
  const reads: Promise<number | Error>[] = [];
  let [position, crc] = [HEADER_BYTES, 0];
  for (const [index, piece] of pieces.entries()) {
    for (const next of pieces.slice(reads.length, index + (file ? READS_AHEAD : 1))) {
      reads.push((file ? file.readAt(next, position) : fill(input, next)).catch((error) => error));
      position += next.length;
    }
    const count = await reads[index];
    if (count instanceof Error) throw ioError(input.name, count);
    if (count < piece.length) throw damaged(input, 'it ends early');
    throwIfAborted(signal);
    crc = crc32(piece, crc);
  }
  const hasMore = file ? file.size > position : (await fill(input, new Uint8Array(1))) > 0;
  if (hasMore) throw damaged(input, 'it goes on past its end');
  return crc;
}

/** Interns the words in their order, which gives them their old tokens. */
function restoreWords(space: Workspace, lengths: Uint32Array, text: number): WordTable {
  const words = new WordTable(space);
  let start = text;
  for (const [from, to] of ranges(lengths.length, WORDS_PER_BATCH)) {
    const arena = new Arena(space.heap);
    const [ignored, first] = [arena.allocate(4), start];
    const pending = new Uint32Array(4 * (to - from));
    for (let index = from; index < to; start += lengths[index++])
      pending.set([ignored, start, lengths[index], Spelling.Apart], 4 * (index - from));
    words.intern(arena.allocateCells(pending), to - from, start - first);
    arena.free();
  }
  return words;
}

/** The edges in the order of the index, since the snapshot keeps only that of the vertices. */
function linesFrom(space: Workspace, words: WordTable, level: Csr, directions: Uint8Array): Lines {
  const [arcs, lines] = [0, 0].map(() => new TableBuilder(space, words, 2));
  const [offsets, values] = [offsetsOf(space, level), space.heap.cells(level.values, level.size)];
  for (let vertex = 0; vertex < level.nodes; vertex++) {
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      const bits = (directions[edge >> 2] >> (2 * (edge & 3))) & 3;
      const table = bits === FALLS || bits === RISES ? arcs : lines;
      table.add(bits === RISES ? values[edge] : vertex);
      table.add(bits === RISES ? vertex : values[edge]);
    }
  }
  const undirected = lines.finish().segments;
  return { edges: { arity: 2, segments: [...arcs.finish().segments, ...undirected] }, undirected };
}

function allBelow(cells: Uint32Array, limit: number): boolean {
  let largest = -1;
  for (let at = 0; at < cells.length; at++) largest = Math.max(largest, cells[at]);
  return largest < limit;
}

/** A right checksum does not make the contents safe to index with, so they are checked too. */
function* restore(
  space: Workspace,
  input: Input,
  counts: Counts,
  at: Sections<number>,
): Steps<EdgeRelation> {
  const { heap } = space;
  const { vertices, edges, loops, repeats } = counts;
  const level: Csr = { nodes: vertices, size: edges, offsets: at.offsets, values: at.values };
  const offsets = offsetsOf(space, level);
  const lengths = heap.cells(at.wordLengths, counts.words);
  const faults = yield* inParallel(
    'isNotOriented',
    ranges(vertices, Math.ceil(vertices / 256) || 1).map((range) => [
      ...range,
      at.offsets,
      at.values,
      edges,
    ]),
  );
  const isSound =
    !faults.includes(1) &&
    offsets[0] === 0 &&
    offsets[vertices] === edges &&
    allBelow(heap.cells(at.tokens, vertices), WORD_BIT + counts.words) &&
    allBelow(heap.cells(at.order, vertices), vertices) &&
    lengths.reduce((total, length) => total + length, 0) === counts.wordBytes;
  if (!isSound) throw damaged(input, 'its index is inconsistent');
  const words = restoreWords(space, lengths, at.wordText);

  const oriented = yield* trieFromLevels(space, [keysOf(space, level), level]);
  const tableAt = (address: number, rows: number, arity: number): Table => ({
    arity,
    segments: [{ address, rows }],
  });
  let lines: Lines | undefined;
  return edgeRelationFrom(space, new Dictionary(space, words, at.tokens, vertices), oriented, {
    lines: () => {
      lines ??= linesFrom(space, words, level, heap.bytes(at.directions, Math.ceil(edges / 4)));
      return lines;
    },
    declared: tableAt(at.order, vertices, 1),
    labels: counts.labels > 0 ? tableAt(at.labels, counts.labels, 2) : undefined,
    loops,
    repeats,
  });
}

export async function readSnapshot(
  space: Workspace,
  input: Input,
  options: RunOptions,
): Promise<EdgeRelation> {
  const { counts, checksum } = await readHeader(input);
  const sizes = Object.entries(sectionBytes(counts));
  if (HEADER_BYTES + sum(sizes.map(([, bytes]) => bytes)) > (input.file?.size ?? Infinity))
    throw damaged(input, 'it ends early');
  const addresses = sizes.map(([, bytes]) => space.heap.allocate(bytes));
  const targets = naturalOrder(sizes.length).map((index) =>
    space.heap.bytes(addresses[index], sizes[index][1]),
  );
  if ((await readBody(input, targets, options)) !== checksum)
    throw damaged(input, 'its checksum is wrong');
  const at = Object.fromEntries(
    sizes.map(([name], index) => [name, addresses[index]]),
  ) as Sections<number>;
  return perform(space, restore(space, input, counts, at), options);
}
