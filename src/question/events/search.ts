// A pattern as a query over events, and a database in which to look for it.

import type { Random } from '../../common/random.js';
import type { RunOptions } from '../../options.js';
import { hasConditions, resolverFor } from '../../pattern/conditions.js';
import { eventQueryFrom } from '../../pattern/events/compile.js';
import type { Pattern } from '../../pattern/pattern.js';
import type { EventQuery } from '../../query/events.js';
import { Database } from '../../relation/database.js';
import { conditionsIn, type EdgeRelation } from '../../relation/edge-relation.js';
import { EventIndex } from '../../relation/events/event-index.js';
import { eventsOf } from '../../relation/events/events.js';
import type { Timing } from '../../relation/events/timing.js';
import { Selected } from '../../relation/selected.js';
import { Arena } from '../../runtime/arena.js';
import type { Jobs } from '../../runtime/job.js';
import type { Loan } from '../../runtime/shelf.js';
import { examinedPattern } from '../examined.js';
import type { Named, PatternRequest } from '../request.js';
import { describeSpan, warnOfUnit } from './facts.js';

export interface EventSearch {
  database: Database;
  /** The static form of the query. */
  pattern: Pattern;
  query: EventQuery;
  notes: string[];
  /** Lets the events and their lists be freed. The database must not be used after. */
  release(): void;
}

function* indexOf(
  graph: EdgeRelation,
  timing: Timing,
  borrow: Loan['borrow'],
  making: Named & { random?: Random },
): Jobs<EventIndex> {
  const events = yield* borrow('events', ({ heap }) =>
    eventsOf(graph, new Arena(heap), timing, making),
  );
  return yield* EventIndex.of(graph, events, borrow);
}

export function* eventSearchOf(
  graph: EdgeRelation,
  request: PatternRequest,
  options: RunOptions & Named,
): Jobs<EventSearch> {
  const timing = request.timing as Timing;
  const [pattern, notes] = yield* examinedPattern(graph, request, options);
  const resolve = hasConditions(pattern) ? resolverFor(graph, pattern) : undefined;
  const query = eventQueryFrom(request.text, pattern, timing, resolve);
  const { space, dictionary } = graph.database;
  const selected = new Selected(graph);
  const database = new Database(space, dictionary, (name) =>
    conditionsIn(name) === undefined ? graph.database.obtain(name) : selected.relation(name),
  );
  const { time, window, timeUnit, ties } = timing;
  const prefix = JSON.stringify([time, window?.text, timeUnit, ties]);
  const borrow: Loan['borrow'] = (key, make) => selected.loan.borrow(prefix + key, make);
  try {
    database.events = yield* space.indexing(indexOf(graph, timing, borrow, { file: options.file }));
  } catch (error) {
    selected.release();
    throw error;
  }
  const { events } = database.events;
  warnOfUnit(events, timing, options);
  notes.push(...describeSpan(events, graph.attributes.edge));
  return { database, pattern, query, notes, release: () => selected.release() };
}

/** Lends `use` the search's database with the times shuffled among the rows. */
export function* withShuffledTimes<Result>(
  graph: EdgeRelation,
  search: EventSearch,
  [timing, random]: [Timing, Random],
  use: (database: Database) => Jobs<Result>,
): Jobs<Result> {
  const { space } = graph.database;
  const annex = space.annex();
  const made = new Map<string, unknown>();
  const borrow: Loan['borrow'] = function* (key, make) {
    if (!made.has(key)) made.set(key, yield* make(annex));
    return made.get(key) as never;
  };
  try {
    const database = search.database.extended();
    database.events = yield* indexOf(graph, timing, borrow, { random });
    return yield* use(database);
  } finally {
    space.heap.freeAnnex(annex.heap);
  }
}
