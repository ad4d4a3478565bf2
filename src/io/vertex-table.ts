// A table with one row for each vertex: its id, and its attributes.

import { isNumeric } from '../common/values.js';
import { quantity } from '../common/wording.js';
import { excerpt, TrigonError } from '../errors.js';
import {
  attributesOfTable,
  keepColumns,
  type Wanted,
  wantedFields,
} from '../relation/attributes.js';
import {
  type DescribedVertices,
  describeVertices,
  refuseRepeats,
} from '../relation/described-vertices.js';
import { rowCount } from '../relation/table.js';
import type { WordTable } from '../relation/words.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Source, VertexRows } from '../types.js';
import type { Parse } from './delimited.js';
import { guessSeparator } from './dialect.js';
import { isSource } from './input.js';
import { asSideFile, located, NOTHING_READ, type Notes } from './notes.js';
import { openTable } from './open.js';
import type { ReadOptions } from './options.js';
import type { Spill } from './spill.js';
import { type TableOptions, TableText } from './table-text.js';

export interface VertexTable extends DescribedVertices {
  /** Its file's, for messages. */
  name: string;
}

/** As in the tables of Gephi and Neo4j. */
const namesId = (name: string): boolean => /^id$|:id(\(.*\))?$/i.test(name);

const isVertex = (cell: string, words: WordTable): boolean =>
  isNumeric(cell) || words.indexOf(cell) >= 0;

/** A title is a lone cell above a header. Rows may be as short, so the rules for edges do not do. */
function dropTitles(text: TableText, words: WordTable, { warnings }: Notes): void {
  const filled = text.rows.map((row) => row.filter(Boolean));
  const top = filled.findIndex(([cell, other]) => other || isVertex(cell, words) || namesId(cell));
  if (top < 1 || filled[top].some((cell) => isVertex(cell, words))) return;
  warnings.push(`${excerpt(filled[0][0])} is taken for a title`);
  text.dropLines(top);
}

/** The first line is a header, unless it starts with a number or with a vertex. */
function takeHeader(text: TableText, words: WordTable, hasHeader?: boolean): string[] {
  const { rows, width, lastComment } = text;
  if (rows.length === 0) return [''];
  const isCommented = lastComment.length === width && lastComment.some(namesId);
  if (isCommented) return lastComment;
  const [first] = rows;
  const isRow = !(hasHeader ?? (!isVertex(first[0], words) || first.some(namesId)));
  if (isRow) return first.map(() => '');
  const isShort = rows.length > 1 && rows.slice(1).every((row) => row.length === first.length + 1);
  text.dropLines(1);
  return isShort ? ['', ...first] : first;
}

/** Without the graph's ids, only its names can tell a header from a row. */
function checkHeaderAlone(header: string[], wanted: Wanted, file: string): void {
  const isAsked = (name: string): boolean =>
    wanted !== 'all' && wanted.some((each) => each.toLowerCase() === name.toLowerCase());
  if (
    wanted.length === 0 ||
    header[0] === '' ||
    header.some((name) => namesId(name) || isAsked(name))
  )
    return;
  const message = `${excerpt(header.join(' '))} could be a header or a row; in parts, the ids need a header that calls them id`;
  throw new TrigonError('BAD_DATA', message, { file });
}

async function readFile(
  space: Workspace,
  words: WordTable,
  source: Source,
  wanted: Wanted,
  options: TableOptions,
): Promise<VertexTable & Pick<Notes, 'warnings'>> {
  const input = await openTable(source, options);
  try {
    const text = await TableText.open(
      space,
      input,
      { ...options, header: false },
      { guessSeparator },
    );
    if (input.hasHeader === undefined) dropTitles(text, words, input);
    const header = takeHeader(text, words, input.hasHeader);
    const fields = [Math.max(0, header.findIndex(namesId))];
    const attributes = attributesOfTable(header, fields);
    const kept = wantedFields(attributes, wanted);
    const { spill } = options;
    if (spill && input.hasHeader === undefined) checkHeaderAlone(header, wanted, input.name);
    function* take({ kept: rows, columns }: Parse): Jobs<void> {
      keepColumns(attributes, kept, columns);
      yield* (spill as Spill).take({ words, rows, attributes });
    }
    const selection = { fields, attributes: kept };
    const {
      kept: ids,
      columns,
      hasSpilled,
    } = await text.read(words, selection, spill && { ...spill, take });
    keepColumns(attributes, kept, columns);
    await perform(space, refuseRepeats(space.heap, words, ids, input.name), options);
    input.lineCounts.report(input);
    if (rowCount(ids) === 0 && !hasSpilled) input.warnings.push(NOTHING_READ);
    return { name: input.name, ids, attributes, warnings: input.warnings };
  } catch (error) {
    throw await located(error, input);
  } finally {
    input.close();
  }
}

export async function readVertexTable(
  space: Workspace,
  words: WordTable,
  vertices: VertexRows,
  {
    threads,
    signal,
    onProgress,
    encoding,
    labelAttribute,
    vertexAttributes = [],
    spill,
  }: ReadOptions & TableOptions,
  notes: Notes,
): Promise<VertexTable> {
  const wanted =
    vertexAttributes === 'all' || labelAttribute === undefined
      ? vertexAttributes
      : [...vertexAttributes, labelAttribute];
  if (!isSource(vertices)) {
    const describing = describeVertices(space, words, vertices, wanted);
    return { name: 'the vertices', ...(await perform(space, describing, { signal })) };
  }
  const options = { threads, signal, onProgress, encoding, spill };
  const { warnings, ...table } = await asSideFile(
    readFile(space, words, vertices, wanted, options),
  );
  notes.decisions.push(`${quantity(rowCount(table.ids), 'vertex', 'vertices')} from ${table.name}`);
  notes.warnings.push(...warnings.map((warning) => `in ${table.name}, ${warning}`));
  return table;
}
