// Switches off each special case of the engine in turn, and shows the question on which it earns
// the most. docs/performance.md describes the method.

import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transform } from 'esbuild';
import yargs from 'yargs';
import * as trigon from '../dist/index.js';
import { casesFor } from './bench/ablation-cases.js';
import { Inputs } from './bench/inputs.js';

/** A run is stopped once it has taken this many times as long as with the special case. */
const MOST_RATIO = 4;

/** So many of the cases that look best after one run are measured with care. */
const FINALISTS = 3;

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run bench:ablation --')
  .usage('$0 [special case ...]\n\nA flag such as --real can also be set as BENCH_REAL.')
  .env('BENCH')
  .options({
    runs: { type: 'number', default: 5, describe: 'Runs with and without, in alternation' },
    cache: { type: 'string', default: join(tmpdir(), 'trigon-bench'), describe: 'Made inputs' },
    real: {
      type: 'string',
      demandOption: true,
      describe: 'A folder with astro-ph.el.gz and others',
    },
    graphs: { type: 'string', demandOption: true, describe: 'A folder with facebook.tsv.gz' },
    labelled: { type: 'string', demandOption: true, describe: 'A folder with yeast.graph' },
  })
  .parseSync();

const source = readFileSync(new URL('../src/runtime/special-cases.ts', import.meta.url), 'utf8');
const { code } = await transform(source, { loader: 'ts' });
const { SPECIAL_CASES } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

/** All workspaces share this list. */
const { without } = trigon.fromEdges([]).relation.database.space.tuning;

async function millisecondsOf({ load, run, threads = 1 }, names, limit = 1e6) {
  const data = await load();
  without.splice(0, Infinity, ...names);
  const signal = AbortSignal.timeout(Math.ceil(limit));
  const start = performance.now();
  await run(data, { threads, signal, onWarning() {} }).catch((error) => {
    if (!signal.aborted && error.code !== 'LIMIT') throw error;
  });
  without.length = 0;
  return performance.now() - start;
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

async function compare(benchmark, name) {
  const [on, off] = [[], []];
  for (let round = 0; round < flags.runs; round++) {
    on.push(await millisecondsOf(benchmark, []));
    off.push(await millisecondsOf(benchmark, [name], MOST_RATIO * on[round]));
  }
  return { title: benchmark.name, on: median(on), ratio: median(off.map((ms, at) => ms / on[at])) };
}

const names = flags._.length > 0 ? flags._ : SPECIAL_CASES;
const cases = casesFor(trigon, { ...flags, inputs: new Inputs(flags.cache) });
const usual = new Map();
for (const name of names) {
  if (!SPECIAL_CASES.includes(name)) throw new Error(`There is no special case ${name}.`);
  const screened = [];
  for (const benchmark of cases.filter(({ only }) => only?.includes(name) ?? true)) {
    for (let round = 0; round < 3 && !usual.get(benchmark)?.[2]; round++)
      usual.set(benchmark, [...(usual.get(benchmark) ?? []), await millisecondsOf(benchmark, [])]);
    const on = Math.min(...usual.get(benchmark));
    screened.push({
      benchmark,
      ratio: (await millisecondsOf(benchmark, [name], MOST_RATIO * on)) / on,
    });
  }
  const results = [];
  for (const { benchmark } of screened.sort((a, b) => b.ratio - a.ratio).slice(0, FINALISTS)) {
    results.push(await compare(benchmark, name));
    if (results.at(-1).ratio > 1.5) break;
  }
  const { title, on, ratio } = results.sort((a, b) => b.ratio - a.ratio)[0];
  const earned = ratio >= MOST_RATIO ? `>${MOST_RATIO}` : ratio.toFixed(2);
  console.log(`${name.padEnd(20)}${earned.padStart(6)}x  ${title} (${on.toFixed(0)} ms)`);
}
