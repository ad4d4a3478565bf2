import { asFraction } from '../bound/cover.js';
import { aligned, grouped, magnitude } from '../common/wording.js';
import type { Bound } from '../results.js';

export function fraction(number: number): string {
  const [numerator, denominator] = asFraction(number) ?? [number.toFixed(4), 1];
  return denominator === 1 ? `${numerator}` : `${numerator}/${denominator}`;
}

export function powerOfN(exponent: number): string {
  const text = fraction(exponent);
  return text.includes('/') ? `N^(${text})` : `N^${text}`;
}

export function describeCover({ cover }: Bound, hasSizes = true): string[] {
  if (cover.length === 0) return [];
  const rows = cover.map(({ atom, size, weight }) => [
    atom,
    hasSizes ? grouped(size) : 'N',
    fraction(weight),
  ]);
  return aligned([['atom', 'tuples', 'weight'], ...rows], [1, 2]);
}

export function describeBound(bound: Bound): string[] {
  const rho = bound.bound === 0 ? '' : ` (ρ* = ${bound.log2Bound.toFixed(3)} bits)`;
  const size = `at most ${magnitude(bound.bound, bound.log2Bound)} answers${rho}`;
  return [
    `${size}; ${powerOfN(bound.exponent)} for relations of N tuples`,
    ...describeCover(bound),
  ];
}
