// Groups an arm's matches without binding them one by one. What the groups read of one vertex comes
// from a count for each that it can be. What they read of other elements must have few data, and each
// choice of those is a tally of its own. Sums of products weigh their elements.

import { ROW_COST } from '../../plan/cost.js';
import type { Parts } from '../../plan/rows/parts.js';
import { type Datum, keyOf } from '../../query/expression/datum.js';
import {
  type Aggregate,
  applied,
  constant,
  type Element,
  type Expression,
  inputsIn,
  isKnown,
  operandsOf,
  ownerOf,
  spell,
} from '../../query/expression/expression.js';
import { Misuse } from '../../query/expression/misuse.js';
import type { Dyadic } from '../../query/expression/sums.js';
import type { Grouping } from '../../query/statement.js';
import { type Amounts, amountsOf } from '../../relation/rows/amounts.js';
import type { Measure } from '../../relation/rows/measures.js';
import type { Packer } from '../../relation/rows/packer.js';
import { ID } from '../../relation/selection.js';
import type { Jobs } from '../../runtime/job.js';
import { forEachIndex } from '../../runtime/slices.js';
import { idOrderIn } from './id-orders.js';
import { type Product, productsIn } from './polynomials.js';
import { PLAIN_TALLY, Tallies, type Tally } from './tallies.js';

const MOST_CHOICES = 256;
const MOST_TALLIES = 256;

/** How an aggregate comes from tallies: the data that it takes, and the terms of their sum. */
export interface Summing {
  counted: Tally;
  terms: { scale: Dyadic; tally: Tally }[];
  isFloat: boolean;
}

/** A measure with few data. */
export interface Choice {
  expression: Expression;
  data: Datum[];
}

export interface Factoring {
  tallies: Tallies;
  credited: Element | undefined;
  choices: Choice[];
  /** The conditions that the credited vertex and the choices must meet. */
  tests: Expression[];
  /** Whether each group is all the matches of one credited vertex. */
  isByVertex: boolean;
  /** For each aggregate, unless its operand is settled by the choices and the credited vertex. */
  summings: (Summing | undefined)[];
  /** About how many shapes have to be counted, and what that costs beside the joins themselves. */
  counts: number;
  cost: number;
}

/** The largest parts that read one element each. */
export const measuresIn = (expression: Expression): Expression[] =>
  ownerOf(expression) ? [expression] : operandsOf(expression).flatMap(measuresIn);

const asked = (packer: Packer, condition: Expression): [Element, Measure] => [
  ownerOf(condition) as Element,
  packer.measureOf(condition),
];

/** The conditions under which each choice has a given datum. */
export const conditionsFor = (
  packer: Packer,
  choices: readonly Choice[],
  data: readonly Datum[],
): Tally['conditions'] =>
  choices.map(({ expression }, at) =>
    asked(packer, applied('same', expression, constant(data[at]))),
  );

/** Weights cannot be negative, so each factor that can be parts a product in two. */
function termsOf(
  packer: Packer,
  { coefficient, factors }: Product,
  amounts: Map<Expression, Amounts>,
  known: Tally,
): Summing['terms'] {
  const own = factors.map((factor): [Element, Amounts] => [
    ownerOf(factor) as Element,
    amounts.get(factor) as Amounts,
  ]);
  const exponent = own.reduce((total, [, each]) => total + each.exponent, coefficient.exponent);
  let terms = [{ scale: { ...coefficient, exponent }, tally: { ...known, factors: own } }];
  for (const factor of factors.filter((each) => amounts.get(each)?.hasNegative)) {
    if (terms.length > MOST_TALLIES) break;
    terms = terms.flatMap(({ scale, tally }) =>
      (['>', '<'] as const).map((operator) => ({
        scale: { ...scale, whole: operator === '<' ? -scale.whole : scale.whole },
        tally: {
          ...tally,
          conditions: [...tally.conditions, asked(packer, applied(operator, factor, constant(0n)))],
        },
      })),
    );
  }
  return terms;
}

