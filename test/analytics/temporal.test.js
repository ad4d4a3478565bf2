import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/common/random.js';
import { census, count, fromEdges } from '../../src/index.js';
import { readRelation } from '../../src/io/read-graph.js';
import { takeTemporalCensus } from '../../src/question/events/census.js';
import { parseWindow } from '../../src/relation/events/timing.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { datedAndShuffled } from '../support/events.js';
import { REFERENCE, referenceAnswers, scratchFolder, trigon } from '../support/files.js';
import { streamOf } from '../support/reading.js';
import { rounds, THOROUGH } from '../support/rounds.js';
import { EAGER_WORKERS, MINIATURE } from '../support/tunings.js';

const { path, write } = scratchFolder();

const NAMES = [...'123456'].flatMap((row) => [...'123456'].map((column) => `M${row}${column}`));

/** Tries every three rows. With `isUndirected`, each of them is tried both ways. */
function naiveCensus(rows, window, { ties, isUndirected }) {
  const events = rows.flatMap(([u, v, time], line) => {
    const ways =
      u === v
        ? []
        : isUndirected
          ? [
              [u, v],
              [v, u],
            ]
          : [[u, v]];
    return ways.map((ends) => ({ ends, time, line }));
  });
  const after = (one) =>
    events.filter(
      ({ time, line }) =>
        time > one.time || (ties === 'line-order' && time === one.time && line > one.line),
    );
  const counts = Array(36).fill(0n);
  for (const first of events) {
    for (const second of after(first)) {
      for (const third of after(second).filter(({ time }) => time - first.time <= window)) {
        const vertices = [...new Set([first, second, third].flatMap(({ ends }) => ends))];
        if (vertices.length > 3) continue;
        const spelled = ({ ends }) => ends.map((end) => 'abc'[vertices.indexOf(end)]).join('');
        const row = ['cb', 'bc', 'ca', 'ac', 'ba', 'ab'].indexOf(spelled(second));
        counts[6 * row + ['ab', 'ba', 'ac', 'ca', 'bc', 'cb'].indexOf(spelled(third))]++;
      }
    }
  }
  return counts;
}

async function censusOf(space, text, window, { ties, isUndirected, threads = 1, timeUnit } = {}) {
  const options = { time: true, threads, onWarning() {} };
  const reading = {
    ...options,
    columns: [1, 2],
    header: true,
    direction: isUndirected ? 'both' : undefined,
  };
  const [graph] = await readRelation(space, streamOf(`source,target,time\n${text}`), reading);
  const timing = { time: true, window: parseWindow(window), ties, timeUnit };
  const [entries, { tied }] = await takeTemporalCensus(graph, timing, options);
  return { counts: entries.map(({ count }) => count), tied };
}

/** Ways to write a small whole number of steps as a time, and as a window. */
const SPELLINGS = {
  'small numbers': [String, String],
  'numbers around 0': [(step) => step - 9, String],
  'numbers around 2^31': [(step) => 2 ** 31 + (step - 9) * 1000, (steps) => `${steps}000`],
  nanoseconds: [(step) => 1_700_000_000_000_000_000n + BigInt(step), String],
  'all of 64 bits': [(step) => BigInt(step - 10) * 9n * 10n ** 17n, (steps) => `${9 * steps}e17`],
  tenths: [(step) => (step - 9) / 10, (steps) => `${steps / 10}`],
  'tenths with 17 digits': [(step) => (step / 10).toPrecision(17), (steps) => `${steps / 10}`],
  exponents: [
    (step) =>
      (step * 25)
        .toExponential(3)
        .replace('e+', 'e-1')
        .replace(/e-1(\d)/, (_, power) => `e${power - 12}`),
    (steps) => `${25 * steps}e-12`,
  ],
  days: [
    (step) => new Date(Date.UTC(1500, 1, 20 + step)).toISOString().slice(0, 10),
    (steps) => `${steps}d`,
  ],
  instants: [
    (step) => new Date(Date.UTC(2024, 0, 1) + 250 * (step - 9)).toISOString(),
    (steps) => `${steps / 4}`,
  ],
};

