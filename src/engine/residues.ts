// A count that overflows 64 bits is computed modulo several primes, and put together again by the
// Chinese remainder theorem.

import type { Plan, Step, Term } from '../plan/plan.js';
import { sum } from '../runtime/job.js';

/** An edge takes one of under 2³¹ events, either way round, and is credited with its two ends at most. */
const BITS_PER_EDGE = 34;

/** No count of these terms, in total or credited, has more bits than this. */
export function mostBits(terms: readonly Term[], domain: number): number {
  const perVariable = Math.log2(1 + domain);
  const ofStep = ({ weights, branches, twins }: Step): number =>
    (twins?.count ?? 1) * perVariable +
    sum(weights.map(({ table }) => table.given?.bits ?? mostBits(table.terms, domain))) +
    sum(branches.map(({ step, power }) => power * ofStep(step)));
  const ofPlan = (plan: Plan): number =>
    plan.operator === 'cliques'
      ? plan.most * perVariable
      : sum(plan.roots.map(ofStep)) +
        Math.log2(2 + 2 * (plan.credits?.length ?? 0)) +
        BITS_PER_EDGE * (plan.events?.query.edges.length ?? 0);
  const bits = terms.map(({ coefficient, plan }) => coefficient.toString(2).length + ofPlan(plan));
  return Math.max(...bits) + Math.log2(terms.length);
}

function isPrime(number: number): boolean {
  for (let divisor = 3; divisor * divisor <= number; divisor += 2) {
    if (number % divisor === 0) return false;
  }
  return true;
}

/** Primes under 2³² whose product has more than the given number of bits. */
export function primesFor(bits: number): number[] {
  const primes: number[] = [];
  for (let candidate = 2 ** 32 - 1; primes.length * 31 <= bits; candidate -= 2) {
    if (isPrime(candidate)) primes.push(candidate);
  }
  return primes;
}

function inverse(number: bigint, prime: bigint): bigint {
  let result = 1n;
  let square = number % prime;
  for (let exponent = prime - 2n; exponent > 0n; exponent >>= 1n) {
    if (exponent & 1n) result = (result * square) % prime;
    square = (square * square) % prime;
  }
  return result;
}

/** Returns the function from residues, in the primes' order, to the number that has them. */
export function fromResidues(primes: readonly number[]): (residues: readonly bigint[]) => bigint {
  const product = primes.reduce((total, prime) => total * BigInt(prime), 1n);
  const units = primes
    .map(BigInt)
    .map((prime) => (product / prime) * inverse(product / prime, prime));
  return (residues) =>
    units.reduce((sum, unit, index) => sum + unit * residues[index], 0n) % product;
}
