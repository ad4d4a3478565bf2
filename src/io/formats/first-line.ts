// A table's first line may be a header, a count line or an edge. Where it could be more than one,
// it is kept from the parser, and judged once the rest of the file is known.

import { option } from '../../common/option-names.js';
import { isNumeric } from '../../common/values.js';
import { excerpt } from '../../errors.js';
import { attributesTestedBy } from '../../relation/conditions.js';
import { Tally } from '../../relation/tally.js';
import type { Jobs } from '../../runtime/job.js';
import {
  isColumnName,
  looksLikeHeader,
  namedPairs,
  namesEnds,
  type Pair,
} from '../column-names.js';
import { ColumnValues, spellingOf } from '../column-values.js';
import type { Parse } from '../delimited.js';
import { splitsOnBlanks } from '../dialect.js';
import type { ReadOptions } from '../options.js';
import type { TableText } from '../table-text.js';
import { recurs, standsOut } from '../table-top.js';
import {
  agreesWithRows,
  ambiguity,
  declaredSize,
  firstId,
  isCountLine,
  refuseVertexBlock,
} from './count-line.js';
import type { Reading } from './reading.js';
import { copiesOf, dropCopies } from './repeated-header.js';

export interface HeldLine {
  fields: string[];
  /**
   * What it is so far: a `size` may be a count line, `names` are sure, `likely` names are unless
   * they come back as vertices, and `new` words have only not come back yet.
   */
  verdict: 'size' | 'names' | 'likely' | 'new';
  /** Whether the words at its ends have been seen as vertices. */
  comesBack?: boolean;
}

/** The names that the options use for columns. */
function namesAskedFor(options: ReadOptions): string[] {
  const picks = [
    ...(options.columns ?? []),
    ...(Array.isArray(options.edgeAttributes) ? options.edgeAttributes : []),
    ...attributesTestedBy(options.where),
  ];
  return picks
    .map((pick) => String(pick).trim().toLowerCase())
    .filter((pick) => !/^\d+$/.test(pick));
}

const hasAny = (names: string[], wanted: string[]): boolean =>
  names.some((name) => wanted.includes(name.toLowerCase()));

/** The last comment, if it names the columns. Between blanks, any sentence could be as wide as they. */
export function commentedNames(reading: Reading, text: TableText): string[] | undefined {
  const { lastComment: names, rows, separator } = text;
  if (reading.options.header === false || names.length !== rows[0]?.length) return undefined;
  if (hasAny(names, namesAskedFor(reading.options))) return names;
  const [named] = namedPairs(names);
  if (!splitsOnBlanks(separator)) {
    const isHeader = !looksLikeHeader(rows) && (named || looksLikeHeader([names, ...rows]));
    return namesEnds(names) || isHeader ? names : undefined;
  }
  const isName = (name: string, column: number): boolean =>
    /^[\w()]+$/.test(name) &&
    (named.pair.includes(column) ||
      !/^(an?|and|the|of|is|are|in|for|with|one|each|edges|graph|list)$/i.test(name));
  return named && names.every(isName) ? names : undefined;
}

/** Whether a column has few values, and the first line has none of them. */
function headsCategory(first: string[], rows: string[][]): boolean {
  return first.slice(2, 50).some((name, at) => {
    const values = new ColumnValues(rows, at + 2);
    return values.isCategory && rows.length >= 10 && !values.distinct.has(name);
  });
}

/** `isLater` is for the first line of a later file, which the options do not make a header. */
export function verdictOn(
  options: ReadOptions,
  fields: string[],
  rows: string[][],
  isLater = false,
): HeldLine['verdict'] | undefined {
  const { header, columns } = isLater ? ({} as ReadOptions) : options;
  if (declaredSize(fields))
    return fields.length > 1 || rows.length > 0 || header ? 'size' : undefined;
  const asked = namesAskedFor(options);
  const isPicked = hasAny(fields, asked) || columns?.some((pick) => !/^\d+$/.test(String(pick)));
  if (header || isPicked || (!fields.slice(0, 2).some(isNumeric) && namesEnds(fields, rows)))
    return 'names';
  if (looksLikeHeader([fields, ...rows]))
    return fields[0] === '' && rows.every(([name]) => name) ? 'names' : 'likely';
  if (
    fields.length < 2 ||
    rows.length === 0 ||
    fields.filter(Boolean).slice(0, 2).some(isNumeric) ||
    recurs(fields, rows)
  )
    return undefined;
  const isNamed = (name: string): boolean =>
    isColumnName(name) && !rows.some((row) => row.some(isColumnName));
  return fields.slice(0, 50).some(isNamed) || headsCategory(fields, rows) || standsOut(fields, rows)
    ? 'likely'
    : 'new';
}

