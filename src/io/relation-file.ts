import { isNumeric } from '../common/values.js';
import { quantity } from '../common/wording.js';
import { excerpt, TrigonError } from '../errors.js';
import { Separator, WORD_BIT } from '../kernel/protocol.js';
import { naturalOrder } from '../relation/relation.js';
import { allCells, freeTable, rowCount, selectRows, type Table } from '../relation/table.js';
import type { WordTable } from '../relation/words.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Source } from '../types.js';
import { looksLikeHeader } from './column-names.js';
import type { Parse } from './delimited.js';
import { DELIMITERS, guessSeparator, TAB } from './dialect.js';
import type { Input } from './input.js';
import { located, NOTHING_READ, type Notes } from './notes.js';
import { openTable } from './open.js';
import { splitFields } from './records.js';
import type { Spill } from './spill.js';
import type { TableOptions } from './table-text.js';

/** Words that head columns far more often than they fill them. */
const COLUMN_NAME =
  /^(.*[ _.-])?(id|key|name|label|type|class|category|group|value|vertex|node)s?\d?$/i;

/** What the reader of a file knows about its columns. */
export interface Expectation {
  /** Who reads the file, for messages: "the relation R". */
  subject: string;
  /** Taken from the first line if not given. */
  arity?: number;
  /** Names that would give a header away. */
  names?: string[];
  /** Whether columns beyond the arity are ignored and not refused. */
  ignoresRest?: boolean;
}

/** A delimited file whose first lines have been checked, and whose rows are still to be read. */
export interface RelationFile extends Notes {
  name: string;
  arity: number;
  read(words: WordTable): Promise<Table>;
  close(): void;
}

function widthOf(line: string, separator: number, arity: number | undefined): number {
  const fields = splitFields(line, separator);
  // A row may end with its delimiter.
  return fields.at(-1) === '' && fields.length !== arity ? fields.length - 1 : fields.length;
}

/** The arity settles what the lines alone leave open, such as a name with a space in it. */
function chooseSeparator(lines: string[], arity: number | undefined): number {
  const fits = (separator: number): boolean =>
    lines.every((line) => widthOf(line, separator, arity) === arity);
  const guess = guessSeparator(lines);
  if (arity !== 1) return [guess, ...DELIMITERS, Separator.Blanks].find(fits) ?? guess;
  const isText =
    guess === Separator.Blanks && !lines.every((line) => splitFields(line, guess).every(isNumeric));
  return isText || lines.some((line) => widthOf(line, guess, 1) === 1) ? TAB : guess;
}

function isHeader([first, ...rows]: string[][], names: string[]): boolean {
  const known = names.map((name) => name.toLowerCase());
  const isName = (field: string): boolean =>
    (COLUMN_NAME.test(field) &&
      !rows.some((row) => row.some((other) => COLUMN_NAME.test(other)))) ||
    (field.length > 1 && known.includes(field.toLowerCase()));
  const comesBack = first.some((field) => field !== '' && rows.some((row) => row.includes(field)));
  return (
    !comesBack &&
    !first.some(isNumeric) &&
    (first.every(isName) || looksLikeHeader([first, ...rows]))
  );
}

/** Leaves out the rows that repeat a header, given its words' indexes, unless other rows have those words too. */
function* withoutCopies({ heap }: Workspace, table: Table, indexes: number[]): Jobs<Table> {
  if (indexes.length === 0 || indexes.includes(-1)) return table;
  const tokens = indexes.map((index) => WORD_BIT + index);
  const rest = yield* selectRows(heap, table, naturalOrder(table.arity), (cells, start) =>
    tokens.some((token, column) => cells[start + column] !== token),
  );
  return allCells(heap, rest).some((token) => tokens.includes(token)) ? table : rest;
}

async function inspect(
  space: Workspace,
  input: Input,
  expected: Expectation,
  options: TableOptions,
): Promise<RelationFile> {
  // A bundle whose relations are all arrays can leave the parser for later.
  const { TableText } = await import('./table-text.js');
  const text = await TableText.open(space, input, options, {
    guessSeparator: (lines) => chooseSeparator(lines, expected.arity),
  });
  const { separator, rows, lines } = text;
  let arity = expected.arity ?? 1;
  let header: string[] = [];
  if (lines.length > 0) {
    const [first] = lines;
    const width = widthOf(first.text, separator, expected.arity);
    arity = expected.arity ?? width;
    // A quote that stays open hides the rest of its record from this check, but not from the parser.
    const isWhole = first.text.split('"').length % 2 === 1;
    if (
      isWhole &&
      !options.skipBadLines &&
      (width < arity || (width > arity && !expected.ignoresRest))
    ) {
      const message = `${expected.subject} has arity ${arity}, but ${excerpt(first.text)} has ${quantity(width, 'column')}`;
      throw new TrigonError('BAD_DATA', message, text.placeOf(first));
    }
    // Files that were joined each bring their header.
    const once = rows.filter((_, at) => at === 0 || lines[at].text !== first.text);
    const hasHeader = input.hasHeader ?? options.header ?? isHeader(once, expected.names ?? []);
    if (hasHeader && !input.hasHeader && !rows[0].some(isNumeric)) header = rows[0].slice(0, arity);
    if (hasHeader) text.dropLines(1);
    input.decisions.push(hasHeader ? `header ${excerpt(first.text)}` : 'no header');
  }
  const layout = { fields: naturalOrder(arity), isRelation: !expected.ignoresRest };
  const read = async (words: WordTable): Promise<Table> => {
    const without = (rows: Table) =>
      withoutCopies(
        space,
        rows,
        header.map((name) => words.indexOf(name)),
      );
    const { spill } = options;
    function* take({ kept }: Parse): Jobs<void> {
      const rows = yield* without(kept);
      yield* (spill as Spill).take({ words, rows });
      if (rows !== kept) freeTable(space.heap, rows);
    }
    const { kept, hasSpilled } = await text
      .read(words, layout, spill && { ...spill, take })
      .catch(async (error) => Promise.reject(await located(error, input)));
    input.lineCounts.report(input);
    if (rowCount(kept) === 0 && !hasSpilled) input.warnings.push(NOTHING_READ);
    return perform(space, without(kept), options);
  };
  const { name, decisions, warnings } = input;
  return { name, decisions, warnings, arity, read, close: () => input.close() };
}

export async function openRelationFile(
  space: Workspace,
  source: Source,
  expected: Expectation,
  options: TableOptions,
): Promise<RelationFile> {
  const input = await openTable(source, options);
  try {
    return await inspect(space, input, expected, options);
  } catch (error) {
    input.close();
    throw await located(error, input);
  }
}

export async function readRelationFile(
  space: Workspace,
  words: WordTable,
  source: Source,
  expected: Expectation,
  options: TableOptions,
): Promise<Table & Notes> {
  const file = await openRelationFile(space, source, expected, options);
  try {
    return { ...(await file.read(words)), decisions: file.decisions, warnings: file.warnings };
  } finally {
    file.close();
  }
}
