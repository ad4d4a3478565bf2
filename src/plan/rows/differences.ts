// Comparisons such as `z.time - w.time <= 60` bound the difference of two measures. Together they
// bound others too, so that a row can be sought within a window long before `z` is bound.

import { Tag } from '../../kernel/protocol.js';
import { type Datum, Duration } from '../../query/expression/datum.js';
import {
  type Element,
  type Expression,
  type Input,
  isApplied,
  ownerOf,
  spell,
} from '../../query/expression/expression.js';
import type { Packed } from '../../relation/rows/columns.js';
import type { Packer } from '../../relation/rows/packer.js';
import type { Jobs } from '../../runtime/job.js';
import { inSlices } from '../../runtime/slices.js';
import { compile } from './formulas.js';
import type { Compiled, Seek } from './lines.js';

/** The sum of two such integers fits 64 bits. */
const LARGEST = 2 ** 62;

/** Floats round, so a range that arithmetic gives is widened by this share of their size. */
const SLACK = 2 ** -40;

const MOST_SIDES = 32;

type Offset = bigint | number;

/** A measure whose data are null, or all have one tag. */
interface Side extends Compiled {
  element: Element;
  tag: Tag;
  largest: number;
  hasNull: boolean;
}

/** One side less another is at most the offset; if it is strict, less than that. */
interface Limit {
  offset: Offset;
  isStrict: boolean;
}

/** The first less the second, less some constants, is at most 0. */
interface Comparison {
  sides: Expression[];
  constants: [sign: number, datum: Datum][];
  isStrict: boolean;
}

/** How to seek an element's list. */
export interface Seeking {
  sortedBy: Side;
  /** The lower ends come first. */
  seeks: Seek[];
  /** The conditions that then hold without a check. */
  covered: Expression[];
  /** Whether one bound element leaves a range with two ends. */
  isWindow: boolean;
}

function comparisonOf(
  less: Expression,
  more: Expression,
  isStrict: boolean,
): Comparison | undefined {
  const sides: Expression[][] = [[], []];
  const constants: Comparison['constants'] = [];
  const add = (part: Expression, sign: number): void => {
    if (part.kind === 'constant') {
      constants.push([-sign, part.datum]);
    } else if (isApplied(part, '+') || isApplied(part, '-')) {
      add(part.operands[0], sign);
      add(part.operands[1], part.operator === '+' ? sign : -sign);
    } else {
      sides[sign > 0 ? 0 : 1].push(part);
    }
  };
  add(less, 1);
  add(more, -1);
  const owners = sides.flat().map(ownerOf);
  const fits =
    sides.every(({ length }) => length === 1) && owners.every(Boolean) && owners[0] !== owners[1];
  return fits ? { sides: sides.flat(), constants, isStrict } : undefined;
}

/** All that a condition says, or nothing if it says more than that. */
function comparisonsIn(condition: Expression): Comparison[] {
  if (condition.kind !== 'apply' || !/^([<>]=?|=)$/.test(condition.operator)) return [];
  const { operator, operands } = condition;
  const [less, more] = operator[0] === '>' ? operands.toReversed() : operands;
  const isStrict = !operator.includes('=');
  const inner = isApplied(less, 'abs') && less.operands[0];
  const pairs =
    operator === '='
      ? [
          [less, more],
          [more, less],
        ]
      : inner && isApplied(inner, '-')
        ? [
            [inner, more],
            [{ ...inner, operands: inner.operands.toReversed() }, more],
          ]
        : [[less, more]];
  const comparisons = pairs.map(([left, right]) => comparisonOf(left, right, isStrict));
  return comparisons.every((each) => each !== undefined) ? comparisons : [];
}

