// Graphs with attributes, patterns with conditions, and a brute-force oracle for both.

import fc from 'fast-check';
import { mapsInto, patterns } from './patterns.js';

const isNumber = (cell) => cell !== undefined && /^[\d.]+$/.test(cell);

/** Each condition's spellings, and what it means. */
const ON_EDGES = [
  [['type=x', ' TYPE == "x" '], ({ type }) => type === 'x'],
  [['w>=2', 'w>=2.0'], ({ w }) => isNumber(w) && Number(w) >= 2],
  [['type!=x,w<3', 'w<3,type!=x'], ({ type, w }) => type !== 'x' && isNumber(w) && Number(w) < 3],
];
const ON_VERTICES = [
  [['kind=p', "kind='p'"], ({ kind }) => kind === 'p'],
  [['size>1', 'size>1e0'], ({ size }) => isNumber(size) && Number(size) > 1],
  [['id=2', 'id="2"'], ({ id }) => id === '2'],
];

const cells = (...values) => fc.constantFrom(...values, ...values.slice(0, 2), undefined);

/** Rows may be parallel, loops, undirected, or short of cells. Some vertices have no row. */
export const tables = fc.record({
  rows: fc
    .array(
      fc.record({
        source: fc.nat(6).map(String),
        target: fc.nat(6).map(String),
        type: cells('x', 'x', 'y', 'a "b", c'),
        w: cells('2', '2.5', '1', '70000', 'NA'),
        isUndirected: fc.constantFrom(false, false, false, true),
      }),
      { maxLength: 70, size: 'max' },
    )
    .map((rows) => [{ source: '0', target: '1', type: 'x', w: '2', isUndirected: false }, ...rows]),
  vertices: fc
    .uniqueArray(
      fc.record({
        id: fc.nat(7).map(String),
        kind: cells('p', 'p', 'q'),
        size: cells('2', '3', '1', '-'),
      }),
      { selector: ({ id }) => id, size: 'max', maxLength: 7 },
    )
    .map((vertices) => [{ id: 'lone', kind: 'p', size: '2' }, ...vertices]),
});

const choices = (...indexes) => fc.infiniteStream(fc.tuple(fc.constantFrom(...indexes), fc.nat(1)));
const NONE = -1;

/** Conditions are mixed, or the same everywhere, which narrows the graph. */
export const conditioned = fc
  .tuple(
    fc.oneof(
      patterns({ maxVertices: 4 }),
      patterns({ maxVertices: 5, kinds: ['-', '->', '->', '<-', '<->'], forbids: true }),
    ),
    fc.oneof(choices(NONE, 0, 0, 1, 2), choices(0), choices(NONE)),
    fc.oneof(choices(NONE, NONE, NONE, 0, 1, 2), choices(0), choices(NONE)),
  )
  .map(([{ labels, links }, onEdges, onVertices]) => ({
    vertices: labels.map(() => onVertices.next().value),
    links: links.map((link) => ({ ...link, condition: onEdges.next().value })),
  }));

export function conditionedText({ vertices, links }) {
  const name = (vertex) => 'abcde'[vertex];
  const bracket = (all, [index, spelling]) => (index < 0 ? '' : `[${all[index][0][spelling]}]`);
  const edges = links.map(({ u, v, role, kind, condition }) => {
    const inside = bracket(ON_EDGES, condition);
    const connector = inside ? kind.replace('-', `-${inside}-`) : kind;
    return `${role === 'forbidden' ? '!' : ''}${name(u)}${connector}${name(v)}`;
  });
  return [...vertices.map((each, at) => name(at) + bracket(ON_VERTICES, each)), ...edges].join(',');
}

const TURNED = { '-': '-', '->': '<-', '<-': '->', '<->': '<->' };

/** What each ordered pair of the pattern's vertices asks for. */
function demandsOf({ vertices, links }, induced) {
  const nothing = induced ? { role: 'forbidden', kind: '-', condition: NONE } : undefined;
  const demands = vertices.map(() => vertices.map(() => nothing));
  for (const { u, v, role, kind: given, condition } of links) {
    if (induced && role === 'forbidden') continue;
    const kind = role === 'forbidden' && given === '<->' ? '-' : given;
    demands[u][v] = { role, kind, condition: condition[0] };
    demands[v][u] = { role, kind: TURNED[kind], condition: condition[0] };
  }
  return demands;
}

export function naiveConditioned(
  pattern,
  { rows, vertices },
  { induced, embeddings, homomorphisms },
) {
  const demands = demandsOf(pattern, induced);
  const hasArc = (from, to, condition = NONE) =>
    from !== to &&
    rows.some(
      (row) =>
        ((row.source === from && row.target === to) ||
          (row.isUndirected && row.source === to && row.target === from)) &&
        (condition < 0 || ON_EDGES[condition][1](row)),
    );
  const holds = (demand, a, b) => {
    if (!demand) return true;
    const { role, kind, condition } = demand;
    const [out, back] = [hasArc(a, b, condition), hasArc(b, a, condition)];
    const isThere = { '-': out || back, '->': out, '<-': back, '<->': out && back }[kind];
    const hasExtra = (kind === '->' && hasArc(b, a)) || (kind === '<-' && hasArc(a, b));
    return role === 'forbidden' ? !isThere : isThere && !(induced && hasExtra);
  };
  const fits = (v, id) => {
    const [index] = pattern.vertices[v];
    return index < 0 || ON_VERTICES[index][1](vertices.find((each) => each.id === id) ?? { id });
  };
  const ids = [...vertices.map(({ id }) => id), ...rows.flatMap((row) => [row.source, row.target])];
  const size = pattern.vertices.length;
  const maps = mapsInto(
    size,
    [...new Set(ids)],
    (map, v, id) =>
      fits(v, id) &&
      map.every((other, u) => (homomorphisms || other !== id) && holds(demands[u][v], other, id)),
  );
  const same = (left, right) => JSON.stringify(left) === JSON.stringify(right);
  const symmetries = mapsInto(
    size,
    [...pattern.vertices.keys()],
    (map, v, image) =>
      pattern.vertices[v][0] === pattern.vertices[image][0] &&
      map.every((other, u) => other !== image && same(demands[u][v], demands[other][image])),
  );
  const keyOf = (match) =>
    embeddings || homomorphisms
      ? `${match}`
      : symmetries.map((order) => `${order.map((at) => match[at])}`).sort()[0];
  return { keys: [...new Set(maps.map(keyOf))].sort(), keyOf };
}
