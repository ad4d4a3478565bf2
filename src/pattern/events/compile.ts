// A pattern as a query over events. Its static form has merged its edges, so they come from its text.

import { option } from '../../common/option-names.js';
import { Ways } from '../../kernel/protocol.js';
import type { EventEdge, EventQuery } from '../../query/events.js';
import type { Timing } from '../../relation/events/timing.js';
import { spellingOf } from '../parse.js';
import {
  EDGE,
  forbidden,
  forbiddenOf,
  IN,
  isConnected,
  linkedPairsOf,
  OUT,
  type Pattern,
  required,
} from '../pattern.js';
import { badPattern, type Resolver, type WrittenEdge, writtenEdges } from '../spelled.js';

function waysOf(link: number): Ways[] {
  if (link & OUT) return link & IN ? [Ways.Out, Ways.In] : [Ways.Out];
  return [link & IN ? Ways.In : Ways.Any];
}

/** `a<->b` is two edges. */
function edgesOf({ from: near, to: far, link, conditions: text }: WrittenEdge): EventEdge[] {
  const conditions = text === undefined ? [] : [text];
  return waysOf(link).map((ways) => ({ near, far, ways, conditions }));
}

/** A ban on both ways is one ban, on any row. */
function bansIn(pattern: Pattern): EventEdge[] {
  return linkedPairsOf(pattern).flatMap(([from, to]) => {
    const link = pattern.links[from][to];
    const ban = (banned: number, conditions?: string): EventEdge[] =>
      banned ? edgesOf({ from, to, link: banned & EDGE || banned, conditions }) : [];
    const filtered = (pattern.filters ?? []).flatMap((conditions, filter) =>
      ban(forbiddenOf(link, filter), conditions),
    );
    return [...ban(forbidden(link)), ...filtered];
  });
}

function edgesIn(text: string, pattern: Pattern, resolve?: Resolver): WrittenEdge[] {
  const spelling = spellingOf(text);
  if (spelling !== undefined) return writtenEdges(spelling, resolve);
  return linkedPairsOf(pattern).flatMap(([from, to]) => {
    const link = required(pattern.links[from][to]);
    return link ? { from, to, link } : [];
  });
}

/** `pattern` is the static form of `text`, and `resolve` has given it its conditions. */
export function eventQueryFrom(
  text: string,
  pattern: Pattern,
  { isOrdered = false, window }: Timing,
  resolve?: Resolver,
): EventQuery {
  const written = edgesIn(text, pattern, resolve);
  const edges = written.flatMap(edgesOf);
  if (edges.length === 0 || !isConnected(pattern))
    throw badPattern(text, 'needs an edge at each vertex to match events');
  if (isOrdered && edges.length > written.length)
    throw badPattern(
      text,
      `does not say which way of <-> comes first, as ${option('ordered')} needs`,
    );
  const vertices = pattern.vertices.map(({ name, labels }) => ({ name, labels }));
  return { vertices, edges, bans: bansIn(pattern), isOrdered, hasWindow: window !== undefined };
}
