import { mkdirSync, symlinkSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { zipOf } from '../support/archives.js';
import { CHROMIUM, launchBrowser } from '../support/browser.js';
import { fromRoot, scratchFolder } from '../support/files.js';

const { folder, path, write } = scratchFolder();

const ZIP = zipOf({ 'edges.txt': '1 2\n2 3\n1 3\n' });

const PAGE = `<!doctype html><link rel="icon" href="data:,"><script type="module">
import Graph from 'graphology';
import { count, countQuery, fromEdges, generate, matches, readGraph } from 'trigon';
import { triangles } from 'trigon/graphology';

// As in Safari.
delete ReadableStream.prototype[Symbol.asyncIterator];
delete ReadableStream.prototype.values;

async function run() {
  const complete = fromEdges(Array.from({ length: 1000 }, (_, a) => Array.from({ length: a }, (_, b) => [a, b])).flat());
  const listed = [];
  for await (const match of matches(complete, 'triangle', { limit: 50000, threads: 2 })) listed.push(match);
  const small = new Graph();
  for (const [a, b] of ['ab', 'bc', 'ac']) small.mergeEdge(a, b);
  const gzipped = new Blob(['é b\\nb c\\né c\\n']).stream().pipeThrough(new CompressionStream('gzip'));
  const zipped = new Blob([new Uint8Array([${[...ZIP]}])]).stream();
  const { rules, relations } = await generate('skew-triangle', { m: 100 });
  return [await count(complete, 'cycle:4', { threads: 2 }), listed.length, triangles(small).a, await count(await readGraph(gzipped)), await count(await readGraph(zipped)), await countQuery(rules, relations, { algorithm: 'leapfrog' })].join(' ');
}
window.result = run().catch(String);
</script>`;

const COUNTS = `${(1000 * 999 * 998 * 997) / 8} 50000 1 1 1 301`;
const ISOLATED = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
const policy = (text) => ({ ...ISOLATED, 'Content-Security-Policy': text });

describe.skipIf(!CHROMIUM)('bundled by Vite with no configuration', () => {
  const warnings = [];
  let browser;

  beforeAll(async () => {
    mkdirSync(path('node_modules'));
    symlinkSync(fromRoot('.'), path('node_modules/trigon'), 'junction');
    symlinkSync(fromRoot('node_modules/graphology'), path('node_modules/graphology'), 'junction');
    write('index.html', PAGE);
    const { build, createLogger } = await import('vite');
    const customLogger = {
      ...createLogger('silent'),
      warn: (text) => warnings.push(text),
      warnOnce: (text) => warnings.push(text),
    };
    await build({ root: folder, configFile: false, customLogger });
    browser = await launchBrowser();
  }, 120_000);
  afterAll(() => browser?.close());

  test('needs no shim', () => {
    expect(warnings).toEqual([]);
  });

  test.each([
    ['an ordinary page counts', {}, COUNTS, 0],
    ['a cross-origin isolated page counts with workers', ISOLATED, COUNTS, 1],
    [
      'a page that allows no workers counts',
      policy("script-src 'self' 'wasm-unsafe-eval'"),
      COUNTS,
      0,
    ],
    [
      'a page that allows no WebAssembly is told how to',
      policy("script-src 'self'"),
      /^TrigonError: .*'wasm-unsafe-eval'/,
      0,
    ],
  ])('%s', async (_, headers, expected, expectedWorkers) => {
    const { preview } = await import('vite');
    const server = await preview({
      root: folder,
      configFile: false,
      logLevel: 'silent',
      preview: { host: '127.0.0.1', port: 0, headers },
    });
    try {
      const page = await browser.newPage();
      let workers = 0;
      page.on('worker', () => workers++);
      await page.goto(server.resolvedUrls.local[0]);
      expect(await page.evaluate(() => window.result)).toMatch(expected);
      expect(Math.min(workers, 1)).toBe(expectedWorkers);
    } finally {
      await server.close();
    }
  });
});
