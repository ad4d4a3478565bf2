// Edge lists and tables: SNAP, KONECT, Network Repository, NetworkX, Gephi's CSV and their kin.

import { excerpt } from '../../errors.js';
import type { Lines, RawEdges } from '../../relation/edge-relation.js';
import { cellsOf, selectRows, type Table } from '../../relation/table.js';
import { tableFromIds } from '../../relation/table-builder.js';
import { perform } from '../../runtime/perform.js';
import { namesTwoIdSpaces, type Pair } from '../column-names.js';
import { guessColumns, pickedColumn, pickedColumns } from '../columns.js';
import { guessSeparator, splitsOnBlanks, TAB } from '../dialect.js';
import { startsWith } from '../encoding.js';
import type { FieldTest } from '../layout.js';
import { TableText } from '../table-text.js';
import {
  commentedNames,
  type HeldLine,
  holdFirstLine,
  settleCountLine,
  settleHeader,
} from './first-line.js';
import { isMatrix } from './matrix-shape.js';
import { FORMATS } from './names.js';
import { certainComments, type Reading } from './reading.js';
import { doubtAboutRows, withoutTrailer } from './row-shapes.js';
import {
  type TableShape,
  warnOfTwoKinds,
  warnOfVertexList,
  weightColumn,
  zeroIn,
} from './table-marks.js';

/** What `convert` opens an edge list with. It settles the separator, and that there is no header. */
export const EDGE_LIST_BANNER = '# source\ttarget';

/** KONECT's first line, after which the ends are the first two columns. */
const KONECT = /^%\s*(sym|asym|bip)\b/;

function chooseEnds(reading: Reading, text: TableText, shape: Omit<TableShape, 'ends'>): Pair {
  const { columns, delimiter } = reading.options;
  const { names, width, rows } = shape;
  const place = { file: reading.input.name, line: reading.line };
  if (columns && (names || text.rows.length > 0))
    return pickedColumns(columns, names ?? rows()[0], place);
  if (KONECT.test(text.comments[0] ?? '')) return [0, 1];
  const doubt =
    names || delimiter !== undefined
      ? undefined
      : doubtAboutRows(text.rows, splitsOnBlanks(text.separator));
  if (doubt) throw reading.error(doubt);
  return reading.takeEnds(guessColumns(names, width, rows, place));
}

/** The conditions with their fields. Without a header, the ends and the next column have their usual names. */
export function testsFor(
  reading: Reading,
  { names, ends, width }: Omit<TableShape, 'rows'>,
): FieldTest[] {
  const usual = new Map([
    [ends[0], 'source'],
    [ends[1], 'target'],
    [Math.max(...ends) + 1, 'weight'],
  ]);
  const known = Array.from(
    { length: width },
    (_, column) => (names ? names[column] : usual.get(column)) ?? '',
  );
  const place = { file: reading.input.name };
  return (reading.filter?.conditions ?? []).map((condition) => ({
    ...condition,
    field: pickedColumn(condition.attribute, known, place),
  }));
}

/** Gephi says of each row whether it is directed. */
function typeColumn({ names, ends }: TableShape, rows: string[][]): number[] {
  const column = names?.findIndex((name) => name.toLowerCase() === 'type') ?? -1;
  const isType = rows.length > 0 && rows.every((row) => /^(un)?directed$/i.test(row[column] ?? ''));
  return isType && !ends.includes(column) ? [column] : [];
}

function splitByType({ space, graph }: Reading, table: Table): Lines {
  const verdicts = new Map<number, boolean>();
  const isUndirected = (cells: Uint32Array, start: number): boolean => {
    const token = cells[start + 2];
    if (!verdicts.has(token))
      verdicts.set(token, /^(undirected|mutual)$/i.test(graph.words.idOf(token)));
    return verdicts.get(token) as boolean;
  };
  const arcs = selectRows(space.heap, table, [0, 1], (cells, start) => !isUndirected(cells, start));
  const undirected = selectRows(space.heap, table, [0, 1], isUndirected).segments;
  return { edges: { arity: 2, segments: [...arcs.segments, ...undirected] }, undirected };
}

/** Numbers the second column's vertices after the first's, for a graph whose sides both start at 1. */
export function offsetSecondSide({ space, input }: Reading, tables: Table[], given?: number): void {
  const all = tables.flatMap((table) =>
    table.segments.map((segment) => cellsOf(space.heap, table, segment)),
  );
  let offset = given ?? 0;
  for (const cells of given === undefined ? all : [])
    for (let at = 0; at < cells.length; at += 2) offset = Math.max(offset, cells[at]);
  for (const cells of all) for (let at = 1; at < cells.length; at += 2) cells[at] += offset;
  input.decisions.push(`bipartite, with ${offset} added to the ids of the second side`);
}

/** Puts a held line back, as the first edge. */
function restoreEdge(
  reading: Reading,
  { fields }: HeldLine,
  ends: Pair,
  tests: FieldTest[],
  edges: Table,
): void {
  const { space, graph, filter } = reading;
  const [source, target] = ends.map((column) => fields[column]);
  if (!source || !target)
    throw reading.badLine(`expected two ids, found ${excerpt(fields.join(' '))}`);
  if (filter?.keepsCells((_, index) => fields[tests[index].field] ?? '') === false)
    reading.leaveOut(source, target);
  else edges.segments.unshift(...tableFromIds(space, graph.words, [source, target], 2).segments);
}

