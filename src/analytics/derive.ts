// Derives the equations of every census. Only the build runs this.

import { Bases, ROOT, type Term } from '../pattern/basis.js';
import { orderOf, stabiliserChain } from '../pattern/isomorphism.js';
import { type Pattern, withMarks } from '../pattern/pattern.js';
import { type System, type SystemName, textFromSystem } from './equations.js';
import { graphlets, numberedOrbits, patternOf, triads } from './shapes.js';

function systemOf(patterns: Pattern[]): System {
  const bases = new Bases();
  const sums = patterns.map((pattern) => bases.of([{ coefficient: 1n, pattern }], true) as Term[]);
  const sizeOf = ({ pattern }: Term): number =>
    100 * pattern.vertices.length + pattern.links.flat().filter(Boolean).length;
  const terms = [...new Map(sums.flat().map((term) => [term.form, term])).values()].sort(
    (left, right) => sizeOf(left) - sizeOf(right),
  );
  return {
    terms: terms.map(({ pattern }) => pattern),
    equations: sums.map((sum, index) => ({
      coefficients: terms.map(({ form }) =>
        Number(sum.find((own) => own.form === form)?.coefficient ?? 0),
      ),
      divisor: Number(orderOf(stabiliserChain(patterns[index]))),
    })),
  };
}

/** The graphlets of up to this size, each rooted at each of its orbits. */
function rootedUpTo(size: number): Pattern[] {
  const rooted = graphlets(size)
    .map(patternOf)
    .flatMap((pattern) =>
      numberedOrbits(pattern).map(([root]) =>
        withMarks(pattern, (vertex) => (vertex === root ? ROOT : 0)),
      ),
    );
  return size > 2 ? [...rootedUpTo(size - 1), ...rooted] : rooted;
}

export function deriveSystems(): Record<string, string> {
  const shapes: [SystemName, Pattern[]][] = [['triads', triads().map(patternOf)]];
  for (const size of [3, 4, 5, 6])
    shapes.push([`graphlets ${size}`, graphlets(size).map(patternOf)]);
  for (const size of [3, 4, 5]) shapes.push([`orbits ${size}`, rootedUpTo(size)]);
  return Object.fromEntries(
    shapes.map(([name, patterns]) => [name, textFromSystem(systemOf(patterns))]),
  );
}
