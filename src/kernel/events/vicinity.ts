// A join asks which events may go with one that it has bound. Each answer is a range of their numbers.

import { VICINITY_BYTES } from '../protocol';
import { eventAt } from './event';

@unmanaged
export class Vicinity {
  /** The earlier events end here, and the later ones start there. */
  moment: u32;
  later: u32;
  /** The events that can share a window with it start here, and end there. */
  reach: u32;
  beyond: u32;
  /** Both ends in one: exclusive or with either gives the other. */
  ends: u32;
}

export function vicinityAt(vicinities: usize, event: u32): Vicinity {
  return changetype<Vicinity>(vicinities + event * VICINITY_BYTES);
}

export function fillVicinities(from: u32, to: u32, events: usize, count: u32, out: usize): void {
  let later = from ? vicinityAt(out, from - 1).later : 0;
  let reach = from ? vicinityAt(out, from - 1).reach : 0;
  for (let index = from; index < to; index++) {
    const event = eventAt(events, index);
    while (later < count && eventAt(events, later).moment <= event.moment) later++;
    while (eventAt(events, reach).beyond <= index) reach++;
    const vicinity = vicinityAt(out, index);
    vicinity.moment = event.moment;
    vicinity.later = later;
    vicinity.reach = reach;
    vicinity.beyond = event.beyond;
    vicinity.ends = event.source ^ event.target;
  }
}
