// What a pattern's labels and conditions find in a graph.

import { quantity } from '../common/wording.js';
import { excerpt } from '../errors.js';
import type { Unit } from '../relation/attributes.js';
import { parseConditions, spellConditions } from '../relation/conditions.js';
import { type EdgeRelation, LABEL_PREFIX } from '../relation/edge-relation.js';
import { otherSpelling, similarValue, unreadNumber } from '../relation/near-values.js';
import { columnOf, ID, type Selection } from '../relation/selection.js';
import { rowCount } from '../relation/table.js';
import type { Steps } from '../runtime/job.js';
import { conditionsOn, labelsOf, selectionOf } from './conditions.js';
import type { Pattern } from './pattern.js';

/** Remarks for a summary, and what looks like a slip. */
export interface Remarks {
  notes: string[];
  warnings: string[];
}

function slipsIn(graph: EdgeRelation, unit: Unit, text: string, selection: Selection): string[] {
  const { count, notNumbers, unmet } = selection;
  const slips = unmet.map((condition) => {
    const similar = similarValue(columnOf(graph, unit, condition.attribute), condition);
    const hint = similar === undefined ? '' : `; did you mean ${excerpt(similar)}?`;
    return `no ${unit} has ${spellConditions([condition])}${hint}`;
  });
  if (count === 0 && unmet.length === 0) slips.push(`no ${unit} has all of ${text}`);
  for (const condition of parseConditions(text)) {
    const { attribute, value, isNumber } = condition;
    // Ids that look alike have drawn a warning when they were read.
    if (unit === 'vertex' && attribute === ID) continue;
    const column = columnOf(graph, unit, attribute);
    const number = isNumber && notNumbers > 0 && unreadNumber(column);
    const spelling = unmet.length === 0 && otherSpelling(column, condition);
    if (number) slips.push(`${excerpt(number)} in ${attribute} is not read as a number`);
    if (spelling) slips.push(`${excerpt(spelling)} in ${attribute} is not ${excerpt(value)}`);
  }
  return slips;
}

export function* examine(graph: EdgeRelation, pattern: Pattern): Steps<Remarks> {
  const { notes, warnings }: Remarks = { notes: [], warnings: [] };
  for (const name of labelsOf(pattern).filter((each) => each.startsWith(LABEL_PREFIX))) {
    if (rowCount(graph.database.tableOf(name)) === 0)
      warnings.push(`no vertex has the label ${JSON.stringify(name.slice(LABEL_PREFIX.length))}`);
  }
  for (const unit of ['edge', 'vertex'] as const) {
    const some = (count: number): string =>
      unit === 'edge' ? quantity(count, 'row') : quantity(count, 'vertex', 'vertices');
    for (const text of conditionsOn(pattern, unit)) {
      const selection = yield* selectionOf(graph, unit, text);
      const { count, notNumbers } = selection;
      const failing = notNumbers > 0 ? `, and ${some(notNumbers)} without a number to compare` : '';
      notes.push(`${some(count)} with ${text}${failing}`);
      warnings.push(...slipsIn(graph, unit, text, selection));
    }
  }
  return { notes, warnings };
}
