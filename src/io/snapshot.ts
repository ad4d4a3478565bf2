// A snapshot is a graph's index as it lies in memory. docs/formats.md gives the layout.

import { TrigonError } from '../errors.js';
import { WORD_BIT } from '../kernel/protocol.js';
import type { RunOptions } from '../options.js';
import { noAttributes } from '../relation/attributes.js';
import { Dictionary } from '../relation/dictionary.js';
import {
  type EdgeRelation,
  edgeRelationFrom,
  type Lines,
  linesFromPairs,
} from '../relation/edge-relation.js';
import type { WantedAttributes } from '../relation/graph-builder.js';
import { edgesInOrder, FALLS, RISES, verticesInOrder } from '../relation/input-order.js';
import { naturalOrder } from '../relation/relation.js';
import { cellsOf, rowCount, type Table } from '../relation/table.js';
import { type Csr, keysOf, offsetsOf, trieFromLevels } from '../relation/trie.js';
import { WordTable } from '../relation/words.js';
import { inParallel, type Jobs, ranges, sum } from '../runtime/job.js';
import { perform, performSync } from '../runtime/perform.js';
import { forEachIndex } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import { fill } from './bytes.js';
import { startsWith } from './encoding.js';
import type { Input } from './input.js';
import { SNAPSHOT_MAGIC } from './magic.js';
import { attributeParts, readAttributes } from './snapshot-attributes.js';
import {
  allBelow,
  bytesOf,
  checksumOf,
  damaged,
  piecesOf,
  SnapshotBytes,
} from './snapshot-bytes.js';

/** A graph with neither sides nor attributes is written as version 1, which every release opens. */
const PLAIN_VERSION = 1;
const SNAPSHOT_VERSION = 2;

const COUNTS = ['vertices', 'edges', 'words', 'wordBytes', 'labels', 'loops', 'repeats'] as const;
type Counts = Record<(typeof COUNTS)[number], number>;

/** After the magic: the version, the counts, and the checksums of the body and of the header. */
const HEADER_CELLS = COUNTS.length + 3;
const HEADER_BYTES = SNAPSHOT_MAGIC.length + 4 * HEADER_CELLS;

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

