// What follows for the parts from that which is counted.

import type { ReadOptions } from '../../io/options.js';
import { hasConditions, hasLabels } from '../../pattern/conditions.js';
import { hasArrows, pairsOf, required } from '../../pattern/pattern.js';
import { attributesFor, type PatternRequest } from '../../question/request.js';
import { requestOf } from '../asked.js';
import type { Shape } from './layout.js';
import { EDGE_BYTES } from './spill.js';
import type { Goal } from './tasks.js';

/** For its row, its arc, and the tries of the arcs both ways. */
const KEPT_EDGE_BYTES = 40;

/** The attributes that the blocks carry, in the order of their columns. */
export function wantedBy({ asked }: Goal, { labelAttribute }: Pick<ReadOptions, 'labelAttribute'>) {
  const request = requestOf(asked);
  const { pattern } = request;
  const { edgeAttributes, vertexAttributes } = attributesFor(request);
  const labelled = labelAttribute === undefined ? [] : [labelAttribute];
  return {
    edgeAttributes: [...new Set(edgeAttributes)],
    vertexAttributes: [...new Set([...vertexAttributes, ...labelled])],
    keepsLabels: hasLabels(pattern),
  };
}

/** Whether a task needs its rows as they were written, beside their index. */
export function keepsLines({ asked, directed }: Goal): boolean {
  const { pattern } = requestOf(asked);
  return (
    directed === true || ('links' in pattern && (hasArrows(pattern) || hasConditions(pattern)))
  );
}

export const edgeBytesFor = (goal: Goal): number =>
  keepsLines(goal) ? KEPT_EDGE_BYTES : EDGE_BYTES;

export function shapeOf({ pattern, size }: PatternRequest): Shape {
  const isClique =
    'cliqueSize' in pattern || pairsOf(pattern).every(([u, v]) => required(pattern.links[u][v]));
  return { vertices: size, isClique };
}

export const hasEdgelessVertex = ({ pattern }: PatternRequest): boolean =>
  'links' in pattern && pattern.links.some((row) => !row.some(required));
