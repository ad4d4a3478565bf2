// Draws a pattern of events. Edges between the same two vertices bow apart, and may show their order.

import { Ways } from '../kernel/protocol.js';
import { areParallel, type EventQuery } from '../query/events.js';
import { arrowhead, dotsAt, INK, layOut, type Point, ring, spell } from './glyph.js';

/** Wider than a plain glyph's, for the bows and the numbers. */
const VIEW = '-1.5 -1.45 3 2.9';
const BOW = 0.5;
const NUMBER_RADIUS = 0.22;

/** The point beside the middle of a line. */
function beside([x, y]: Point, [u, v]: Point, aside: number): Point {
  const length = Math.hypot(u - x, v - y);
  return [(x + u) / 2 - (aside * (v - y)) / length, (y + v) / 2 + (aside * (u - x)) / length];
}

function numberAt([x, y]: Point, number: number): string {
  const place = (name: string): string => `${name}x="${x.toFixed(2)}" ${name}y="${y.toFixed(2)}"`;
  return `<circle ${place('c')} r="${NUMBER_RADIUS}" fill="${INK}"/><text ${place('')} dy=".13" font-size=".37" font-weight="700" text-anchor="middle" fill="white">${number}</text>`;
}

/** An SVG element. `placement` has its attributes of size and position. */
export function eventGlyphOf(
  { vertices, edges, isOrdered }: EventQuery,
  colour: string,
  placement: string,
): string {
  const pair: Point[] = [
    [-1.2, 0],
    [1.2, 0],
  ];
  const ends = edges.map(({ near, far }): [number, number] => [near, far]);
  const around = vertices.length > 3 ? layOut(vertices.length, ends, false) : ring(3);
  const places = vertices.length === 2 ? pair : around.map(([x, y]): Point => [1.2 * x, 1.2 * y]);
  const parts = edges.map((edge, at) => {
    const parallel = edges.filter((other) => areParallel(edge, other));
    const step = Math.min(BOW * (vertices.length === 2 ? 1.5 : 1), 2 / parallel.length);
    const aside = step * (parallel.indexOf(edge) - (parallel.length - 1) / 2);
    const [low, high] = [Math.min, Math.max].map((pick) => places[pick(edge.near, edge.far)]);
    const control = beside(low, high, 2 * aside);
    return [
      `<path d="M${spell(low)}Q${spell(control)} ${spell(high)}" stroke="${INK}" stroke-width=".06" fill="none"/>`,
      edge.ways & Ways.Out ? arrowhead(control, places[edge.far], 0.75) : '',
      edge.ways & Ways.In ? arrowhead(control, places[edge.near], 0.75) : '',
      isOrdered ? numberAt(beside(low, high, aside), at + 1) : '',
    ].join('');
  });
  return `<svg ${placement} viewBox="${VIEW}">${parts.join('')}${dotsAt(places, colour)}</svg>`;
}
