// Edge lists and tables: SNAP, KONECT, Network Repository, NetworkX, Gephi's CSV and their kin.

import { excerpt } from '../../errors.js';
import {
  type AttributeColumn,
  type AttributeTable,
  arcsFirst,
  attributesOfTable,
  findColumn,
  keepColumns,
  rearranged,
  wantedFields,
} from '../../relation/attributes.js';
import type { Lines, RawEdges } from '../../relation/edge-relation.js';
import { timeAttribute } from '../../relation/events/time-column.js';
import { linesWhere } from '../../relation/selection.js';
import { cellsOf, type Table } from '../../relation/table.js';
import { tableFromIds, tokensOf } from '../../relation/table-builder.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { fillWith } from '../../runtime/slices.js';
import { namesTwoIdSpaces, type Pair } from '../column-names.js';
import { guessColumns } from '../columns.js';
import type { Parse } from '../delimited.js';
import { guessSeparator, splitsOnBlanks, TAB } from '../dialect.js';
import { startsWith } from '../encoding.js';
import type { FieldTest, Selection } from '../layout.js';
import { mayMeanNoEdge, weightColumn, zeroIn } from '../marks/zeros.js';
import { pickedColumn, pickedColumns } from '../picked-columns.js';
import type { Spill } from '../spill.js';
import type { TableShape } from '../table-shape.js';
import { TableText } from '../table-text.js';
import { declaredSize } from './count-line.js';
import {
  commentedNames,
  type HeldLine,
  holdFirstLine,
  lookForHeader,
  settleCountLine,
  settleHeader,
} from './first-line.js';
import { isMatrix, startsWithSize } from './matrix-shape.js';
import { certainComments, type Reading } from './reading.js';
import { doubtAboutRows, withoutTrailer } from './row-shapes.js';

/** What `convert` opens an edge list with. It settles the separator, and that there is no header. */
export const EDGE_LIST_BANNER = '# source\ttarget';

/** KONECT's first line, after which the ends are the first two columns. */
const KONECT = /^%\s*(sym|asym|bip)\b/;

function chooseEnds(reading: Reading, text: TableText, shape: Omit<TableShape, 'ends'>): Pair {
  const { columns, delimiter, time } = reading.options;
  const { names, width, rows } = shape;
  const place = { file: reading.input.name, line: reading.line };
  if (columns && (names || text.rows.length > 0))
    return pickedColumns(columns, names ?? rows()[0], place);
  if (width === 3 && !names && /^[123]$/.test(String(time)))
    return [0, 1, 2].filter((column) => column + 1 !== Number(time)) as Pair;
  if (KONECT.test(text.comments[0] ?? '')) return [0, 1];
  const doubt =
    names || delimiter !== undefined || reading.options.graphColumn !== undefined
      ? undefined
      : doubtAboutRows(text.rows, splitsOnBlanks(text.separator));
  if (doubt) throw reading.error(doubt);
  return guessEnds(reading, shape);
}

const graphColumnIn = (
  { options: { graphColumn } }: Reading,
  { names = [], width }: Pick<TableShape, 'names' | 'width'>,
): number => (graphColumn === undefined ? -1 : findColumn(`${graphColumn}`, names, width));

/** The column that tells graphs apart is none of them. */
export function guessEnds(reading: Reading, shape: Omit<TableShape, 'ends'>): Pair {
  const { names, width, rows } = shape;
  const place = { file: reading.input.name, line: reading.line };
  const apart = graphColumnIn(reading, shape);
  if (apart < 0) return reading.takeEnds(guessColumns(names, width, rows, place));
  const others = (cells: readonly string[]): string[] => cells.toSpliced(apart, 1);
  const { pair, rival } = guessColumns(
    names && others(names),
    width - 1,
    (isFull) => rows(isFull).map(others),
    place,
  );
  const among = (ends: Pair): Pair => ends.map((end) => end + Number(end >= apart)) as Pair;
  return reading.takeEnds({ pair: among(pair), rival: rival && among(rival) });
}

type Columns = Omit<TableShape, 'rows'>;

/** Without a header, the ends and the next column have their usual names. */
function namesOf({ names, ends, width }: Columns): string[] {
  const usual = new Map([
    [ends[0], 'source'],
    [ends[1], 'target'],
    [Math.max(...ends) + 1, 'weight'],
  ]);
  return Array.from(
    { length: width },
    (_, column) => (names ? names[column] : usual.get(column)) ?? '',
  );
}

/** The conditions with their fields. */
export function testsFor(reading: Reading, shape: Columns): FieldTest[] {
  const place = { file: reading.input.name };
  reading.filter?.noteColumns(namesOf(shape));
  return (reading.filter?.conditions ?? []).map((condition) => ({
    ...condition,
    field: pickedColumn(condition.attribute, namesOf(shape), place),
  }));
}

