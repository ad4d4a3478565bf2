// Random events, random patterns over them, and their matches by brute force.

import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';

const NAMES = 'abcde';
const CONDITIONS = { '': () => true, 'w>0': (row) => row.w > 0, 'w<2': (row) => row.w < 2 };

/** Few vertices and few times, so that rows repeat and times are equal. */
export const eventRows = fc
  .tuple(fc.integer({ min: 1, max: 5 }), fc.constantFrom(2, 6, 20), fc.constantFrom(0, 0, 1, 3))
  .chain(([vertices, times, undirectedInThree]) =>
    fc.array(
      fc.record({
        source: fc.nat(vertices),
        target: fc.nat(vertices),
        time: fc.nat(times),
        w: fc.nat(2),
        isUndirected: fc.nat(2).map((draw) => draw < undirectedInThree),
      }),
      { minLength: 1, maxLength: 24, size: 'max' },
    ),
  );

const demands = {
  isArc: fc.constantFrom(true, true, false),
  condition: fc.constantFrom('', '', '', '', 'w>0', 'w<2'),
};

/** Connected, with its edges in any order. A vertex that is marked must be even. */
export const eventPatterns = fc
  .record({
    size: fc.integer({ min: 2, max: 5 }),
    tree: fc.array(fc.record({ pick: fc.nat(), isTurned: fc.boolean(), ...demands }), {
      minLength: 4,
      maxLength: 4,
    }),
    more: fc.array(
      fc.record({
        u: fc.nat(),
        pick: fc.nat(),
        isBan: fc.constantFrom(false, false, false, true),
        ...demands,
      }),
      {
        maxLength: 3,
      },
    ),
    places: fc.array(fc.nat(), { minLength: 7, maxLength: 7 }),
    marks: fc.constantFrom(0, 0, 0, 1, 2, 6, 31),
    isUniform: fc.boolean(),
  })
  .map(({ size, tree, more, places, marks, isUniform }) => {
    const spanning = tree.slice(0, size - 1).map(({ pick, isTurned, ...own }, at) => {
      const ends = [at + 1, pick % (at + 1)];
      const [u, v] = isTurned ? ends.reverse() : ends;
      return { u, v, ...own };
    });
    const others = more.slice(0, 6 - size).map(({ u, pick, ...own }) => ({
      u: u % size,
      v: (u + 1 + (pick % (size - 1))) % size,
      ...own,
    }));
    const alike = isUniform && { isArc: tree[0].isArc, condition: '' };
    const all = [...spanning, ...others]
      .map((edge, at) => ({ ...edge, ...alike, place: places[at] }))
      .sort((left, right) => left.place - right.place);
    const edges = all.filter(({ isBan }) => !isBan);
    const isFree = ({ u, v }) =>
      !edges.some((edge) => [u, v].every((end) => end === edge.u || end === edge.v));
    return { size, marks, edges, bans: all.filter((edge) => edge.isBan && isFree(edge)) };
  });

export const nameOf = (vertex) => NAMES[vertex];

export function eventPatternText({ size, marks, edges, bans }) {
  const vertices = [...NAMES.slice(0, size)].map((name, at) =>
    marks & (1 << at) ? `${name}[even=true]` : name,
  );
  const spelled = ({ u, v, isArc, condition }) =>
    `${NAMES[u]}-${condition && `[${condition}]-`}${isArc ? '>' : ''}${NAMES[v]}`;
  return [...vertices, ...edges.map(spelled), ...bans.map((ban) => `!${spelled(ban)}`)].join();
}

/** All ways to take an item from each list that `fits` those taken before. */
function choices(lists, fits, taken = []) {
  if (taken.length === lists.length) return [taken];
  return lists[taken.length].flatMap((item) =>
    fits(item, taken) ? choices(lists, fits, [...taken, item]) : [],
  );
}

const isNew = (item, taken) => !taken.includes(item);

function serves(row, { u, v, isArc, condition }, map) {
  const goes = (from, to) => row.source === map[from] && row.target === map[to];
  return CONDITIONS[condition](row) && (goes(u, v) || ((!isArc || row.isUndirected) && goes(v, u)));
}

/** Each symmetry, as where it takes the vertices and the edges. */
export function symmetriesOf({ size, marks, edges, bans }, { ordered }) {
  const vertices = [...Array(size).keys()];
  const keyOf = ({ u, v, isArc, condition }, images = vertices) =>
    `${condition} ${isArc} ${isArc ? [images[u], images[v]] : [images[u], images[v]].sort()}`;
  // A ban on an edge is one on both its arcs, and a ban on all rows covers those on some.
  const banned = (images) => {
    const arcs = bans.flatMap((ban) => [
      ban,
      ...(ban.isArc ? [] : [{ ...ban, u: ban.v, v: ban.u }]),
    ]);
    return `${[...new Set(arcs.map((ban) => keyOf({ ...ban, isArc: true }, images)))].sort()}`;
  };
  return choices(Array(size).fill(vertices), isNew)
    .filter((images) => images.every((image, at) => ((marks >> image) & 1) === ((marks >> at) & 1)))
    .filter((images) => banned(images) === banned(vertices))
    .flatMap((images) => {
      const targets = edges.map((edge, at) =>
        [...edges.keys()].filter(
          (to) => keyOf(edges[to]) === keyOf(edge, images) && (!ordered || to === at),
        ),
      );
      return choices(targets, isNew).map((moves) => ({ images, moves }));
    });
}

/** Every labelling: the vertices of a match, and its rows. */
export function naiveEventMatches(pattern, rows, { ordered, window = Infinity, ties }) {
  const { size, marks, edges, bans } = pattern;
  const vertices = [...new Set(rows.flatMap(({ source, target }) => [source, target]))];
  const candidates = Array.from({ length: size }, (_, at) =>
    vertices.filter((vertex) => !(marks & (1 << at)) || vertex % 2 === 0),
  );
  const isLater = (row, other) =>
    row.time > other.time ||
    (ties === 'line-order' && row.time === other.time && rows.indexOf(row) > rows.indexOf(other));
  const fits = (row, taken) =>
    taken.every(
      (other) =>
        other !== row &&
        Math.abs(row.time - other.time) <= window &&
        (!ordered || isLater(row, other)),
    );
  return choices(candidates, isNew)
    .filter((map) => !bans.some((ban) => rows.some((row) => serves(row, ban, map))))
    .flatMap((map) => {
      const lists = edges.map((edge) => rows.filter((row) => serves(row, edge, map)));
      return choices(lists, fits).map((taken) => ({ map, rows: taken }));
    });
}

/** A packed list of events as CSV, with ISO dates and its lines in another order. */
export function datedAndShuffled(path) {
  const rows = String(gunzipSync(readFileSync(path)))
    .trim()
    .split('\n');
  const lines = rows.map((_, at) => {
    const [source, target, time] = rows[(at * 1_000_003) % rows.length].trim().split(/\s+/);
    return `${source},${target},${new Date(1000 * time).toISOString()}\n`;
  });
  return `source,target,date\n${lines.join('')}`;
}
