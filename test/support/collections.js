import { gzipSync } from 'node:zlib';
import fc from 'fast-check';

/** Each has the label of each vertex, and rows of two places among those and a label. */
export const smallGraphs = fc.array(
  fc.array(fc.nat(1), { minLength: 1, maxLength: 7 }).chain((labels) => {
    const vertex = fc.nat(labels.length - 1);
    const rows = fc.array(fc.tuple(vertex, vertex, fc.integer({ min: 1, max: 3 })), {
      maxLength: 22,
      size: 'max',
    });
    return fc.record({ labels: fc.constant(labels), rows });
  }),
  { minLength: 1, maxLength: 5 },
);

const lines = (rows) => rows.map((row) => `${[row].flat().join(', ')}\n`).join('');

/** The files of a dataset of TU's, by their names. */
export function tuOf(graphs) {
  const firsts = graphs.map(
    (_, at) => 1 + graphs.slice(0, at).flatMap(({ labels }) => labels).length,
  );
  return {
    'T/T_A.txt': lines(
      graphs.flatMap(({ rows }, at) => rows.map(([u, v]) => [firsts[at] + u, firsts[at] + v])),
    ),
    'T/T_edge_labels.txt': lines(graphs.flatMap(({ rows }) => rows.map((row) => row[2]))),
    'T/T_graph_indicator.txt': lines(graphs.flatMap(({ labels }, at) => labels.map(() => at + 1))),
    'T/T_graph_labels.txt': lines(graphs.map((_, at) => (at % 2 ? -1 : 1))),
    'T/T_node_labels.txt': lines(graphs.flatMap(({ labels }) => labels)),
  };
}

export function ogbOf(graphs) {
  const tables = {
    edge: graphs.flatMap(({ rows }) => rows.map(([u, v]) => [u, v])),
    'edge-feat': graphs.flatMap(({ rows }) => rows.map((row) => [row[2], 0])),
    'node-feat': graphs.flatMap(({ labels }) => labels.map((label) => [label, 9])),
    'num-node-list': graphs.map(({ labels }) => labels.length),
    'num-edge-list': graphs.map(({ rows }) => rows.length),
  };
  return Object.fromEntries(
    Object.entries(tables).map(([name, rows]) => [`raw/${name}.csv.gz`, gzipSync(lines(rows))]),
  );
}

export const tveOf = (graphs) =>
  graphs
    .flatMap(({ labels, rows }, at) => [
      `t # ${10 + at}\n`,
      ...labels.map((label, vertex) => `v ${vertex} ${label}\n`),
      ...rows.map((row) => `d ${row.join(' ')}\n`),
    ])
    .join('');