export function* snapshotChunks(graph: EdgeRelation): Iterable<Uint8Array> {
  const { database, relation, labels = { arity: 2, segments: [] }, loops, repeats } = graph;
  const { space, dictionary } = database;
  const { words } = dictionary;
  const level = relation.oriented.levels[1];
  const { lengths: wordLengths, text: wordText } = performSync(space, words.spell());
  const directions = new Uint8Array(Math.ceil(level.size / 4));
  performSync(space, edgesInOrder(graph, false)).directions.forEach((bits, edge) => {
    directions[edge >> 2] |= bits << (2 * (edge & 3));
  });
  const body = [
    ...[
      space.heap.cells(dictionary.tokens, dictionary.size),
      performSync(space, verticesInOrder(graph)),
    ],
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
  const attributes = attributeParts(graph);
  const header = Uint32Array.of(
    attributes.length > 0 ? SNAPSHOT_VERSION : PLAIN_VERSION,
    ...COUNTS.map((name) => counts[name]),
    checksumOf(body),
    0,
  );
  header[HEADER_CELLS - 1] = checksumOf([bytesOf(header.subarray(0, -1))]);
  yield Uint8Array.from(SNAPSHOT_MAGIC);
  yield bytesOf(header);
  yield* piecesOf([...body, ...attributes]);
}

async function readHeader(
  input: Input,
): Promise<{ version: number; counts: Counts; checksum: number }> {
  const bytes = new Uint8Array(HEADER_BYTES);
  const size = await fill(input, bytes);
  if (!startsWith(bytes, ...SNAPSHOT_MAGIC)) throw damaged(input, 'it does not start as one');
  const cells = new Uint32Array(bytes.buffer, SNAPSHOT_MAGIC.length);
  if (cells[0] > SNAPSHOT_VERSION) {
    const message = `the snapshot has version ${cells[0]}, which is newer than ${SNAPSHOT_VERSION}; upgrade Trigon to open it`;
    throw new TrigonError('BAD_DATA', message, { file: input.name });
  }
  if (size < HEADER_BYTES) throw damaged(input, 'it ends early');
  if (checksumOf([bytesOf(cells.subarray(0, -1))]) !== cells[HEADER_CELLS - 1])
    throw damaged(input, "its header's checksum is wrong");
  const counts = Object.fromEntries(
    COUNTS.map((name, index) => [name, cells[index + 1]]),
  ) as Counts;
  return { version: cells[0], counts, checksum: cells[HEADER_CELLS - 2] };
}

/** The edges in the order of the index, since the snapshot keeps only that of the vertices. */
function* linesFrom(space: Workspace, level: Csr, directions: Uint8Array): Jobs<Lines> {
  const offsets = offsetsOf(space, level);
  const values = space.heap.cells(level.values, level.size);
  const bitsOf = (edge: number): number => (directions[edge >> 2] >> (2 * (edge & 3))) & 3;
  const isArc = (edge: number): boolean => bitsOf(edge) === FALLS || bitsOf(edge) === RISES;
  let arcs = 0;
  yield* forEachIndex(level.size, (edge) => {
    if (isArc(edge)) arcs++;
  });
  const pairs = new Uint32Array(2 * level.size);
  const next = { arc: 0, line: arcs };
  let vertex = 0;
  yield* forEachIndex(level.size, (edge) => {
    while (edge >= offsets[vertex + 1]) vertex++;
    const start = 2 * (isArc(edge) ? next.arc++ : next.line++);
    const rises = Number(bitsOf(edge) === RISES);
    pairs[start + rises] = vertex;
    pairs[start + 1 - rises] = values[edge];
  });
  return yield* linesFromPairs(space, pairs, level.size - arcs);
}

/** A right checksum does not make the contents safe to index with, so they are checked too. */
function* restore(
  space: Workspace,
  input: Input,
  counts: Counts,
  at: Sections<number>,
): Jobs<EdgeRelation> {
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
  const words = yield* WordTable.from(space, {
    lengths,
    text: heap.bytes(at.wordText, counts.wordBytes),
  });

  const oriented = yield* trieFromLevels(space, [yield* keysOf(space, level), level]);
  const tableAt = (address: number, rows: number, arity: number): Table => ({
    arity,
    segments: [{ address, rows }],
  });
  let lines: Lines | undefined;
  return edgeRelationFrom(space, new Dictionary(space, words, at.tokens, vertices), oriented, {
    *lines() {
      lines ??= yield* linesFrom(space, level, heap.bytes(at.directions, Math.ceil(edges / 4)));
      return lines;
    },
    attributes: { edge: noAttributes(), vertex: noAttributes() },
    declared: tableAt(at.order, vertices, 1),
    labels: counts.labels > 0 ? tableAt(at.labels, counts.labels, 2) : undefined,
    loops,
    repeats,
  });
}

export async function readSnapshot(
  space: Workspace,
  input: Input,
  options: RunOptions & WantedAttributes,
): Promise<EdgeRelation> {
  const { version, counts, checksum } = await readHeader(input);
  const sizes = Object.entries(sectionBytes(counts));
  const body = new SnapshotBytes(input, HEADER_BYTES, options);
  body.expect(sum(sizes.map(([, bytes]) => bytes)));
  const addresses = sizes.map(([, bytes]) => space.heap.allocate(bytes));
  const targets = naturalOrder(sizes.length).map((index) =>
    space.heap.bytes(addresses[index], sizes[index][1]),
  );
  await body.read(targets, checksum);
  const at = Object.fromEntries(
    sizes.map(([name], index) => [name, addresses[index]]),
  ) as Sections<number>;
  const graph = await perform(space, restore(space, input, counts, at), options);
  if (version > PLAIN_VERSION) Object.assign(graph, await readAttributes(body, graph, options));
  await body.expectEnd();
  return graph;
}
