import { parquetWriteBuffer } from 'hyparquet-writer';
import { workbookOf } from './archives.js';

const lines = (rows) => `${rows.join('\n')}\n`;
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
const around = (edges, vertex) =>
  edges.flatMap(([a, b]) => (a === vertex ? [b] : b === vertex ? [a] : []));
/** A list of edges can name a lone vertex only by a loop. */
const withLoops = (n, edges) => [...edges, ...upTo(n).map((id) => [id, id])];
const matrix = (n, edges, cell) =>
  upTo(n).map((row) =>
    upTo(n).map((column) => (edges.some(([a, b]) => cell(a, b, row, column)) ? 1 : 0)),
  );

/** Writes a simple graph on the vertices 1 to n, in each format and dialect. */
export const RENDERERS = {
  'mtx, general': (n, edges) =>
    lines([
      '%%MatrixMarket matrix coordinate real general',
      '% note',
      `${n} ${n} ${edges.length}`,
      ...edges.map(([a, b]) => `${a} ${b} 1.5e0`),
    ]),
  'mtx, array': (n, edges) =>
    lines([
      '%%MatrixMarket matrix array integer general',
      `${n} ${n}`,
      ...matrix(n, edges, (a, b, column, row) => a === row && b === column).flat(),
    ]),
  'mtx, symmetric array': (n, edges) =>
    lines([
      '%%MatrixMarket matrix array real symmetric',
      `${n} ${n}`,
      ...matrix(
        n,
        edges,
        (a, b, column, row) => Math.max(a, b) === row && Math.min(a, b) === column,
      ).flatMap((column, at) => column.slice(at)),
    ]),
  dimacs: (n, edges) =>
    lines([
      'c a graph',
      `p edge ${n} ${edges.length}`,
      'n 1 7',
      ...edges.map(([a, b]) => `e ${a} ${b}`),
    ]),
  'dimacs, shortest paths': (n, edges) =>
    lines([`p sp ${n} ${edges.length}`, ...edges.map(([a, b]) => `a ${a} ${b} 9`)]),
  metis: (n, edges) =>
    lines([`${n} ${edges.length}`, ...upTo(n).map((vertex) => around(edges, vertex).join(' '))]),
  'metis, with everything': (n, edges) =>
    lines([
      '% sizes, two weights and edge weights',
      `${n} ${edges.length} 111 2`,
      ...upTo(n).map(
        (vertex) =>
          `9 8 7 ${around(edges, vertex)
            .map((other) => `${other} 50`)
            .join(' ')}`,
      ),
    ]),
  pajek: (n, edges) =>
    lines([
      `*Vertices ${n}`,
      ...upTo(n).map((vertex) => `${vertex} "v ${vertex}" 0.1 0.2`),
      '*Arcs',
      ...edges.map(([a, b]) => `${a} ${b} 1`),
      '*Edges',
    ]),
  'pajek, lists': (n, edges) =>
    lines([
      '*Network x',
      `*vertices ${n}`,
      '*edgeslist',
      ...upTo(n).map((vertex) => [vertex, ...around(edges, vertex)].join(' ')),
      '*Partition p',
      `*vertices ${n}`,
      '0',
    ]),
  'pajek, matrix': (n, edges) =>
    lines([
      `*Vertices ${n}`,
      '*Matrix',
      ...matrix(n, edges, (a, b, row, column) => a === row && b === column).map((row) =>
        row.join(' '),
      ),
    ]),
  gml: (n, edges) =>
    `Creator "x"\ngraph [ comment "a ] b\nc" ${upTo(n)
      .map((id) => `node [ id ${id} graphics [ id 0 ] ]`)
      .join(' ')}\n${lines(edges.map(([a, b]) => `edge [ source ${a} target ${b} ]`))}]`,
  graphml: (n, edges) =>
    `<?xml version="1.0"?>\n<graphml><graph edgedefault="undirected">\n${lines([...upTo(n).map((id) => `<node id="${id}"/>`), ...edges.map(([a, b]) => `<edge source="${a}" target="${b}"/>`)])}</graph></graphml>`,
  gexf: (n, edges) =>
    `<gexf><graph><nodes>${upTo(n)
      .map((id) => `<node id="${id}"/>`)
      .join(
        '',
      )}</nodes><edges>${edges.map(([a, b]) => `<edge source="${a}" target="${b}"/>`).join('')}</edges></graph></gexf>`,
  'json, graphology': (n, edges) =>
    JSON.stringify(
      {
        nodes: upTo(n).map((key) => ({ key: `${key}` })),
        edges: edges.map(([source, target]) => ({ source: `${source}`, target: `${target}` })),
      },
      null,
      1,
    ),
  'json, node-link': (n, edges) =>
    JSON.stringify({
      directed: false,
      nodes: upTo(n).map((id) => ({ id })),
      links: edges.map(([source, target]) => ({ source, target })),
    }),
  'json, Cytoscape': (n, edges) =>
    JSON.stringify({
      elements: {
        nodes: upTo(n).map((id) => ({ data: { id } })),
        edges: edges.map(([source, target]) => ({ data: { source, target } })),
      },
    }),
  sif: (n, edges) => lines([...edges.map(([a, b]) => `${a} pp ${b}`), ...upTo(n)]),
  adjlist: (n, edges) =>
    lines([
      '# made by hand',
      ...upTo(n).map((vertex) =>
        [vertex, ...around(edges, vertex).filter((other) => other > vertex)].join(' '),
      ),
    ]),
  'csv, Gephi': (n, edges) =>
    lines([
      'Id,TARGET,Type,source',
      ...withLoops(n, edges).map(([a, b], at) => `${at},"${b}",Undirected,${a}`),
    ]),
  'matrix, named': (n, edges) =>
    lines([
      ['', ...upTo(n)].join(';'),
      ...matrix(n, edges, (a, b, row, column) => a === row && b === column).map((row, at) =>
        [at + 1, ...row].join(';'),
      ),
    ]),
  tuples: (n, edges) => lines(withLoops(n, edges).map(([a, b]) => `(${a}, '${b}'),`)),
  'JSON Lines': (n, edges) =>
    lines(withLoops(n, edges).map(([from, to]) => JSON.stringify({ at: 0.5, from, to }))),
  dot: (n, edges) =>
    `digraph "g" {\n node [shape=box]\n ${upTo(n).join('; ')}\n${lines(edges.map(([a, b]) => `${a} -> "${b}" [label="a]"] // x`))}}`,
  't/v/e, mining': (n, edges) =>
    lines([
      't # 0',
      ...upTo(n).map((id) => `v ${id} 1`),
      ...edges.map(([a, b]) => `e ${a} ${b} 0`),
      't # -1',
    ]),
  't/v/e, matching': (n, edges) =>
    lines([
      `t ${n} ${edges.length}`,
      ...upTo(n).map((id) => `v ${id} 1 ${around(edges, id).length}`),
      ...edges.map(([a, b]) => `e ${a} ${b}`),
    ]),
  'dl, full': (n, edges) =>
    lines([
      'DL',
      `N=${n}`,
      'FORMAT = FULLMATRIX DIAGONAL PRESENT',
      'DATA:',
      matrix(n, edges, (a, b, row, column) => a === row && b === column).join('\n'),
    ]),
  'dl, lower half with labels': (n, edges) =>
    lines([
      `dl n = ${n} format = lowerhalf diagonal = absent labels embedded data:`,
      upTo(n).join(' '),
      ...matrix(
        n,
        edges,
        (a, b, row, column) => Math.min(a, b) === column && Math.max(a, b) === row,
      ).map((row, at) => [at + 1, ...row.slice(0, at)].join(' ')),
    ]),
  'dl, lists': (n, edges) =>
    lines([
      `dl n=${n} format=nodelist1`,
      'data:',
      ...upTo(n).map((id) => [id, ...around(edges, id)].join(' ')),
    ]),
  leda: (n, edges) =>
    lines([
      '#header',
      'LEDA.GRAPH',
      'string',
      'void',
      '-1',
      n,
      ...upTo(n).map((id) => `|{v ${id}}|`),
      edges.length,
      ...edges.map(([a, b]) => `${a} ${b} 0 |{}|`),
    ]),
  graph6: (n, edges) => {
    const bits = matrix(
      n,
      edges,
      (a, b, column, row) => Math.min(a, b) === row && Math.max(a, b) === column,
    )
      .flatMap((column, at) => column.slice(0, at))
      .join('');
    const digits = bits.match(/.{1,6}/g).map((six) => Number.parseInt(six.padEnd(6, '0'), 2));
    return `${String.fromCharCode(...[n, ...digits].map((digit) => digit + 63))}\n`;
  },
  xlsx: (n, edges) =>
    workbookOf({
      Sheet1: [['Source', 'Target'], ...withLoops(n, edges).map(([a, b]) => [a, `${b}`])],
    }),
  parquet: (n, edges) => {
    const rows = withLoops(n, edges);
    const columnData = [
      { name: 'weight', data: rows.map(() => 0.5), type: 'DOUBLE' },
      { name: 'src', data: rows.map(([a]) => BigInt(a)), type: 'INT64' },
      { name: 'dst', data: rows.map(([, b]) => `${b}`), type: 'STRING' },
    ];
    return Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 7 }));
  },
};

/** The ways in which editors and spreadsheets save text. */
export const SAVINGS = {
  plain: (text) => text,
  'with CRLF and a byte-order mark': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'as UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'as big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
};