function shapeOf(
  reading: Reading,
  text: TableText,
  held: HeldLine | undefined,
  commented: string[] | undefined,
): Omit<TableShape, 'ends'> {
  const isEdge = held?.verdict === 'size' || held?.verdict === 'new';
  const given = held && !isEdge ? held.fields : commented;
  const width = Math.max(
    0,
    ...text.rows.map((row) => withoutTrailer(row, splitsOnBlanks(text.separator)).length),
  );
  // Between blanks, a name with a space in it shifts all the others.
  const names =
    splitsOnBlanks(text.separator) &&
    given &&
    given.length > width &&
    width > 0 &&
    !reading.options.columns
      ? undefined
      : given;
  let sample: string[][] | undefined;
  const rows = (): string[][] => {
    sample ??= [...(isEdge && held.fields.length === width ? [held.fields] : []), ...text.spread()];
    return sample;
  };
  return {
    names,
    width: Math.max(width, names?.length ?? (isEdge ? held.fields.length : 0)),
    rows,
  };
}

async function readRows(reading: Reading, text: TableText, isOwn: boolean): Promise<RawEdges> {
  const { space, options, graph } = reading;
  const banner = text.comments.join('\n');
  const commented = isOwn ? undefined : commentedNames(reading, text);
  const held = holdFirstLine(reading, text, isOwn || commented !== undefined);
  const found = shapeOf(reading, text, held, commented);
  const ends: Pair =
    isOwn && !options.columns && found.width <= 2 ? [0, 1] : chooseEnds(reading, text, found);
  const shape = { ...found, ends };
  const { names, width } = shape;
  const fields = [...ends, ...typeColumn(shape, text.rows)];
  const isNumberedBySide = banner.match(KONECT)?.[1] === 'bip';
  reading.hasSides ||=
    isNumberedBySide || namesTwoIdSpaces(ends.map((column) => names?.[column] ?? ''));
  reading.declaresArcs = fields.length > 2 || /^%\s*asym\b|^#\s*Directed graph/i.test(banner);
  reading.hasAttributes = width > fields.length;
  warnOfTwoKinds(reading, shape);
  if (!options.columns) warnOfVertexList(reading, text.rows, ends);

  const [tests, weight, sample] = [
    width > 0 ? testsFor(reading, shape) : [],
    weightColumn(shape),
    text.rows,
  ];
  // Sides and types are settled afterwards, from all rows.
  const spillway = reading.hasSides || fields.length > 2 ? undefined : options.spillway;
  const watched = weight === undefined ? undefined : zeroIn(weight);
  const parse = await text.read(graph.words, { fields, tests, watched }, spillway);
  reading.hasSpilled = parse.hasSpilled;
  const lines: Lines = fields.length > 2 ? splitByType(reading, parse.kept) : { edges: parse.kept };
  const leftOut =
    fields.length > 2 ? selectRows(space.heap, parse.leftOut, [0, 1], () => true) : parse.leftOut;
  const isTaken =
    !held ||
    (await perform(
      space,
      settleCountLine(reading, parse, [lines.edges, leftOut], held.fields),
      options,
    )) ||
    settleHeader(reading, held, ends, parse, sample);
  if (!isTaken)
    reading.attempt((line) => restoreEdge(reading, line, ends, tests, lines.edges), held);
  const allLeftOut = graph.leftOut.finish();
  allLeftOut.segments.push(...leftOut.segments);

  const zeros =
    parse.watched.met +
    Number(!isTaken && Number(held.fields[weight as number] || 1) === 0 && !reading.filter);
  if (zeros > 0 && zeros < parse.watched.of + Number(!isTaken))
    reading.zeroWeights = names?.[weight as number] || `${(weight as number) + 1}`;
  if (names ? names.length > 2 : String(ends) !== '0,1')
    reading.decide(`columns ${ends.map((column) => column + 1).join(' and ')}`);
  if (isNumberedBySide && graph.words.size === 0) {
    offsetSecondSide(reading, [lines.edges, allLeftOut]);
    reading.hasSides = false;
  }
  if (isNumberedBySide || /^%\s*sym\b|^#\s*Undirected graph/i.test(banner))
    lines.undirected = lines.edges.segments;
  return { ...graph.finish(), undirected: undefined, ...lines };
}

/** Reads a table as a list of edges, or as a matrix if it is one. */
export async function readTable(reading: Reading): Promise<RawEdges> {
  const { space, input, options } = reading;
  const isOwn = startsWith(input.head, ...new TextEncoder().encode(`${EDGE_LIST_BANNER}\n`));
  const text = await TableText.open(
    space,
    input,
    options,
    isOwn ? { guessSeparator: () => TAB, comments: certainComments('#%') } : { guessSeparator },
  );
  reading.line = text.lines[0] && text.placeOf(text.lines[0]).line;
  const isOpen = !isOwn && !options.columns && options.format !== 'edgelist';
  if (options.format !== 'matrix' && !(isOpen && isMatrix(text.rows)))
    return readRows(reading, text, isOwn);
  input.decisions[0] = FORMATS.matrix;
  return (await import('./matrix.js')).readMatrix(reading, text);
}
