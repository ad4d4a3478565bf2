import { TrigonError } from '../errors.js';
import { generatorFor } from '../generators/catalogue.js';
import type { Values } from '../generators/generator.js';
import type { ReadOptions, RuleOptions } from '../io/options.js';
import type { Algorithm } from '../options.js';

/** What to run on: a generator's instance, or the user's graph, or rules with a file for each relation. */
export type Subject =
  | { kind: string; parameters: Values }
  | { file: string | string[]; options: ReadOptions }
  | { name: string; rules: string; files: Record<string, string | string[]>; options: RuleOptions };

export interface Point {
  subject: Subject;
  skew?: number;
}

/** Some algorithms on a series of inputs that differ in one respect. */
export interface Study {
  title: string;
  /** What the figures should show, for the default studies. */
  lesson?: string;
  sweeps: 'size' | 'skew' | 'nothing';
  /** The name of the parameter that sets the skew. */
  skewName?: string;
  points: Point[];
}

export interface Setting {
  /** For graphs. Relations come with their rule. */
  pattern: string;
  algorithms: Algorithm[];
  /** The survey's algorithms always run on one. */
  threads: number[];
  /** For one run of a join. */
  limitSeconds: number;
  /** For the process that runs it. */
  limitBytes: number;
}

export const DEFAULT_ALGORITHMS: Algorithm[] = ['pairwise', 'nprr', 'leapfrog', 'auto'];
export const DEFAULT_SIZES = [4000, 16_000, 64_000];

/** One study over the sizes for each skew, and one over the skews at the largest size. */
export function sweep(
  kind: string,
  sizes: number[],
  skews: number[] = [],
  fixed: Values = {},
): Study[] {
  const { sized, skew: skewName } = generatorFor(kind);
  if (!sized)
    throw new TrigonError(
      'BAD_ARGUMENT',
      `${kind} has no size to sweep; write it to a file and pass that`,
    );
  if (skews.length > 0 && !skewName)
    throw new TrigonError('BAD_ARGUMENT', `${kind} has no skew to sweep`);
  const pointAt = (size: number, skew?: number): Point => {
    const parameters = {
      ...sized(size),
      ...fixed,
      ...(skew === undefined ? {} : { [skewName as string]: skew }),
    };
    return { subject: { kind, parameters: parameters as Values }, skew };
  };
  const bySize = (skews.length > 0 ? skews : [undefined]).map(
    (skew): Study => ({
      title: `${kind} by size${skew === undefined ? '' : `, ${skewName} ${skew}`}`,
      sweeps: 'size',
      points: sizes.map((size) => pointAt(size, skew)),
    }),
  );
  if (skews.length < 2) return bySize;
  const points = skews.map((skew) => pointAt(Math.max(...sizes), skew));
  return [
    ...(sizes.length > 1 ? bySize : []),
    { title: `${kind} by skew`, sweeps: 'skew', skewName, points },
  ];
}

/** The survey's result in three studies of the triangle query. */
export function surveyStory(fixed: Values = {}): Study[] {
  return [
    {
      ...sweep('skew-triangle', [500, 1000, 2000, 4000])[0],
      title: 'One heavy value makes pairwise plans quadratic',
      lesson:
        "The survey's counter-example has N tuples in each relation and 1.5 N answers. Every pairwise plan builds N²/4 tuples on the way; the optimal joins stay linear.",
    },
    {
      ...sweep('agm', [256, 1024, 4096, 16_384])[0],
      title: 'Listing can take the AGM bound, and counting can take less',
      lesson:
        "The tight instance has N^1.5 answers, so whatever lists them does that much work. Trigon's own algorithm, auto, only counts them here, 64 at a time, and so stays below the bound.",
    },
    {
      ...sweep('zipf', [20_000], [0, 0.4, 0.7, 0.9, 1.1], fixed)[0],
      title: 'Rising skew hurts pairwise plans most',
      lesson:
        'Three relations of 20,000 rows with Zipf-distributed columns. As the exponent rises, a few values gather most tuples, and a pairwise join multiplies them with each other.',
    },
  ];
}
