// A condition in a pattern is one more relation: the edges or the vertices that meet it.

import { isNumeric } from '../common/values.js';
import { excerpt, TrigonError } from '../errors.js';
import { relationsOf } from '../query/query.js';
import { findAttribute, type Unit } from '../relation/attributes.js';
import { asText, isEquality, parseConditions } from '../relation/conditions.js';
import {
  ARCS,
  arcsOf,
  conditionsIn,
  type EdgeRelation,
  LABEL_PREFIX,
  type Lines,
  selectionName,
  VERTICES,
} from '../relation/edge-relation.js';
import type { WantedAttributes } from '../relation/graph-builder.js';
import { forEachArc } from '../relation/input-order.js';
import {
  attributeName,
  ID,
  linesWhere,
  rowsOf,
  type Selection,
  select,
} from '../relation/selection.js';
import { withLines } from '../relation/subgraph.js';
import { rowCount, tableFromValues } from '../relation/table.js';
import type { Steps } from '../runtime/job.js';
import { joinFromPattern } from './compile.js';
import { hasFilteredBans, isConnected, type Pattern, plainBits, requiredOf } from './pattern.js';
import type { Resolver } from './spelled.js';

/** The names of the relations that the pattern's vertices have to be in. */
export const labelsOf = ({ vertices }: Pattern): string[] => [
  ...new Set(vertices.flatMap(({ labels }) => labels)),
];

const isCondition = (label: string): boolean => !label.startsWith(LABEL_PREFIX);

export function conditionsOn(pattern: Pattern, unit: Unit): string[] {
  if (!hasConditions(pattern)) return [];
  return unit === 'edge'
    ? (pattern.filters ?? [])
    : labelsOf(pattern).flatMap((name) => conditionsIn(name) ?? []);
}

export function attributesIn(
  patterns: readonly Pattern[],
): Record<keyof WantedAttributes, string[]> {
  const on = (unit: Unit): string[] =>
    patterns
      .flatMap((pattern) => conditionsOn(pattern, unit))
      .flatMap((text) => parseConditions(text).map(({ attribute }) => attribute));
  return { edgeAttributes: on('edge'), vertexAttributes: on('vertex') };
}

export const hasConditions = (pattern: Pattern): boolean =>
  Boolean(pattern.filters?.length) ||
  pattern.vertices.some(({ labels }) => labels.some(isCondition));

/** A value such as `a.weight` would be taken as text, which no cell has. */
function refuseReference({ attributes }: EdgeRelation, value: string, variables: string[]): void {
  for (const term of value.split(/[\s+*/()-]+/).concat(value)) {
    const [, variable, name] = /^([^.]+)\.(.+)$/.exec(term) ?? [];
    if (!variables.includes(variable) || isNumeric(term)) continue;
    if (
      name !== ID &&
      !findAttribute(attributes.vertex, name) &&
      !findAttribute(attributes.edge, name)
    )
      continue;
    const message = `a condition compares with a constant, and not with the ${name} of ${variable}; put ${excerpt(value)} in quotes if it is text`;
    throw new TrigonError('BAD_PATTERN', message);
  }
}

/** Names attributes as the graph does. Ids are text, so `id=7` does not find `007`. */
export function resolverFor(graph: EdgeRelation, { vertices }: Pattern): Resolver {
  const variables = vertices.map(({ name }) => name);
  return (unit, given) => {
    const condition = { ...given, attribute: attributeName(graph, unit, given.attribute) };
    if (!given.isQuoted && given.value.kind === 'text')
      refuseReference(graph, given.text, variables);
    const isId = unit === 'vertex' && condition.attribute === ID && isEquality(condition);
    return isId ? asText(condition) : condition;
  };
}

/** What has been worked out for each graph, by name. */
const known = new WeakMap<EdgeRelation, Map<string, unknown>>();

function* once<Value>(graph: EdgeRelation, key: string, make: () => Steps<Value>): Steps<Value> {
  const values = known.get(graph) ?? new Map();
  known.set(graph, values);
  if (!values.has(key)) values.set(key, yield* make());
  return values.get(key);
}

