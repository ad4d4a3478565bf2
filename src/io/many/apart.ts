// Reads the later files of a format that cannot be joined as text, side by side, and makes one graph of all.

import { excerpt, TrigonError } from '../../errors.js';
import { combined, moveWords, stacked } from '../../relation/combine.js';
import { threadCount } from '../../runtime/budget.js';
import { perform } from '../../runtime/perform.js';
import { detectFormat } from '../formats/detect.js';
import type { READERS } from '../formats/readers.js';
import { Reading } from '../formats/reading.js';
import type { ReaderOutput } from '../formats/run-reader.js';
import type { ReadOptions } from '../options.js';
import type { ReadTable } from '../table-shape.js';
import { runReaderOnFitThread } from '../thread/choose.js';
import { isEmpty, otherFormat } from './open.js';

type Format = keyof typeof READERS;

/** What all files must have in common, in words. */
function shapeOf({ table, hasSides, lastOfLeft }: Reading): string {
  const columns = table?.names
    ? `the columns ${excerpt(table.names.join(', '))}`
    : table && `${table.width} columns`;
  const sides =
    lastOfLeft === undefined ? hasSides && 'two sides' : `a first side up to ${lastOfLeft}`;
  return [columns, sides].filter(Boolean).join(' and ') || 'one set of ids';
}

/** What is compared between files, and said if they differ. */
export interface Likeness {
  file: string;
  shape: string;
  names?: readonly string[];
}

export const likenessOf = (reading: Reading): Likeness => ({
  file: reading.input.name,
  shape: shapeOf(reading),
  names: reading.table?.names,
});

export function checkAlike(first: Likeness, later: Likeness): void {
  if (first.shape === later.shape && JSON.stringify(first.names) === JSON.stringify(later.names))
    return;
  const message = `this has ${later.shape}, but ${first.file} has ${first.shape}`;
  throw new TrigonError('BAD_DATA', message, { file: later.file });
}

/** The options with which a later file is read as the first was. */
export const optionsAfter = (table: ReadTable | undefined): ReadOptions =>
  table ? { columns: table.ends.map((end) => end + 1), isTurned: table.isTurned } : {};

function addFindings(first: Reading, later: Reading, said: Set<string>): void {
  const { input, filter } = later;
  first.hasAttributes ||= later.hasAttributes;
  first.declaresArcs ||= later.declaresArcs;
  first.listsVertices &&= later.listsVertices;
  first.zeroWeights ??= later.zeroWeights;
  first.input.lineCounts.leftOut += input.lineCounts.leftOut;
  first.input.lineCounts.incomparable += input.lineCounts.incomparable;
  input.lineCounts.report(input, filter?.conditions);
  for (const warning of input.warnings)
    if (said.size < said.add(warning).size) first.warn(`in ${input.name}, ${warning}`);
}

/** Gives nothing for an empty file. */
async function readLater(
  first: Reading,
  format: Format,
  index: number,
  signal: AbortSignal,
): Promise<[Reading, ReaderOutput] | undefined> {
  const { space, options } = first;
  const input = await first.input.later[index]();
  try {
    if (isEmpty(input)) return undefined;
    const own = options.format ?? (await detectFormat(input, options));
    if (own !== format) throw otherFormat(input.name, own, first.input.name, format);
    const reading = new Reading(space, input, { ...options, ...optionsAfter(first.table), signal });
    reading.turn = index % threadCount(options);
    const output = await runReaderOnFitThread(reading, format);
    checkAlike(likenessOf(first), likenessOf(reading));
    return [reading, output];
  } finally {
    input.close();
  }
}

/** Yields them in their order, with one under way for each thread. */
async function* laterReadings(
  first: Reading,
  format: Format,
): AsyncGenerator<[Reading, ReaderOutput]> {
  const { options, input } = first;
  const unwanted = new AbortController();
  const signal = AbortSignal.any([unwanted.signal, ...(options.signal ? [options.signal] : [])]);
  const underWay: ReturnType<typeof readLater>[] = [];
  try {
    for (let next = 0; next < input.later.length || underWay.length > 0; ) {
      while (next < input.later.length && underWay.length < threadCount(options)) {
        underWay.push(readLater(first, format, next++, signal));
        // A failure is met when that file's turn has come.
        underWay.at(-1)?.catch(() => {});
      }
      const found = await underWay.shift();
      if (found) yield found;
    }
  } finally {
    // None may go on writing into a heap that is about to be used again.
    unwanted.abort();
    await Promise.allSettled(underWay);
  }
}

/** Leaves the first file's reading as if all had been in that. */
export async function withLaterFiles(
  first: Reading,
  format: Format,
  own: ReaderOutput,
): Promise<ReaderOutput> {
  const { space, options } = first;
  const outputs = [own];
  const said = new Set(first.input.warnings);
  for await (const [reading, output] of laterReadings(first, format)) {
    addFindings(first, reading, said);
    const { raw, leftOut, names } = output;
    await perform(space, moveWords(space, raw, [leftOut, names], own.raw.words), options);
    outputs.push(output);
  }
  return {
    raw: await perform(
      space,
      combined(
        space,
        outputs.map(({ raw }) => raw),
      ),
      options,
    ),
    leftOut: stacked(
      outputs.map(({ leftOut }) => leftOut),
      2,
    ),
    names: stacked(
      outputs.map(({ names }) => names),
      2,
    ),
  };
}
