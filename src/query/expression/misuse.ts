import { excerpt } from '../../errors.js';
import { type Datum, kindOf, textOf } from './datum.js';

/** An expression has no result for some data. Whoever has its text turns this into an error that points there. */
export class Misuse extends Error {
  constructor(
    message: string,
    public at?: number,
  ) {
    super(message);
  }
}

export const described = (datum: Datum): string => `${kindOf(datum)} (${excerpt(textOf(datum))})`;

export const wrongKind = (rule: string, found: Datum): Misuse =>
  new Misuse(`${rule}, but got ${described(found)}`);

/** Has a misuse point at the innermost place that is known. */
export function pointingAt(at: number | undefined, error: unknown): unknown {
  if (error instanceof Misuse) error.at ??= at;
  return error;
}