export function selectionOf(graph: EdgeRelation, unit: Unit, text: string): Steps<Selection> {
  const selecting = () => graph.database.space.indexing(select(graph, unit, parseConditions(text)));
  // A loop that pins each vertex in turn would keep a flag for every pair of them.
  return unit === 'edge' ? once(graph, `rows ${text}`, selecting) : selecting();
}

function linesMeeting(graph: EdgeRelation, text: string): Steps<Lines> {
  return once(graph, `lines ${text}`, function* () {
    const { isMet } = yield* selectionOf(graph, 'edge', text);
    return linesWhere(graph.database.space, rowsOf(graph), isMet);
  });
}

function subgraphMeeting(graph: EdgeRelation, text: string): Steps<EdgeRelation> {
  return once(graph, `graph ${text}`, function* () {
    return yield* withLines(graph, yield* linesMeeting(graph, text));
  });
}

/** Adds the relations of a pattern's conditions. `linesOf` can supply the edges that meet some. */
export function* addSelections(
  graph: EdgeRelation,
  pattern: Pattern,
  linesOf?: (text: string) => Lines,
): Steps<void> {
  const { database } = graph;
  for (const name of relationsOf(joinFromPattern(pattern))) {
    const text = conditionsIn(name);
    if (text === undefined || database.relations.has(name)) continue;
    if (name === selectionName(VERTICES, text)) {
      const { isMet } = yield* selectionOf(graph, 'vertex', text);
      const vertices: number[] = [];
      for (let at = isMet.indexOf(1); at >= 0; at = isMet.indexOf(1, at + 1)) vertices.push(at);
      database.addTable(name, tableFromValues(database.space.heap, vertices));
      continue;
    }
    const lines = linesOf?.(text) ?? (yield* linesMeeting(graph, text));
    if (name === selectionName(ARCS, text)) database.addTable(name, arcsOf(database.space, lines));
    else database.relations.set(name, (yield* withLines(graph, lines)).relation);
  }
}

/** A pattern, and the graph in which to look for it. */
export interface Search {
  graph: EdgeRelation;
  pattern: Pattern;
  /** What the graph has been cut down to. */
  within: string[];
}

/** If all edges have the same conditions, those can go into the graph. */
function* narrowByEdges(search: Search): Steps<Search> {
  const { graph, pattern, within } = search;
  const [filter, other] = pattern.filters ?? [];
  if (!filter || other || hasFilteredBans(pattern)) return search;
  if (pattern.links.flat().some((link) => plainBits(link) !== requiredOf(link, 0))) return search;
  return {
    graph: yield* subgraphMeeting(graph, filter),
    pattern: { vertices: pattern.vertices, links: pattern.links.map((row) => row.map(plainBits)) },
    within: [...within, `the edges with ${filter}`],
  };
}

/** The same for conditions that all vertices have. */
function* narrowByVertices(search: Search): Steps<Search> {
  const { graph, pattern, within } = search;
  const { vertices, filters } = pattern;
  const common = vertices[0].labels.find(
    (name) => conditionsIn(name) && vertices.every(({ labels }) => labels.includes(name)),
  );
  if (!common || filters || vertices.length < 2 || !isConnected(pattern)) return search;
  const text = conditionsIn(common) as string;
  const inner = yield* once(graph, `among ${text}`, function* () {
    const { isMet } = yield* selectionOf(graph, 'vertex', text);
    const [{ space }, lines] = [graph.database, graph.lines()];
    const isInside = new Uint8Array(rowCount(lines.edges));
    yield* forEachArc(space, lines, (source, target, row) => {
      isInside[row] = isMet[source] & isMet[target];
    });
    return yield* withLines(graph, linesWhere(space, lines, isInside));
  });
  const plain = vertices.map((each) => ({
    ...each,
    labels: each.labels.filter((name) => name !== common),
  }));
  return {
    graph: inner,
    pattern: { ...pattern, vertices: plain },
    within: [...within, `the vertices with ${text}`],
  };
}

/** Makes a graph ready for a pattern. A smaller graph gets the plans that a filtered file would. */
export function* searchFor(graph: EdgeRelation, pattern: Pattern): Steps<Search> {
  if (!hasConditions(pattern)) return { graph, pattern, within: [] };
  const search = yield* narrowByVertices(yield* narrowByEdges({ graph, pattern, within: [] }));
  yield* addSelections(search.graph, search.pattern);
  return search;
}
