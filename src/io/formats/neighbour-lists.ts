// The formats with a vertex and then any number of its neighbours on each line.

import { option } from '../../common/option-names.js';
import { isNumeric } from '../../common/values.js';
import { excerpt } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { isColumnName, namesEnds } from '../column-names.js';
import { commentsFrom, markOf, USUAL_COMMENTS } from '../comments.js';
import { guessSeparator, separatorFromName } from '../dialect.js';
import { wordsOf } from '../lines.js';
import { decode, splitFields } from '../records.js';
import { recurs } from '../table-top.js';
import type { Reading } from './reading.js';
import { areColonLists } from './row-shapes.js';

function sampleOf({ input, options }: Reading): string[] {
  const comments = commentsFrom(options.comment);
  const lines = decode(input.head).split(/[\r\n]+/, 1000);
  return lines.filter((line) => line.trim() !== '' && !markOf(line, comments)).slice(0, 100);
}

/** Visits the cells of each line, past a header if the first row `isNamed` or the options say so. */
function forEachRow(
  reading: Reading,
  cellsOf: (text: string) => string[],
  isNamed: boolean,
  visit: (cells: string[], text: string) => void,
): Promise<void> {
  let isHeader = reading.options.header ?? isNamed;
  return reading.forEachLine(USUAL_COMMENTS, (text) => {
    const cells = cellsOf(text);
    if (cells.every((cell) => cell === '')) return;
    if (isHeader) reading.decide(`header ${excerpt(cells.join(' '))}`);
    else visit(cells, text);
    isHeader = false;
  });
}

/** NetworkX's adjacency list, also with a colon after the vertex, and tables of nominations. */
export async function readAdjacencyList(reading: Reading): Promise<RawEdges> {
  const { options, graph } = reading;
  const sample = sampleOf(reading);
  const hasColons = areColonLists(sample);
  const split = (text: string): string[] =>
    hasColons ? [text.split(':', 1)[0].trim(), text.slice(text.indexOf(':') + 1)] : [text];
  const separator =
    options.delimiter === undefined
      ? guessSeparator(sample.map((line) => split(line).at(-1) as string))
      : separatorFromName(options.delimiter);
  const cellsOf = (text: string): string[] => {
    const parts = split(text.replace(/\s#\s.*/, ''));
    const rest = parts.pop() as string;
    return [
      ...parts,
      ...splitFields(hasColons ? rest.replace(/^\s*\[(.*)\],?\s*$/, '$1') : rest, separator),
    ];
  };
  const [first = [], ...rows] = sample.map(cellsOf);
  const areNumbers = rows.length > 0 && rows.every(([id]) => isNumeric(id ?? ''));
  const isNamed =
    !first.some(isNumeric) && !recurs(first, rows) && (areNumbers || first.some(isColumnName));
  await forEachRow(reading, cellsOf, isNamed, ([vertex, ...neighbours], text) => {
    if (vertex === '') throw reading.badLine(`the first cell is empty in ${excerpt(text)}`);
    graph.addVertex(vertex);
    for (const neighbour of neighbours)
      if (neighbour !== '') reading.addEdge(vertex, neighbour, false);
  });
  return graph.finish();
}

/** Cytoscape's rule: if a file has tabs, only they separate, and names may hold spaces. */
export function sifCells(text: string, hasTabs: boolean): string[] {
  return hasTabs
    ? text
        .split('\t')
        .map((cell) => cell.trim())
        .filter((cell) => cell !== '')
    : wordsOf(text);
}

/** Cytoscape's simple interaction format: a source, a type and targets, or a vertex alone. */
export async function readSif(reading: Reading): Promise<RawEdges> {
  const { input, graph, options } = reading;
  const separator =
    options.delimiter === undefined ? undefined : separatorFromName(options.delimiter);
  let hasTabs = input.head.includes(9);
  const cellsOf = (text: string): string[] => {
    hasTabs ||= text.includes('\t');
    return separator === undefined
      ? sifCells(text, hasTabs)
      : splitFields(text, separator).filter(Boolean);
  };
  const [first = [], ...rows] = sampleOf(reading).map(cellsOf);
  const isNamed = namesEnds(first, rows);
  if (isNamed && first.length > 3 && options.header !== false)
    throw reading.error(
      `the header names more columns than SIF has; pass ${option('format', 'edgelist')}`,
    );
  await forEachRow(reading, cellsOf, isNamed, ([source, type, ...targets], text) => {
    if (type === undefined) graph.addVertex(source);
    else if (targets.length === 0)
      throw reading.badLine(`expected a source, a type and a target, found ${excerpt(text)}`);
    for (const target of targets)
      reading.addEdge(source, target, false, { type, interaction: type });
  });
  return graph.finish();
}
