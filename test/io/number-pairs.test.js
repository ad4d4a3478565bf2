// Runs of plain lines are parsed in a loop of their own, which has to stop at every other line.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRelation } from '../../src/io/read-graph.js';
import { allCells } from '../../src/relation/table.js';
import { withoutPauses } from '../../src/runtime/slices.js';
import { scratchFolder } from '../support/files.js';
import { rounds } from '../support/rounds.js';

const { write } = scratchFolder();

const mostly = (usual, ...odd) => fc.oneof({ arbitrary: usual, weight: 10 * odd.length }, ...odd);

const numbers = fc.stringMatching(/^([1-9]\d{0,7}|0|9{8}|[1-9]\d{7})$/);

/** Beside the digits stand `/` and `:`. */
const ids = mostly(
  numbers,
  fc.stringMatching(/^0\d{1,7}$/),
  fc.stringMatching(/^[1-9]\d{8,20}$/),
  fc.stringMatching(/^[-+:/é]\d{1,7}$/),
  fc.stringMatching(/^\d{1,8}[.:/e]\d{0,3}$/),
);

const LINE_ENDS = ['\n', '\r\n', '\r'];

const tables = fc.record({
  delimiter: fc.constantFrom(' ', '\t', ','),
  lineEnd: fc.constantFrom(...LINE_ENDS),
  hasMoreColumns: fc.boolean(),
  rows: fc.array(
    fc.record({
      ends: fc.tuple(ids, ids),
      ownLineEnd: mostly(fc.constant(undefined), fc.constantFrom(...LINE_ENDS)),
      rest: mostly(fc.constant('0.5'), fc.constantFrom('x'.repeat(150), '"a\n1,2,b"')),
    }),
    { minLength: 30, maxLength: 200 },
  ),
});

function textOf({ delimiter, lineEnd, hasMoreColumns, rows }) {
  const lines = rows.map(({ ends, ownLineEnd, rest }) => {
    // Between blanks, a quote holds no line end.
    const last = delimiter === ',' ? rest : rest.replace('\n', '');
    return [...ends, ...(hasMoreColumns ? [last] : [])].join(delimiter) + (ownLineEnd ?? lineEnd);
  });
  return lines.join('');
}

const optionsFor = (delimiter) => ({
  format: 'edgelist',
  delimiter,
  header: false,
  columns: [1, 2],
  edgeAttributes: [],
});

test('every line gives the ids that it has, in order', () =>
  fc.assert(
    fc.asyncProperty(tables, async (table) => {
      const file = write('pairs.txt', textOf(table));
      const [graph] = await readRelation(undefined, file, optionsFor(table.delimiter));
      const { space, dictionary } = graph.database;
      const values = allCells(space.heap, withoutPauses(graph.lines()).edges);
      expect(Array.from(values, (value) => dictionary.idOf(value))).toEqual(
        table.rows.flatMap(({ ends }) => ends),
      );
      space.dispose();
    }),
    rounds(600),
  ));

test.each(['\n', '\r\n', ',7\n'])(
  'an error after plain lines that end in %j has its line',
  (end) => {
    const file = write('short.csv', `${`123,45678${end}`.repeat(999)}5\n${`1,2${end}`.repeat(50)}`);
    return expect(readRelation(undefined, file, optionsFor(','))).rejects.toMatchObject({
      line: 1000,
    });
  },
);

test.each([
  ...['0', '0.0', '00', '-0', '.0', '0.00', '0e5', ' 0', '"0"'].map((cell) => [cell, 1]),
  ...['0.01', '10', '0.5', '-1'].map((cell) => [cell, 0]),
])('a weight of %j among plain lines draws %i warnings', async (cell, warnings) => {
  const rows = Array.from({ length: 500 }, (_, at) => `${at},${at + 1},${at === 300 ? cell : 1.5}`);
  const file = write('weights.csv', ['source,target,weight', ...rows, ''].join('\n'));
  const [, origin] = await readRelation(undefined, file, {});
  expect(origin.warnings).toHaveLength(warnings);
});
