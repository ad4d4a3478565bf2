import { expect, test } from 'vitest';
import { count } from '../../src/index.js';
import { workbookOf } from '../support/archives.js';
import { arcsOf, outcomeOf, read } from '../support/reading.js';

const HEADER = ['source', 'target', 'x'];

test.each([
  [['', '0.57999999999999996'], 'x=0.58'],
  [['s="1"', 44256], 'x="2021-03-01"'],
  [['s="1"', 44256.75], 'x=2021-03-01 18:00'],
  [['s="1"', 59], 'x=1900-02-28'],
  [['s="1"', 42794], 'x=2021-03-01', '<workbookPr date1904="1"/>'],
  [['s="2"', 0.5], 'x=12:00:00'],
  [['s="3"', 44256], 'x=44256'],
  [['t="b"', 0], 'x=false'],
  [['t="b"', 1], 'x=True'],
])('the cell %j meets %s', async (cell, where, settings) => {
  const workbook = workbookOf({ Sheet1: [HEADER, ['a', 'b', cell], ['b', 'c']] }, { settings });
  expect(await arcsOf(await read(workbook, { where }))).toEqual(['a b']);
  expect(await count(await read(workbook), `a-[${where}]-b`)).toBe(1n);
});

test('a merged cell stands in each of its rows', async () => {
  const rows = [HEADER, ['a', 'b', 1], [undefined, 'c', 2], ['b', 'c', 3]];
  const merged = '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>';
  expect(await arcsOf(await read(workbookOf({ Sheet1: rows }, { merged })))).toEqual([
    'a b',
    'a c',
    'b c',
  ]);
});

test.each(['./', '../xl/', '/XL/'])('a sheet is found under %s', async (folder) => {
  expect(await outcomeOf(workbookOf({ Sheet1: [[1, 2]] }, { folder }))).toEqual([2, 1, 0]);
});

test('a number picks a sheet by its place, or else by its name', async () => {
  const workbook = workbookOf({ 2: [[1, 2]], 2020: [[3, 4]] });
  for (const graph of [2, 2020])
    expect(await arcsOf(await read(workbook, { graph }))).toEqual(['3 4']);
});
