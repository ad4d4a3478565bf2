// Turns a rule into a query over plain relations. Constants, repeated variables and whatever can
// be tested within one atom become selections, which atoms share if they are the same.

import type { Atom, Condition, Query } from '../query/query.js';
import {
  type Argument,
  argumentsOf,
  type Comparison,
  describeArgument,
  type Literal,
  type Rule,
  sameArgument,
  variablesOf,
} from '../query/rule.js';
import type { Database } from '../relation/database.js';
import { rowCount, selectRows, tableFromValues } from '../relation/table.js';
import type { Jobs } from '../runtime/job.js';

/** The value of each constant in the rules. */
export type Constants = Map<string, number>;

type RowTest = (cells: Uint32Array, start: number) => boolean;

/** A relation, and the names of its columns. */
interface View {
  relation: string;
  names: string[];
}

class ViewBuilder {
  private readonly uses = new Map<string, number>();

  constructor(
    private readonly database: Database,
    private readonly constants: Constants,
    rule: Rule,
  ) {
    for (const name of argumentsOf(rule).flatMap((argument) => variablesOf([argument]))) {
      this.uses.set(name, (this.uses.get(name) ?? 0) + 1);
    }
  }

  /** The relation that a literal selects. */
  *view({ relation, args }: Literal, comparisons: Comparison[]): Jobs<View> {
    const columnOf = (argument: Argument): number =>
      args.findIndex((other) => sameArgument(other, argument));
    const operand = (argument: Argument): Argument | number =>
      'constant' in argument ? argument : columnOf(argument);
    const tests: [
      left: Argument | number,
      operator: Comparison['operator'],
      right: Argument | number,
    ][] = [];
    const kept: number[] = [];
    args.forEach((argument, column) => {
      if ('constant' in argument || columnOf(argument) < column)
        tests.push([column, '=', operand(argument)]);
      else if (this.uses.get(argument.variable) !== 1) kept.push(column);
    });
    for (const { left, operator, right } of comparisons)
      tests.push([operand(left), operator, operand(right)]);
    const names = variablesOf(kept.map((column) => args[column]));
    if (tests.length === 0 && kept.length === args.length) return { relation, names };

    const show = (side: Argument | number): string =>
      typeof side === 'number' ? `#${side + 1}` : describeArgument(side);
    const where = tests.map(
      ([left, operator, right]) => `${show(left)} ${operator} ${show(right)}`,
    );
    const name = `${relation}[${kept.map(show).join(', ')}${where.length > 0 ? ` where ${where.join(', ')}` : ''}]`;
    if (!this.database.relations.has(name)) {
      const checks = tests.map((test) => this.rowTest(...test));
      const passes: RowTest = (cells, start) => checks.every((check) => check(cells, start));
      const { database } = this;
      database.addTable(
        name,
        yield* selectRows(database.space.heap, database.tableOf(relation), kept, passes),
      );
    }
    return { relation: name, names };
  }

  /** A side is a constant or a column. */
  rowTest(
    leftSide: Argument | number,
    operator: Comparison['operator'],
    rightSide: Argument | number,
  ): RowTest {
    const [left, right] = [leftSide, rightSide].map(
      (side): ((cells: Uint32Array, start: number) => number) => {
        if (typeof side === 'number') return (cells, start) => cells[start + side];
        const value = this.valueOf(side);
        return () => value;
      },
    );
    if (operator === '=') return (cells, start) => left(cells, start) === right(cells, start);
    if (operator === '!=') return (cells, start) => left(cells, start) !== right(cells, start);
    const { space, idOrder, dictionary } = this.database;
    const places = space.heap.cells(idOrder.places, dictionary.size);
    const slack = operator === '<=' ? 1 : 0;
    return (cells, start) => places[left(cells, start)] < places[right(cells, start)] + slack;
  }

  /** A relation that holds just this constant, which lets the head name it as a variable. */
  constantView(argument: Argument): View {
    const name = `{${describeArgument(argument)}}`;
    this.database.addTable(
      name,
      tableFromValues(this.database.space.heap, [this.valueOf(argument)]),
    );
    return { relation: name, names: [describeArgument(argument)] };
  }

  private valueOf(argument: Argument): number {
    return this.constants.get((argument as { constant: string }).constant) as number;
  }
}

/** The rule has been chased. Returns nothing if a part without variables is false. */
export function* queryFromRule(
  database: Database,
  constants: Constants,
  rule: Rule,
): Jobs<Query | undefined> {
  const builder = new ViewBuilder(database, constants, rule);
  const covers = (atom: Literal, { left, right }: Comparison): boolean =>
    variablesOf([left, right]).every((name) => variablesOf(atom.args).includes(name));
  const ground = rule.comparisons.filter(
    ({ left, right }) => variablesOf([left, right]).length === 0,
  );
  const open = rule.comparisons.filter((comparison) => !ground.includes(comparison));
  const atoms: View[] = [];
  for (const atom of rule.atoms) {
    const own = open.filter((comparison) => covers(atom, comparison));
    atoms.push(yield* builder.view(atom, own));
  }
  for (const argument of rule.head.args)
    if ('constant' in argument) atoms.push(builder.constantView(argument));
  const negated: View[] = [];
  for (const atom of rule.negated) negated.push(yield* builder.view(atom, []));

  const holds = (relation: string): boolean => rowCount(database.tableOf(relation)) > 0;
  const isFalse =
    ground.some(
      ({ left, operator, right }) => !builder.rowTest(left, operator, right)(new Uint32Array(), 0),
    ) ||
    atoms.some(({ relation, names }) => names.length === 0 && !holds(relation)) ||
    negated.some(({ relation, names }) => names.length === 0 && holds(relation));
  if (isFalse) return undefined;

  const variables = [...new Set(atoms.flatMap(({ names }) => names))];
  const indexOf = (argument: Argument): number =>
    variables.indexOf('variable' in argument ? argument.variable : describeArgument(argument));
  const toAtoms = (views: View[]): Atom[] =>
    views
      .filter(({ names }) => names.length > 0)
      .map(({ relation, names }) => ({
        relation,
        variables: names.map((name) => variables.indexOf(name)),
      }));
  const conditions = open
    .filter((comparison) => !rule.atoms.some((atom) => covers(atom, comparison)))
    .map(
      ({ left, operator, right }) =>
        ({ left: indexOf(left), operator, right: indexOf(right) }) as Condition,
    );
  return {
    variables,
    head: rule.head.args.map(indexOf),
    atoms: toAtoms(atoms),
    negated: toAtoms(negated),
    conditions,
  };
}
