import type { Relations } from '../types.js';

/** The relations as they are now, since the caller may use its arrays again at the first pause. */
export const asGiven = (relations: Relations | undefined): Relations =>
  Object.fromEntries(
    Object.entries(relations ?? {}).map(([name, rows]) => [
      name,
      Array.isArray(rows) ? rows.slice() : rows,
    ]),
  );
