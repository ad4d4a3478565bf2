// A graph's rows as events, in the order of their times. kernel/events/event.ts describes one.

import { option } from '../../common/option-names.js';
import type { Random } from '../../common/random.js';
import { excerpt, TrigonError } from '../../errors.js';
import { EVENT_BYTES, Filled, TIME_BYTES } from '../../kernel/protocol.js';
import { Arena } from '../../runtime/arena.js';
import { inOrder, inParallel, type Jobs, ranges } from '../../runtime/job.js';
import { forEachIndex, indexesWhere } from '../../runtime/slices.js';
import { type EdgeRelation, type Lines, undirectedRows } from '../edge-relation.js';
import { columnOf } from '../selection.js';
import { rowCount, type Table } from '../table.js';
import { eventRowsOf } from './rows.js';
import { sortRowsByTime } from './sort-rows.js';
import { timeAttribute } from './time-column.js';
import { storeTime, type Times, timeOfToken, timesIn } from './times.js';
import { ENDLESS, lengthIn, type Timing } from './timing.js';

/** What a summary says of them. */
export interface EventFacts {
  /** The rows that are no loops, and those of them whose time another has too. */
  rows: number;
  tied: number;
  /** Missing where no time was asked for. */
  attribute?: string;
  areDates: boolean;
  /** Missing then too, or if there is no event. */
  span?: [first: bigint, last: bigint];
}

export interface Events extends EventFacts {
  address: number;
  count: number;
  /** For a join: the address of each event's row, and the first row that is undirected. */
  rowNumbers: number;
  firstUndirected: number;
}

interface Making {
  /** The census takes an undirected row as an event each way, and has no use for the rows' numbers. */
  isForCensus?: boolean;
  /** Shuffles the times among the rows. */
  random?: Random;
  /** Sees the events while they still have their times. */
  inspect?(count: number, timeOf: (event: number) => bigint): void;
  /** For messages. */
  file?: string;
}

function* sideBySide(arena: Arena, { segments }: Table): Jobs<number> {
  const address = arena.allocate(8 * rowCount({ arity: 2, segments }));
  let end = address;
  yield* inParallel(
    'copyBytes',
    segments.map((segment) => {
      end += 8 * segment.rows;
      return [end - 8 * segment.rows, segment.address, 8 * segment.rows];
    }),
  );
  return address;
}

function checkTies(lines: Lines, { ties }: Timing, file?: string): void {
  const [rows, undirected] = [rowCount(lines.edges), undirectedRows(lines)];
  if (ties !== 'line-order' || undirected === 0 || undirected === rows) return;
  const message = `the order of lines is lost where only some are directed; pass ${option('direction')} with the file, or leave ties strict`;
  throw new TrigonError('BAD_ARGUMENT', message, { file });
}

/** Loops keep their times, since they are no events. */
function* shuffle(tokens: Uint32Array, ends: Uint32Array, random: Random): Jobs<void> {
  const rows = yield* indexesWhere(tokens.length, (row) => ends[2 * row] !== ends[2 * row + 1]);
  yield* forEachIndex(rows.length, (at) => {
    const other = rows[random.below(at + 1)];
    const token = tokens[other];
    tokens[other] = tokens[rows[at]];
    tokens[rows[at]] = token;
  });
}

function timesOfRows(
  graph: EdgeRelation,
  arena: Arena,
  attribute: string,
  ends: Uint32Array,
  file?: string,
): Jobs<Times> {
  const { space, dictionary } = graph.database;
  return timesIn(space, arena, columnOf(graph, 'edge', attribute), (row, cause) => {
    const [source, target] = [0, 1].map((end) => excerpt(dictionary.idOf(ends[2 * row + end])));
    const line = graph.attributes.edge.lines?.[row] || undefined;
    const message = `on an edge from ${source} to ${target}, ${cause}`;
    return new TrigonError('BAD_DATA', message, { file, line });
  });
}

/** The events last as long as the arena. Without times, they are all of one moment. */
export function* eventsOf(
  graph: EdgeRelation,
  owner: Arena,
  timing: Timing,
  { isForCensus, random, inspect, file }: Making,
): Jobs<Events> {
  const { space } = graph.database;
  const { heap, tuning } = space;
  const lines = yield* eventRowsOf(graph, file);
  checkTies(lines, timing, file);
  const rows = rowCount(lines.edges);
  const time = rows > 0 ? timing.time : undefined;
  const attribute = time === undefined ? time : timeAttribute(graph.attributes.edge, time, file);
  const firstUndirected = rows - undirectedRows(lines);
  const firstDoubled = isForCensus ? firstUndirected : rows;
  const arena = new Arena(heap);
  try {
    const ends = yield* sideBySide(arena, lines.edges);
    const times = attribute
      ? yield* timesOfRows(graph, arena, attribute, heap.cells(ends, 2 * rows), file)
      : { tokens: arena.allocateZeroed(4 * rows), ofWords: 0, areDates: false };
    if (random) yield* shuffle(heap.cells(times.tokens, rows), heap.cells(ends, 2 * rows), random);
    const pairs = yield* sortRowsByTime(space, arena, times, rows);
    const address = owner.allocate(EVENT_BYTES * (2 * rows - firstDoubled));
    const rowNumbers = isForCensus ? 0 : owner.allocate(4 * rows);
    const filled = arena.allocateZeroed(4 * Filled.Cells);
    const from = [pairs, ends, firstDoubled, times.tokens, times.ofWords] as const;
    const to = [timing.ties !== 'line-order', address, rowNumbers, filled] as const;
    yield* inOrder(
      'fillEvents',
      ranges(rows, tuning.cellsPerCall).map((share) => [...share, ...from, ...to]),
    );
    const report = heap.cells(filled, Filled.Cells);
    const count = report[Filled.Events];
    const timeOf = (event: number): bigint =>
      timeOfToken(space, times, heap.cells(address + EVENT_BYTES * event, 4)[3]);
    const span: Events['span'] = attribute && count ? [timeOf(0), timeOf(count - 1)] : undefined;
    inspect?.(count, timeOf);
    const window = arena.allocate(TIME_BYTES);
    const unit = (!times.areDates && timing.timeUnit) || 's';
    storeTime(space, window, timing.window ? lengthIn(unit, timing.window) : ENDLESS);
    const within = [address, count, times.ofWords, window] as const;
    yield* inOrder(
      'closeWindows',
      ranges(count, tuning.cellsPerCall).map((share) => [...share, ...within]),
    );
    const tally = { rows: report[Filled.Rows], tied: report[Filled.Tied] };
    const facts = { ...tally, attribute, areDates: times.areDates, span };
    return { ...facts, address, count, rowNumbers, firstUndirected };
  } finally {
    arena.free();
  }
}
