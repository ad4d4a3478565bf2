// Analysts' questions, each in Cypher and in SQL. `kuzu` is the statement where Kuzu needs another:
// it lets a match use a relationship twice, and has a table for each type.

const SYNAPSES = {
  edges: ['attributes', 'larva-synapses.csv.gz', { type: 'STRING', weight: 'INT64' }],
  vertices: ['attributes', 'larva-neurons.csv', { side: 'STRING', celltype: 'STRING' }],
};
const PAYMENTS = {
  edges: ['temporal', 'amlsim-transactions.csv.gz', { value: 'DOUBLE', time: 'INT64' }],
  vertices: [
    'temporal',
    'amlsim-accounts.csv.gz',
    { isFraud: 'INT64', balance: 'DOUBLE', step: 'INT64' },
  ],
};
const RATINGS = { edges: ['temporal', 'bitcoin-otc.csv.gz', { rating: 'INT64', time: 'DOUBLE' }] };
const MESSAGES = { edges: ['temporal', 'CollegeMsg.txt.gz', { time: 'INT64' }] };
const DEVELOPERS = { edges: ['real', 'musae-github.el.gz', {}] };

const pairsOf = (names) =>
  [...names].flatMap((u, at) => [...names].slice(0, at).map((v) => [u, v]));
const differing = (names, identity) =>
  pairsOf(names)
    .map((pair) => pair.map(identity).join(' <> '))
    .join(' AND ');
const rowsDiffer = (names) => differing(names, (name) => `${name}.rowid`);
const idsDiffer = (names) => differing(names, (name) => `id(${name})`);

/** The join of a directed cycle. */
const cycle = (names) =>
  `${[...names].map((name) => `e ${name}`)} WHERE ${[...names].map((name, at) => `${name}.t = ${names[(at + 1) % names.length]}.s`).join(' AND ')}`;

const BOTH_WAYS = 'WITH u AS (FROM e UNION ALL SELECT t, s FROM e)';
const TRIANGLE = 'MATCH (a)-[x]->(b)-[y]->(c)-[z]->(a)';
const SQUARE = 'MATCH (a)-[w]->(b)-[x]->(c)-[y]->(d)-[z]->(a)';
const RING = 'w.time < x.time AND x.time < y.time AND y.time < z.time AND z.time - w.time <= 3600';
const SHRINKING =
  'x.time < y.time AND y.time < z.time AND z.time - x.time <= 30 AND y.value <= x.value AND z.value <= y.value';
const TYPED = 'a.celltype IS NOT NULL AND b.celltype IS NOT NULL AND c.celltype IS NOT NULL';

const inWindow = (row, before) =>
  `JOIN e ${row} ON ${row}.s = ${before}.t AND ${row}.time > ${before}.time AND ${row}.time <= w.time + 3600`;

const withTypesAsProperties = (statement) =>
  statement.replace(/\[(\w*):(\w+)\]/g, "[$1 {type: '$2'}]");