function offsetFor(tag: Tag, datum: Datum): Offset | undefined {
  if (tag === Tag.Integer) return typeof datum === 'bigint' ? datum : undefined;
  if (tag === Tag.Float)
    return typeof datum === 'bigint' || typeof datum === 'number' ? Number(datum) : undefined;
  return (tag === Tag.Date || tag === Tag.Duration) && datum instanceof Duration
    ? datum.nanoseconds
    : undefined;
}

const plus = (left: Offset, right: Offset): Offset => (left as number) + (right as number);

const isTighter = (limit: Limit, other: Limit | undefined): boolean =>
  !other || limit.offset < other.offset || (limit.offset === other.offset && limit.isStrict);

type Extent = Pick<Side, 'tag' | 'largest' | 'hasNull'>;

const extents = new WeakMap<Packed, Extent | undefined>();

function* extentOf({ tags, floats, halves }: Packed): Jobs<Extent | undefined> {
  const seen = new Set<Tag>();
  let largest = 0;
  yield* inSlices(tags.length, (from, to) => {
    let most = largest;
    for (let at = from; at < to; at++) {
      if (at === 0 || tags[at] !== tags[at - 1]) seen.add(tags[at]);
      most = Math.max(
        most,
        Math.abs(tags[at] === Tag.Float ? floats[at] : halves[2 * at + 1] * 2 ** 32),
      );
    }
    largest = most;
  });
  seen.delete(Tag.Null);
  const [tag] = seen;
  if (seen.size !== 1 || tag >= Tag.Other || !(largest < LARGEST)) return undefined;
  return { tag, largest, hasNull: tags.subarray(0, -1).includes(Tag.Null) };
}

function* sideOf(expression: Expression, packer: Packer): Jobs<Side | undefined> {
  const compiled = yield* compile(expression, packer);
  const column = packer.get(packer.measureOf(expression));
  if (!extents.has(column)) extents.set(column, yield* extentOf(column));
  const extent = extents.get(column);
  return extent && { ...compiled, ...extent, element: ownerOf(expression) as Element };
}

export class Differences {
  private readonly sides: Side[] = [];
  /** By the places of two sides. */
  private readonly limits: (Limit | undefined)[][] = [];
  /** The places of two sides whose limit is not only a consequence of others. */
  private readonly stated = new Set<string>();
  /** The conditions that say no more than the limits do, with their sides. */
  private readonly exact = new Map<Expression, Side[]>();

  /** Of conditions that all hold in each match. */
  static *among(conditions: readonly Expression[], packer: Packer): Jobs<Differences> {
    const differences = new Differences();
    const known = new Map<string, Side | undefined>();
    for (const condition of conditions) {
      for (const comparison of comparisonsIn(condition)) {
        const texts = comparison.sides.map(spell);
        for (const [at, text] of texts.entries())
          if (!known.has(text) && known.size < MOST_SIDES)
            known.set(text, yield* sideOf(comparison.sides[at], packer));
        const [first, second] = texts.map((text) => known.get(text));
        if (first && second?.tag === first.tag)
          differences.note(condition, comparison, first, second);
      }
    }
    differences.close();
    return differences;
  }

  /** Whether two rows are sure to differ, as one measure does. */
  areApart(element: Element, other: Element, packer: Packer): boolean {
    const textOf = ({ expression }: Side): string => packer.measureOf(expression).text;
    return this.sides.some((side, u) =>
      this.sides.some((facing, v) => {
        const elements = [side.element, facing.element];
        const limit = elements.includes(element) && elements.includes(other) && this.limits[u][v];
        const isLess = limit && (limit.offset < 0 || (limit.isStrict && limit.offset <= 0));
        return isLess && side.element !== facing.element && textOf(side) === textOf(facing);
      }),
    );
  }

  /** The best way to seek an element, once some are bound. */
  seekingOf(element: Element, bound: ReadonlySet<Input>): Seeking | undefined {
    const all = this.sides.flatMap((side, at) =>
      side.element === element ? this.seekingBy(at, bound) : [],
    );
    return all.find(({ isWindow }) => isWindow) ?? all.find(({ seeks }) => seeks.length > 0);
  }

