import fc from 'fast-check';
import { Random } from '../../src/common/random.js';
import { neighbourSets } from './graphs.js';

/**
 * Graphs of some hundred vertices with a few hubs, a few dense groups and a sparse rest. A hub's
 * universe takes several words, and matches stay few enough to visit.
 */
export const skewedGraphs = fc
  .record({ vertices: fc.integer({ min: 150, max: 300 }), seed: fc.nat() })
  .map(({ vertices, seed }) => {
    const random = new Random(seed);
    const below = (count) => (random.bits() >>> 0) % count;
    const edges = Array.from({ length: vertices }, () => [below(vertices), below(vertices)]);
    for (const [hub, spokes] of [140, 80, 30].entries()) {
      for (let spoke = 0; spoke < spokes; spoke++) edges.push([hub, below(vertices)]);
    }
    for (let group = 0; group < 4; group++) {
      const members = [below(3), below(3), ...Array.from({ length: 6 }, () => below(vertices))];
      for (const a of members) for (const b of members) if (a < b && below(8)) edges.push([a, b]);
    }
    return edges.map(([a, b]) => (below(2) ? [a, b] : [b, a]));
  });

/**
 * The oracle for those: extends a map of the pattern along its edges, one vertex at a time, and
 * visits each embedding. Returns false if there are more than `most` partial maps.
 */
export function visitEmbeddings(text, edges, { induced, most = 3e6 }, visit) {
  const pairs = text.split(',').map((pair) => pair.split('-'));
  const [pattern, graph] = [neighbourSets(pairs), neighbourSets(edges)];
  const order = [...pattern.keys()].slice(0, 1);
  const placed = (name) => order.filter((other) => pattern.get(name).has(other));
  while (order.length < pattern.size) {
    const open = [...pattern.keys()].filter((name) => !order.includes(name));
    order.push(
      open.reduce((best, name) => (placed(name).length > placed(best).length ? name : best)),
    );
  }
  const links = order.map((name, at) =>
    order.slice(0, at).map((old) => pattern.get(name).has(old)),
  );
  const used = pairs.map((pair) => pair.map((name) => order.indexOf(name)));
  const image = [];
  let steps = 0;
  const extend = (at) => {
    if (at === order.length) return visit(image, used);
    for (const id of at === 0 ? graph.keys() : graph.get(image[links[at].indexOf(true)])) {
      const row = graph.get(id);
      const fits = (isLinked, old) =>
        image[old] !== id && (isLinked ? row.has(image[old]) : !induced || !row.has(image[old]));
      if (steps++ > most) return;
      image[at] = id;
      if (links[at].every(fits)) extend(at + 1);
    }
  };
  extend(0);
  return steps <= most;
}