export const STATEMENTS = [
  {
    name: 'loop-types',
    ...SYNAPSES,
    cypher: `MATCH (a)-[:ad]->(b)-[:ad]->(c), (a)-[:ad]->(c) WHERE a <> b AND b <> c AND a <> c AND ${TYPED} RETURN a.celltype, b.celltype, c.celltype, count(*) AS n ORDER BY n DESC LIMIT 5`,
    sql: `WITH u AS (FROM e WHERE type = 'ad' AND s <> t) SELECT a.celltype, b.celltype, c.celltype, count(*) n FROM u x, u y, u z, v a, v b, v c WHERE x.t = y.s AND z.s = x.s AND z.t = y.t AND a.id = x.s AND b.id = y.s AND c.id = y.t AND ${TYPED} GROUP BY ALL ORDER BY n DESC LIMIT 5`,
    kuzu: withTypesAsProperties,
  },
  {
    name: 'heaviest-cycles',
    ...SYNAPSES,
    cypher: `${TRIANGLE} WHERE a.id < b.id AND a.id < c.id AND b <> c RETURN a.id, b.id, c.id, x.weight + y.weight + z.weight AS total ORDER BY total DESC, a.id, b.id, c.id LIMIT 5`,
    sql: `SELECT x.s, y.s, z.s, x.weight + y.weight + z.weight total FROM ${cycle('xyz')} AND x.s < y.s AND x.s < z.s AND y.s <> z.s ORDER BY total DESC, 1, 2, 3 LIMIT 5`,
  },
  {
    name: 'cycles-with-loops',
    ...SYNAPSES,
    cypher: `${TRIANGLE} RETURN count(*)`,
    sql: `SELECT count(*) FROM ${cycle('xyz')} AND ${rowsDiffer('xyz')}`,
    kuzu: () => `${TRIANGLE} WHERE ${idsDiffer('xyz')} RETURN count(*)`,
  },
  {
    name: 'four-cycles',
    ...SYNAPSES,
    cypher: `${SQUARE} RETURN count(*)`,
    sql: `SELECT count(*) FROM ${cycle('wxyz')} AND ${rowsDiffer('wxyz')}`,
    kuzu: () => `${SQUARE} WHERE ${idsDiffer('wxyz')} RETURN count(*)`,
  },
  {
    name: 'path-weights',
    ...SYNAPSES,
    cypher:
      "MATCH (a)-[x:ad]->(b)-[y:aa]->(c)-[z:dd]->(d) WHERE a.celltype IN ['sensory', 'PN', 'KC'] RETURN a.celltype AS kind, count(*), sum(x.weight * y.weight * z.weight) ORDER BY kind",
    sql: "SELECT a.celltype, count(*), sum(x.weight * y.weight * z.weight) FROM v a, e x, e y, e z WHERE a.id = x.s AND x.t = y.s AND y.t = z.s AND x.type = 'ad' AND y.type = 'aa' AND z.type = 'dd' AND a.celltype IN ('sensory', 'PN', 'KC') GROUP BY 1 ORDER BY 1",
    kuzu: withTypesAsProperties,
  },
  {
    name: 'across-sides',
    ...SYNAPSES,
    cypher:
      "MATCH (a)-[x]->(b) WHERE a.side <> b.side AND (x.type = 'aa' OR x.weight >= 10) AND NOT EXISTS { MATCH (b)-[]->(a) } RETURN a.side AS side, max(x.weight), count(*), count(DISTINCT a) ORDER BY side",
    sql: "SELECT a.side, max(x.weight), count(*), count(DISTINCT a.id) FROM v a, e x, v b WHERE a.id = x.s AND b.id = x.t AND a.side <> b.side AND (x.type = 'aa' OR x.weight >= 10) AND NOT EXISTS (FROM e y WHERE y.s = x.t AND y.t = x.s) GROUP BY 1 ORDER BY 1",
  },
  {
    name: 'balance',
    ...RATINGS,
    cypher:
      'MATCH (a)-[x]->(b)-[y]->(c), (a)-[z]->(c) WHERE a <> c RETURN x.rating > 0 AS p, y.rating > 0 AS q, z.rating > 0 AS r, count(*) ORDER BY p, q, r',
    sql: 'SELECT x.rating > 0, y.rating > 0, z.rating > 0, count(*) FROM e x, e y, e z WHERE x.t = y.s AND z.s = x.s AND z.t = y.t AND x.s <> y.t GROUP BY ALL ORDER BY 1, 2, 3',
  },
  {
    name: 'laundering',
    ...PAYMENTS,
    cypher: `${TRIANGLE} WHERE ${SHRINKING} RETURN a.isFraud AS flagged, max(x.value), count(*), count(DISTINCT a) ORDER BY flagged`,
    sql: `SELECT a.isFraud, max(x.value), count(*), count(DISTINCT a.id) FROM v a, ${cycle('xyz')} AND a.id = x.s AND ${SHRINKING} GROUP BY 1 ORDER BY 1`,
  },
  {
    name: 'fan-in',
    ...PAYMENTS,
    cypher:
      'MATCH (a)-[x]->(b) WITH b, count(DISTINCT a) AS payers WHERE payers >= 100 RETURN b.isFraud AS flagged, count(*), max(payers) ORDER BY flagged',
    sql: 'SELECT isFraud, count(*), max(payers) FROM (SELECT t, count(DISTINCT s) payers FROM e GROUP BY t) JOIN v ON id = t WHERE payers >= 100 GROUP BY 1 ORDER BY 1',
  },
  {
    name: 'reply-rings',
    ...MESSAGES,
    cypher: `${SQUARE} WHERE a <> c AND b <> d AND ${RING} RETURN count(*)`,
    // DuckDB is over ten times slower unless each join is told of the window.
    sql: `SELECT count(*) FROM e w ${[...'xyz'].map((row, at) => inWindow(row, 'wxy'[at])).join(' ')} AND z.t = w.s WHERE w.s <> y.s AND x.s <> z.s`,
  },
  {
    name: 'most-triangles',
    ...DEVELOPERS,
    cypher: 'MATCH (a)--(b)--(c)--(a) RETURN a.id, count(*) AS n ORDER BY n DESC LIMIT 3',
    sql: `${BOTH_WAYS} SELECT x.s, count(*) n FROM ${cycle('xyz').replaceAll('e ', 'u ')} GROUP BY 1 ORDER BY n DESC LIMIT 3`,
    kuzu: (statement) => statement.replaceAll('--', '-[]-'),
  },
  {
    name: 'suggest-friends',
    ...DEVELOPERS,
    cypher:
      'MATCH (a {id: 19222})-[]-(b)-[]-(c) WHERE NOT EXISTS { MATCH (a)-[]-(c) } AND c <> a RETURN c.id AS id, count(*) AS common ORDER BY common DESC, id LIMIT 3',
    sql: `${BOTH_WAYS} SELECT y.t, count(*) n FROM u x, u y WHERE x.s = 19222 AND x.t = y.s AND y.t <> x.s AND NOT EXISTS (FROM u z WHERE z.s = x.s AND z.t = y.t) GROUP BY 1 ORDER BY n DESC, 1 LIMIT 3`,
  },
];

