import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromEdges, matches, readGraph } from '../../src/index.js';
import { textFromRows } from '../../src/io/row-formatter.js';
import { Syntax } from '../../src/kernel/protocol.js';
import { questionAbout } from '../../src/question/about-pattern.js';
import { listAnswersTo } from '../../src/question/question.js';
import { requestFrom } from '../../src/question/request.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { collect } from '../support/graphs.js';

async function joined(chunks) {
  const copies = [];
  for await (const chunk of chunks) copies.push(chunk.slice());
  return Buffer.concat(copies).toString();
}

const triangleOn = ([a, b, c]) =>
  fromEdges([
    [a, b],
    [b, c],
    [a, c],
  ]);

async function listing(ids, syntax) {
  const question = await questionAbout(triangleOn(ids).relation, requestFrom('triangle', {}), {});
  const { space, dictionary } = question.database;
  return joined(
    textFromRows(space, listAnswersTo(question, 3, {}), {
      columns: Array(3).fill(dictionary),
      width: 3,
      syntax,
    }),
  );
}

const awkwardIds = fc.uniqueArray(
  fc.string({ unit: fc.constantFrom(...'a7 ,"#%\\\n\r\t\x01é😀='), minLength: 1, maxLength: 5 }),
  { minLength: 3, maxLength: 3 },
);

test('numbers are written as JavaScript writes them', () => {
  const space = new Workspace();
  const powers = Array.from({ length: 10 }, (_, power) => [10 ** power - 1, 10 ** power]).flat();
  return fc.assert(
    fc.asyncProperty(fc.uint32Array({ minLength: 1 }), async (random) => {
      const values = Uint32Array.from([...random, ...powers]);
      const text = await joined(textFromRows(space, [values], { width: 1, syntax: Syntax.Tsv }));
      expect(text).toBe(`${values.join('\n')}\n`);
    }),
  );
});

test('any id survives JSON lines', () =>
  fc.assert(
    fc.asyncProperty(awkwardIds, async (ids) => {
      expect(JSON.parse(await listing(ids, Syntax.JsonLines)).sort()).toEqual(ids.toSorted());
    }),
  ));

test.each([
  [',', Syntax.Csv],
  ['\t', Syntax.Tsv],
])('any id survives a round trip with %j between cells', (delimiter, syntax) =>
  fc.assert(
    fc.asyncProperty(awkwardIds, async (ids) => {
      // The line's first two cells are read as an edge, which two more lines close to a triangle.
      const [[a, b]] = await collect(matches(triangleOn(ids)));
      const closing = [a, b].map((id) => `z${delimiter}"${id.replaceAll('"', '""')}"\n`);
      async function* text() {
        yield* [await listing(ids, syntax), ...closing];
      }
      const [match] = await collect(
        matches(await readGraph(text(), { delimiter, header: false, columns: [1, 2] })),
      );
      expect(match.sort()).toEqual([a, b, 'z'].sort());
    }),
  ),
);

test('guarded CSV disarms formulas and leaves signed numbers alone', async () => {
  const cells = async (ids) => (await listing(ids, Syntax.GuardedCsv)).trim().split(',').sort();
  expect(await cells(['=1+1', '@x', '-1.5'])).toEqual(["'=1+1", "'@x", '-1.5']);
  expect(await cells(['+cmd', '-2+3', 'a=b'])).toEqual(["'+cmd", "'-2+3", 'a=b']);
});
