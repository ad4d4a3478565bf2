// From a source to an indexed graph: open, tell the format, read, and look at what came of it.

import { option, withoutAdvice } from '../common/option-names.js';
import { OutOfMemory, TrigonError } from '../errors.js';
import type { Collection } from '../relation/collection.js';
import {
  type EdgeAttributes,
  type EdgeRelation,
  indexEdges,
  sizeOfGraph,
  writtenTokens,
} from '../relation/edge-relation.js';
import { hostTuning, threadCount } from '../runtime/budget.js';
import { perform } from '../runtime/perform.js';
import { now } from '../runtime/platform.js';
import { Workspace } from '../runtime/workspace.js';
import type { Source } from '../types.js';
import { checkMeaning, checkReadOptions } from './check-options.js';
import { regularFilesOf } from './file.js';
import { FORMATS, type Format } from './formats/names.js';
import type { Input } from './input.js';
import { fetcherFor, isSmall, stampOf } from './late-attributes.js';
import type * as Loader from './load.js';
import { warnOfShape, warnOfUndescribed, warnOfUnlisted } from './marks/graph.js';
import { warnOfIds } from './marks/ids.js';
import { advised, BadLine, located, type Notes } from './notes.js';
import { openGraph } from './open.js';
import type { ReadOptions } from './options.js';
import { remedyFor, TRIABLE, type Trial } from './remedies.js';

/** How a graph came to be, for the command's summary and for writing it again. */
export interface Origin extends Notes {
  seconds: { load: number; index: number };
  declaresArcs?: boolean;
  hasAttributes?: boolean;
  /** Whether it has two sides with ids in common. */
  sharesIds?: boolean;
  /** Set if it is the union of one. */
  collection?: Collection;
}

const SMALL_TEXT_BYTES = 64 << 10;

/** Beside the heap, each of several files may be unpacked this far before its turn. */
const AHEAD_SHARE = 1 / 64;

const isTiny = ({ isWhole, head, later, bundle }: Input): boolean =>
  isWhole && head.length <= SMALL_TEXT_BYTES && later.length === 0 && !bundle;

type Sampler = ReturnType<Input['sampler']>;

/** Looks for the option that mends a reading, or one without edges. */
type Remedy = (error?: TrigonError) => Promise<string | undefined>;

/** A bundle that reads no file can leave the readers for later. */
const load: typeof Loader.load = async (...given) => (await import('./load.js')).load(...given);

async function formatOf(input: Input, options: ReadOptions): Promise<Format> {
  const { detectFormat } = await import('./formats/detect.js');
  const format = options.format ?? (await detectFormat(input, options));
  checkMeaning(input, format, options);
  input.decisions.unshift(FORMATS[format]);
  return format;
}

/** Reads the start of a source again, with some other options. */
async function trial(
  source: Source,
  sampler: Sampler,
  given: ReadOptions,
  changes: ReadOptions,
): Promise<Trial | undefined> {
  const { format, columns, header, delimiter, skip, comment, bipartite, signal } = given;
  const options = {
    format,
    columns,
    header,
    delimiter,
    skip,
    comment,
    bipartite,
    signal,
    threads: 1,
    ...changes,
  };
  const space = new Workspace(undefined, true);
  try {
    const other =
      changes.graph === undefined ? undefined : await openGraph(source, { ...given, ...changes });
    other?.close();
    const input = await (other?.sampler() ?? sampler)((options.skip ?? 0) - (skip ?? 0));
    const [graph, origin] = await readIndexed(
      space,
      input,
      await formatOf(input, options),
      options,
      0,
    );
    return { ...sizeOfGraph(graph), ...origin, badLines: input.lineCounts.bad.count };
  } catch (error) {
    if (error instanceof TrigonError && error.code !== 'ABORTED') return undefined;
    throw error;
  } finally {
    space.dispose();
  }
}

/** Gives an error in the data the advice that works on it, or else names the other graphs. */
async function withRemedy(
  error: TrigonError,
  { choice }: Input,
  remedy: Remedy,
): Promise<TrigonError> {
  const hasOwnAdvice =
    !(error instanceof BadLine) && withoutAdvice(error.message) !== error.message;
  if (hasOwnAdvice) return error;
  const other =
    choice.others[0] &&
    `; only one of its sheets or members was read, and ${option('graph')} picks another`;
  return advised(error, (await remedy(error)) ?? other);
}

