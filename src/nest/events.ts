// The lines that join events, once some vertices are bound. They are one chain, so they stand in a
// flat list: each loop has all later lines as its body. No rewrite looks into them.

import type { EventLists } from '../query/events.js';
import type { Variable } from './sets.js';

/** The events at a vertex, or between two, that lie where some bound events leave room. */
export interface EventSet {
  lists: EventLists;
  near: Variable;
  far?: Variable;
  /** They are later than the one, and earlier than the other. */
  after?: Variable;
  before?: Variable;
  /** They share a window with this event, and with all that were bound before it. */
  beside?: Variable;
}

export interface EventLoop {
  kind: 'each';
  event: Variable;
  set: EventSet;
  /** Takes the other end of each event. */
  binds?: Variable;
  /** Whether a hub's tasks share out its events. */
  isSplit: boolean;
}

/** The ways to take an event from each set. */
export interface EventCount {
  kind: 'count';
  /** A variable stands for the event or the set that a line has given it. */
  sets: (EventSet | Variable)[];
  /** What the events must do together, if anything. */
  timing?: 'rise' | 'share a window';
  /** Parts of a single set that do not count. */
  less: EventSet[];
}

export type EventLine =
  | EventLoop
  | EventCount
  // These go on to the next event, unless what they say is so.
  /** There are such events. Later lines take the variable for any one of them. */
  | { kind: 'some'; variable: Variable; set: EventSet }
  /** The value has not come before, since the scope's loop moved on. */
  | { kind: 'new'; variable: Variable; scope: Variable }
  | { kind: 'differs'; variable: Variable; from: Variable[] }
  | { kind: 'above'; variable: Variable; other: Variable }
  | { kind: 'empty'; set: EventSet };

export function setsIn(line: EventLine): EventSet[] {
  if (line.kind === 'count') return [...line.sets.filter((set) => 'lists' in set), ...line.less];
  return 'set' in line ? [line.set] : [];
}
