import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder, trigon } from '../support/files.js';

const { path, write } = scratchFolder();
const ROWS = write('rows.csv', 'from,to,note,amount\nx,y,"=1+1, ""a""",2\ny,y,,3.5\nx,y,b,4\n');
const NOTES = 'MATCH (a)-[r]->() RETURN a, r.note AS note, r.amount AS amount, count(*) AS n';
const COUNT = 'MATCH ()-->() RETURN count(*) AS n';

const output = (...args) => trigon(['cypher', ...args]).stdout;

test.each([
  [[], `a,note,amount,n\nx,"'=1+1, ""a""",2.0,1\nx,b,4.0,1\ny,,3.5,1\n`],
  [['--no-formula-guard'], 'a,note,amount,n\nx,"=1+1, ""a""",2.0,1\nx,b,4.0,1\ny,,3.5,1\n'],
  [['--to', 'tsv'], 'a\tnote\tamount\tn\nx\t"=1+1, ""a"""\t2.0\t1\nx\tb\t4.0\t1\ny\t\t3.5\t1\n'],
])('a table is written with %j', (flags, text) => {
  expect(output(ROWS, NOTES, ...flags)).toBe(text);
});

test("-o goes by the name's extension, and refuses one that it cannot write", () => {
  output(ROWS, NOTES, '-o', path('out.json'));
  expect(JSON.parse(readFileSync(path('out.json')))[2]).toEqual({
    a: 'y',
    note: null,
    amount: 3.5,
    n: '1',
  });
  expect(trigon(['cypher', ROWS, NOTES, '-o', path('out.xlsx')]).stderr).toMatch(
    /cannot write \.xlsx/,
  );
});

test('an error on the way leaves no output', () => {
  const { status, stdout, stderr } = trigon([
    'cypher',
    ROWS,
    'MATCH ()-[r]->() RETURN r.note * 2',
    '-o',
    path('half.csv'),
  ]);
  expect([status, stdout, existsSync(path('half.csv'))]).toEqual([1, '', false]);
  expect(stderr).toMatch(/statement:1: column 32: /);
});

test('a statement may be a file, which an error names', () => {
  expect(output(ROWS, write('count.cypher', `// all rows\n${COUNT};\n`))).toBe('n\n3\n');
  expect(trigon(['cypher', ROWS, write('bad.cypher', 'MATCH (a)\nRETURN')]).stderr).toMatch(
    /bad\.cypher:2: column 7: expected/,
  );
});

test('a parameter is typed as a cell is, and quotes make it text', () => {
  const flags = ['a=7', "b='7'", 'c=true', 'd=x=y'].flatMap((each) => ['--param', each]);
  expect(output(ROWS, "RETURN $a + 1 AS a, $b + '1' AS b, NOT $c AS c, $d AS d", ...flags)).toBe(
    'a,b,c,d\n8,71,false,x=y\n',
  );
});

test('a third column without a name has three', () => {
  expect(
    output(write('plain.txt', '1 2 50\n'), 'MATCH ()-[r]->() RETURN r.weight + r.time + r._3 AS n'),
  ).toBe('n\n150\n');
});

test('labels come from a file, an attribute or a column :LABEL', () => {
  const statement = 'MATCH (a:A) RETURN a, labels(a) AS own';
  const nodes = write('nodes.csv', 'id,kind,:LABEL\nx,B,A;C\ny,A,\n');
  expect(output(ROWS, statement, '--vertices', nodes)).toBe('a,own\nx,"[""A"",""C""]"\n');
  expect(output(ROWS, statement, '--vertices', nodes, '--label-attribute', 'kind')).toBe(
    'a,own\ny,"[""A""]"\n',
  );
  expect(output(ROWS, statement, '--labels', write('labels.csv', 'x,A\ny,B\n'))).toBe(
    'a,own\nx,"[""A""]"\n',
  );
});

test('a snapshot answers if it has kept its rows, and is refused if not', () => {
  trigon(['convert', ROWS, '-o', path('rows.trigon')]);
  expect(output(path('rows.trigon'), NOTES)).toBe(output(ROWS, NOTES));
  const pairs = write('pairs.txt', '1 2\n1 2\n2 2\n');
  trigon(['convert', pairs, '-o', path('merged.trigon')]);
  expect(trigon(['cypher', path('merged.trigon'), COUNT])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--events'),
  });
  trigon(['convert', pairs, '--events', '-o', path('whole.trigon')]);
  expect(output(path('whole.trigon'), COUNT)).toBe('n\n3\n');
});

test('a statement in the place of the file is said to be so', () => {
  expect(trigon(['cypher', COUNT, ROWS]).stderr).toMatch(/the file comes first/);
});

test('explain takes a statement, and -p points to the command', () => {
  expect(trigon(['explain', ROWS, COUNT, '--analyze']).stdout).toMatch(
    /^Statement\n {2}MATCH.*Work/s,
  );
  expect(trigon(['count', ROWS, '-p', COUNT]).stderr).toMatch(/trigon cypher/);
});