/** Opens a source, tells its format, and closes it when `read` is done. */
export async function withInput<Result>(
  source: Source,
  options: ReadOptions,
  read: (input: Input, format: Format, remedy: Remedy) => Promise<Result>,
): Promise<Result> {
  checkReadOptions(options);
  threadCount(options);
  // With a column, all graphs are read anyway.
  const isMoot = options.graphColumn !== undefined && options.graph === 'all';
  const input = await openGraph(source, isMoot ? { ...options, graph: undefined } : options);
  const sampler = input.sampler();
  try {
    const format = await formatOf(input, options);
    const { others } = input.choice;
    const graphs = others.length > 0 && (await regularFilesOf(source)) ? others : [];
    const tryWith = (changes: ReadOptions) => trial(source, sampler, options, changes);
    const remedy: Remedy = (error) => remedyFor({ error, format, options, graphs, tryWith });
    return await read(input, format, remedy).catch(async (error) => {
      const isInData =
        error instanceof TrigonError &&
        error.code === 'BAD_DATA' &&
        error.file === input.name &&
        error.line;
      throw isInData && TRIABLE.includes(format) ? await withRemedy(error, input, remedy) : error;
    });
  } catch (thrown) {
    const error = await located(thrown, input);
    // A file may get a second try in the same memory. A stream gets none, and may stay silent.
    if (error instanceof OutOfMemory && (await regularFilesOf(source))) await input.stop();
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
    if (input.later.length > 0)
      throw new TrigonError('BAD_ARGUMENT', 'a snapshot is read alone', { file: input.name });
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
  const { numbering } = reading;
  const loaded = now();
  const relation = await perform(
    space,
    indexEdges(space, raw, {
      inspect: (tally) => numbering || warnOfIds(reading, raw.edges, tally),
      keepsLines: numbering ? true : options.keepsLines,
    }),
    options,
  );
  warnOfShape(reading, sizeOfGraph(relation));
  if (reading.listsVertices && !reading.hasSides && !vertexTable && !numbering)
    warnOfUnlisted(reading, listed, relation);
  if (vertexTable) {
    const tokens = await perform(space, writtenTokens(relation.database, raw), options);
    await perform(
      space,
      warnOfUndescribed(input, space, raw.words, vertexTable, tokens, numbering?.ids),
      options,
    );
  }
  const union = numbering && (await import('./collections/union.js'));
  const collection =
    union && (await perform(space, union.collectionOf(relation, raw, numbering), options));
  const seconds = { load: (loaded - start) / 1000, index: (now() - loaded) / 1000 };
  const declaresArcs = reading.declaresArcs && options.direction !== 'both';
  return [
    relation,
    {
      ...notes,
      seconds,
      collection,
      sharesIds,
      declaresArcs,
      hasAttributes: reading.hasAttributes,
    },
  ];
}

function readEdgeAttributes(
  space: Workspace,
  paths: string[],
  options: ReadOptions,
): Promise<EdgeAttributes> {
  return withInput(paths.length > 1 ? paths : paths[0], options, async (input, format) =>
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
  const aheadBytes = AHEAD_SHARE * (given?.tuning ?? hostTuning()).heapBytes;
  return withInput(source, { ...options, aheadBytes }, async (input, format, remedy) => {
    const { edgeAttributes: asked, vertexAttributes = 'all' } = options;
    const stamp = asked || options.takesCollection ? undefined : await stampOf(source);
    const edgeAttributes =
      asked ?? (options.takesCollection || (!stamp && (await isSmall(input))) ? 'all' : []);
    const keeping = { ...options, edgeAttributes, vertexAttributes } as const;
    const [graph, origin] = await readIndexed(
      given ?? new Workspace(undefined, isTiny(input)),
      input,
      format,
      keeping,
      start,
    );
    const { vertices, edges, loops } = sizeOfGraph(graph);
    // A line without a separator passes for a vertex without neighbours.
    if (
      /^(adjlist|sif)$/.test(format) &&
      vertices > 0 &&
      edges + loops + input.lineCounts.leftOut === 0
    )
      origin.warnings.push(`no line holds an edge${(await remedy()) ?? ''}`);
    if (stamp) graph.attributes.fetch = fetcherFor(graph, stamp, options, readEdgeAttributes);
    return [graph, origin];
  });
}
