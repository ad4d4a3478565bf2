// The bound of several rules, from the sizes of their relations.

import { boundRule } from '../bound/glvv.js';
import { TrigonError } from '../errors.js';
import type { BoundOptions } from '../io/options.js';
import { checkGiven } from '../query/check.js';
import { keysOf } from '../query/rule.js';
import type { Bound } from '../results.js';
import { perform } from '../runtime/perform.js';
import { loadRuleSet, type PreparedRules } from './about-rules.js';

function union(bounds: Bound[]): Bound {
  if (bounds.length === 1) return bounds[0];
  const most = Math.max(...bounds.map(({ log2Bound }) => log2Bound));
  const scaled = bounds.reduce((sum, { log2Bound }) => sum + 2 ** (log2Bound - most), 0);
  return {
    bound: bounds.reduce((sum, { bound }) => sum + bound, 0),
    log2Bound: most === -Infinity ? most : most + Math.log2(scaled),
    exponent: Math.max(...bounds.map(({ exponent }) => exponent)),
    cover: bounds.flatMap(({ cover }) => cover),
  };
}

/** A relation without a size that rules define is as large as their bounds allow. */
export function boundFromSizes(
  {
    rules,
    dependencies,
  }: Pick<PreparedRules, 'dependencies'> & { rules: Readonly<PreparedRules['rules']> },
  sizes: ReadonlyMap<string, number>,
): Bound {
  const defined = new Map<string, Bound>();
  const sizeOf = (relation: string): number =>
    sizes.get(relation) ?? (defined.get(relation) as Bound).bound;
  const growthOf = (relation: string): number => defined.get(relation)?.exponent ?? 1;
  let answer: Bound | undefined;
  for (const rule of rules) {
    const earlier = defined.get(rule.head.relation);
    answer = union([
      ...(earlier ? [earlier] : []),
      boundRule(
        { ...rule, head: { ...rule.head, args: keysOf(rule) } },
        dependencies,
        sizeOf,
        growthOf,
      ),
    ]);
    defined.set(rule.head.relation, answer);
  }
  return answer as Bound;
}

export async function boundProgram(program: PreparedRules, options: BoundOptions): Promise<Bound> {
  const { relations = {} } = options;
  const sizes = new Map(Object.entries(options.sizes ?? {}));
  for (const [name, size] of sizes) {
    if (!(Number.isInteger(size) && size >= 0)) {
      throw new TrigonError(
        'BAD_ARGUMENT',
        `the size of ${name} must be a whole number, 0 or more`,
      );
    }
  }
  checkGiven(
    program,
    [...sizes.keys(), ...Object.keys(relations)],
    '; give its size or its tuples',
  );
  if (Object.keys(relations).length > 0) {
    const { ruleSet, reports } = await loadRuleSet(program, relations, options);
    const { database } = ruleSet;
    for (const { relation } of reports.filter((report) => !sizes.has(report.relation))) {
      await ruleSet.ensure(relation);
      sizes.set(relation, await perform(database.space, database.get(relation).size(), options));
    }
  }
  return boundFromSizes(program, sizes);
}