/** Statements that only count, each with the arguments of the nearest `count`. */
export const COUNTS = [
  ['triangles', 'real', 'cnr-2000.el.gz', '(a)--(b)--(c)--(a)', 'triangle'],
  [
    'triangles by id',
    'real',
    'dblp-2010.el.gz',
    '(a)--(b)--(c)--(a) WHERE a.id < b.id < c.id',
    'triangle',
  ],
  ['4-cliques', 'real', 'cornell5.el.gz', '(a)--(b)--(c)--(a)--(d)--(b), (c)--(d)', 'clique:4'],
  ['4-cycles', 'real', 'musae-github.el.gz', '(a)--(b)--(c)--(d)--(a)', 'cycle:4'],
  ['houses', 'real', 'astro-ph.el.gz', '(a)--(b)--(c)--(d)--(a)--(e)--(b)', 'house'],
  ['5-paths', 'real', 'astro-ph.el.gz', '(a)--(b)--(c)--(d)--(e)', 'path:5'],
  [
    'wheels',
    'real',
    'astro-ph.el.gz',
    '(a)--(b)--(c)--(d)--(a)--(e)--(b), (c)--(e)--(d)',
    'wheel:4',
  ],
  ['feed-forward loops', 'real', 'dblp-2010.el.gz', '(a)-->(b)-->(c)<--(a)', 'a->b,b->c,a->c'],
  ['3-cycles', 'attributes', 'larva-synapses.csv.gz', '(a)-->(b)-->(c)-->(a)', 'a->b,b->c,c->a'],
  [
    '4-cycles',
    'attributes',
    'larva-synapses.csv.gz',
    '(a)-->(b)-->(c)-->(d)-->(a)',
    'a->b,b->c,c->d,d->a',
  ],
  [
    'bi-fans',
    'attributes',
    'larva-synapses.csv.gz',
    '(a)-[:ad]->(c)<-[:ad]-(b)-[:ad]->(d)<-[:ad]-(a)',
    'a-[type=ad]->c,b-[type=ad]->c,b-[type=ad]->d,a-[type=ad]->d',
  ],
  ['triangles', 'temporal', 'sx-mathoverflow.txt.gz', '(a)--(b)--(c)--(a)', 'triangle', '--events'],
  [
    'rings',
    'temporal',
    'CollegeMsg.txt.gz',
    `${SQUARE.slice(6)} WHERE a <> c AND b <> d AND ${RING}`,
    'a->b,b->c,c->d,d->a',
    '--ordered',
    '--window=1h',
  ],
];
