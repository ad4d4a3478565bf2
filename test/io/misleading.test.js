import { expect, test } from 'vitest';
import { count, countQuery, readGraph } from '../../src/index.js';
import { advisedFlags } from '../support/advice.js';
import { workbookOf } from '../support/archives.js';
import { scratchFolder, trigon } from '../support/files.js';
import { ADVISED, GRAPH, READ } from '../support/misleading.js';
import { outcomeOf, read, streamOf } from '../support/reading.js';

const { write } = scratchFolder();
const lines = (count, lineAt) =>
  Array.from({ length: count }, (_, at) => `${lineAt(at)}\n`).join('');

test.each(Object.entries(READ))('reads %s', async (_, text) => {
  expect(await outcomeOf(text)).toEqual(GRAPH);
});

test.each(Object.entries(ADVISED))('gives advice that works on %s', (_, text) => {
  const count = (flags) => trigon(['count', write('table', text), '--json', '--quiet', ...flags]);
  const outcomes = advisedFlags(count([]).stderr).map((flags) => {
    const { vertices, edges, count: triangles } = JSON.parse(count(flags).stdout);
    return [vertices, edges, Number(triangles)];
  });
  expect(outcomes).toContainEqual(GRAPH);
});

test.each([
  ['', /input is empty/],
  ['# nothing\nsource,target\n', /input is empty/],
  ['Id,Label\n1,ash\n2,elm\n3,fir\n', /no id recurs in "Id", so the rows look like vertices/],
  [
    `person,age,town\n${lines(60, (at) => `p${at},${20 + (at % 9)},t${at % 4}`)}`,
    /look like vertices/,
  ],
  [
    'Trial ID,Gene ID,how,Drug ID\n5,901,up,32\n6,901,up,41\n9,902,down,41\n14,903,up,32\n',
    /numbered the rows; pass { columns: \[2, 4\] }/,
  ],
  [
    `x,y,z\n${lines(40, (at) => `on,${at % 2 ? 'red' : 'blue'},${at}.5`)}`,
    /40 rows name only 3 vertices/,
  ],
  ['source,target\n1,2\n2,3\n3,4\nTotal,3\n', /all ids are numbers but for "Total"/],
  ['2e+05,7\n7,200000\n', /2e\+05 and 200000 both occur/],
  ['1.23457E+11,7\n7,8\n', /1.23457E\+11 looks like a long number that was rounded/],
  [
    `userId,Id,rating,timestamp\n${lines(2000, (at) => `${1 + Math.floor(at / 20)},${1 + ((at * 37) % 970)},4.5,${96e7 + at}`)}`,
    /different kinds of thing.*bipartite: true/,
  ],
  [
    `wer,was\n${lines(2000, (at) => `${1 + Math.floor(at / 20)},${1 + ((at * 37) % 970)}`)}`,
    /different kinds of thing/,
  ],
])('table %# draws one warning', async (text, warning) => {
  expect((await read(text)).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['a tree', `id,parent,depth\n${lines(60, (at) => `${at + 1},${at >> 1},${at % 5}`)}`],
  ['a star', lines(60, (at) => `0 ${at + 1} ${1 + (at % 5)}`)],
  ['names with a space, before a comma', 'from,to\nAnn Lee,1\nLee Bo,1\nBo Ann,2\n'],
  ['a matching', '1 2\n3 4\n5 6\n'],
  ['cities in countries', 'city,group\nOslo,NO\nBergen,NO\nLund,SE\n'],
  ['many messages between two', lines(60, (at) => `1 2 ${16e8 + at}`)],
])('%s draws no warning', async (_, text) => {
  expect((await read(text)).warnings).toEqual([]);
});

test('where most lines are bad, passing over them is not advised', async () => {
  await expect(read('source,target\n1,2\n3,\n4,\n5,\n')).rejects.toThrow(
    /:3: column 2 is empty in "3,"$/,
  );
});

test('skipping lines is not advised where that would lose the header', async () => {
  await expect(read('target,source,w\n,,kg\n1,2,5\n2,3,5\n')).rejects.toThrow(/:2: .*skipBadLines/);
});

test('lists without a separator that is known draw a warning', async () => {
  const { warnings } = await readGraph(write('g.adjlist', '0:1:2:\n1:2:\n2:\n'));
  expect(warnings).toEqual([expect.stringMatching(/no line holds an edge.*delimiter: ":"/)]);
});

test('the sheet that holds the edges is named', async () => {
  const workbook = workbookOf({
    About: [['Made today']],
    Notes: [['None']],
    Data: [
      [1, 2],
      [2, 3],
    ],
  });
  await expect(readGraph(write('g.xlsx', workbook))).rejects.toThrow(/graph: "3"/);
  await expect(read(workbook)).rejects.toThrow(/option graph picks another/);
});

test('ids and their symbols that differ in one late row are two readings', async () => {
  const rows = lines(5000, (at) => `${at},s${at === 4321 ? 0 : at},${at % 50},s${at % 50}`);
  await expect(read(`Gene 1,Symbol 1,Gene 2,Symbol 2\n${rows}`)).rejects.toThrow(
    /not clear which columns/,
  );
});

test('attributes stay with their rows where a header is repeated', async () => {
  const graph = await read('src,dst,w\n1,2,5\nsrc,dst,w\n2,3,7\n');
  expect(await count(graph, 'a[id=2]-[w=7]->b')).toBe(1n);
});

test("a relation's repeated header is no tuple, and an empty relation draws a warning", async () => {
  const warnings = [];
  const tuples = (text) =>
    countQuery(
      'Q(a,b) :- R(a,b).',
      { R: streamOf(text) },
      { onWarning: (each) => warnings.push(each) },
    );
  expect([await tuples('src,dst\n1,2\nsrc,dst\n2,3\n'), await tuples('')]).toEqual([2n, 0n]);
  expect(warnings).toEqual([expect.stringMatching(/input is empty/)]);
});

test.each(['count', 'report', 'stats', 'census', 'cliques', 'list'])(
  '%s warns of an empty pipe',
  (command) => {
    expect(trigon([command, '-', '--quiet'], { input: '' })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/standard input: the input is empty/),
    });
  },
);

test('labels come from a column of the table of vertices', async () => {
  const vertices = write('roles.csv', 'id,role\n1,boss\n2,clerk\n3,\n');
  const edges = write('edges.txt', '1 2\n2 3\n1 3\n');
  const snapshot = write('edges.trigon', '');
  trigon(['convert', edges, '-o', snapshot]);
  for (const file of [edges, snapshot]) {
    const args = [
      'count',
      file,
      '--vertices',
      vertices,
      '-p',
      'a:boss-b',
      '-q',
      '--label-attribute',
    ];
    expect(trigon([...args, 'role'])).toMatchObject({ stdout: '2\n', stderr: '' });
    expect(trigon([...args, 'rol']).stderr).toMatch(/did you mean role/);
  }
  const graph = await readGraph(edges, {
    vertices: [{ id: 2, role: 'clerk' }],
    labelAttribute: 'role',
  });
  expect(await count(graph, 'a:clerk-b')).toBe(2n);
});

test('a Python list on one line is told as tuples, however long the line', async () => {
  const ring = Array.from({ length: 9000 }, (_, at) => `(${at}, ${(at + 1) % 9000})`);
  const file = write('printed.txt', `[${ring.join(', ')}]\n`);
  expect(await readGraph(file)).toMatchObject({ vertices: 9000, edges: 9000, warnings: [] });
});
