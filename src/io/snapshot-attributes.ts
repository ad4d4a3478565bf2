// What version 2 of a snapshot has after the index: a directory, and sections with sides and
// attributes. Each has a checksum of its own, so that those not in use can be passed over.

import { WORD_BIT } from '../kernel/protocol.js';
import type { RunOptions } from '../options.js';
import {
  type AttributeColumn,
  type AttributeTable,
  type Unit,
  wantedFields,
} from '../relation/attributes.js';
import {
  type EdgeRelation,
  type GraphParts,
  type Lines,
  linesFromPairs,
  undirectedRows,
} from '../relation/edge-relation.js';
import type { WantedAttributes } from '../relation/graph-builder.js';
import { edgeFinder } from '../relation/input-order.js';
import { rowsOf } from '../relation/selection.js';
import { allCells } from '../relation/table.js';
import { WordTable } from '../relation/words.js';
import { type Jobs, sum } from '../runtime/job.js';
import { perform, performSync } from '../runtime/perform.js';
import { forEachIndex } from '../runtime/slices.js';
import { allBelow, bytesOf, checksumOf, damaged, type SnapshotBytes } from './snapshot-bytes.js';

const UNITS: Unit[] = ['vertex', 'edge'];
const MOST_DIRECTORY_BYTES = 1 << 24;

interface Section {
  /** The sides, the ends of the rows, or the attribute with this name of each vertex or row. */
  holds: 'sides' | 'rows' | Unit;
  name?: string;
  /** The bytes of its parts. Those of an attribute are its tokens, its words' lengths and their text. */
  parts: number[];
  checksum: number;
}

interface Directory extends Record<Unit, Pick<AttributeTable, 'names' | 'numbered' | 'usualTime'>> {
  /** The last rows, which are undirected. */
  undirected: number;
  sections: Section[];
}

/** Nothing, if the graph has no sides, no attributes and no rows of its own. */
export function attributeParts(graph: EdgeRelation): Uint8Array[] {
  const { sides, attributes, database } = graph;
  const sections: Section[] = [];
  const body: Uint8Array[] = [];
  const add = (holds: Section['holds'], parts: Uint8Array[], name?: string): void => {
    const checksum = checksumOf(parts);
    sections.push({ holds, name, parts: parts.map(({ length }) => length), checksum });
    body.push(...parts);
  };
  if (sides) add('sides', [sides]);
  const rows =
    attributes.edge.columns.size > 0 || attributes.edge.rows
      ? performSync(database.space, rowsOf(graph))
      : undefined;
  if (rows) add('rows', [bytesOf(allCells(database.space.heap, rows.edges))]);
  for (const unit of UNITS) {
    for (const [name, { words, cells }] of attributes[unit].columns) {
      const { lengths, text } = performSync(database.space, words.spell());
      add(unit, [bytesOf(cells), bytesOf(lengths), text], name);
    }
  }
  if (sections.length === 0) return [];
  const [vertex, edge] = UNITS.map((unit) => {
    const { names, numbered, usualTime, columns } = attributes[unit];
    return { names: names.map((name) => (columns.has(name) ? name : '')), numbered, usualTime };
  });
  const directory: Directory = {
    vertex,
    edge,
    undirected: rows ? undirectedRows(rows) : 0,
    sections,
  };
  const text = new TextEncoder().encode(JSON.stringify(directory));
  return [bytesOf(Uint32Array.of(text.length, checksumOf([text]))), text, ...body];
}

const isCount = (value: number): boolean => value >>> 0 === value;

function isSound({ vertex, edge, undirected, sections }: Directory): boolean {
  return (
    [vertex, edge].every(
      ({ names, numbered }) => isCount(numbered) && names.every((name) => typeof name === 'string'),
    ) &&
    (edge.usualTime === undefined || typeof edge.usualTime === 'string') &&
    isCount(undirected) &&
    sections.every(({ holds, parts, checksum }) => {
      const isColumn = UNITS.includes(holds as Unit);
      return isCount(checksum) && parts.length === (isColumn ? 3 : 1) && parts.every(isCount);
    })
  );
}

