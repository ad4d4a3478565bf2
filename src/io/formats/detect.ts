// Tells a file's format. One with a signature wins wherever that stands. A loose format has to fit
// the whole sample, and a table is what is left.

import { expressionFor, hasLetter } from '../../common/letters.js';
import { TrigonError } from '../../errors.js';
import { shareEventLoop } from '../../runtime/run.js';
import { commentsFrom, markOf } from '../comments.js';
import { guessSeparator, separatorFromName, splitsOnBlanks, TAB } from '../dialect.js';
import type { Input } from '../input.js';
import { splitLines, wordsOf } from '../lines.js';
import type { ReadOptions } from '../options.js';
import { decode, splitFields } from '../records.js';
import { EDGE_LIST_BANNER } from './edge-list.js';
import type { Format } from './names.js';
import { sifCells } from './neighbour-lists.js';
import { areColonLists, isAdjacencyList, isMetis, isSif } from './row-shapes.js';
import { type Head, signatureIn, unreadFormatOf } from './signatures.js';

const SAMPLE_LINES = 100;

/** How far to look for something other than comments and titles. */
const MOST_HEAD_BYTES = 16 << 20;

const EXTENSIONS: Record<string, Format> = {
  sif: 'sif',
  adjlist: 'adjlist',
  metis: 'metis',
  jsonl: 'jsonl',
  ndjson: 'jsonl',
  g6: 'graph6',
  trigon: 'trigon',
  parquet: 'parquet',
};

const OF_NUMBERS = /^\s*\d+([ \t,;|]+[-+\d.e]+)*[ \t,;|]*$/i;

const SENTENCE = expressionFor(String.raw`^[^\t,;|]*[\p{L}] [\p{L}]+ [\p{L}]+ [\p{L}]`);