test.each([1, 3])('the census agrees with brute force, on %i threads', (threads) => {
  const space = new Workspace({ ...MINIATURE, ...EAGER_WORKERS });
  const rows = fc
    .tuple(fc.integer({ min: 1, max: 7 }), fc.constantFrom(2, 6, 20))
    .chain(([vertices, times]) =>
      fc.array(fc.tuple(fc.nat(vertices), fc.nat(vertices), fc.nat(times)), {
        maxLength: 50,
        size: 'max',
      }),
    );
  const how = fc.record({
    ties: fc.constantFrom('strict', 'line-order'),
    isUndirected: fc.constantFrom(false, false, true),
  });
  return fc.assert(
    fc.asyncProperty(
      rows,
      fc.nat(22),
      how,
      fc.constantFrom(...Object.keys(SPELLINGS)),
      async (rows, window, how, spelling) => {
        const [timeOf, windowOf] = SPELLINGS[spelling];
        const text = rows.map(([u, v, time]) => `${u},${v},${timeOf(time)}\n`).join('');
        const times = rows.filter(([u, v]) => u !== v).map(([, , time]) => time);
        expect(await censusOf(space, text, windowOf(window), { ...how, threads })).toEqual({
          counts: naiveCensus(rows, window, how),
          tied: times.filter((time) => times.indexOf(time) !== times.lastIndexOf(time)).length,
        });
      },
    ),
    rounds(threads === 1 ? 600 : 100),
  );
});

test('the census goes on after its pauses, and agrees with the count of each motif', async () => {
  const random = new Random(1);
  const graph = fromEdges(
    Array.from({ length: 150_000 }, () => [5, 5, 100_000].map((limit) => random.below(limit))),
  );
  for (const { name, count: total } of await census(graph, 3, { window: 40_000 }))
    expect(total, name).toBe(await count(graph, name, { window: 40_000 }));
});

test.runIf(THOROUGH)('a count is exact past 2^64', async () => {
  const events = 5_000_000n;
  const text = '1,2,0\n'.repeat(Number(events));
  const { counts } = await censusOf(new Workspace(), text, '0', { ties: 'line-order' });
  expect(counts[NAMES.indexOf('M61')]).toBe((events * (events - 1n) * (events - 2n)) / 6n);
});

/** The motifs that a run has found, and what it has said. */
function found(input, ...flags) {
  const file = input.includes('\n') ? write('events.txt', input) : input;
  const { status, stdout, stderr } = trigon(['census', file, ...flags]);
  const motifs = stdout.split('\n').filter((line) => /\t[1-9]/.test(line));
  return { status, motifs: motifs.join(' ').replaceAll('\t', ':'), stderr };
}

const CYCLE = 'M24:1';

describe('the times are found', () => {
  const json = (name) =>
    `${JSON.stringify({
      links: [
        ['x', 'y'],
        ['y', 'z'],
        ['z', 'x'],
      ].map(([source, target], at) => ({ source, target, [name]: at, size: 9 - at })),
      directed: true,
    })}\n`;

  test.each([
    ['in the third of three columns', '1 2 0\n2 3 5\n3 1 10\n', []],
    ['by a name', 'paid_at,from,to,amount\n1,x,y,9\n2,y,z,8\n3,z,x,7\n', []],
    ['by a word in a name', 'from,to,amount,txDate\nx,y,9,1\ny,z,8,2\nz,x,7,3\n', []],
    ['by a number, which leaves the ends', '7 1 2\n8 2 3\n9 3 1\n', ['--time', '1']],
    ['among the attributes of records', json('timestamp'), []],
    ['there under any name', json('step'), ['--time', 'step']],
    ['in the rows that are kept', 'a,b,time\n1,2,1\n2,1,\n2,3,2\n3,1,3\n', ['--where', 'time>0']],
    ['in the lines that are sound', 'a,b,time\n1,2,1\n2,1,?\n2,3,2\n3,1,3\n', ['--skip-bad-lines']],
  ])('%s', (_, input, flags) =>
    expect(found(input, '--window', '10', ...flags)).toMatchObject({ status: 0, motifs: CYCLE }),
  );

  test('in a snapshot, unless it has dropped its rows', () => {
    const text = write('timed.csv', 'a,b,time\n1,2,1\n2,3,2\n3,1,3\n1,2,99\n');
    trigon(['convert', text, '-o', path('kept.trigon')]);
    trigon(['convert', text, '-o', path('bare.trigon'), '--no-attributes']);
    trigon(['convert', write('plain.txt', '1 2 1\n2 3 2\n3 1 3\n'), '-o', path('third.trigon')]);
    for (const name of ['kept.trigon', 'third.trigon'])
      expect(found(path(name), '--window', '10').motifs).toBe(CYCLE);
    expect(found(path('bare.trigon'), '--window', '10')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/has merged its rows.*convert/),
    });
  });
});