function* summingOf(
  packer: Packer,
  { name, isDistinct, operands: [operand] }: Aggregate,
): Jobs<Summing | undefined> {
  if (!operand || isDistinct || !['count', 'sum', 'avg'].includes(name)) return undefined;
  if (name === 'count' && ownerOf(operand)) {
    const conditions = operand.kind === 'element' ? [] : [asked(packer, isKnown(operand))];
    return { counted: { conditions, factors: [] }, terms: [], isFloat: false };
  }
  const products = productsIn(operand);
  if (!products) return undefined;
  const amounts = new Map<Expression, Amounts>();
  for (const factor of new Set(products.flatMap(({ factors }) => factors))) {
    const own = yield* amountsOf(packer.measureOf(factor));
    if (!own) return undefined;
    amounts.set(factor, own);
  }
  const conditions = [...amounts]
    .filter(([, { hasNull }]) => hasNull)
    .map(([factor]) => asked(packer, isKnown(factor)));
  const counted = { conditions, factors: [] };
  const terms =
    name === 'count'
      ? []
      : products.flatMap((product) => termsOf(packer, product, amounts, counted));
  const isFloat = [...products, ...amounts.values()].some((each) => each.isFloat);
  return terms.length > MOST_TALLIES ? undefined : { counted, terms, isFloat };
}

/** The data of a measure among the candidates of its element. Nothing if they are many, or if one is an error. */
function* fewDataOf(parts: Parts, expression: Expression): Jobs<Datum[] | undefined> {
  const element = ownerOf(expression) as Element;
  const measure = parts.index.packer.measureOf(expression);
  const data = new Map<string, Datum>();
  let isMany = false;
  const visit = (index: number): void => {
    if (isMany) return;
    const datum = measure.at(index);
    // 1 and 1.0 would be chosen as one, but do not add up alike.
    const known = data.get(keyOf(datum)) ?? datum;
    isMany = data.set(keyOf(datum), datum).size > MOST_CHOICES || typeof known !== typeof datum;
  };
  try {
    // Where they are many, the first ones mostly show it.
    for (let index = 0; index < Math.min(measure.among.size, 2 * MOST_CHOICES); index++)
      visit(index);
    const firsts = isMany ? [] : (yield* measure.classes()).firsts;
    yield* forEachIndex(firsts.length, (at) => visit(firsts[at]));
  } catch (error) {
    if (error instanceof Misuse) return undefined;
    throw error;
  }
  return isMany || (element.unit === 'edge' && measure.form === 'element')
    ? undefined
    : [...data.values()];
}

/** The vertex whose measures have the most data, and the choices for all other measures. */
function* choicesFor(
  parts: Parts,
  read: Expression[],
): Jobs<Pick<Factoring, 'credited' | 'choices'> | undefined> {
  const measures = [
    ...new Map(read.flatMap(measuresIn).map((each) => [spell(each), each])).values(),
  ];
  const owners = [...new Set(measures.map(ownerOf))];
  if (owners.every((owner, at) => at === 0 && owner?.unit === 'vertex'))
    return { credited: owners[0], choices: [] };
  const all: { expression: Expression; data?: Datum[] }[] = [];
  for (const expression of measures) {
    const data = yield* fewDataOf(parts, expression);
    if (!data && ownerOf(expression)?.unit === 'edge') return undefined;
    all.push({ expression, data });
  }
  const waysOf = (owner: Element | undefined): number =>
    all.reduce(
      (ways, { expression, data }) =>
        ownerOf(expression) === owner ? ways * (data?.length ?? Infinity) : ways,
      1,
    );
  const vertices = owners.filter((owner) => owner?.unit === 'vertex');
  const credited = vertices.reduce(
    (best, next) => (waysOf(next) > waysOf(best) ? next : best),
    vertices[0],
  );
  const choices = all.filter(({ expression }) => ownerOf(expression) !== credited);
  return choices.every(({ data }) => data) ? { credited, choices: choices as Choice[] } : undefined;
}

/** The vertex of which the keys say just which one it is. */
function vertexNamedBy({ index }: Parts, keys: Expression[]): Element | undefined {
  const [owner, ...others] = new Set(keys.flatMap(measuresIn).map(ownerOf));
  const names = (key: Expression): boolean =>
    key === owner ||
    (index.graph.hasOwnIds &&
      key.kind === 'property' &&
      key.name === ID &&
      key.operands[0] === owner);
  return owner?.unit === 'vertex' && others.length === 0 && keys.some(names) ? owner : undefined;
}

