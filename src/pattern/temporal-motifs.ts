// The 36 motifs of three events on up to three vertices, as Paranjape, Benson and Leskovec name them.
// The first event is a->b. A name's first digit picks the second event, and its other digit the third.

import type { Shape } from './shapes.js';

const SECONDS = ['c->b', 'b->c', 'c->a', 'a->c', 'b->a', 'a->b'];
const THIRDS = ['a->b', 'b->a', 'a->c', 'c->a', 'b->c', 'c->b'];

export type Arc = readonly [source: number, target: number];

export function temporalMotifs(): Shape[] {
  return SECONDS.flatMap((second, row) =>
    THIRDS.map((third, column) => {
      const text = `a->b,${second},${third}`;
      return { name: `M${row + 1}${column + 1}`, description: text, text };
    }),
  );
}

/** The edges of the motif with this name, if there is one. */
export function temporalMotifNamed(name: string): string | undefined {
  const [, row, column] = /^M([1-6])([1-6])$/i.exec(name) ?? [];
  return row && temporalMotifs()[THIRDS.length * (Number(row) - 1) + Number(column) - 1].text;
}

/** The place among those of three arcs in the order of their times. */
export function placeOfMotif([first, second, third]: readonly Arc[]): number {
  const spelled = (arc: Arc): string =>
    arc.map((vertex) => 'ab'[first.indexOf(vertex)] ?? 'c').join('->');
  return THIRDS.length * SECONDS.indexOf(spelled(second)) + THIRDS.indexOf(spelled(third));
}
