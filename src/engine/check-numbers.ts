// A rule orders text after all numbers, so `age > 65` holds for an "NA". That is rarely meant.

import { isNumeric } from '../common/values.js';
import { quantity } from '../common/wording.js';
import { excerpt } from '../errors.js';
import { isByIdOrder } from '../query/query.js';
import {
  type Argument,
  describeArgument,
  type Literal,
  type Rule,
  sameArgument,
} from '../query/rule.js';
import type { Database } from '../relation/database.js';
import { cellsOf } from '../relation/table.js';
import type { Jobs } from '../runtime/job.js';
import { forEachIndex } from '../runtime/slices.js';
import type { Constants } from './views.js';

/** One side of a comparison: how many of its ids are numbers and how many text, and the first text. */
interface Side {
  argument: Argument;
  numbers: number;
  texts: number;
  example?: string;
}

class Survey {
  constructor(
    private readonly database: Database,
    private readonly constants: Constants,
    private readonly rule: Rule,
  ) {}

  *sideOf(argument: Argument): Jobs<Side> {
    const side: Side = { argument, numbers: 0, texts: 0 };
    const count = (id: string): void => {
      if (isNumeric(id)) side.numbers++;
      else if (side.texts++ === 0) side.example = id;
    };
    if ('constant' in argument) count(argument.constant);
    else yield* this.forEachId(argument, count);
    return side;
  }

  /** Visits what each of a variable's atoms allows it, and no `!=` with a constant forbids. */
  private *forEachId(variable: Argument, visit: (id: string) => void): Jobs<void> {
    const { dictionary } = this.database;
    const places = this.rule.atoms.flatMap((atom) =>
      atom.args.flatMap((argument, column) =>
        sameArgument(argument, variable) ? { atom, column } : [],
      ),
    );
    const passed = new Uint16Array(dictionary.size);
    for (const [earlier, { atom, column }] of places.entries()) {
      yield* this.forEachValue(atom, column, (value) => {
        if (passed[value] === earlier) passed[value]++;
      });
    }
    for (const { left, operator, right } of this.rule.comparisons) {
      const other = sameArgument(left, variable)
        ? right
        : sameArgument(right, variable)
          ? left
          : variable;
      if (operator === '!=' && 'constant' in other) passed[this.valueOf(other)] = 0;
    }
    yield* forEachIndex(passed.length, (value) => {
      if (passed[value] === places.length) visit(dictionary.idOf(value));
    });
  }

  /** Visits one column of the rows that have the atom's constants. */
  private *forEachValue(atom: Literal, column: number, visit: (value: number) => void): Jobs<void> {
    const table = this.database.tableOf(atom.relation);
    const fixed = atom.args.flatMap((argument, at) =>
      'constant' in argument ? { at, value: this.valueOf(argument) } : [],
    );
    for (const segment of table.segments) {
      const cells = cellsOf(this.database.space.heap, table, segment);
      yield* forEachIndex(segment.rows, (row) => {
        const start = row * table.arity;
        if (fixed.every(({ at, value }) => cells[start + at] === value))
          visit(cells[start + column]);
      });
    }
  }

  private valueOf({ constant }: { constant: string }): number {
    return this.constants.get(constant) as number;
  }
}

/** A comparison is taken for numeric if one side is mostly numbers. The rule has been chased. */
export function* warningsOfText(
  database: Database,
  constants: Constants,
  rule: Rule,
): Jobs<string[]> {
  if (database.dictionary.words.size === 0) return [];
  const survey = new Survey(database, constants, rule);
  const warnings: string[] = [];
  for (const { left, operator, right } of rule.comparisons.filter(isByIdOrder)) {
    const sides = [yield* survey.sideOf(left), yield* survey.sideOf(right)];
    if (sides.every(({ numbers, texts }) => numbers <= texts)) continue;
    const comparison = `${describeArgument(left)} ${operator} ${describeArgument(right)}`;
    for (const { argument, texts, example } of sides) {
      if ('constant' in argument || example === undefined) continue;
      const name = describeArgument(argument);
      const odd = quantity(texts, 'value that is not a number', 'values that are not numbers');
      warnings.push(
        `in ${comparison}, ${name} has ${odd}, and text comes after all numbers; leave such values out as in ${name} != ${excerpt(example)}`,
      );
    }
  }
  return warnings;
}
