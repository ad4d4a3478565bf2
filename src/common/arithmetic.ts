// JavaScript leaves the last bits of Math.log and Math.pow to the engine. These use only + − × ÷,
// which round the same everywhere, so that a seed gives the same bytes on every machine.

const TERMS = 30;

export function log(number: number): number {
  let mantissa = number;
  let exponent = 0;
  for (; mantissa > 1.5; exponent++) mantissa /= 2;
  for (; mantissa < 0.75; exponent--) mantissa *= 2;
  const z = (mantissa - 1) / (mantissa + 1);
  let series = 0;
  for (let term = TERMS; term >= 0; term--) series = series * z * z + 1 / (2 * term + 1);
  return 2 * z * series + exponent * Math.LN2;
}

export function exp(power: number): number {
  const doublings = Math.round(power / Math.LN2);
  const rest = power - doublings * Math.LN2;
  let result = 1;
  for (let term = TERMS; term > 0; term--) result = 1 + (result * rest) / term;
  for (let step = 0; step < Math.abs(doublings); step++) result *= doublings > 0 ? 2 : 0.5;
  return result;
}

export function choose(n: number, k: number): bigint {
  let result = 1n;
  for (let index = 0; index < k; index++) result = (result * BigInt(n - index)) / BigInt(index + 1);
  return result;
}
