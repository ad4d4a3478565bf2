// The last lines of a join, for the stage that takes its matches.

import { Total } from '../../kernel/protocol.js';
import {
  type Aggregate,
  applied,
  constant,
  type Expression,
  type Input,
  inputsIn,
} from '../../query/expression/expression.js';
import { readBy, type Stage } from '../../query/statement.js';
import type { Jobs } from '../../runtime/job.js';
import { uses } from '../../runtime/special-cases.js';
import type { Tuning } from '../../runtime/tuning.js';
import { compile } from './formulas.js';
import type { Compiled, Emission, Gathering } from './lines.js';
import type { Checks } from './schedule.js';

const TOTALS: Partial<Record<Aggregate['name'], Total>> = {
  sum: Total.Sum,
  avg: Total.Sum,
  min: Total.Least,
  max: Total.Most,
};

/** A table has room for so many groups for each vertex and row of a small graph. */
const GROUPS_PER_ENTITY = 64;

/** How a table of groups keeps an aggregate: as a total, as a further key, or by its number of matches alone. */
export function keepingOf({
  name,
  isDistinct,
  operands: [operand],
}: Aggregate): Total | Expression | undefined {
  if (!operand) return undefined;
  const total = TOTALS[name];
  if (total !== undefined && !(isDistinct && total === Total.Sum)) return total;
  if (isDistinct || name === 'collect') return operand;
  return applied('if', applied('IS NULL', operand), constant(null), constant(true));
}

/** The rows that a stage is done after, unless it has to see all. */
export function wantedBy({ grouping, order, skip, limit }: Stage): number {
  return order.length > 0 || grouping?.aggregates.length ? Infinity : skip + limit;
}

/** The first cells of each match that a stage is given. */
export const inputsOf = (stage: Stage): Input[] => inputsIn(...readBy(stage));

function* gatheringFor({ grouping }: Stage, { packer }: Checks, tuning: Tuning): Jobs<Gathering> {
  const keys: Compiled[] = [];
  const totals: Gathering['totals'] = [];
  for (const key of grouping?.keys ?? []) keys.push(yield* compile(key, packer));
  for (const aggregate of grouping?.aggregates ?? []) {
    const kept = keepingOf(aggregate);
    if (typeof kept === 'object') keys.push(yield* compile(kept, packer));
    else if (kept !== undefined)
      totals.push({ total: kept, ...(yield* compile(aggregate.operands[0], packer)) });
  }
  const entryBytes = 8 * (3 + 2 * keys.length + 4 * totals.length);
  const wanted =
    GROUPS_PER_ENTITY *
    (1 + (keys.length > 0 ? packer.entityCount : GROUPS_PER_ENTITY * totals.length));
  const capacity =
    2 ** Math.floor(Math.log2(Math.max(1, Math.min(wanted, tuning.groupBytes / entryBytes))));
  return { keys, totals, capacity };
}

/** All elements must be bound. */
export function* endWithSink(checks: Checks, stage: Stage, tuning: Tuning): Jobs<Emission> {
  const { grouping, items, order, limit } = stage;
  for (const expression of readBy(stage)) yield* checks.search(expression);
  if (!grouping && order.length > 0 && limit < Infinity && uses(tuning, 'cutoff')) {
    const keys = [];
    for (const { item, isDescending } of order)
      keys.push({ ...(yield* compile(items[item], checks.packer)), isDescending });
    checks.lines.push({ kind: 'cutoff', keys });
  }
  const { doubts } = checks;
  const inputs = [
    ...new Set([...inputsOf(stage), ...inputsIn(...doubts.map(({ expression }) => expression))]),
  ];
  const gathers = grouping && wantedBy(stage) === Infinity;
  const sink: Emission = {
    kind: 'emit',
    inputs,
    doubts,
    gathering: gathers ? yield* gatheringFor(stage, checks, tuning) : undefined,
  };
  checks.lines.push(sink);
  return sink;
}
