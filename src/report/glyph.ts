// Draws a small graph. Its vertices go on a ring, perhaps with one in the middle, in the order
// that gives the fewest crossings and then the shortest edges.

import { IN, OUT, type Pattern, pairsOf, required } from '../pattern/pattern.js';
import { permutations } from '../pattern/shapes.js';

export type Point = [x: number, y: number];
type Edge = [u: number, v: number];

/** Readable with any colour vision. */
export const BLUE = '#0072b2';
export const ORANGE = '#d55e00';

/** The picture spans −1.3 to 1.3 both ways. */
const VIEW = '-1.3 -1.3 2.6 2.6';
const VERTEX_RADIUS = 0.17;
const HEAD = { length: 0.42, width: 0.17 };
export const INK = '#222';
const CROSSING_COST = 3;

/** More vertices have too many orders to try, and keep their own. */
const MOST_ARRANGED = 7;

/** Stands on its base, and is centred by its height. */
export function ring(size: number): Point[] {
  const start = size % 2 === 0 ? -Math.PI / size : 0;
  const lowest = Math.cos(Math.PI / size);
  const [scale, shift] = size % 2 === 0 ? [size === 4 ? 1.25 : 1, 0] : [1.05, (1 - lowest) / 2];
  return Array.from({ length: size }, (_, at) => {
    const angle = start + (2 * Math.PI * at) / size;
    return [scale * Math.sin(angle), scale * (shift - Math.cos(angle))];
  });
}

function centreOf(points: Point[]): Point {
  const mean = (axis: number): number =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return [mean(0), mean(1)];
}

const distance = ([x, y]: Point, [u, v]: Point): number => Math.hypot(x - u, y - v);

const turn = ([x, y]: Point, [u, v]: Point, [s, t]: Point): number =>
  (u - x) * (t - y) - (v - y) * (s - x);

function costOf(places: Point[], edges: Edge[]): number {
  let cost = 0;
  for (const [at, [u, v]] of edges.entries()) {
    const from = places[u];
    const to = places[v];
    const isOnIt = (point: Point, vertex: number): boolean =>
      vertex !== u &&
      vertex !== v &&
      distance(from, point) + distance(point, to) < 1.02 * distance(from, to);
    if (places.some(isOnIt)) return Infinity;
    cost += distance(from, to);
    for (const [s, t] of edges.slice(0, at)) {
      const separates = (a: Point, b: Point, c: Point, d: Point): boolean =>
        turn(a, b, c) * turn(a, b, d) < -1e-9;
      if (separates(from, to, places[s], places[t]) && separates(places[s], places[t], from, to))
        cost += CROSSING_COST;
    }
  }
  return cost;
}

export function layOut(size: number, edges: Edge[], mayCentre: boolean): Point[] {
  if (size > MOST_ARRANGED) return ring(size);
  const frames = [
    ring(size),
    ...(mayCentre ? [[...ring(size - 1), centreOf(ring(size - 1))]] : []),
  ];
  let best = { places: frames[0], cost: Infinity };
  for (const frame of frames) {
    for (const order of permutations([...frame.keys()])) {
      const places = order.map((place) => frame[place]);
      const cost = costOf(places, edges);
      if (cost < best.cost - 1e-9) best = { places, cost };
    }
  }
  return best.places;
}

export const spell = (point: Point): string => point.map((value) => value.toFixed(2)).join(',');

/** The point that lies `back` short of the end of a line, and `aside` to its right. */
function near(from: Point, to: Point, back: number, aside = 0): Point {
  const [x, y] = [0, 1].map((axis) => (to[axis] - from[axis]) / distance(from, to));
  return [to[0] - back * x - aside * y, to[1] - back * y + aside * x];
}

export function arrowhead(from: Point, to: Point, scale = 1): string {
  const base = VERTEX_RADIUS + scale * HEAD.length;
  const corners = [
    near(from, to, VERTEX_RADIUS),
    near(from, to, base, scale * HEAD.width),
    near(from, to, base, -scale * HEAD.width),
  ];
  return `<polygon points="${corners.map(spell).join(' ')}" fill="${INK}"/>`;
}

export const dotsAt = (places: Point[], colour: string): string =>
  places
    .map(
      ([x, y]) =>
        `<circle cx="${x.toFixed(2)}" cy="${y.toFixed(2)}" r="${VERTEX_RADIUS}" fill="${colour}"/>`,
    )
    .join('');

/** An SVG element. `placement` has its attributes of size and position. */
export function glyphOf(pattern: Pattern, colour: string, placement: string): string {
  const { links } = pattern;
  const edges = pairsOf(pattern).filter(([u, v]) => required(links[u][v]));
  const isDirected = edges.some(([u, v]) => links[u][v] & (OUT | IN));
  // Arrowheads need the longer edges of a ring, and four vertices are best known as a square.
  const mayCentre =
    !isDirected &&
    (links.length > 4 || links.some((row) => row.filter(required).length === edges.length));
  // Shapes of three are spelled with their middle vertex second, which goes on top.
  const places =
    links.length === 3
      ? [2, 0, 1].map((at) => ring(3)[at])
      : layOut(links.length, edges, mayCentre);
  const lines = edges.map(([u, v]) => `M${spell(places[u])}L${spell(places[v])}`).join('');
  const heads = edges.flatMap(([u, v]) => [
    links[u][v] & OUT ? arrowhead(places[u], places[v]) : '',
    links[u][v] & IN ? arrowhead(places[v], places[u]) : '',
  ]);
  return `<svg ${placement} viewBox="${VIEW}"><path d="${lines}" stroke="${INK}" stroke-width=".07" fill="none"/>${heads.join('')}${dotsAt(places, colour)}</svg>`;
}
