// A Cypher statement from the command line, and its result as text.

import { csvCell, tsvCell } from '../common/wording.js';
import { compileCypher } from '../cypher/compile.js';
import { excerpt, TrigonError } from '../errors.js';
import { type Batch, batchFromRows, type Cell, type ResultTable } from '../io/write/table.js';
import { datumFromCell } from '../query/expression/conversions.js';
import { type Datum, isNumber, jsonOf, textOf } from '../query/expression/datum.js';
import type { Row } from '../query/expression/evaluate.js';
import type { Statement } from '../query/statement.js';
import { loadForStatement } from '../question/cypher.js';
import type { Loaded } from '../question/load.js';
import type { PropertyGraph } from '../relation/rows/property-graph.js';
import { type GraphFlags, inputFrom } from './graph-input.js';
import { isFile, readTextFile } from './load-rules.js';
import { extensionOf, UNWRITTEN } from './output-name.js';
import type { Terminal } from './terminal.js';

export const TABLE_FORMATS = ['csv', 'tsv', 'jsonl', 'json'] as const;

export type TableFormat = (typeof TABLE_FORMATS)[number];

/** Each is typed as a cell is, and quotes make it text. */
function parametersFrom(texts: readonly string[] = []): Map<string, Datum> {
  const parameters = new Map<string, Datum>();
  for (const text of texts) {
    const [, name, cell] = /^\$?([^=]+)=(.*)$/s.exec(text) ?? [];
    if (!name)
      throw new TrigonError('BAD_ARGUMENT', `--param ${excerpt(text)} must look like name=value`);
    if (parameters.has(name)) throw new TrigonError('BAD_ARGUMENT', `--param names ${name} twice`);
    parameters.set(name, /^(['"]).*\1$/s.test(cell) ? cell.slice(1, -1) : datumFromCell(cell));
  }
  return parameters;
}

/** The last operand is a statement's text, or a file with one. */
export async function loadStatement(
  operands: string[],
  flags: GraphFlags & { param?: string[] },
  terminal: Terminal,
): Promise<[Statement, Loaded<PropertyGraph>]> {
  const files = operands.slice(0, -1);
  const operand = operands[files.length];
  if (/^\s*MATCH\s*\(/i.test(files[0]) && !isFile(files[0]))
    throw new TrigonError('BAD_ARGUMENT', 'the file comes first, and then the statement');
  const isText = /[\s(]/.test(operand) && !isFile(operand);
  const text = isText ? operand : readTextFile(operand, 'a statement');
  const statement = compileCypher(text, parametersFrom(flags.param), isText ? undefined : operand);
  const input = await inputFrom(files, flags, terminal, isText ? [] : [operand]);
  return [statement, await loadForStatement(input, statement, terminal.runOptions)];
}

export function formatFrom({
  to,
  json,
  output = '',
}: {
  to?: TableFormat;
  json?: boolean;
  output?: string;
}): TableFormat {
  if (json && to && !to.startsWith('json'))
    throw new TrigonError('BAD_ARGUMENT', `--json contradicts --to ${to}`);
  const extension = extensionOf({ output });
  if (UNWRITTEN.test(extension))
    throw new TrigonError(
      'BAD_ARGUMENT',
      `-o cannot write .${extension}; it writes ${TABLE_FORMATS.join(', ')}, parquet and npy, also with .gz`,
    );
  const named = TABLE_FORMATS.find((format) => format === extension);
  return to ?? (json && named !== 'json' ? 'jsonl' : (named ?? 'csv'));
}

const cellOf = (datum: Datum): Cell =>
  typeof datum === 'object' && datum !== null ? textOf(datum) : datum;

export function tableOfResult(names: string[], rows: AsyncIterable<Row[]>): ResultTable {
  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of rows)
      yield batchFromRows(
        batch.map((row) => names.map((_, at) => cellOf(row[at]))),
        names.length,
      );
  }
  return { columns: names.map((name) => ({ name })), batches: batches() };
}

/** A row's line, without its end. */
function lineWriter(
  names: readonly string[],
  format: TableFormat,
  guards: boolean,
): (row: Row) => string {
  if (format.startsWith('json')) {
    const keys = names.map((name) => JSON.stringify(name));
    return (row) =>
      `{${keys.map((key, at) => `${key}:${jsonOf(row[at], (integer) => `"${integer}"`)}`)}}`;
  }
  const textIn = (datum: Datum): string => {
    // Empty text is told from null by its quotes, and so is a lone null from no line.
    if (datum === '' || (datum === null && names.length === 1)) return '""';
    if (isNumber(datum)) return textOf(datum);
    return format === 'csv' ? csvCell(textOf(datum), guards) : tsvCell(textOf(datum));
  };
  return (row) => names.map((_, at) => textIn(row[at])).join(format === 'csv' ? ',' : '\t');
}

/** Nothing is written before the first rows have come, so that an early error leaves no header behind. */
export async function* textOfTable(
  names: string[],
  batches: AsyncIterable<Row[]>,
  format: TableFormat,
  guards = true,
): AsyncGenerator<string> {
  const lineOf = lineWriter(names, format, guards);
  const isArray = format === 'json';
  let before = isArray ? '[\n' : format === 'jsonl' ? '' : `${lineOf(names)}\n`;
  let isEmpty = true;
  for await (const batch of batches) {
    yield before + batch.map(lineOf).join(isArray ? ',\n' : '\n') + (isArray ? '' : '\n');
    before = isArray ? ',\n' : '';
    isEmpty = false;
  }
  if (isArray) yield isEmpty ? '[]\n' : '\n]\n';
  else if (isEmpty) yield before;
}
