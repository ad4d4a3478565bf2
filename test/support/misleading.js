// Tables that invite a misreading. All hold the same graph: a triangle with a tail, and a ring.

const PAIRS = [
  [1, 2],
  [2, 3],
  [3, 1],
  [3, 4],
  [4, 5],
  [5, 6],
  [6, 7],
  [7, 8],
  [8, 4],
  [6, 2],
];

export const GRAPH = [8, 10, 1];

const NAMES = ['', 'ash', 'elm', 'fir', 'oak', 'yew', 'box', 'bay', 'fig'];
const table = (top, rowOf) => top + PAIRS.map(([u, v], at) => `${rowOf(u, v, at)}\n`).join('');
const classOf = (id) => ['MED', 'NUR', 'ADM'][id % 3];
const degreeOf = (id) => PAIRS.flat().filter((end) => end === id).length;
const forEachVertex = (rowOf) =>
  NAMES.slice(1)
    .map((_, at) => `${rowOf(at + 1)}\n`)
    .join('');

/** These are read rightly, without a word. */
export const READ = {
  'flags that are named like ends': table(
    'room,send_col,receive_col,to_all,from_all\n',
    (u, v, at) => `7,${u},${v},${+(at % 4 === 0)},${+(at % 5 === 0)}`,
  ),
  'flags before the ends': table(
    'p,q,x,y\n',
    (u, v, at) => `${at % 2},${+(at % 3 === 0)},${NAMES[u]},${NAMES[v]}`,
  ),
  'numbered columns of zeros': table(
    'link,A,B,c0,c1,c2\n',
    (u, v, at) => `${at},${u},${v},${at + 3},0,0`,
  ),
  'a span called start and end': table(
    'lender,borrower,start,end\n',
    (u, v, at) => `${NAMES[u]},${NAMES[v]},${at % 4},${4 + (at % 3)}`,
  ),
  'ends numbered from 0': table('id_0,id_1\n', (u, v) => `${NAMES[u]},${NAMES[v]}`),
  'ids beside their symbols': table(
    'Gene 1\tSymbol 1\tGene 2\tSymbol 2\n',
    (u, v) => `${u}\t${NAMES[u]}\t${v}\t${NAMES[v]}`,
  ),
  'a counter of parallel edges': `${table('u,v,key\n', (u, v) => `${u},${v},0`)}${table('', (u, v) => `${u},${v},1`)}`,
  'a rare flag': table('source,target,fraud\n', (u, v, at) => `${u},${v},${+(at === 0)}`),
  'a header that is repeated': table('', (u, v, at) => `${at % 4 ? '' : 'src,dst,w\n'}${u},${v},1`),
  'an unknown header that is repeated with its byte order mark': table(
    '',
    (u, v, at) => `${at % 4 ? '' : '\ufeffQuelle;Ziel\r\n'}${u};${v}\r`,
  ),
  'lists behind a bare colon': forEachVertex(
    (id) => `${id}:${PAIRS.filter(([u]) => u === id).map(([, v]) => v)}`,
  ),
  'empty columns before numbers': table('', (u, v) => `,,${u},${v}`),
  'an empty first column': table('', (u, v) => `,${NAMES[u]},${NAMES[v]}`),
  'rows of vertices above those of edges': table(
    `_id,name,_start,_end,_type\n${forEachVertex((id) => `${id},${NAMES[id]},,,`)}`,
    (u, v) => `,,${u},${v},KNOWS`,
  ),
  "both ends in an edge's name": table(
    'SUID,interaction,name\n',
    (u, v, at) => `${70 + at},pp,${NAMES[u]} (x) (pp) ${NAMES[v]} (x)`,
  ),
};

/** These draw a warning or a refusal, one of whose flags gives the right graph. */
export const ADVISED = {
  'classes beside the ends': table(
    '',
    (u, v, at) => `${20 * (at >> 2) + 500} ${u} ${v} ${classOf(u)} ${classOf(v)}`,
  ),
  'banks beside the accounts': table(
    'From Bank,Account,To Bank,Account\n',
    (u, v) => `${classOf(u)},${NAMES[u]},${classOf(v)},${NAMES[v]}`,
  ),
  'grades that are named like a pair': table(
    'who,whom,q1,q2\n',
    (u, v, at) => `${u},${v},${at % 3},${(at + 1) % 3}`,
  ),
  'a space between the ends, and a tab behind them': table(
    '',
    (u, v, at) => `${NAMES[u]} ${NAMES[v]}\t${at % 3}.5`,
  ),
  'a span beside numbered ends': table(
    'lender,borrower,from,to\n',
    (u, v, at) => `${u},${v},${at % 3},${2 + (at % 2)}`,
  ),
  'a grade between the ends': table('', (u, v, at) => `${NAMES[u]},${at % 4},${NAMES[v]}`).repeat(
    3,
  ),
  'lines of types above the header': table(
    '**HEADER**\nint64,int64\n*/HEADER/*\ncell_pre,cell_post\n',
    (u, v) => `${u},${v}`,
  ),
  'a bad line among good ones': table('', (u, v, at) => `${at === 2 ? 'oops\n' : ''}${u},${v}`),
  'a line for each vertex': table(
    `8\n${forEachVertex((id) => `${id} ${degreeOf(id)}`)}`,
    (u, v) => `${u} ${v}`,
  ),
  'a label for each vertex': table(
    `8 10\n${forEachVertex((id) => `${id} ${id % 2}`)}`,
    (u, v) => `${u} ${v}`,
  ),
  'Matrix Market without its size': table(
    '%%MatrixMarket matrix coordinate pattern general\n',
    (u, v) => `${u} ${v}`,
  ),
  'weighted Matrix Market without its size': table(
    '%%MatrixMarket matrix coordinate real general\n',
    (u, v) => `${u} ${v} 7`,
  ),
  'colons between the ends': table('', (u, v) => `${u}:${v}`),
  "a formula's error as an id": `${table('source,target\n', (u, v) => `${u},${v}`)}1,#REF!\nNA,5\n`,
  'zeros for no edge': `${table('source,target,tie\n', (u, v) => `${u},${v},1`)}1,8,0\n`,
};
