// A rule orders text after all numbers, so `age > 65` holds for an "NA". That is rarely meant.

import { isNumeric } from '../common/values.js';
import { quantity } from '../common/wording.js';
import { excerpt } from '../errors.js';
import {
  type Argument,
  describeArgument,
  type Literal,
  type Rule,
  sameArgument,
} from '../query/rule.js';
import type { Database } from '../relation/database.js';
import { cellsOf } from '../relation/table.js';
import type { Constants } from './views.js';

class Survey {
  constructor(
    private readonly database: Database,
    private readonly constants: Constants,
    private readonly rule: Rule,
  ) {}

  /** How many ids of one side of a comparison are numbers, and those that are not. */
  sideOf(argument: Argument): { numbers: number; texts: string[] } {
    const ids = 'constant' in argument ? [argument.constant] : this.idsOf(argument);
    const texts = ids.filter((id) => !isNumeric(id));
    return { numbers: ids.length - texts.length, texts };
  }

  /** What each of a variable's atoms allows it, and no `!=` with a constant forbids. */
  private idsOf(variable: Argument): string[] {
    const { dictionary } = this.database;
    const places = this.rule.atoms.flatMap((atom) =>
      atom.args.flatMap((argument, column) =>
        sameArgument(argument, variable) ? { atom, column } : [],
      ),
    );
    const passed = new Uint16Array(dictionary.size);
    places.forEach(({ atom, column }, earlier) => {
      this.forEachValue(atom, column, (value) => {
        if (passed[value] === earlier) passed[value]++;
      });
    });
    for (const { left, operator, right } of this.rule.comparisons) {
      const other = sameArgument(left, variable)
        ? right
        : sameArgument(right, variable)
          ? left
          : variable;
      if (operator === '!=' && 'constant' in other) passed[this.valueOf(other)] = 0;
    }
    const ids: string[] = [];
    passed.forEach((count, value) => {
      if (count === places.length) ids.push(dictionary.idOf(value));
    });
    return ids;
  }

  /** Visits one column of the rows that have the atom's constants. */
  private forEachValue(atom: Literal, column: number, visit: (value: number) => void): void {
    const table = this.database.tableOf(atom.relation);
    const fixed = atom.args.flatMap((argument, at) =>
      'constant' in argument ? { at, value: this.valueOf(argument) } : [],
    );
    for (const segment of table.segments) {
      const cells = cellsOf(this.database.space.heap, table, segment);
      for (let start = 0; start < cells.length; start += table.arity)
        if (fixed.every(({ at, value }) => cells[start + at] === value))
          visit(cells[start + column]);
    }
  }

  private valueOf({ constant }: { constant: string }): number {
    return this.constants.get(constant) as number;
  }
}

/** A comparison is taken for numeric if one side is mostly numbers. The rule has been chased. */
export function warningsOfText(database: Database, constants: Constants, rule: Rule): string[] {
  if (database.dictionary.words.size === 0) return [];
  const survey = new Survey(database, constants, rule);
  return rule.comparisons.flatMap(({ left, operator, right }) => {
    if (operator !== '<' && operator !== '<=') return [];
    const sides = [left, right].map((argument) => ({ argument, ...survey.sideOf(argument) }));
    if (sides.every(({ numbers, texts }) => numbers <= texts.length)) return [];
    const comparison = `${describeArgument(left)} ${operator} ${describeArgument(right)}`;
    return sides
      .filter(({ argument, texts }) => 'variable' in argument && texts.length > 0)
      .map(({ argument, texts }) => {
        const name = describeArgument(argument);
        const example = excerpt(texts[0]);
        const odd = quantity(
          texts.length,
          'value that is not a number',
          'values that are not numbers',
        );
        return `in ${comparison}, ${name} has ${odd}, and text comes after all numbers; leave such values out as in ${name} != ${example}`;
      });
  });
}
