// The instance that meets the AGM bound. The dual of the cover's program gives each variable a
// number of values, and each relation is the product of its variables' values.

import { largestPacking } from '../bound/cover.js';
import { exp, log } from '../common/arithmetic.js';
import { checkProgram } from '../query/check.js';
import { setOf } from '../query/hypergraph.js';
import { parseRules } from '../query/parse.js';
import { argumentsOf, calculates, describeRule, type Rule, variablesOf } from '../query/rule.js';
import {
  checkSizes,
  concatenated,
  defineGenerator,
  impossible,
  type RowStream,
  streamOf,
} from './generator.js';
import { TRIANGLE_RULE } from './relations.js';

/** The solver's rounding must not cost a value. */
const ROUNDING = 1 + 1e-7;

/** The tuples of one atom: each column's number of values, and the first column of its variable. */
interface Box {
  sides: number[];
  origins: number[];
}

function plainRule(text: string): Rule {
  const [rule, ...others] = checkProgram(parseRules(text)).rules;
  const isPlain =
    rule.negated.length + rule.comparisons.length === 0 &&
    !calculates(rule) &&
    argumentsOf(rule).every((argument) => 'variable' in argument);
  if (others.length === 0 && isPlain) return rule;
  throw impossible(
    'the bound is met only for one rule without constants, comparisons and negation',
  );
}

/** Reads `1000` or `R=1000,S=50`. */
function sizeReader(text: string): (relation: string) => number {
  const entries = text.split(',').map((entry) => entry.split('=').reverse());
  return (relation) => {
    const entry =
      entries.find(([, name]) => name === relation) ?? entries.find((parts) => parts.length === 1);
    checkSizes({ [`the size of ${relation}`]: Number(entry?.[0]) }, 1);
    return Number(entry?.[0]);
  };
}

function streamOfBox({ sides, origins }: Box, earlier: Box[]): RowStream {
  const count = sides.reduce(
    (product, side, column) => (origins[column] === column ? product * side : product),
    1,
  );
  return streamOf(sides.length, count, () => (index, cells, at) => {
    let rest = index;
    for (let column = sides.length - 1; column >= 0; column--) {
      if (origins[column] !== column) continue;
      cells[at + column] = rest % sides[column];
      rest = Math.floor(rest / sides[column]);
    }
    for (let column = 0; column < sides.length; column++)
      cells[at + column] = cells[at + origins[column]];
    const holds = (box: Box): boolean =>
      box.sides.every(
        (side, column) =>
          cells[at + column] < side && cells[at + column] === cells[at + box.origins[column]],
      );
    return !earlier.some(holds);
  });
}

export const agm = defineGenerator({
  summary: 'For any rule, relations of at most this size whose join meets the AGM bound',
  defaults: { rules: TRIANGLE_RULE, size: '10000' },
  sized: (rows) => ({ size: String(rows) }),
  create({ rules, size }) {
    const rule = plainRule(rules);
    const { atoms } = rule;
    const sizeOf = sizeReader(size);
    const names = variablesOf(atoms.flatMap((atom) => atom.args));
    const indexes = (args: Rule['head']['args']): number[] =>
      args.map((argument) => names.indexOf(variablesOf([argument])[0]));
    const columns = atoms.map((atom) => indexes(atom.args));
    const relations = [...new Set(atoms.map((atom) => atom.relation))];

    const solve = (shareOf: (relation: string) => number) => {
      const limits = atoms.map(({ relation }) =>
        log(Math.max(1, sizeOf(relation) / shareOf(relation))),
      );
      const logs = largestPacking(setOf(indexes(rule.head.args)), columns.map(setOf), limits);
      const sides = names.map((_, variable) => Math.floor(exp(logs[variable] ?? 0) * ROUNDING));
      const boxesOf = (relation: string): Box[] => {
        const boxes = columns
          .filter((_, atom) => atoms[atom].relation === relation)
          .map((variables) => ({
            sides: variables.map((v) => sides[v]),
            origins: variables.map((v) => variables.indexOf(v)),
          }));
        return [...new Map(boxes.map((box) => [JSON.stringify(box), box])).values()];
      };
      return {
        sides,
        boxesOf,
        isExact: relations.every((relation) => boxesOf(relation).length === 1),
      };
    };
    // Where the atoms of a self-join need different tuples, they share the relation's size.
    const whole = solve(() => 1);
    const { sides, boxesOf, isExact } = whole.isExact
      ? whole
      : solve((relation) => atoms.filter((atom) => atom.relation === relation).length);

    const streamFor = (boxes: Box[]): RowStream =>
      concatenated(...boxes.map((box, at) => streamOfBox(box, boxes.slice(0, at))));
    return {
      relations: Object.fromEntries(
        relations.map((relation) => [relation, streamFor(boxesOf(relation))]),
      ),
      rules: describeRule(rule),
      known: [
        {
          of: 'answers',
          count: sides.reduce((product, side) => product * BigInt(side), 1n),
          atLeast: !isExact,
        },
      ],
    };
  },
});