/** Takes the first line out, unless it is plainly an edge. */
export function holdFirstLine(
  reading: Reading,
  text: TableText,
  hasNames: boolean,
): HeldLine | undefined {
  const { header } = reading.options;
  const [first] = text.lines;
  if (!first || header === false || (hasNames && !header && !namesEnds(text.rows[0])))
    return undefined;
  if (hasNames && !header && recurs(text.lastComment, text.rows.slice(0, 1))) return undefined;
  const fields = /^[\d \t]+$/.test(first.text) ? first.text.trim().split(/\s+/) : text.rows[0];
  // Files that were joined each bring their header.
  const verdict = verdictOn(
    reading.options,
    fields,
    text.rows.filter((_, at) => text.lines[at].text.trimStart() !== first.text.trimStart()),
  );
  if (!verdict) return undefined;
  // R leaves out the name of the column with the rows' names.
  const isShort =
    verdict !== 'size' &&
    text.rows.length > 1 &&
    text.rows.slice(1).every((row) => row.length === fields.length + 1);
  const own = new ColumnValues(text.rows.slice(1), 0);
  const hasRowNames =
    isShort &&
    own.isUnique &&
    (/^\s*"/.test(text.lines[1].text) ||
      (own.isRowNumber && new ColumnValues(text.rows.slice(1), 2).kind !== 'decimals'));
  text.dropLines(1);
  if (verdict !== 'size') text.forgetCopiesOf(first);
  return hasRowNames ? { fields: ['', ...fields], verdict: 'names' } : { fields, verdict };
}

/** Returns whether the held line was a count line, and declares its vertices if so. */
export function* settleCountLine(reading: Reading, parse: Parse, fields: string[]): Jobs<boolean> {
  const { space, graph, options, input } = reading;
  const size = declaredSize(fields);
  const rows = parse.rows + input.lineCounts.bad.count;
  const place = { file: input.name, line: reading.line };
  if (size && !parse.hasSpilled) refuseVertexBlock(space.heap, size, parse.kept, place);
  if (!size || !(options.header || agreesWithRows(size, rows))) return false;
  if (parse.hasSpilled) {
    if (!options.header && fields.length > 1) throw ambiguity(size, place);
    reading.decide(`count line ${excerpt(fields.join(' '))}, whose vertices are not checked`);
    return true;
  }
  const tally = yield* Tally.of(space, graph.words, [parse.kept, parse.leftOut]);
  const isSize = options.header || fields.length === 1 || isCountLine(size, rows, tally, place);
  const first = firstId(size, tally);
  tally.free();
  if (!isSize) return false;
  reading.decide(`count line ${excerpt(fields.join(' '))}`);
  if (size.vertices === tally.distinct || reading.hasSides) return true;
  if (first !== undefined) reading.declareNumbers(size.vertices, rows, first);
  else
    reading.warn(
      `line ${reading.line} declares ${size.vertices} vertices, but the edges name ${tally.distinct}`,
    );
  return true;
}

/** Notes whether the held line's words are vertices in some rows. If they only repeat a header, those rows go. */
export function* lookForHeader(
  reading: Reading,
  held: HeldLine,
  ends: Pair,
  parse: Parse,
): Jobs<void> {
  const { fields, verdict } = held;
  const names = ends.map((column) => fields[column] ?? '');
  const copies = verdict === 'size' ? undefined : copiesOf(reading, names, parse);
  held.comesBack ||= !copies && names.some((name) => reading.graph.words.indexOf(name) >= 0);
  if (copies && isHeaderSoFar(reading, held)) yield* dropCopies(reading, copies, parse);
}

const isHeaderSoFar = ({ options }: Reading, { verdict, comesBack }: HeldLine): boolean =>
  options.header === true || verdict === 'names' || (verdict === 'likely' && !comesBack);

/** Returns whether the held line is a header, and warns where that is a guess. `sample` has later rows. */
export function* settleHeader(
  reading: Reading,
  held: HeldLine,
  ends: Pair,
  parse: Parse,
  sample: string[][],
): Jobs<boolean> {
  const { graph, options, line } = reading;
  yield* lookForHeader(reading, held, ends, parse);
  const { fields, verdict, comesBack } = held;
  const shown = excerpt(fields.join(' ').trim());
  const names = ends.map((column) => fields[column] ?? '');
  const isHeader = isHeaderSoFar(reading, held);
  if (isHeader) reading.decide(`header ${shown}`);
  if (options.header || verdict === 'size') return isHeader;
  if (isHeader && comesBack)
    reading.warn(
      `line ${line} is taken for a header, but its words are also vertices; pass ${option('header', false)} if ${shown} is an edge`,
    );
  // In a graph of many small pieces, it means nothing that one edge stands alone.
  const spellings = new Set(
    sample.flatMap((row) => ends.map((column) => spellingOf(row[column] ?? ''))),
  );
  const isUsual =
    graph.words.size > 1.5 * parse.rows &&
    names.every((name) => name.length > 1 && spellings.has(spellingOf(name)));
  const isOdd =
    verdict === 'new'
      ? !comesBack && !isUsual
      : !parse.hasSpilled && names.some((name) => graph.words.indexOf(name) < 0);
  if (!isHeader && isOdd)
    reading.warn(
      `line ${line} is taken for an edge, but ${shown} could be the names of the columns; pass ${option('header', true)} or ${option('header', false)}`,
    );
  return isHeader;
}
