import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CHROMIUM, viewPage } from '../support/browser.js';
import { fromRoot, scratchFolder, trigon } from '../support/files.js';
import { THOROUGH } from '../support/rounds.js';

const { folder, path, write } = scratchFolder();
const [KARATE, SYNAPSES, NEURONS] = ['karate.txt', 'synapses.csv', 'neurons.csv'].map((name) =>
  fromRoot(`datasets/${name}`),
);

function report(...args) {
  const { status, stderr } = trigon(['report', ...args, '-o', 'report.html'], { cwd: folder });
  expect(status, stderr).toBe(0);
  return path('report.html');
}

const pageOf = (...args) => readFileSync(report(...args), 'utf8');

/** Each drawn shape, as its name and its count. */
const cardsOf = (page) =>
  [...page.matchAll(/<\/svg><div><span>(\w+)<\/span> <b>([\d,]+)/g)].map(
    ([, name, count]) => `${name}\t${count.replaceAll(',', '')}`,
  );

const censusOf = (...args) => trigon(['census', ...args]).stdout.match(/^\w+\t\d+/gm);

test('a report draws each graphlet beside its count, and says how far it goes', () => {
  const page = pageOf(KARATE);
  expect(cardsOf(page)).toEqual(
    ['3', '4', '5'].flatMap((size) => censusOf(KARATE, '--size', size)),
  );
  expect(page).toContain('The census goes up to 5 vertices');
  expect(page).toMatch(/<dt>triangles<\/dt><dd>45</);
});

test('a directed report has the triads, and the warnings of its run', () => {
  const page = pageOf(SYNAPSES, '--directed', '--significance', '3');
  expect(cardsOf(page)).toEqual(censusOf(SYNAPSES, '--directed'));
  expect(page).toMatch(/Warning: rewiring breaks up/);
});

test.runIf(THOROUGH)('a census that would take long is left out, and the page says so', () => {
  trigon(['generate', 'rmat', '--scale', '18', '-o', path('large.txt')]);
  expect(pageOf('large.txt')).toMatch(/goes up to 4 vertices.* --size 5 asks for it/);
});

test('a graph without triangles, or without edges, has a report too', () => {
  for (const text of ['a b\n', 'a a\n']) {
    const page = pageOf(write('tiny.txt', text), '--size', '3', '--significance', '2');
    expect(cardsOf(page)).toEqual(['G1\t0', 'G2\t0']);
    expect(page).not.toMatch(/NaN|undefined/);
  }
});

test('bad input leaves no page', () => {
  const args = ['report', SYNAPSES, '--weight', 'type', '-o', path('none.html')];
  expect([trigon(args).status, existsSync(path('none.html'))]).toEqual([1, false]);
});

describe.runIf(CHROMIUM && THOROUGH)('in a browser', () => {
  test('a report shows its charts and its command, and loads nothing', async () => {
    const flags = ['--vertices', NEURONS, '--directed', '--significance', '5', '--null', 'mutual'];
    const { text, charts } = await viewPage(report(SYNAPSES, ...flags));
    expect(charts).toBe(3);
    for (const part of ['pre', 'reciprocity', 'role', '030T', 'z-score', '--null mutual -o report'])
      expect(text).toContain(part);
  });

  test('ids, attributes and file names stay text', async () => {
    const [id, value, column, name] = ['id', 'value', 'column', 'name'].map(
      (word) => `<img src=${word}>&amp;`,
    );
    write(name, `source,target\n${id},b\nb,c\nc,${id}\n`);
    const vertices = write('vertices.csv', `id,${column}\n${id},${value}\n`);
    const { text, foreign } = await viewPage(report(name, '--vertices', vertices));
    expect(foreign).toBe(0);
    for (const part of [id, value, column, name]) expect(text).toContain(part);
  });
});