/** Comments in any format, and sentences. */
const isPreamble = (line: string): boolean =>
  /^\s*([#%]|\/[/*]|\*(\s|$)|c\b|$)/.test(line) || SENTENCE(line).test(line);

function headOf(input: Input, { comment }: ReadOptions): Head {
  const text = decode(input.head);
  const all = splitLines(text);
  const lines = input.isWhole || all.length === 1 ? all : all.slice(0, -1);
  const comments = commentsFrom(comment);
  const isData = (line: string): boolean => !markOf(line, comments) && line.trim() !== '';
  const data: string[] = [];
  for (let at = 0; at < lines.length && data.length < SAMPLE_LINES; at++)
    if (isData(lines[at])) data.push(lines[at]);
  const extension = input.innerName.toLowerCase().match(/\.(\w+)(\.(gz|bz2|zst))?$/)?.[1] ?? '';
  return { text, lines, data, isData, extension, isWhole: input.isWhole };
}

async function longEnoughHead(input: Input, options: ReadOptions): Promise<Head> {
  for (;;) {
    const head = headOf(input, options);
    const isEnough =
      head.lines.length < 2 ||
      head.lines.slice(-20).every((line) => line.trim() === '' || !isPreamble(line));
    const hasStarted = head.data.length >= SAMPLE_LINES && !isPreamble(head.data[SAMPLE_LINES - 1]);
    if (
      input.isWhole ||
      hasStarted ||
      (isEnough && head.data.length > 0) ||
      input.head.length >= MOST_HEAD_BYTES
    )
      return head;
    await input.lookAhead(4 * input.head.length);
  }
}

/** The lines of prose above rows of numbers, but for one that may be their header. */
function titleLinesAboveNumbers({ lines, isData }: Head): number {
  const first = lines.findIndex((line) => OF_NUMBERS.test(line) && /\d[\s,;|]+\d/.test(line));
  const rows = lines.slice(first, first + SAMPLE_LINES).filter(isData);
  const above = lines.slice(0, Math.max(0, first)).filter(isData);
  if (above.length < 2 || rows.length < 3 || !rows.every((line) => OF_NUMBERS.test(line))) return 0;
  const separator = guessSeparator(rows);
  const { length: width } = splitFields(rows[0], separator);
  const isTitle = (line: string): boolean => {
    const cells = splitFields(line, separator);
    return (
      hasLetter(line) && (cells.length !== width || cells.some((cell) => /\S \S+ \S/.test(cell)))
    );
  };
  if (!above.slice(0, -1).every(isTitle)) return 0;
  const last = lines.lastIndexOf(above[above.length - 1], first);
  return isTitle(lines[last]) ? last + 1 : last;
}

function fitsMetis({ lines, data, extension, isWhole }: Head): boolean {
  if (!/^\s*\d+\s+\d+(\s+[01]{1,3}(\s+\d+)?)?\s*$/.test(data[0] ?? '')) return false;
  // .graph is used for edge lists too, whose rows are all as wide.
  if (extension === 'graph' && new Set(data.slice(1).map((line) => wordsOf(line).length)).size > 1)
    return true;
  // The first rows can rule it out, without a look at them all.
  const [vertices, , weights] = wordsOf(data[0]).map(Number);
  const hasLargerId = (line: string): boolean => wordsOf(line).some((id) => Number(id) > vertices);
  if (vertices + 1 < data.length || !/^[\d\s]*$/.test(data.slice(0, 3).join(''))) return false;
  if (!weights && data.slice(1).some(hasLargerId)) return false;
  const rows = lines.slice(lines.indexOf(data[0])).filter((line) => !/^\s*%/.test(line));
  return isMetis(rows.map(wordsOf), isWhole);
}

/** Python prints a list on one line, which may run past the head. */
function areTuples({ data, lines, isWhole }: Head): boolean {
  const isCut = !isWhole && lines.length === 1;
  const whole = isCut ? data.map((line) => line.slice(0, line.lastIndexOf('),') + 1)) : data;
  return whole.every((line) => /^\s*\[?\([^,]*,.*\)[\],]*\s*$/.test(line));
}

function looseFormatOf(head: Head, { delimiter }: ReadOptions): Format {
  const { data, text, extension } = head;
  if (fitsMetis(head)) return 'metis';
  const separator = guessSeparator(data);
  const hasSpaces = separator === TAB || splitsOnBlanks(separator);
  const sifRows = (): string[][] => data.map((line) => sifCells(line, text.includes('\t')));
  if (Object.hasOwn(EXTENSIONS, extension) && (extension !== 'sif' || hasSpaces))
    return EXTENSIONS[extension];
  if (data.every((line) => /^\d+[ \t,]\d+$/.test(line))) return 'edgelist';
  if (areTuples(head)) return 'tuples';
  if (areColonLists(data)) return 'adjlist';
  if (hasSpaces && !/^[ct]sv$/.test(extension) && isSif(sifRows())) return 'sif';
  // Empty cells within rows of one width are those of a table.
  const given = delimiter === undefined ? separator : separatorFromName(delimiter);
  const rows = data.map((line) => splitFields(line, given));
  const isTable =
    rows.every((row) => row.length === rows[0].length) &&
    rows.some((row) => row.some((cell, at) => cell === '' && row[at + 1]));
  return !isTable && isAdjacencyList(rows.map((row) => row.filter((cell) => cell !== '')))
    ? 'adjlist'
    : 'edgelist';
}

/** A document of a graph has lists, so one without any is a lone line of JSON Lines. */
const isOneRecord = ({ data, isWhole }: Head): boolean =>
  isWhole && data.length === 1 && /^\s*\{[^[\]{}]+,[^[\]{}]+\}\s*$/.test(data[0]);

/** Passes over any title, and refuses the formats that are known but not read. */
export async function detectFormat(input: Input, options: ReadOptions): Promise<Format> {
  if (input.binaryFormat) return input.binaryFormat;
  if (input.isSheet) return 'edgelist';
  let head = await longEnoughHead(input, options);
  if (head.text.startsWith(EDGE_LIST_BANNER)) return 'edgelist';
  await shareEventLoop();
  const signed = signatureIn(head);
  const titles =
    signed?.titles ??
    (options.skip === undefined && options.header !== false ? titleLinesAboveNumbers(head) : 0);
  if (titles > 0) await input.skipLines(titles);
  if (signed) return signed.format === 'json' && isOneRecord(head) ? 'jsonl' : signed.format;
  if (titles > 0) head = headOf(input, options);
  const unread = unreadFormatOf(head);
  if (unread) {
    const message = `this is ${unread}, which is not read; save the graph in another format, such as GraphML or an edge list`;
    throw new TrigonError('BAD_DATA', message, { file: input.name });
  }
  await shareEventLoop();
  const format = looseFormatOf(head, options);
  // Whoever names columns has a table. So has whoever wants times, unless the file is plainly none.
  const isPlain = format === 'metis' || format === EXTENSIONS[head.extension];
  const isTable =
    options.columns || options.graphColumn !== undefined || (options.time && !isPlain);
  return isTable && ['adjlist', 'sif', 'metis'].includes(format) ? 'edgelist' : format;
}
