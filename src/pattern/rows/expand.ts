// Writes a shape whose links have demands as a signed sum of plain ones. What must not be is all
// less what is: two links with different rows are two with any, less one that is both.

import type { RowIndex } from '../../relation/rows/row-index.js';
import type { Jobs } from '../../runtime/job.js';
import { atOnce, endSliceIfDue } from '../../runtime/slices.js';
import {
  isImpossible,
  isLoop,
  type Link,
  linkText,
  merged,
  rowsOf,
  type Shape,
  textOfShape,
  together,
} from './shapes.js';

/** Past so many on the way, the matches are bound one by one. */
const MOST_SHAPES = 4000;

export interface Signed {
  coefficient: bigint;
  shape: Shape;
}

type Step = [sign: bigint, shape: Shape | undefined][];

const withLink = (shape: Shape, at: number, ...links: Link[]): Shape => ({
  ...shape,
  links: shape.links.toSpliced(at, 1, ...links),
});

class Expansion {
  constructor(
    private readonly index: RowIndex,
    public terms: Signed[],
  ) {}

  /** Takes one step on each shape that has a link for it, until none has. Returns false if there get to be too many. */
  *repeat(
    isDue: (link: Link) => boolean,
    step: (shape: Shape, at: number) => Jobs<Step>,
  ): Jobs<boolean> {
    while (this.terms.some(({ shape }) => shape.links.some(isDue))) {
      const sum = new Map<string, Signed>();
      for (const { coefficient, shape } of this.terms) {
        const at = shape.links.findLastIndex(isDue);
        for (const [sign, next] of at < 0 ? [[1n, shape] as const] : yield* step(shape, at)) {
          if (!next) continue;
          const text = textOfShape(next);
          sum.set(text, {
            coefficient: sign * coefficient + (sum.get(text)?.coefficient ?? 0n),
            shape: next,
          });
        }
        if (sum.size > MOST_SHAPES) return false;
        yield* endSliceIfDue();
      }
      this.terms = [...sum.values()].filter(({ coefficient }) => coefficient !== 0n);
    }
    return true;
  }

  /** A link that may be a loop could share its row in two ways at once, so it becomes one that is, and one that is not. */
  *splitLoop(shape: Shape, at: number): Jobs<Step> {
    const link = shape.links[at];
    const { count, loops } = yield* this.index.select('edge', link.conditions);
    const rivals = yield* this.rivalsOf(shape, at);
    if (rivals.length === 0) return [[1n, yield* this.released(shape, at)]];
    return [
      [1n, count > loops ? withLink(shape, at, { ...link, mayLoop: false }) : undefined],
      [1n, merged(shape, link.source, link.target)],
    ];
  }

  /** The other links of the clause differ from each other, so at most one of them has the same row. */
  *freeRow(shape: Shape, at: number): Jobs<Step> {
    const link = shape.links[at];
    const step: Step = [[1n, yield* this.released(shape, at)]];
    for (const place of yield* this.rivalsOf(shape, at)) {
      const rival = shape.links[place];
      const both = together(rival, link);
      const { count, loops } = yield* this.index.select('edge', both.conditions);
      if (isLoop(link) !== isLoop(rival) || (isLoop(link) ? loops : count - loops) === 0) continue;
      const isFixed = isLoop(link) || (link.isDirected && rival.isDirected);
      for (const isTurned of isFixed ? [false] : [false, true]) {
        const ends = isTurned ? { source: link.target, target: link.source } : link;
        const one = { ...(link.isDirected && !rival.isDirected ? link : rival), ...both };
        // The sources become one first, which may rename a target.
        const kept = Math.min(rival.source, ends.source);
        const [target, other] = [rival.target, ends.target].map((end) =>
          end === rival.source || end === ends.source ? kept : end,
        );
        const half = merged(withLink(withLink(shape, place, one), at), rival.source, ends.source);
        step.push([-1n, half && merged(half, target, other)]);
      }
    }
    return step;
  }

  /** Without its clause. Where rows never repeat, a link only asks for any, and then once is enough. */
  private *released(shape: Shape, at: number): Jobs<Shape> {
    const link = { ...shape.links[at], clause: undefined };
    if (link.factors.length === 0 && (yield* this.index.repetitionOf(rowsOf(link))) === 1)
      link.asks = 'any row';
    return withoutRepeats(withLink(shape, at, link));
  }

  private *rivalsOf({ links }: Shape, at: number): Jobs<number[]> {
    const rivals: number[] = [];
    for (const [place, other] of links.entries()) {
      if (place === at || other.clause !== links[at].clause) continue;
      const { count } = yield* this.index.select('edge', together(other, links[at]).conditions);
      if (count > 0) rivals.push(place);
    }
    return rivals;
  }
}

function withoutRepeats(shape: Shape): Shape {
  const seen = new Set<string>();
  const isNew = (link: Link): boolean => seen.size < seen.add(linkText(link)).size;
  return { ...shape, links: shape.links.filter((link) => link.asks !== 'any row' || isNew(link)) };
}

function lifted(shape: Shape, at: number): Jobs<Step> {
  const link = shape.links[at];
  const without = withLink(shape, at);
  if (link.asks === 'other ends')
    return atOnce([
      [1n, without],
      [-1n, merged(without, link.source, link.target)],
    ]);
  const present: Link = { ...link, asks: 'any row' };
  return atOnce([
    [1n, without],
    [-1n, isImpossible(present) ? undefined : withLink(shape, at, present)],
  ]);
}

/** Nothing if there are too many terms. */
export function* expand(index: RowIndex, shape: Shape): Jobs<Signed[] | undefined> {
  const expansion = new Expansion(index, [{ coefficient: 1n, shape }]);
  const isTied = ({ clause }: Link): boolean => clause !== undefined;
  const fits =
    (yield* expansion.repeat(
      (link) => isTied(link) && link.mayLoop && !isLoop(link),
      (...given) => expansion.splitLoop(...given),
    )) &&
    (yield* expansion.repeat(({ asks }) => asks === 'other ends' || asks === 'no row', lifted)) &&
    (yield* expansion.repeat(isTied, (...given) => expansion.freeRow(...given)));
  return fits
    ? expansion.terms.map((term) => ({ ...term, shape: withoutRepeats(term.shape) }))
    : undefined;
}
