// Cuts the edges into pieces that can be scanned side by side. The first is read like any input, and the
// others under what that has shown. Only the top of each file is looked at here.

import { TrigonError } from '../../errors.js';
import { type RandomAccess, sliceOf } from '../../io/bytes.js';
import { agreesWithRows } from '../../io/formats/count-line.js';
import { detectFormat } from '../../io/formats/detect.js';
import type { Format } from '../../io/formats/names.js';
import { type Input, openInput } from '../../io/input.js';
import { checkAlike, type Likeness } from '../../io/many/apart.js';
import {
  entranceAfter,
  isEmpty,
  isJoinedFormat,
  isTableFormat,
  otherFormat,
} from '../../io/many/open.js';
import { isEdgesOfDataset } from '../../io/open.js';
import { nextLineStart } from '../../io/records.js';
import { datasetIn } from '../../io/unpack/bundles.js';
import { ranges, sum } from '../../runtime/job.js';
import { collectIfDue } from './garbage.js';
import type { Piece, PieceOptions, ScanResult } from './tasks.js';

const LINE_BYTES = 64 << 10;

/** In these a line's meaning depends on those of earlier files. */
const SPANNING: Format[] = ['matrix', 'graph6', 'tve'];

/** Scans some pieces, whose places start at `first`. */
export type Scanner = (pieces: Piece[], first: number) => Promise<ScanResult[]>;

interface Top {
  file: string;
  /** The lines above its first row that an earlier file has had. */
  skip: number;
  /** Whether that row could be its numbers of vertices and edges. */
  size?: Parameters<typeof agreesWithRows>[0];
  /** Whether it is short enough to be seen whole. */
  isShort: boolean;
  /** Where its ranges start, and where the last ends. */
  cuts: number[];
  warnings: string[];
}

async function cutsIn(file: RandomAccess, rangeBytes: number): Promise<number[]> {
  const cuts = [0];
  for (const [from] of ranges(file.size, rangeBytes).slice(1)) {
    const bytes = await sliceOf(file, from, Math.min(file.size, from + LINE_BYTES));
    const next = nextLineStart(bytes, 0);
    if (next > 0 && next < bytes.length && from + next > (cuts.at(-1) as number))
      cuts.push(from + next);
  }
  return [...cuts, file.size];
}

/** Those of the files that have anything in them, and the format of the first. */
async function topsOf(
  files: string[],
  read: PieceOptions,
  rangeBytes: number,
): Promise<[Top[], Format | undefined]> {
  const tops: Top[] = [];
  let format: Format | undefined;
  let enter: ReturnType<typeof entranceAfter> | undefined;
  for (const file of files) {
    collectIfDue();
    const input: Input = await openInput(file, read);
    try {
      if (isEmpty(input)) continue;
      format ??= read.format ?? (await detectFormat(input, read));
      enter ??= entranceAfter(input, format, read);
      const seam = isTableFormat(format) ? await enter(input) : { skip: 0 };
      // A cut may fall inside quotes, which must then be an error.
      const isPlain = isTableFormat(format) && input.decisions.length === 0 && !read.skipBadLines;
      const cuts = isPlain && input.file ? await cutsIn(input.file, rangeBytes) : [];
      const skip = input.firstLine - 1 + seam.skip;
      tops.push({
        file,
        skip,
        size: seam.size,
        isShort: input.isWhole,
        cuts,
        warnings: input.warnings,
      });
    } finally {
      input.close();
    }
  }
  return [tops, format];
}

const pieceOf = (files: string[], read: PieceOptions): Piece => ({ holds: 'edges', files, read });

/** For the formats whose files each stand alone. */
async function scanEach(
  [first, ...later]: Top[],
  read: PieceOptions,
  scan: Scanner,
): Promise<ScanResult[]> {
  const [model] = await scan([pieceOf([first.file], read)], 0);
  const others = await scan(
    later.map(({ file }) => pieceOf([file], { ...read, ...model.after })),
    1,
  );
  for (const [at, { format, likeness }] of others.entries()) {
    if (format !== model.format)
      throw otherFormat(later[at].file, format as Format, first.file, model.format as Format);
    checkAlike(model.likeness as Likeness, likeness as Likeness);
  }
  return [model, ...others];
}

/** Gives nothing if the table turns out to need all its rows at once. */
async function scanTable(
  tops: Top[],
  read: PieceOptions,
  scan: Scanner,
): Promise<ScanResult[] | undefined> {
  const pieces = tops.flatMap(({ file, skip, cuts }): ({ file: string } & PieceOptions)[] =>
    cuts.length < 3
      ? [{ file, skip, range: undefined }]
      : cuts
          .slice(1)
          .map((to, at) => ({ file, skip: at === 0 ? skip : 0, range: [cuts[at], to] as const })),
  );
  // A few rows tell too little, so short files at the start are read as one.
  const short = pieces.findIndex(({ range }, at) => range || !tops[at].isShort);
  const taken = Math.max(1, short < 0 ? Math.ceil(pieces.length / 2) : short);
  if (taken === pieces.length) return undefined;
  const start = pieces.slice(0, taken).map(({ file }) => file);
  const [model] = await scan([pieceOf(start, { ...read, range: pieces[0].range })], 0);
  const { after, rows, facts, firstSize } = model;
  if (!after?.settled || rows.read === 0) return undefined;
  const settled: PieceOptions = {
    ...read,
    ...after,
    format: 'edgelist',
    header: false,
    bipartite: facts.hasSides,
  };
  const others = await scan(
    pieces.slice(taken).map(({ file, ...own }) => pieceOf([file], { ...settled, ...own })),
    1,
  );
  const all = [model, ...others];
  const below = sum(all.map((each) => each.rows.read)) - 1;
  const isOwnSize = ({ size }: Top): boolean =>
    size !== undefined && all.some(({ rows }) => agreesWithRows(size, rows.read - 1));
  const mayBeCounts =
    (firstSize && agreesWithRows(firstSize, below)) ||
    (tops.length > 1 && tops.every(({ size }) => size) && tops.some(isOwnSize));
  if (read.header === undefined && mayBeCounts) return undefined;
  for (const { file, warnings } of tops.slice(taken))
    model.warnings.push(...warnings.map((warning) => `in ${file}, ${warning}`));
  return all;
}

/** Without `rangeBytes`, text is one piece. */
export async function scanEdges(
  files: string[],
  read: PieceOptions,
  rangeBytes: number | undefined,
  scan: Scanner,
): Promise<ScanResult[]> {
  const asOne = () => scan([pieceOf(files, read)], 0);
  if (
    (files.length === 1 && !rangeBytes) ||
    datasetIn(files, files[0]) ||
    isEdgesOfDataset(files[0])
  )
    return asOne();
  const [tops, format] = await topsOf(files, read, rangeBytes ?? Infinity);
  if (format && !isTableFormat(format) && !SPANNING.includes(format))
    return scanEach(tops, isJoinedFormat(format) ? { ...read, format } : read, scan);
  if (!(format && isTableFormat(format) && rangeBytes)) return asOne();
  const scans = await scanTable(tops, read, scan).catch((error) => {
    // Only a reading from the start can tell the line of a fault, or that a cut has caused it.
    const isInData = error instanceof TrigonError && error.code === 'BAD_DATA';
    if (isInData && tops.some(({ cuts }) => cuts.length > 2)) return undefined;
    throw error;
  });
  return scans ?? asOne();
}
