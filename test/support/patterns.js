import fc from 'fast-check';

const NAMES = [...'abcdefgh'];

/** Connected patterns: a random tree, and then more links of the given kinds. */
export function patterns({
  maxVertices = 5,
  kinds = ['-'],
  forbids = false,
  labels = [],
  unlabelled = 2,
}) {
  return fc.integer({ min: 2, max: maxVertices }).chain((size) => {
    const names = NAMES.slice(0, size);
    const kind = fc.constantFrom(...kinds);
    const pairs = names.flatMap((_, v) => names.slice(0, v).map((_, u) => [u, v]));
    const extra = fc.constantFrom(
      'absent',
      'absent',
      'required',
      'required',
      forbids ? 'forbidden' : 'absent',
    );
    return fc
      .record({
        parents: fc.tuple(...names.slice(1).map((_, index) => fc.nat(index))),
        links: fc.tuple(...pairs.map(() => fc.tuple(extra, kind))),
        labels: fc.tuple(...names.map(() => fc.constantFrom(...Array(unlabelled), ...labels))),
      })
      .map(({ parents, links, labels }) => ({
        labels,
        links: pairs
          .map(([u, v], at) => ({
            u,
            v,
            role: parents[v - 1] === u ? 'required' : links[at][0],
            kind: links[at][1],
          }))
          .filter(({ role }) => role !== 'absent'),
      }));
  });
}

export const meanings = fc
  .tuple(fc.boolean(), fc.constantFrom({}, {}, { embeddings: true }, { homomorphisms: true }))
  .map(([induced, meaning]) => ({ induced, ...meaning }));

export const vertexLabels = fc.array(fc.tuple(fc.nat(9), fc.constantFrom('X', 'Y')), {
  maxLength: 20,
  size: 'max',
});

/** Every way to count that the planner can pick. */
export const STRATEGIES = [
  undefined,
  { strategy: 'enumeration' },
  { strategy: 'basis' },
  { strategy: 'anchored basis' },
  { strategy: 'split basis' },
  { strategy: 'basis', avoid: ['scatter', 'table'], favour: 'memo' },
  { strategy: 'basis', avoid: ['memo', 'hash', 'universe'], favour: 'scatter' },
  { strategy: 'enumeration', favour: 'universe' },
  { strategy: 'enumeration', favour: 'reach', splitsHubs: true },
  { strategy: 'enumeration', avoid: ['twins'], favour: 'universe', splitsHubs: true },
  { strategy: 'basis', favour: 'universe', splitsHubs: true },
  { strategy: 'anchored basis', favour: 'universe' },
  { strategy: 'anchored basis', favour: 'reach' },
  { strategy: 'anchored basis', favour: 'table' },
];

export function patternText({ labels, links }) {
  const vertex = (index) => NAMES[index] + (labels[index] ? `:${labels[index]}` : '');
  // Every vertex is named first, so that the pattern's order is that of the indexes.
  const edges = links.map(
    ({ u, v, role, kind }) => `${role === 'forbidden' ? '!' : ''}${NAMES[u]}${kind}${NAMES[v]}`,
  );
  return [...labels.map((_, index) => vertex(index)), ...edges].join(',');
}

/** The states of a pair (none, forwards, backwards, both) that each kind of link allows. */
const ALLOWED = {
  required: { '-': [1, 2, 3], '->': [1, 3], '<-': [2, 3], '<->': [3] },
  induced: { '-': [1, 2, 3], '->': [1], '<-': [2], '<->': [3] },
  forbidden: { '-': [0], '->': [0, 2], '<-': [0, 1], '<->': [0] },
};

function allowedStates({ labels, links }, induced) {
  const states = labels.map(() => labels.map(() => (induced ? [0] : [0, 1, 2, 3])));
  for (const { u, v, role, kind } of links) {
    if (induced && role === 'forbidden') continue;
    states[u][v] = ALLOWED[induced ? 'induced' : role][kind];
    states[v][u] = states[u][v].map((state) => [0, 2, 1, 3][state]).sort();
  }
  return states;
}

export function mapsInto(size, targets, fits) {
  let maps = [[]];
  for (let v = 0; v < size; v++) {
    maps = maps.flatMap((map) =>
      targets.filter((target) => fits(map, v, target)).map((target) => [...map, target]),
    );
  }
  return maps;
}

/**
 * The oracle: tries every map of the pattern's vertices. `keyOf` names a match, and is equal for
 * the labellings of one copy unless labellings are what is asked for.
 */
export function naiveMatches(
  pattern,
  edges,
  vertexLabels,
  { induced, embeddings, homomorphisms } = {},
) {
  const { labels } = pattern;
  const states = allowedStates(pattern, induced);
  const arcs = new Set(edges.filter(([a, b]) => a !== b).map(String));
  const stateOf = (a, b) => Number(arcs.has(`${a},${b}`)) + 2 * Number(arcs.has(`${b},${a}`));
  const maps = mapsInto(
    labels.length,
    [...new Set(edges.flat().map(String))],
    (map, v, id) =>
      (!labels[v] ||
        vertexLabels.some(([vertex, label]) => `${vertex}` === id && label === labels[v])) &&
      map.every(
        (other, u) => (homomorphisms || other !== id) && states[u][v].includes(stateOf(other, id)),
      ),
  );
  const automorphisms = mapsInto(
    labels.length,
    [...labels.keys()],
    (map, v, image) =>
      labels[v] === labels[image] &&
      map.every((other, u) => other !== image && `${states[u][v]}` === `${states[other][image]}`),
  );
  const keyOf = (match) =>
    embeddings || homomorphisms
      ? `${match}`
      : automorphisms.map((order) => `${order.map((at) => match[at])}`).sort()[0];
  return { maps, keys: [...new Set(maps.map(keyOf))].sort(), keyOf };
}
