// What a pattern's labels and conditions find in a graph.

import { quantity } from '../common/wording.js';
import { Outcome } from '../kernel/protocol.js';
import type { Unit } from '../relation/attributes.js';
import { isEquality, parseConditions, spellConditions, wanting } from '../relation/conditions.js';
import { type EdgeRelation, LABEL_PREFIX } from '../relation/edge-relation.js';
import { selectionOf } from '../relation/selected.js';
import { findingsFor, ID, type Selection } from '../relation/selection.js';
import { hintFor, slipOf } from '../relation/slips.js';
import { rowCount } from '../relation/table.js';
import type { Jobs } from '../runtime/job.js';
import { conditionsOn, labelsOf } from './conditions.js';
import type { Pattern } from './pattern.js';

/** Remarks for a summary, and what looks like a slip. */
export interface Remarks {
  notes: string[];
  warnings: string[];
}

function slipsIn(graph: EdgeRelation, unit: Unit, text: string, selection: Selection): string[] {
  const conditions = parseConditions(text);
  const isUnmet = conditions.map(({ outcomes }, at) => !(outcomes & selection.outcomes[at]));
  const slips = conditions.flatMap((condition, at) => {
    const outcomes = selection.outcomes[at];
    // Ids that look alike have drawn a warning when they were read.
    if (unit === 'vertex' && condition.attribute === ID && outcomes & Outcome.Equal) return [];
    if (!isUnmet[at] && !('text' in condition.value) && selection.incomparable === 0) return [];
    const findings = findingsFor(graph, unit, condition, outcomes);
    const hint =
      isUnmet[at] && 'text' in condition.value && isEquality(condition) && !findings.hasValue;
    const unmet = `no ${unit} has ${spellConditions([condition])}${hint ? hintFor(condition, findings) : ''}`;
    return [isUnmet[at] ? unmet : [], slipOf(condition, findings) || []].flat();
  });
  if (selection.count === 0 && !isUnmet.includes(true)) slips.push(`no ${unit} has all of ${text}`);
  return slips;
}

export function* examine(graph: EdgeRelation, pattern: Pattern): Jobs<Remarks> {
  const { notes, warnings }: Remarks = { notes: [], warnings: [] };
  for (const name of labelsOf(pattern).filter((each) => each.startsWith(LABEL_PREFIX))) {
    yield* graph.database.obtain(name);
    if (rowCount(graph.database.tableOf(name)) === 0)
      warnings.push(`no vertex has the label ${JSON.stringify(name.slice(LABEL_PREFIX.length))}`);
  }
  for (const unit of ['edge', 'vertex'] as const) {
    const some = (count: number): string =>
      unit === 'edge' ? quantity(count, 'row') : quantity(count, 'vertex', 'vertices');
    for (const text of conditionsOn(pattern, unit)) {
      const selection = yield* selectionOf(graph, unit, text);
      const { count, incomparable } = selection;
      const failing =
        incomparable > 0 ? `, and ${some(incomparable)} ${wanting(parseConditions(text))}` : '';
      notes.push(`${some(count)} with ${text}${failing}`);
      warnings.push(...slipsIn(graph, unit, text, selection));
    }
  }
  return { notes, warnings };
}