test.each([
  ['a,b,time\n1,2,1\n# note\n2,3,\n', [], 1, /events.txt:4: column 3 holds no time/],
  ['a,b,time\n1,2,1\n2,3\n', [], 1, /events.txt:3: column 3 holds no time/],
  ['a,b,time\n1,2,1\n2,3,1e19\n', [], 1, /events.txt:3: column 3 holds no time/],
  ['a,b,time\n1,2,01/02/2024\n', [], 1, /events.txt:2: the day and the month/],
  ['a,b,time\n1,2,2024-01-02\n2,3,5\n', [], 1, /from "2" to "3".*not both dates or both numbers/],
  [
    '{"source":1,"target":2,"time":1}\n{"source":2,"target":3}\n',
    [],
    1,
    /events.txt:2: .*the time is empty/,
  ],
  ['3 3\n2 3\n1 3\n1 2\n', [], 2, /nothing but their ends/],
  [
    'a,b,amount,kind\n1,2,3,x\n',
    [],
    2,
    /no column is named as a time.*--time.*3 "amount", 4 "kind"/,
  ],
  ['a,b,start_time,end_time\n1,2,3,4\n', [], 2, /"start_time" or "end_time" could hold the times/],
  ['1 2 3 4\n2 3 4 5\n', ['--columns', '1,2'], 2, /no column is named as a time/],
  ['1 2\n2 3\n', [], 2, /nothing but their ends/],
  ['a,b,step\n1,2,3\n', ['--time', 'stpe'], 2, /did you mean step/],
  ['1 2 3\n', ['--size', '4'], 2, /--window goes with none of/],
])('%j is refused', (input, flags, status, cause) =>
  expect(found(input, '--window', '1', ...flags)).toEqual({
    status,
    motifs: '',
    stderr: expect.stringMatching(cause),
  }),
);

test('an adjacency list is not taken for a table of times', () =>
  expect(found(write('even.adjlist', '1 2 3\n2 3 4\n3 1 5\n'), '--window', '9')).toMatchObject({
    status: 2,
    motifs: '',
  }));

test.each(['soon', '-1', '1y', '1M', ''])('%j is no window', (window) =>
  expect(() => parseWindow(window)).toThrow(/takes a number, or a length/),
);

test('times that look like another unit draw a warning', () => {
  const input = 'a,b,time\n1,2,1700000000000\n2,3,1700000030000\n3,1,1700000060000\n';
  expect(found(input, '--window', '1m')).toMatchObject({
    motifs: '',
    stderr: expect.stringMatching(/look like milliseconds.*--time-unit ms/),
  });
  expect(found(input, '--window', '1m', '--time-unit', 'ms')).toMatchObject({
    motifs: CYCLE,
    stderr: expect.not.stringContaining('warning'),
  });
});

test.each([
  [[45352.5, 45400.25], '1s', /look like a spreadsheet's days/],
  [[20240301, 20240402], '1m', /look like dates without hyphens/],
  [[1, 149], '1d', /the window holds all events/],
])('the times %j may be no seconds', ([first, last], window, doubt) => {
  const said = (...flags) =>
    found(`a,b,time\n1,2,${first}\n2,3,${last}\n`, '--window', ...flags).stderr;
  expect(said(window)).toMatch(doubt);
  expect(said(window, '--time-unit', 's') + said('7')).not.toContain('warning');
});

test.runIf(REFERENCE).each(referenceAnswers('temporal-census.tsv'))(
  'the census of $file within $window, $ties',
  ({ file, window, ties, ...counts }) => {
    const given = join(REFERENCE, 'temporal', file);
    const others = ties === 'strict' ? [write('dated.csv', datedAndShuffled(given))] : [];
    for (const input of [given, ...others]) {
      const { stdout } = trigon(['census', input, '--window', window, '--ties', ties]);
      expect(stdout).toBe(NAMES.map((name) => `${name}\t${counts[name]}\n`).join(''));
    }
  },
);
