// Finds the option that mends a failed reading, by trying some on the start of the file. An option
// is advised only if the graph that it gives there is a sound one.

import { option } from '../common/option-names.js';
import type { TrigonError } from '../errors.js';
import type { GraphSize } from '../relation/edge-relation.js';
import { MAX_TITLE_LINES } from './dialect.js';
import type { Format } from './formats/names.js';
import { flawOf } from './marks/graph.js';
import { BadLine, type Notes } from './notes.js';
import type { ReadOptions } from './options.js';

/** What came of reading the start of a file. */
export interface Trial extends GraphSize, Notes {
  badLines: number;
}

export interface Failure {
  /** Nothing, if the file was read and gave no edge. */
  error?: TrigonError;
  format: Format;
  options: ReadOptions;
  /** The other sheets or members. */
  graphs: string[];
  /** Gives nothing if it ends in an error. */
  tryWith(changes: ReadOptions): Promise<Trial | undefined>;
}

/** The formats whose first lines can be read without the rest. */
export const TRIABLE: Format[] = [
  'edgelist',
  'csv',
  'tsv',
  'matrix',
  'adjlist',
  'sif',
  'tuples',
  'mtx',
];

const DELIMITERS = [',', 'tab', ';', 'space', '|', ':'];
const FORMATS: Format[] = ['edgelist', 'adjlist'];

const rowsIn = ({ edges, loops, repeats }: GraphSize): number => edges + loops + repeats;

const isSound = (trial: Trial | undefined): trial is Trial =>
  trial !== undefined && trial.edges > 0 && !flawOf(trial) && trial.warnings.length === 0;

const hasHeader = ({ decisions }: Trial): boolean =>
  decisions.some((decision) => decision.startsWith('header'));

function describe(changes: ReadOptions): string {
  const [[name, value]] = Object.entries(changes);
  return `; its first lines read well with ${option(name, value)}`;
}

/** Lines at the top may go, unless they have edges that join the others. `lenient` has only passed over the bad ones. */
async function skipping(
  { error, options, tryWith }: Failure,
  lenient: Trial | undefined,
): Promise<string | undefined> {
  for (let skip = error?.line ?? Infinity; skip <= (options.skip ?? 0) + MAX_TITLE_LINES; skip++) {
    const trial = await tryWith({ skip });
    if (!isSound(trial)) continue;
    const lostEdges = (lenient?.edges ?? 0) - trial.edges;
    const lostVertices = (lenient?.vertices ?? 0) - trial.vertices;
    if (lenient && hasHeader(lenient) && !hasHeader(trial)) break;
    if (lostEdges <= 0 || (hasHeader(trial) && lostVertices >= 2 * lostEdges - 1))
      return describe({ skip });
    if (hasHeader(trial)) break;
  }
  return undefined;
}

function skippingBadLines(lenient: Trial | undefined): string | undefined {
  if (!lenient || lenient.edges === 0 || flawOf(lenient) || lenient.badLines > rowsIn(lenient))
    return undefined;
  const { badLines } = lenient;
  const share =
    badLines > 1 ? `, which are ${badLines} of the first ${badLines + rowsIn(lenient)}` : '';
  return `; ${option('skipBadLines', true)} passes over such lines${share}`;
}

async function firstSound(
  { tryWith }: Failure,
  candidates: ReadOptions[],
): Promise<string | undefined> {
  for (const changes of candidates) {
    const trial = await tryWith(changes);
    // Any text passes for lists of neighbours, and many a one has some mark that splits it.
    const leastEdges = changes.format === 'adjlist' ? 0.75 : changes.delimiter ? 0.51 : 0;
    if (isSound(trial) && trial.edges >= leastEdges * trial.vertices) return describe(changes);
  }
  return undefined;
}

/** The end of a message, or nothing if no option helps. */
export async function remedyFor(failure: Failure): Promise<string | undefined> {
  const { error, format, options, graphs, tryWith } = failure;
  const isBadLine = error instanceof BadLine;
  // A fault beyond the sample is a rare one.
  if (error && (await tryWith({})))
    return isBadLine ? `; ${option('skipBadLines', true)} passes over such lines` : undefined;
  const formats = FORMATS.filter((other) => other !== format).map((other) => ({ format: other }));
  const lenient = isBadLine ? await tryWith({ skipBadLines: true }) : undefined;
  // What is out of range in Matrix Market is most likely an edge, under a size that is missing or wrong.
  if (format === 'mtx')
    return (await firstSound(failure, [{ format: 'edgelist' }])) ?? skippingBadLines(lenient);
  return (
    (await firstSound(
      failure,
      graphs.map((graph) => ({ graph })),
    )) ??
    (isBadLine ? await skipping(failure, lenient) : undefined) ??
    skippingBadLines(lenient) ??
    (await firstSound(
      failure,
      options.delimiter ? [] : DELIMITERS.map((delimiter) => ({ delimiter })),
    )) ??
    (await firstSound(failure, options.columns ? [] : formats))
  );
}
