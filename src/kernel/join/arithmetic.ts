// Counts are 64 bits wide. An exact run notes that one has overflowed. A run with a modulus, which
// is under 2³², reduces its counts only when they would otherwise overflow.

let modulus: u64 = 0;
export let hasOverflowed = false;

export function startArithmetic(newModulus: u32): void {
  modulus = newModulus;
  hasOverflowed = false;
}

/** Never 0, which a scatter table reads as "not yet touched". */
function addLarge(left: u64, right: u64): u64 {
  if (modulus) return (left % modulus) + (right % modulus) + modulus;
  hasOverflowed = true;
  return u64.MAX_VALUE;
}

export function add(left: u64, right: u64): u64 {
  const sum = left + right;
  return sum >= left ? sum : addLarge(left, right);
}

/** Takes off what has been added before. */
export function subtract(left: u64, right: u64): u64 {
  return modulus ? (left % modulus) + modulus - (right % modulus) : left - right;
}

function multiplyLarge(left: u64, right: u64): u64 {
  if (modulus) return (left % modulus) * (right % modulus);
  if (right && left > u64.MAX_VALUE / right) hasOverflowed = true;
  return left * right;
}

export function multiply(left: u64, right: u64): u64 {
  return clz(left) + clz(right) >= 64 ? left * right : multiplyLarge(left, right);
}

/** `base` to the `power`; or with a `step` of 1, the falling factorial base · (base − 1) · … */
export function raise(base: u64, power: u32, step: u64): u64 {
  let result = base;
  let factor = base;
  for (let time: u32 = 1; time < power; time++) {
    factor -= step;
    result = multiply(result, factor);
  }
  return result;
}

/** A sum that may never be used, and so overflows only once `use` takes it. */
export function addInAdvance(left: u64, right: u64): u64 {
  if (modulus) return (left + right) % modulus;
  return left + right >= left ? left + right : u64.MAX_VALUE;
}

export function use(advanceSum: u64): u64 {
  if (advanceSum === u64.MAX_VALUE) hasOverflowed = true;
  return advanceSum;
}