/** A table's attributes, still without their cells, the fields that are to be kept, and that of the times. */
export function attributesFor(
  { options, input }: Reading,
  shape: Columns,
): [AttributeTable, wanted: number[], time?: number] {
  const attributes = attributesOfTable(namesOf(shape), shape.ends);
  if (!shape.names && shape.width === 3) attributes.usualTime = attributes.names[2];
  const wanted = wantedFields(attributes, options.edgeAttributes ?? []);
  if (options.time === undefined) return [attributes, wanted];
  const time = attributes.names.indexOf(
    timeAttribute(attributes, options.time === true || String(options.time), input.name),
  );
  return [attributes, [...new Set([...wanted, time])], time];
}

/** Gephi says of each row whether it is directed. */
function typeColumn({ names, ends }: TableShape, rows: string[][]): number[] {
  const column = names?.findIndex((name) => name.toLowerCase() === 'type') ?? -1;
  const isType = rows.length > 0 && rows.every((row) => /^(un)?directed$/i.test(row[column] ?? ''));
  return isType && !ends.includes(column) ? [column] : [];
}

function* splitByType(
  { space }: Reading,
  edges: Table,
  attributes: AttributeTable,
  types: AttributeColumn,
): Jobs<Pick<RawEdges, keyof Lines | 'attributes'>> {
  const verdicts = new Map<number, boolean>();
  const isUndirected = (row: number): boolean => {
    const token = types.cells[row];
    if (!verdicts.has(token))
      verdicts.set(token, /^(undirected|mutual)$/i.test(types.words.idOf(token)));
    return verdicts.get(token) as boolean;
  };
  const flags = yield* fillWith(new Uint8Array(types.cells.length), (row) =>
    Number(isUndirected(row)),
  );
  const [arcs, undirected] = [flags.map((flag) => 1 - flag), flags].map(
    (own) => linesWhere(space, { edges }, own).edges.segments,
  );
  return {
    edges: { arity: 2, segments: [...arcs, ...undirected] },
    undirected,
    attributes: yield* rearranged(
      attributes,
      yield* arcsFirst(flags.length, (row) => flags[row] === 1),
    ),
  };
}

/** Numbers the second column's vertices after the first's, for a graph whose sides both start at 1. */
export function offsetSecondSide(reading: Reading, tables: Table[], given?: number): void {
  const { space } = reading;
  const all = tables.flatMap((table) =>
    table.segments.map((segment) => cellsOf(space.heap, table, segment)),
  );
  let offset = given ?? 0;
  for (const cells of given === undefined ? all : [])
    for (let at = 0; at < cells.length; at += 2) offset = Math.max(offset, cells[at]);
  for (const cells of all) for (let at = 1; at < cells.length; at += 2) cells[at] += offset;
  reading.lastOfLeft = offset;
  reading.decide(`bipartite, with ${offset} added to the ids of the second side`);
}

