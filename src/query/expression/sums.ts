// Sums that are exact until their result is asked for, and so the same in any order.

/** `whole` × 2^`exponent`. */
export interface Dyadic {
  whole: bigint;
  exponent: number;
}

export const ZERO: Dyadic = { whole: 0n, exponent: 0 };

/** That of the least double. */
export const LEAST_EXPONENT = -1074;
const MANTISSA_BITS = 53;

const view = new DataView(new ArrayBuffer(8));

/** For a finite number. */
export function dyadicFrom(number: bigint | number): Dyadic {
  if (typeof number === 'bigint' || Number.isInteger(number))
    return { whole: BigInt(number), exponent: 0 };
  view.setFloat64(0, number);
  const biased = (view.getUint16(0) >> 4) & 0x7ff;
  const mantissa = BigInt.asUintN(52, view.getBigUint64(0)) | (biased > 0 ? 1n << 52n : 0n);
  return {
    whole: number < 0 ? -mantissa : mantissa,
    exponent: LEAST_EXPONENT + Math.max(biased - 1, 0),
  };
}

export function plus(left: Dyadic, right: Dyadic): Dyadic {
  if (left.exponent < right.exponent) return plus(right, left);
  const whole = (left.whole << BigInt(left.exponent - right.exponent)) + right.whole;
  return { whole, exponent: right.exponent };
}

export const bitsOf = (whole: bigint): number => (whole < 0n ? -whole : whole).toString(2).length;

/** The double that is nearest to a quotient. Of two, it is the even one. */
export function nearestDouble({ whole, exponent }: Dyadic, divisor = 1n): number {
  if (whole <= 0n) return whole === 0n ? 0 : -nearestDouble({ whole: -whole, exponent }, divisor);
  const room = bitsOf(divisor) + MANTISSA_BITS + 2;
  const widened = whole << BigInt(room);
  // The last bit tells whether anything lies beyond.
  const quotient = (widened / divisor) | BigInt(widened % divisor !== 0n);
  const unit = Math.max(exponent - room + bitsOf(quotient) - MANTISSA_BITS, LEAST_EXPONENT);
  const dropped = BigInt(unit - exponent + room);
  const isOdd = (quotient >> dropped) & 1n;
  return Number((quotient + (1n << (dropped - 1n)) - 1n + isOdd) >> dropped) * 2 ** unit;
}
