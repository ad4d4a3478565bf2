// A graph's rows as events, in the order of their times. kernel/events/event.ts describes one.

import { option } from '../../common/option-names.js';
import { excerpt, TrigonError } from '../../errors.js';
import { EVENT_BYTES, Filled, TIME_BYTES } from '../../kernel/protocol.js';
import { Arena } from '../../runtime/arena.js';
import { inOrder, type Jobs, ranges } from '../../runtime/job.js';
import { type EdgeRelation, undirectedRows } from '../edge-relation.js';
import { columnOf, rowsOf } from '../selection.js';
import { rowCount, type Table } from '../table.js';
import { sortRowsByTime } from './sort-rows.js';
import { type TimeChoice, timeAttribute } from './time-column.js';
import { storeTime, timeOfToken, timesIn } from './times.js';
import { lengthIn, type TimeUnit, type Window } from './window.js';

export interface Timing {
  time: TimeChoice;
  window: Window;
  /** What a numeric time counts. */
  timeUnit?: TimeUnit;
  ties?: 'strict' | 'line-order';
}

export interface Events {
  address: number;
  /** An undirected row is an event each way, and a loop is none. */
  count: number;
  /** The rows that are no loops, and those of them whose time another has too. */
  rows: number;
  tied: number;
  attribute: string;
  areDates: boolean;
  /** Missing if there is no event. */
  span?: [first: bigint, last: bigint];
}

function* sideBySide(arena: Arena, { segments }: Table): Jobs<number> {
  const address = arena.allocate(8 * rowCount({ arity: 2, segments }));
  let end = address;
  yield* inOrder(
    'copyBytes',
    segments.map((segment) => {
      end += 8 * segment.rows;
      return [end - 8 * segment.rows, segment.address, 8 * segment.rows];
    }),
  );
  return address;
}

/** The events last as long as the arena. `file` is for messages. */
export function* eventsOf(
  graph: EdgeRelation,
  owner: Arena,
  timing: Timing,
  file?: string,
): Jobs<Events> {
  const { space, dictionary } = graph.database;
  const { heap, tuning } = space;
  const attribute = timeAttribute(graph.attributes.edge, timing.time, file);
  const lines = yield* rowsOf(graph);
  const [rows, undirected] = [rowCount(lines.edges), undirectedRows(lines)];
  const keepsTies = timing.ties !== 'line-order';
  if (!keepsTies && undirected > 0 && undirected < rows) {
    const message = `the order of lines is lost where only some are directed; pass ${option('direction')} with the file, or leave ties strict`;
    throw new TrigonError('BAD_ARGUMENT', message, { file });
  }
  const arena = new Arena(heap);
  try {
    const ends = yield* sideBySide(arena, lines.edges);
    const times = yield* timesIn(space, arena, columnOf(graph, 'edge', attribute), (row, cause) => {
      const [source, target] = Array.from(heap.cells(ends + 8 * row, 2), (end) =>
        excerpt(dictionary.idOf(end)),
      );
      return new TrigonError('BAD_DATA', `on an edge from ${source} to ${target}, ${cause}`, {
        file,
      });
    });
    const pairs = yield* sortRowsByTime(space, arena, times, rows);
    const address = owner.allocate(EVENT_BYTES * (rows + undirected));
    const filled = arena.allocateZeroed(4 * Filled.Cells);
    const from = [pairs, ends, rows - undirected, times.tokens, times.ofWords] as const;
    yield* inOrder(
      'fillEvents',
      ranges(rows, tuning.cellsPerCall).map((share) => [
        ...share,
        ...from,
        keepsTies,
        address,
        filled,
      ]),
    );
    const report = heap.cells(filled, Filled.Cells);
    const count = report[Filled.Events];
    const timeOf = (event: number): bigint =>
      timeOfToken(space, times, heap.cells(address + EVENT_BYTES * event, 4)[3]);
    const span: Events['span'] = count > 0 ? [timeOf(0), timeOf(count - 1)] : undefined;
    const window = arena.allocate(TIME_BYTES);
    storeTime(space, window, lengthIn((!times.areDates && timing.timeUnit) || 's', timing.window));
    yield* inOrder(
      'closeWindows',
      ranges(count, tuning.cellsPerCall).map((share) => [
        ...share,
        address,
        count,
        times.ofWords,
        window,
      ]),
    );
    const tally = { rows: report[Filled.Rows], tied: report[Filled.Tied] };
    return { address, count, ...tally, attribute, areDates: times.areDates, span };
  } finally {
    arena.free();
  }
}
