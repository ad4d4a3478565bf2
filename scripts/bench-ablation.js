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

/** A case that gains this much twice needs no rival. */
const CLEAR_RATIO = 1.5;

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run bench:ablation --')
  .usage('$0 [special case ...]\n\nA flag such as --real can also be set as BENCH_REAL.')
  .env('BENCH')
  .options({
    runs: { type: 'number', default: 9, describe: 'Runs with and without, in alternation' },
    cache: { type: 'string', default: join(tmpdir(), 'trigon-bench'), describe: 'Made inputs' },
    real: {
      type: 'string',
      demandOption: true,
      describe: 'A folder with astro-ph.el.gz and others',
    },
    graphs: { type: 'string', demandOption: true, describe: 'A folder with facebook.tsv.gz' },
    temporal: { type: 'string', demandOption: true, describe: 'A folder with CollegeMsg.txt.gz' },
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

const cases = casesFor(trigon, { ...flags, inputs: new Inputs(flags.cache) });

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

async function compare(benchmark, name) {
  const on = [];
  const off = [];
  for (let round = 0; round < flags.runs; round++) {
    on.push(await millisecondsOf(benchmark, []));
    off.push(await millisecondsOf(benchmark, [name], MOST_RATIO * on[round]));
  }
  return { on: median(on), ratio: median(off.map((ms, at) => ms / on[at])) };
}

/** Halves the cases until one is left. Noise only ever slows a run, so each is judged by its best ones. */
async function bestOf(benchmarks, name) {
  let rivals = benchmarks.map((benchmark) => ({ benchmark, on: Infinity, off: Infinity }));
  for (let round = 0; rivals.length > 1; round++) {
    for (const rival of rivals) {
      rival.on = Math.min(rival.on, await millisecondsOf(rival.benchmark, []));
      rival.off = Math.min(
        rival.off,
        await millisecondsOf(rival.benchmark, [name], MOST_RATIO * rival.on),
      );
    }
    rivals.sort((left, right) => right.off / right.on - left.off / left.on);
    if (round > 0 && rivals[0].off > CLEAR_RATIO * rivals[0].on) break;
    rivals = rivals.slice(0, Math.ceil(rivals.length / 2));
  }
  return rivals[0].benchmark;
}

/** The cases made for a special case go first, lest one of the many others outdo them by luck. */
async function mostEarnedBy(name) {
  const groups = [({ only }) => only?.includes(name), ({ only }) => !only]
    .map((isInGroup) => cases.filter(isInGroup))
    .filter((group) => group.length > 0);
  let best = { ratio: 0 };
  for (const group of groups) {
    const benchmark = await bestOf(group, name);
    // Fresh runs, since those that picked the case were lucky ones.
    const result = await compare(benchmark, name);
    if (result.ratio > best.ratio) best = { benchmark, ...result };
    if (best.ratio > CLEAR_RATIO) break;
  }
  return best;
}

for (const name of flags._.length > 0 ? flags._ : SPECIAL_CASES) {
  if (!SPECIAL_CASES.includes(name)) throw new Error(`There is no special case ${name}.`);
  const { benchmark, on, ratio } = await mostEarnedBy(name);
  const earned = ratio >= MOST_RATIO ? `>${MOST_RATIO}` : ratio.toFixed(2);
  console.log(`${name.padEnd(20)}${earned.padStart(6)}x  ${benchmark.name} (${on.toFixed(0)} ms)`);
}
