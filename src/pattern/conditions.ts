// The conditions in a pattern, and the attributes that they name.

import { isNumeric } from '../common/values.js';
import { excerpt, TrigonError } from '../errors.js';
import { findAttribute, type Unit } from '../relation/attributes.js';
import { asText, isEquality, parseConditions } from '../relation/conditions.js';
import { conditionsIn, type EdgeRelation, LABEL_PREFIX } from '../relation/edge-relation.js';
import type { WantedAttributes } from '../relation/graph-builder.js';
import { attributeName, ID } from '../relation/selection.js';
import type { LargeClique, Pattern } from './pattern.js';
import type { Resolver } from './spelled.js';

export const hasLabels = (pattern: Pattern | LargeClique): boolean =>
  'links' in pattern && labelsOf(pattern).length > 0;

/** The names of the relations that the pattern's vertices have to be in. */
export function labelsOf({ vertices }: Pattern): string[] {
  const names = new Set<string>();
  for (const { labels } of vertices) for (const label of labels) names.add(label);
  return [...names];
}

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
