// The lines that join events, as text.

import type { EventCount, EventLine, EventSet } from '../nest/events.js';
import type { EventJoin } from '../plan/plan.js';
import { type EventEdge, spellEdge } from '../query/events.js';
import { namesOf } from './sets.js';

export const EVENT_LEGEND = [
  'events(a->*) is the events out of a, in time order, and events(a->b) those to b. They hold only',
  'rows and ends that meet their conditions. "near e1" is within a window of all events bound so far.',
];

function setText({ lists, near, far, after, before, beside }: EventSet): string {
  return [
    `events(${near.name}${spellEdge(lists)}${far?.name ?? '*'})`,
    after && `after ${after.name}`,
    before && `before ${before.name}`,
    beside && `near ${beside.name}`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function countText({ sets, timing, less }: EventCount): string {
  const texts = sets.map((set) => ('lists' in set ? setText(set) : set.name));
  if (timing) return `picks that ${timing}, of ${texts.join(', ')}`;
  const size = texts.map((text) => `|${text}|`).join(' * ');
  return less.length > 0
    ? `${size}, less those at ${namesOf(less.map((set) => set.far ?? set.near))}`
    : size;
}

export function lineText(line: Exclude<EventLine, EventCount>): string {
  switch (line.kind) {
    case 'each':
      return [
        `for ${line.event.name} in ${setText(line.set)}`,
        ...(line.binds ? [`with ${line.binds.name} at its other end`] : []),
        ...(line.isSplit ? ["by a hub's tasks"] : []),
      ].join(', ');
    case 'some':
      return `let ${line.variable.name} = ${setText(line.set)}, if any`;
    case 'new':
      return `skip if seen (${line.variable.name})`;
    case 'differs':
      return `skip if ${line.variable.name} is one of ${namesOf(line.from)}`;
    case 'above':
      return `skip if ${line.variable.name} before ${line.other.name}`;
    case 'empty':
      return `skip if any ${setText(line.set)}`;
  }
}

export function describeEventJoin({ query, way, loops, counted }: EventJoin): string[] {
  const { vertices, edges, bans, isOrdered, sharesRows } = query;
  const spelled = (edge: EventEdge): string =>
    vertices[edge.near].name + spellEdge(edge) + vertices[edge.far].name;
  const named = (places: number[]): string => places.map((at) => `e${at + 1}`).join(', ');
  const free = vertices.filter(({ isFree }) => isFree).map(({ name }) => name);
  const asked = [
    ...edges.map((edge, at) => `e${at + 1} = ${spelled(edge)}`),
    ...bans.map((ban) => `!${spelled(ban)}`),
  ];
  return [
    `events ${asked.join(', ')}`,
    ...(free.length > 0 ? [`${free.join(', ')} may be any vertex, a bound one too`] : []),
    ...(sharesRows && !isOrdered ? ['edges may take the same row'] : []),
    [
      way,
      ...(loops.length > 0 ? [`binds ${named(loops)}`] : []),
      ...(counted.length > 0 ? [`counts ${named(counted)}`] : []),
    ].join('; '),
  ];
}
