// From a source to an indexed graph: open, tell the format, read, and look at what came of it.

import { option } from '../common/option-names.js';
import { quantity } from '../common/wording.js';
import { excerpt, OutOfMemory, TrigonError } from '../errors.js';
import {
  type EdgeAttributes,
  type EdgeRelation,
  indexEdges,
  type RawEdges,
  undirectedRows,
  writtenTokens,
} from '../relation/edge-relation.js';
import { rename, separateSides } from '../relation/retoken.js';
import { asOneColumn, copyOf, rowCount, type Table } from '../relation/table.js';
import { threadCount } from '../runtime/budget.js';
import { perform } from '../runtime/perform.js';
import { now } from '../runtime/platform.js';
import { Workspace } from '../runtime/workspace.js';
import type { Source } from '../types.js';
import type { Spillway } from './delimited.js';
import { isRegularFile } from './file.js';
import { detectFormat } from './formats/detect.js';
import { FORMATS, type Format } from './formats/names.js';
import { MEANINGFUL_IN, READERS } from './formats/readers.js';
import { Reading } from './formats/reading.js';
import {
  warnOfIds,
  warnOfLoops,
  warnOfRows,
  warnOfUndescribed,
  warnOfUnlisted,
} from './graph-marks.js';
import { type Input, openInput } from './input.js';
import { readLabels } from './labels.js';
import { fetcherFor, isSmall, stampOf } from './late-attributes.js';
import type { Notes } from './notes.js';
import type { ReadOptions } from './options.js';
import { readVertexTable, type VertexTable } from './vertex-table.js';

/** How a graph came to be, for the command's summary and for writing it again. */
export interface Origin extends Notes {
  seconds: { load: number; index: number };
  declaresArcs?: boolean;
  hasAttributes?: boolean;
  /** Whether it has two sides with ids in common. */
  sharesIds?: boolean;
}

const SMALL_TEXT_BYTES = 64 << 10;

/** Ignoring one of these would give another count than was asked for. */
const DECISIVE = ['columns', 'where', 'bipartite'];

function describeDirection(raw: RawEdges): string {
  const mutual = undirectedRows(raw);
  return mutual === 0
    ? 'directions as written'
    : mutual === rowCount(raw.edges)
      ? 'no directions'
      : 'some directions';
}

/** A graph as tokens, and the vertices that its file lists. */
interface Loaded {
  reading: Reading;
  raw: RawEdges;
  listed: Table;
  vertexTable?: VertexTable;
  sharesIds: boolean;
}

async function load(
  space: Workspace,
  input: Input,
  format: keyof typeof READERS,
  options: ReadOptions,
): Promise<Loaded> {
  const { direction, labels, labelAttribute, vertices } = options;
  const delimiter =
    options.delimiter ?? ({ csv: ',', tsv: 'tab' } as Record<string, string>)[format];
  const reading = new Reading(space, input, { ...options, delimiter });
  const raw = await (await READERS[format]())(reading).catch((error) => {
    // Whatever the builder refuses, such as an id that is not Unicode, lies on the present line.
    throw error instanceof TrigonError && error.code === 'BAD_DATA' && !error.file
      ? reading.error(error.message)
      : error;
  });
  input.choice.finish();
  reading.filter?.finish(input);
  if (labelAttribute !== undefined && !raw.labels)
    throw new TrigonError(
      'BAD_ARGUMENT',
      `no vertex has the attribute ${excerpt(labelAttribute)}`,
      { file: input.name },
    );
  if (labels !== undefined) raw.labels = await readLabels(space, raw.words, labels, options);
  if (direction) raw.undirected = direction === 'both' ? raw.edges.segments : [];

  const [leftOut, names] = [reading.graph.leftOut.finish(), reading.graph.names.finish()];
  const { lastOfLeft } = reading;
  if (lastOfLeft !== undefined) raw.isRight = (token) => token > lastOfLeft;
  const vertexTable =
    vertices === undefined
      ? undefined
      : await readVertexTable(space, raw.words, vertices, options, input);
  const shared = reading.hasSides ? separateSides(space, raw, leftOut) : 0;
  if (reading.hasSides)
    input.decisions.push(`bipartite, with ${quantity(shared, 'id')} on both sides`);
  const listed = raw.declared ?? { arity: 1, segments: [] };
  raw.declared = { arity: 1, segments: [...listed.segments, ...asOneColumn(leftOut).segments] };
  if (vertexTable) {
    raw.described = [vertexTable, ...(raw.described ?? [])];
    // A row does not say on which side its vertex would be.
    if (!raw.isRight)
      raw.declared.segments.unshift(...copyOf(space.heap, vertexTable.ids).segments);
  }
  if (names.segments.length > 0) rename(space, raw, names);
  else if (options.names && MEANINGFUL_IN.names?.includes(format))
    reading.warn(`no vertex has a display name, so ${option('names')} changes nothing`);
  input.decisions.push(describeDirection(raw));
  input.ledger.report(input, reading.filter?.conditions);
  warnOfRows(reading, rowCount(raw.edges) + Number(reading.hasSpilled));
  return { reading, raw, listed, vertexTable, sharesIds: shared > 0 };
}