/** Puts a held line back, as the first row. */
function restoreEdge(
  reading: Reading,
  { fields }: HeldLine,
  { fields: ends, attributes, tests }: Required<Pick<Selection, 'fields' | 'attributes' | 'tests'>>,
  { kept, columns, hasSpilled }: Parse,
): void {
  const { space, graph, filter } = reading;
  const [source, target] = ends.map((column) => fields[column]);
  if (!source || !target)
    throw reading.badLine(`expected two ids, found ${excerpt(fields.join(' '))}`);
  const isLeftOut = filter?.keepsCells((_, index) => fields[tests[index].field] ?? '') === false;
  if (hasSpilled) reading.lateRow = { ends: [source, target], isLeftOut };
  if (isLeftOut) {
    reading.leaveOut(source, target);
    return;
  }
  kept.segments.unshift(...tableFromIds(space, graph.words, [source, target], 2).segments);
  for (const [at, column] of columns.entries()) {
    const cells = new Uint32Array(column.cells.length + 1);
    cells.set(tokensOf(space, column.words, [fields[attributes[at]] ?? '']));
    cells.set(column.cells, 1);
    column.cells = cells;
  }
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
  const first = isEdge && held.fields.length === width ? [held.fields] : [];
  let sample: string[][] | undefined;
  const rows = (isFull?: boolean): string[][] => {
    if (isFull) return [...first, ...text.spread(true)];
    sample ??= [...first, ...text.spread()];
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
  const commented =
    options.settled?.names?.slice() ?? (isOwn ? undefined : commentedNames(reading, text));
  const held = holdFirstLine(reading, text, isOwn || commented !== undefined);
  const found = shapeOf(reading, text, held, commented);
  const ends: Pair =
    isOwn && !options.columns && found.width <= 2 ? [0, 1] : chooseEnds(reading, text, found);
  const shape = { ...found, ends };
  const { names, width } = shape;
  const types = typeColumn(shape, text.rows);
  const isNumberedBySide = banner.match(KONECT)?.[1] === 'bip';
  reading.hasSides ||=
    isNumberedBySide || namesTwoIdSpaces(ends.map((column) => names?.[column] ?? ''));
  reading.declaresArcs = types.length > 0 || /^%\s*asym\b|^#\s*Directed graph/i.test(banner);
  reading.hasAttributes = width > 2 + types.length;
  // The text is gone by the time that the graph is judged.
  const rows = width > 2 || names ? shape.rows() : text.rows;
  reading.table = {
    ...shape,
    rows: () => rows,
    isPicked: options.columns !== undefined,
    hasTabs: text.separator === TAB,
  };

  const tests = width > 0 ? testsFor(reading, shape) : [];
  const weight = weightColumn(shape);
  const sample = text.rows;
  const [attributes, wanted, time] = attributesFor(reading, shape);
  const watched =
    weight === undefined || weight === time || weight === graphColumnIn(reading, shape)
      ? undefined
      : zeroIn(weight);
  const selection = {
    fields: ends,
    attributes: [...new Set([...types, ...wanted])],
    tests,
    time,
    watched,
  };
  const isUndirected =
    options.settled?.isUndirected ??
    (isNumberedBySide || /^%\s*sym\b|^#\s*Undirected graph/i.test(banner));
  // KONECT's sides and Gephi's types are settled afterwards, from all rows.
  const isInOnePass = !isNumberedBySide && types.length === 0;
  const { spill } = options;
  function* take(batch: Parse): Jobs<void> {
    if (held) yield* lookForHeader(reading, held, ends, batch);
    keepColumns(attributes, selection.attributes, batch.columns);
    const { kept: rows, leftOut } = batch;
    yield* (spill as Spill).take({
      words: graph.words,
      rows,
      leftOut,
      attributes,
      isUndirected,
      hasSides: reading.hasSides,
    });
  }
  const parse = await text.read(
    graph.words,
    selection,
    spill && isInOnePass ? { ...spill, take } : undefined,
  );
  reading.hasSpilled = parse.hasSpilled;
  reading.filter?.noteParse(tests, parse.valuesFound, sample);
  const isCountLine =
    held && (await perform(space, settleCountLine(reading, parse, held.fields), options));
  const isTaken =
    !held ||
    isCountLine ||
    (await perform(space, settleHeader(reading, held, ends, parse, sample), options));
  if (isInOnePass && !isCountLine && reading.input.lineCounts.markedRows === 0)
    Object.assign(reading.table, {
      settled: { separator: text.separator, names, isUndirected },
      firstSize: held && declaredSize(held.fields),
    });
  if (!isTaken) reading.attempt((line) => restoreEdge(reading, line, selection, parse), held);
  const allLeftOut = graph.leftOut.finish();
  allLeftOut.segments.push(...parse.leftOut.segments);
  keepColumns(attributes, selection.attributes, parse.columns);
  const lines: Pick<RawEdges, keyof Lines | 'attributes'> =
    types.length > 0
      ? await perform(
          space,
          splitByType(reading, parse.kept, attributes, parse.columns[0]),
          options,
        )
      : { edges: parse.kept, attributes };

  const zeros =
    parse.watched.met +
    Number(!isTaken && Number(held.fields[weight as number] || 1) === 0 && !reading.filter);
  const looked = parse.watched.of + Number(!isTaken);
  if (
    watched &&
    zeros > 0 &&
    zeros < looked &&
    mayMeanNoEdge(shape, weight as number, 1 - zeros / looked)
  )
    reading.zeroWeights = names?.[weight as number] || `${(weight as number) + 1}`;
  if (names ? names.length > 2 : String(ends) !== '0,1')
    reading.decide(`columns ${ends.map((column) => column + 1).join(' and ')}`);
  if (isNumberedBySide && graph.words.size === 0) {
    offsetSecondSide(reading, [lines.edges, allLeftOut]);
    reading.hasSides = false;
  }
  if (isUndirected) lines.undirected = lines.edges.segments;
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
  const isOpen =
    !isOwn &&
    !options.columns &&
    !options.time &&
    options.graphColumn === undefined &&
    options.format !== 'edgelist';
  const top = Number(options.header === undefined && startsWithSize(text.rows));
  if (options.format !== 'matrix' && !(isOpen && isMatrix(text.rows.slice(top)))) {
    const mayBeExported =
      !options.columns &&
      options.header !== false &&
      text.rows[1]?.some((cell) => cell === '' || cell.includes(' ('));
    const exported =
      mayBeExported &&
      (await (await import('./exported-tables.js')).readExportedTable(reading, text));
    return exported || readRows(reading, text, isOwn);
  }
  if (top) reading.decide(`count line ${excerpt(text.lines[0].text.trim())}`);
  text.dropLines(top);
  return (await import('./matrix.js')).readMatrix(reading, text);
}