async function readDirectory(bytes: SnapshotBytes): Promise<Directory> {
  const head = new Uint32Array(2);
  await bytes.read([bytesOf(head)]);
  const text = new Uint8Array(Math.min(head[0], MOST_DIRECTORY_BYTES));
  await bytes.read([text], head[1]);
  try {
    const directory = JSON.parse(new TextDecoder().decode(text));
    if (isSound(directory)) return directory;
  } catch {
    // Whatever is missing from it, the cause is the same.
  }
  throw damaged(bytes.input, 'its directory is inconsistent');
}

const cellsIn = ({ buffer, length }: Uint8Array): Uint32Array =>
  new Uint32Array(buffer, 0, Math.floor(length / 4));

function* rowsFrom(
  graph: EdgeRelation,
  pairs: Uint32Array,
  undirected: number,
): Jobs<Lines | undefined> {
  const { space, dictionary } = graph.database;
  if (pairs.length % 2 || 2 * undirected > pairs.length || !allBelow(pairs, dictionary.size))
    return undefined;
  const positionOf = edgeFinder(graph);
  let areEdges = true;
  yield* forEachIndex(pairs.length / 2, (row) => {
    const source = pairs[2 * row];
    const target = pairs[2 * row + 1];
    areEdges &&= source === target || positionOf(source, target) >= 0;
  });
  return areEdges ? yield* linesFromPairs(space, pairs, undirected) : undefined;
}

function* columnFrom(
  { database }: EdgeRelation,
  [tokens, sizes, text]: Uint8Array[],
  rows: number,
): Jobs<AttributeColumn | undefined> {
  const cells = cellsIn(tokens);
  const lengths = cellsIn(sizes);
  const isWhole =
    cells.length === rows &&
    lengths[0] === 0 &&
    lengths.reduce((total, length) => total + length, 0) === text.length &&
    allBelow(cells, WORD_BIT + lengths.length);
  return isWhole
    ? { cells, words: yield* WordTable.from(database.space, { lengths, text }) }
    : undefined;
}

/** Reads the sides and the wanted attributes of a graph whose index has been read. */
export async function readAttributes(
  bytes: SnapshotBytes,
  graph: EdgeRelation,
  { vertexAttributes = [], edgeAttributes = [], signal }: WantedAttributes & RunOptions,
): Promise<Pick<GraphParts, 'attributes' | 'sides'>> {
  const { vertex, edge, undirected, sections } = await readDirectory(bytes);
  const found: Pick<GraphParts, 'attributes' | 'sides'> = {
    attributes: {
      vertex: { ...vertex, columns: new Map() },
      edge: { ...edge, columns: new Map() },
    },
  };
  const { attributes } = found;
  const wantedOf = (unit: Unit): (string | undefined)[] =>
    wantedFields(attributes[unit], unit === 'edge' ? edgeAttributes : vertexAttributes).map(
      (field) => attributes[unit].names[field],
    );
  const isWanted = ({ holds, name }: Section): boolean =>
    holds === 'rows'
      ? edgeAttributes === 'all' || wantedOf('edge').length > 0
      : holds === 'sides' || wantedOf(holds).includes(name);
  const sound = <Value>(value: Value | undefined | false): Value => {
    if (value) return value;
    throw damaged(bytes.input, 'its attributes are inconsistent');
  };
  const run = <Value>(jobs: Jobs<Value>): Promise<Value> =>
    perform(graph.database.space, jobs, { signal });
  const rows = { vertex: graph.database.dictionary.size, edge: -1 };
  for (const section of sections) {
    const { holds, name = '', checksum } = section;
    if (!isWanted(section)) {
      await bytes.skip(sum(section.parts));
      continue;
    }
    bytes.expect(sum(section.parts));
    const parts = section.parts.map((length) => new Uint8Array(length));
    await bytes.read(parts, checksum);
    if (holds === 'sides') {
      found.sides = sound(parts[0].length === rows.vertex && allBelow(parts[0], 2) && parts[0]);
    } else if (holds === 'rows') {
      attributes.edge.rows = sound(await run(rowsFrom(graph, cellsIn(parts[0]), undirected)));
      rows.edge = parts[0].length / 8;
    } else {
      attributes[holds].columns.set(name, sound(await run(columnFrom(graph, parts, rows[holds]))));
    }
  }
  return found;
}