function checkReadOptions(options: ReadOptions): void {
  const { format, direction, labels, labelAttribute } = options;
  const refuse = (message: string): TrigonError => new TrigonError('BAD_ARGUMENT', message);
  if (format !== undefined && !Object.hasOwn(FORMATS, format))
    throw refuse(`the format must be one of ${Object.keys(FORMATS).join(', ')}`);
  if (![undefined, 'as-written', 'both'].includes(direction))
    throw refuse('the direction must be as-written or both');
  if (labels !== undefined && labelAttribute !== undefined)
    throw refuse('labels come from a file or from an attribute, not both');
  for (const key of ['edgeAttributes', 'vertexAttributes'] as const) {
    const wanted = options[key] ?? 'all';
    if (
      wanted !== 'all' &&
      !(Array.isArray(wanted) && wanted.every((name) => typeof name === 'string'))
    )
      throw refuse(`${key} must be an array of names, or 'all'`);
  }
}

function checkMeaning(input: Input, format: Format, options: ReadOptions): void {
  for (const [name, formats] of Object.entries(MEANINGFUL_IN)) {
    const given = options[name as keyof ReadOptions];
    const isMoot =
      !formats.includes(format) || (input.isSheet && /^(delimiter|encoding)$/.test(name));
    if (given === undefined || (given === false && name !== 'header') || !isMoot) continue;
    const message = `${option(name)} has no meaning for ${input.isSheet ? 'xlsx' : FORMATS[format]}`;
    if (DECISIVE.includes(name))
      throw new TrigonError('BAD_ARGUMENT', message, { file: input.name });
    input.warnings.push(`${message}, and is ignored`);
  }
}

/** Opens a source, tells its format, and closes it when `read` is done. */
async function withInput<Result>(
  source: Source,
  options: ReadOptions,
  read: (input: Input, format: Format) => Promise<Result>,
): Promise<Result> {
  checkReadOptions(options);
  threadCount(options);
  const input = await openInput(source, options);
  try {
    const format = options.format ?? (await detectFormat(input, options));
    checkMeaning(input, format, options);
    input.decisions.unshift(FORMATS[format]);
    return await read(input, format);
  } catch (error) {
    // A file may get a second try in the same memory. A stream gets none, and may stay silent.
    if (error instanceof OutOfMemory && isRegularFile(source)) await input.stop();
    if (!(error instanceof TrigonError) || error.code !== 'LIMIT' || error.file) throw error;
    const details = { file: input.name, cause: error.cause };
    if (error instanceof OutOfMemory) throw new OutOfMemory(error.message, details);
    throw new TrigonError('LIMIT', error.message, details);
  } finally {
    input.close();
  }
}

async function readIndexed(
  space: Workspace,
  input: Input,
  format: Format,
  options: ReadOptions,
  start: number,
): Promise<[EdgeRelation, Origin]> {
  const notes = { decisions: input.decisions, warnings: input.warnings };
  if (format === 'trigon') {
    const stored = await (await import('./open-snapshot.js')).openSnapshot(space, input, options);
    const hasAttributes = stored.attributes.edge.names.some(Boolean);
    return [
      stored,
      { ...notes, hasAttributes, seconds: { load: (now() - start) / 1000, index: 0 } },
    ];
  }
  const { reading, raw, listed, vertexTable, sharesIds } = await load(
    space,
    input,
    format,
    options,
  );
  const loaded = now();
  const relation = await perform(
    space,
    indexEdges(space, raw, {
      inspect: (tally) => warnOfIds(reading, tally),
      keepsLines: options.keepsLines,
    }),
    options,
  );
  warnOfLoops(reading, relation);
  if (reading.listsVertices && !reading.hasSides && !vertexTable)
    warnOfUnlisted(reading, listed, relation);
  if (vertexTable)
    warnOfUndescribed(input, space, raw.words, vertexTable, writtenTokens(relation.database, raw));
  const seconds = { load: (loaded - start) / 1000, index: (now() - loaded) / 1000 };
  const declaresArcs = reading.declaresArcs && options.direction !== 'both';
  return [
    relation,
    { ...notes, seconds, sharesIds, declaresArcs, hasAttributes: reading.hasAttributes },
  ];
}

function readEdgeAttributes(
  space: Workspace,
  path: string,
  options: ReadOptions,
): Promise<EdgeAttributes> {
  return withInput(path, options, async (input, format) =>
    format === 'trigon'
      ? (await readIndexed(space, input, format, options, 0))[0].attributes.edge
      : ((await load(space, input, format, options)).raw.attributes as EdgeAttributes),
  );
}

/** Without a workspace, it makes one once the source has opened. */
export function readRelation(
  given: Workspace | undefined,
  source: Source,
  options: ReadOptions,
): Promise<[EdgeRelation, Origin]> {
  const start = now();
  return withInput(source, options, async (input, format) => {
    const { edgeAttributes: asked, vertexAttributes = 'all' } = options;
    const stamp = asked ? undefined : stampOf(source);
    const edgeAttributes = asked ?? (!stamp && (await isSmall(input)) ? 'all' : []);
    const keeping = { ...options, edgeAttributes, vertexAttributes } as const;
    const [graph, origin] = await readIndexed(
      given ?? new Workspace(undefined, input.isWhole && input.head.length <= SMALL_TEXT_BYTES),
      input,
      format,
      keeping,
      start,
    );
    if (stamp) graph.attributes.fetch = fetcherFor(graph, stamp, options, readEdgeAttributes);
    return [graph, origin];
  });
}

/** Reads without indexing. The result holds the rows that the spillway has not taken. */
export function readIntoSpillway(
  space: Workspace,
  source: Source,
  options: ReadOptions & { spillway: Spillway },
): Promise<[RawEdges, Notes]> {
  return withInput(source, options, async (input, format) => {
    if (format !== 'trigon') return [(await load(space, input, format, options)).raw, input];
    throw new TrigonError('BAD_ARGUMENT', 'a snapshot cannot be cut into parts', {
      file: input.name,
    });
  });
}
