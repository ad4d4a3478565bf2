// Derives the equations of every census. Only the build runs this.

import { Bases, type PatternTerm, rootedAt } from '../pattern/basis.js';
import { orderOf, stabiliserChain } from '../pattern/isomorphism.js';
import { isConnected, type Pattern } from '../pattern/pattern.js';
import { graphlets, numberedOrbits, patternOf, tetrads, triads } from '../pattern/shapes.js';
import { withoutPauses } from '../runtime/slices.js';
import { type System, type SystemName, textFromSystem } from './equations.js';

/** An equation for each pattern. `rootsOf` can make it count by vertex. */
function systemOf(patterns: Pattern[], rootsOf = (pattern: Pattern) => [pattern]): System {
  const bases = new Bases();
  const sums = patterns.map(
    (pattern) =>
      withoutPauses(
        bases.of(
          rootsOf(pattern).map((each) => ({ coefficient: 1n, pattern: each })),
          true,
        ),
      ) as PatternTerm[],
  );
  const sizeOf = ({ pattern }: PatternTerm): number =>
    100 * pattern.vertices.length + pattern.links.flat().filter(Boolean).length;
  const terms = [...new Map(sums.flat().map((term) => [term.form, term])).values()].sort(
    (left, right) => sizeOf(left) - sizeOf(right),
  );
  return {
    terms: terms.map(({ pattern }) => pattern),
    equations: sums.map((sum, index) => ({
      parts: sum.map(({ form, coefficient }) => [
        terms.findIndex((term) => term.form === form),
        Number(coefficient),
      ]),
      divisor: Number(orderOf(stabiliserChain(patterns[index]))),
    })),
  };
}

/** The graphlets of up to this size, each rooted at each of its orbits. */
function rootedUpTo(size: number): Pattern[] {
  const rooted = graphlets(size)
    .map(patternOf)
    .flatMap((pattern) => numberedOrbits(pattern).map(([root]) => rootedAt(pattern, [root])));
  return size > 2 ? [...rootedUpTo(size - 1), ...rooted] : rooted;
}

export function deriveSystems(): Record<string, string> {
  const connected = triads().map(patternOf).filter(isConnected);
  const everyRoot = (pattern: Pattern): Pattern[] =>
    pattern.vertices.map((_, root) => rootedAt(pattern, [root]));
  const systems: [SystemName, System][] = [
    ['triads', systemOf(triads().map(patternOf))],
    ['triads by vertex', systemOf(connected, everyRoot)],
    ['tetrads', systemOf(tetrads().map(patternOf))],
  ];
  for (const size of [3, 4, 5, 6])
    systems.push([`graphlets ${size}`, systemOf(graphlets(size).map(patternOf))]);
  for (const size of [3, 4, 5]) systems.push([`orbits ${size}`, systemOf(rootedUpTo(size))]);
  return Object.fromEntries(systems.map(([name, system]) => [name, textFromSystem(system)]));
}
