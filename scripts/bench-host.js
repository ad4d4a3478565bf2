// Shows what the library's calls do to the program around them: how long they hold the event loop,
// how soon they hear an abort, and what memory they keep. docs/performance.md describes the method.

import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import yargs from 'yargs';
import * as trigon from '../dist/index.js';
import { longCalls, repeatedCalls } from './bench/host-cases.js';
import { Inputs } from './bench/inputs.js';

const MOST_MS = 100;
const SWEEP_MS = 300;

/** A call is watched to its end, and then aborted at these shares of the time that it ran. */
const ABORT_SHARES = [0.1, 0.3, 0.5, 0.7, 0.9];

/** Some calls would run for hours. No reading comes near this. */
const MOST_WATCHED_MS = 20_000;

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run bench:host --')
  .usage(
    '$0 [part of the name of a case ...]\n\nA flag such as --real can also be set as BENCH_REAL.',
  )
  .env('BENCH')
  .options({
    calls: { type: 'number', default: 10_000, describe: 'How often a call is repeated' },
    cache: { type: 'string', default: join(tmpdir(), 'trigon-bench'), describe: 'Made inputs' },
    real: {
      type: 'string',
      demandOption: true,
      describe: 'A folder with cnr-2000.el.gz and others',
    },
  })
  .parseSync();

/** Runs a call until it ends or is aborted. */
async function watch(call, abortAtMs) {
  // What preparing the data has left is swept in the background, and is not the call's doing.
  globalThis.gc();
  await sleep(SWEEP_MS);
  const controller = new AbortController();
  const start = performance.now();
  let tick = start;
  let stall = 0;
  const onTick = () => {
    stall = Math.max(stall, performance.now() - tick);
    tick = performance.now();
  };
  const ticks = setInterval(onTick, 1);
  const timer = setTimeout(() => controller.abort(), abortAtMs);
  await call({ signal: controller.signal, onWarning() {} }).catch((error) => {
    if (!controller.signal.aborted) throw error;
  });
  onTick();
  clearInterval(ticks);
  clearTimeout(timer);
  return { ms: tick - start, stall };
}

async function megabytesHeld() {
  for (let round = 0; round < 2; round++) {
    globalThis.gc();
    await sleep(20);
  }
  return process.memoryUsage.rss() / 1e6;
}

const row = (name, cells) =>
  console.log(name.padEnd(48) + cells.map((cell) => cell.padStart(12)).join(''));
const chosen = (cases) =>
  Object.entries(cases).filter(
    ([name]) => flags._.length === 0 || flags._.some((part) => name.includes(part)),
  );
const data = { inputs: new Inputs(flags.cache), real: flags.real };

row('milliseconds', ['watched', 'loop held', 'abort']);
for (const [name, prepare] of chosen(longCalls(trigon, data))) {
  const { ms, stall } = await watch(await prepare(), MOST_WATCHED_MS);
  let delay = 0;
  for (const share of ABORT_SHARES)
    delay = Math.max(delay, (await watch(await prepare(), share * ms)).ms - share * ms);
  row(
    name,
    [ms, stall, delay].map((figure) => figure.toFixed(0)),
  );
  if (Math.max(stall, delay) > MOST_MS) process.exitCode = 1;
}

const quarters = [1, 2, 3, 4].map((quarter) => Math.round((quarter * flags.calls) / 4));
row('\nmegabytes after so many calls', quarters.map(String));
for (const [name, prepare] of chosen(repeatedCalls(trigon, data))) {
  const call = await prepare();
  const held = [];
  for (let calls = 1; calls <= flags.calls; calls++) {
    await call(calls);
    if (quarters.includes(calls)) held.push((await megabytesHeld()).toFixed(0));
  }
  row(name, held);
}
