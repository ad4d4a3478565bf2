// A query over events: each of its edges takes a row of its own kind, and time may bind them.

import { Ways } from '../kernel/protocol.js';

export interface EventVertex {
  name: string;
  /** The names of the relations that it has to be in. */
  labels: string[];
  /** A free vertex need not differ from the others. Only a leaf is ever free. */
  isFree?: boolean;
  /** Whether each match counts for it. */
  isCredited?: boolean;
}

export interface EventEdge {
  near: number;
  far: number;
  /** As seen from the near end. */
  ways: Ways;
  /** Texts of conditions, all of which its row must meet. */
  conditions: string[];
  /** Whether each match counts for the pair of its ends. */
  isCredited?: boolean;
}

export interface EventQuery {
  vertices: EventVertex[];
  edges: EventEdge[];
  /** No such row may be there, at any time. */
  bans: EventEdge[];
  /** Whether the times of the edges must rise. */
  isOrdered: boolean;
  hasWindow: boolean;
  /** Whether edges between the same two vertices may take the same row. */
  sharesRows?: boolean;
}

/** Lists of events in the order of their times: one for each near end, or for each two ends. */
export interface EventLists extends Pick<EventEdge, 'ways' | 'conditions'> {
  by: 'vertex' | 'pair';
  nearLabels: string[];
  farLabels: string[];
}

const TURNED = [Ways.Any, Ways.In, Ways.Out, Ways.Both];

/** The same edge with a given one of its ends as the near one. */
export function seenFrom(edge: EventEdge, end: number): EventEdge {
  if (edge.near === end) return edge;
  return { ...edge, near: end, far: edge.near, ways: TURNED[edge.ways] };
}

export const touches = ({ near, far }: EventEdge, vertex: number): boolean =>
  near === vertex || far === vertex;

export const areParallel = (edge: EventEdge, other: EventEdge): boolean =>
  touches(edge, other.near) && touches(edge, other.far);

/** What an edge asks of its row, as seen from one end. */
export function demandOf(edge: EventEdge, end: number): string {
  const { ways, conditions } = seenFrom(edge, end);
  return JSON.stringify([ways, conditions]);
}

/** Whether two edges can swap their rows in every match. */
export const areAlike = ({ isOrdered }: EventQuery, edge: EventEdge, other: EventEdge): boolean =>
  !isOrdered &&
  areParallel(edge, other) &&
  demandOf(edge, edge.near) === demandOf(other, edge.near);

/** Whether nothing is asked of a vertex but its labels and one edge, so that it need not be bound. */
export function isLeaf({ vertices, edges, bans }: EventQuery, vertex: number): boolean {
  const own = edges.filter((edge) => touches(edge, vertex));
  if (own.length !== 1 || own[0].isCredited || vertices[vertex].isCredited) return false;
  return !bans.some((ban) => touches(ban, vertex));
}

export function listsFor(
  { vertices }: EventQuery,
  { near, far, ways, conditions }: EventEdge,
  by: EventLists['by'],
): EventLists {
  return {
    by,
    ways,
    conditions,
    nearLabels: vertices[near].labels,
    farLabels: vertices[far].labels,
  };
}

const CONNECTORS = [
  ['-', '-'],
  ['-', '->'],
  ['<-', '-'],
  ['<-', '->'],
];

export function spellEdge({ ways, conditions }: Pick<EventEdge, 'ways' | 'conditions'>): string {
  const [tail, head] = CONNECTORS[ways];
  return conditions.length > 0 ? `${tail}[${conditions}]${head}` : tail + head.slice(1);
}
