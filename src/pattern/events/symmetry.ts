// The symmetries of a query over events. They move its vertices, and swap the edges that are alike.

import { areAlike, demandOf, type EventEdge, type EventQuery } from '../../query/events.js';
import type { Pattern } from '../pattern.js';

/** Stands queries in as patterns with the same automorphisms, whose links only say which pairs are alike. */
export class StandIns {
  private readonly links = new Map<string, number>([['', 0]]);

  of({ vertices, edges, bans, isOrdered }: EventQuery): Pattern {
    const demands = vertices.map(() => vertices.map((): string[] => []));
    const note = (edge: EventEdge, role: string): void => {
      for (const [u, v] of [
        [edge.near, edge.far],
        [edge.far, edge.near],
      ])
        demands[u][v].push(`${role} ${demandOf(edge, u)}`);
    };
    for (const [at, edge] of edges.entries()) note(edge, `${isOrdered && at} ${!edge.isCredited}`);
    for (const ban of bans) note(ban, 'ban');
    return {
      vertices: vertices.map(({ name, labels, isFree, isCredited }) => ({
        name,
        labels,
        mark: (isFree ? 1 : 0) + (isCredited ? 2 : 0),
      })),
      links: demands.map((row) => row.map((texts) => this.linkFor(texts.sort().join()))),
    };
  }

  private linkFor(text: string): number {
    if (!this.links.has(text)) this.links.set(text, this.links.size);
    return this.links.get(text) as number;
  }
}

/** The ways to permute the rows of edges that are alike. */
export function swapsOf(query: EventQuery): bigint {
  return query.edges.reduce((ways, edge, at) => {
    const alike = query.edges.slice(0, at).filter((other) => areAlike(query, edge, other));
    return ways * BigInt(1 + alike.length);
  }, 1n);
}

/** The query in which each match counts for some vertices, or for some pairs. */
export function crediting(query: EventQuery, roles: readonly number[][]): EventQuery {
  const isRole = (ends: number[]): boolean =>
    roles.some((role) => role.length === ends.length && role.every((end) => ends.includes(end)));
  return {
    ...query,
    vertices: query.vertices.map((each, vertex) => ({ ...each, isCredited: isRole([vertex]) })),
    edges: query.edges.map((edge) => ({ ...edge, isCredited: isRole([edge.near, edge.far]) })),
  };
}