/** Whether it counts the different vertices at the other end of a match's only edge. */
function countsNeighbours(
  { vertices, edges }: Parts,
  aggregate: Aggregate,
  vertex: Element,
): boolean {
  const { name, isDistinct, operands } = aggregate;
  if (edges.length !== 1) return false;
  const [{ source, target }] = edges;
  const ends = [source, target];
  const other = source === vertex ? target : source;
  return (
    name === 'count' &&
    isDistinct &&
    vertices.every((each) => ends.includes(each)) &&
    operands[0] === other
  );
}

const NEIGHBOURS: Summing = {
  counted: { ...PLAIN_TALLY, isOfPairs: true },
  terms: [],
  isFloat: false,
};

/** For each aggregate, unless its operand is settled once the keys are. */
function* summingsOf(
  parts: Parts,
  { keys, aggregates }: Grouping,
  named: Element | undefined,
): Jobs<Factoring['summings']> {
  const keyed = keys.flatMap(measuresIn).map(ownerOf);
  const summings: Factoring['summings'] = [];
  for (const aggregate of aggregates) {
    const isSettled =
      new Set([...keyed, ownerOf(aggregate)]).size === 1 && keyed[0]?.unit === 'vertex';
    if (isSettled) summings.push(undefined);
    else if (named && countsNeighbours(parts, aggregate, named)) summings.push(NEIGHBOURS);
    else summings.push(yield* summingOf(parts.index.packer, aggregate));
  }
  return summings;
}

/** `tests` are the conditions on several elements that are settled by the choices. All others must order ids. */
function* factoringWith(
  parts: Parts,
  read: Expression[],
  summings: Factoring['summings'],
  tests: Expression[],
): Jobs<Omit<Factoring, 'isByVertex'> | undefined> {
  const found = yield* choicesFor(parts, [...read, ...tests]);
  const combinations = found?.choices.reduce((ways, { data }) => ways * data.length, 1) ?? Infinity;
  if (!found || combinations > MOST_CHOICES) return undefined;
  const orders = parts.rest.filter((condition) => !tests.includes(condition));
  // A choice or a weight could spoil the symmetry that orders of ids rest on.
  if (orders.length > 0 && (found.choices.length > 0 || summings.some(Boolean))) return undefined;
  const tallies = new Tallies(parts, found.credited, orders);
  const plain = yield* tallies.expand(PLAIN_TALLY);
  if (!plain) return undefined;
  const further = summings.reduce(
    (all, each) =>
      all + (each ? each.terms.length + Math.min(1, each.counted.conditions.length) : 0),
    0,
  );
  const counts =
    new Set(plain.terms.flatMap(({ components }) => components)).size *
    combinations *
    (1 + further);
  const cost = counts * (ROW_COST.term + ROW_COST.termRow * parts.index.graph.edge.size);
  return { ...found, tests, tallies, summings, counts, cost };
}

/** Nothing if the groups do not factor. The arm must have no extensions. */
export function* factoringOf(
  parts: Parts,
  grouping: Grouping,
  isOnlyArm: boolean,
): Jobs<Factoring | undefined> {
  const { keys, aggregates } = grouping;
  const { vertices, edges, rest } = parts;
  const readsMatch = inputsIn(...keys, ...aggregates, ...rest).some(
    ({ kind }) => kind === 'exists',
  );
  if (readsMatch || vertices.length + edges.length < 2) return undefined;
  // Amounts take long to make, so what rules a factoring out without them comes first.
  if (!rest.every(idOrderIn) && !(yield* choicesFor(parts, rest))) return undefined;
  const named = isOnlyArm ? vertexNamedBy(parts, keys) : undefined;
  const summings = yield* summingsOf(parts, grouping, named);
  const read = [...keys, ...aggregates.filter((_, at) => !summings[at]).flatMap(operandsOf)];
  const factoring =
    (yield* factoringWith(parts, read, summings, [])) ??
    (rest.length > 0 ? yield* factoringWith(parts, read, summings, rest) : undefined);
  const isByVertex = named !== undefined && factoring?.choices.length === 0;
  if (summings.includes(NEIGHBOURS) && !isByVertex) return undefined;
  return factoring && { ...factoring, isByVertex };
}