  private seekingBy(place: number, bound: ReadonlySet<Input>): Seeking {
    const { sides, limits } = this;
    const sortedBy = sides[place];
    const seeking: Seeking = { sortedBy, seeks: [], covered: [], isWindow: false };
    sides.forEach((from, other) => {
      const [upper, lower] = bound.has(from.element)
        ? [limits[place][other], limits[other][place]]
        : [];
      if (upper && !this.isNeedless(place, other, bound))
        seeking.seeks.push({ from, ...upper, isUpper: true });
      if (lower && !this.isNeedless(other, place, bound))
        seeking.seeks.push({ from, ...lower, offset: -lower.offset, isUpper: false });
      if (upper && lower) seeking.isWindow = true;
    });
    seeking.seeks.sort((left, right) => Number(left.isUpper) - Number(right.isUpper));
    for (const [condition, own] of this.exact)
      if (own.includes(sortedBy) && own.some(({ element }) => bound.has(element)))
        seeking.covered.push(condition);
    return seeking;
  }

  /** Whether a limit only follows from two others, by way of a side that is bound and so is sought by too. */
  private isNeedless(u: number, v: number, bound: ReadonlySet<Input>): boolean {
    const { sides, limits, stated } = this;
    const isVia = ({ element }: Side, middle: number): boolean => {
      const [first, second] = [limits[u][middle], limits[middle][v]];
      return (
        bound.has(element) &&
        !!first &&
        !!second &&
        plus(first.offset, second.offset) <= (limits[u][v] as Limit).offset
      );
    };
    return !stated.has(`${u} ${v}`) && sides.some(isVia);
  }

  private note(condition: Expression, { constants, isStrict }: Comparison, ...sides: Side[]): void {
    const { tag } = sides[0];
    const { operator, operands } = condition as Expression & { kind: 'apply' };
    const isPlain = operands.every((operand) =>
      sides.some(({ expression }) => spell(expression) === spell(operand)),
    );
    const hasArithmetic = tag >= Tag.Integer && tag <= Tag.Duration;
    if (!hasArithmetic && !(isPlain && operator === '=')) return;
    let offset: Offset = tag === Tag.Float ? 0 : 0n;
    let size = sides[0].largest + sides[1].largest;
    for (const [sign, datum] of constants) {
      const own = offsetFor(tag, datum);
      if (own === undefined || !(Math.abs(Number(own)) < LARGEST / MOST_SIDES / constants.length))
        return;
      offset = plus(offset, sign > 0 ? own : -own);
      size += Math.abs(Number(own));
    }
    const isExact = tag !== Tag.Float || isPlain;
    if (isExact) this.exact.set(condition, sides);
    const [u, v] = sides.map((side) => this.placeOf(side));
    this.stated.add(`${u} ${v}`);
    this.tighten(
      u,
      v,
      isExact ? { offset, isStrict } : { offset: plus(offset, SLACK * size), isStrict: false },
    );
  }

  private placeOf(side: Side): number {
    if (!this.sides.includes(side)) this.limits[this.sides.push(side) - 1] = [];
    return this.sides.indexOf(side);
  }

  private tighten(u: number, v: number, limit: Limit): void {
    const isInRange = Math.abs(Number(limit.offset)) < LARGEST;
    if (u !== v && isInRange && isTighter(limit, this.limits[u][v])) this.limits[u][v] = limit;
  }

  /** Floyd and Warshall's. */
  private close(): void {
    const { limits } = this;
    for (const middle of limits.keys()) {
      for (const u of limits.keys()) {
        for (const v of limits.keys()) {
          const first = limits[u][middle];
          const second = limits[middle][v];
          if (first && second)
            this.tighten(u, v, {
              offset: plus(first.offset, second.offset),
              isStrict: first.isStrict || second.isStrict,
            });
        }
      }
    }
  }
}
