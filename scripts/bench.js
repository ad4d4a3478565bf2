// Runs Trigon beside the peers it is given, checks that the counts agree, and prints medians and
// ratios. docs/performance.md describes the method.

import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import yargs from 'yargs';
import * as analytics from './bench/analytics.js';
import * as attributes from './bench/attributes.js';
import * as cliffs from './bench/cliffs.js';
import { withOtherBuild } from './bench/contenders.js';
import * as cypher from './bench/cypher.js';
import { Inputs } from './bench/inputs.js';
import * as joins from './bench/joins.js';
import * as labelled from './bench/labelled.js';
import * as many from './bench/many.js';
import * as maximal from './bench/maximal.js';
import { measure } from './bench/measure.js';
import * as patterns from './bench/patterns.js';
import * as reading from './bench/reading.js';
import * as real from './bench/real.js';
import { printCase } from './bench/report.js';
import * as scaling from './bench/scaling.js';
import * as small from './bench/small.js';
import * as temporal from './bench/temporal.js';
import * as triangles from './bench/triangles.js';

const SUITES = [
  real,
  triangles,
  joins,
  patterns,
  maximal,
  cliffs,
  reading,
  many,
  analytics,
  attributes,
  temporal,
  cypher,
  labelled,
  small,
  scaling,
];
const PEERS = Object.assign({}, ...SUITES.map((suite) => suite.PEERS));

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run bench --')
  .usage('$0 [part of a case name ...]\n\nA flag such as --gapbs can also be set as BENCH_GAPBS.')
  .env('BENCH')
  .options({
    runs: { type: 'number', default: 3, describe: 'Rounds over all contenders' },
    threads: { type: 'number', default: 2, describe: 'Threads for each contender' },
    'time-limit': {
      type: 'number',
      default: 60,
      describe: 'Seconds after which a peer is stopped',
    },
    cache: { type: 'string', default: join(tmpdir(), 'trigon-bench'), describe: 'Made inputs' },
    graphs: { type: 'string', describe: 'A folder with facebook.tsv.gz and wiki-vote_input' },
    real: { type: 'string', describe: 'A folder with real graphs, such as astro-ph.el.gz' },
    against: {
      type: 'string',
      describe: 'The folder of another built Trigon, to run beside this one; may be repeated',
    },
    large: { type: 'boolean', describe: 'Include the cases that take long' },
  })
  .options(
    Object.fromEntries(
      Object.entries(PEERS).map(([name, describe]) => [name, { type: 'string', describe }]),
    ),
  )
  .strictOptions()
  .parseSync();

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
console.log(`${flags.threads} threads each, medians of ${flags.runs} alternating runs`);

const setting = { ...flags, inputs: new Inputs(flags.cache) };
const wanted = ({ name, large }) =>
  flags._.length > 0 ? flags._.some((part) => name.includes(part)) : flags.large || !large;

for (const benchmark of SUITES.flatMap((suite) => suite.cases(setting)).filter(wanted)) {
  console.log(`\n${benchmark.name}`);
  const contenders = {};
  for (const [label, { needs, prepare }] of Object.entries(benchmark.contenders)) {
    const missing = [benchmark.needs ?? [], needs ?? []].flat().find((flag) => !flags[flag]);
    if (missing) console.log(`  ${label}: skipped, since --${missing} is not given`);
    else contenders[label] = prepare();
  }
  const others = [flags.against ?? []].flat().map((folder) => withOtherBuild(contenders, folder));
  Object.assign(contenders, ...others);
  if (!printCase(benchmark, await measure(contenders, flags))) process.exitCode = 1;
}
