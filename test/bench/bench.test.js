import { copyFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { disagreement, fitExponent, fitTimeExponent } from '../../src/bench/results.js';
import { CHROMIUM, viewPage } from '../support/browser.js';
import { fromRoot, scratchFolder, trigon } from '../support/files.js';
import { THOROUGH } from '../support/rounds.js';

const { folder, path, write } = scratchFolder();
const KARATE = fromRoot('datasets/karate.txt');
const bench = (...args) => JSON.parse(trigon(['bench', '--json', ...args]).stdout);

test.runIf(THOROUGH)("the default run's work grows as the survey says", () => {
  const [counterExample, tight, skewed] = bench('--time-limit', '60').studies;
  const expectFits = ({ fits }, theory) => {
    for (const [series, exponent] of Object.entries(theory)) {
      expect(
        Math.abs(fits.find((fit) => fit.series === series).work - exponent),
        series,
      ).toBeLessThan(0.15);
    }
  };
  expectFits(counterExample, { pairwise: 2, nprr: 1, leapfrog: 1, kernel: 1 });
  expectFits(tight, { pairwise: 1.5, nprr: 1.5, leapfrog: 1.5 });
  expect(tight.fits.find(({ series }) => series === 'kernel').work).toBeLessThan(1.5);
  const penalties = skewed.points.map(({ runs }) => runs[0].work / runs[2].work);
  expect(penalties.at(-1)).toBeGreaterThan(3 * penalties[0]);
});

test.each(['table', 'html'])('the %s has the names that --algorithms takes', (format) => {
  const sweep = ['-g', 'skew-triangle', '--sizes', '50,100', '--algorithms', 'auto'];
  const { stdout } = trigon(['bench', ...sweep, '--to', format]);
  expect(stdout).toMatch(/\bauto +N\^\d/);
  expect(stdout).not.toContain('kernel');
});

test('a run past a limit, or one that does not fit, is shown as such', () => {
  const runsOf = (...args) => bench(...args).studies[0].points[0].runs.map(({ status }) => status);
  const skewed = [
    '-g',
    'skew-triangle',
    '--sizes',
    '100000',
    '--algorithms',
    'pairwise,yannakakis,auto',
  ];
  expect(runsOf(...skewed, '--max-memory', '500M')).toEqual([
    'memory limit',
    'does not fit',
    'done',
  ]);
  const dense = [
    '-g',
    'complete',
    '--sizes',
    '20000',
    '-p',
    'clique:6',
    '--algorithms',
    'leapfrog',
  ];
  expect(runsOf(...dense, '--time-limit', '0.2')).toEqual(['time limit']);
});

test('a file is measured for each thread count, and its name stays text in CSV', () => {
  copyFileSync(KARATE, path('=1+1,x.txt'));
  const args = [
    'bench',
    '=1+1,x.txt',
    '-p',
    'paw',
    '--algorithms',
    'generic,auto',
    '--threads',
    '1,2',
    '--to',
    'csv',
  ];
  const rows = trigon(args, { cwd: folder }).stdout.trimEnd().split('\n').slice(1);
  expect(rows.map((row) => row.match(/,"'=1\+1,x.txt",(\w+,\d),done,/)[1])).toEqual([
    'generic,1',
    'auto,1',
    'auto,2',
  ]);
});

test("a user's own rules are measured on their tables", () => {
  const table = write('R.csv', '1,2\n2,3\n1,3\n');
  const rules = 'Q(a, b, c) :- R(a, b), R(b, c), R(a, c).';
  const [{ points }] = bench(rules, '--rel', `R=${table}`, '--algorithms', 'pairwise,auto').studies;
  expect(points[0].runs.map(({ count }) => count)).toEqual(['1', '1']);
});

test('counts that differ are named', () => {
  const runs = [
    { algorithm: 'nprr', count: '4' },
    { algorithm: 'pairwise' },
    { algorithm: 'auto', threads: 1, count: '4' },
  ];
  expect(disagreement({ input: 'x', runs })).toBeUndefined();
  expect(disagreement({ input: 'x', runs, expected: '5' })).toMatch(
    /4 by nprr, 4 by auto, 5 by the closed form/,
  );
});

test('an exponent is fitted to what was measured', () => {
  expect(
    fitExponent([
      [10, 300],
      [100, 30_000],
      [1000, undefined],
    ]),
  ).toBeCloseTo(2);
  expect(fitExponent([[10, 300]])).toBeUndefined();
});

test.each([
  ['rise in line', [1, 10, 100], [1, 10, 100], 1],
  ['fall', [100, 10, 1], [100, 10, 1], undefined],
  ['scatter', [1, 90, 20], [1, 90, 20], undefined],
  ['were disturbed at one size', [1, 100], [1, 10], undefined],
])(
  'times that %s have the medians %j, the minima %j and the exponent %s',
  (_, medians, minima, exponent) => {
    const samples = medians.map((median, at) => [10 ** at, { median, min: minima[at] }]);
    expect(fitTimeExponent(samples)).toEqual(exponent && expect.closeTo(exponent));
  },
);

describe.runIf(CHROMIUM && THOROUGH)('the report in a browser', () => {
  function open(args) {
    const report = path('report.html');
    expect(trigon(['bench', ...args, '-o', report], { cwd: folder }).status).toBe(0);
    return viewPage(report);
  }

  test('draws growth, skew and degrees, and loads nothing', async () => {
    const { text, charts } = await open([
      '-g',
      'zipf',
      '--sizes',
      '400,1600',
      '--skews',
      '0.2,1',
      '--algorithms',
      'pairwise,auto',
    ]);
    expect(charts).toBe(7);
    for (const part of [
      /AGM bound/,
      /Values with at least this degree/,
      /Node v\d+/,
      /trigon bench -g zipf/,
    ])
      expect(text).toMatch(part);
  });

  test("keeps a file's name as text", async () => {
    const name = '<img src=x onerror=alert(1)>.txt';
    copyFileSync(KARATE, path(name));
    expect(await open([name, '--algorithms', 'auto'])).toEqual({
      text: expect.stringContaining(name),
      charts: 1,
      foreign: 0,
    });
  });
});
