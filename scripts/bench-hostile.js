// Shows how the work for every graphlet grows on hostile graphs, when they get ten times as large.
// docs/performance.md describes the method.

import yargs from 'yargs';
import * as trigon from '../dist/index.js';
import {
  baseOf,
  FAMILIES,
  GRAPHLETS,
  MOST_GROWTH,
  QUESTIONS,
  workOf,
} from './bench/hostile-families.js';

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run bench:hostile --')
  .usage('$0 [part of the name of a family ...]')
  .options({
    spokes: { type: 'number', default: 10_000, describe: 'The spokes of the smaller graph' },
    question: { choices: Object.keys(QUESTIONS), array: true, default: Object.keys(QUESTIONS) },
    'time-limit': { type: 'number', default: 10, describe: 'Seconds for one question' },
  })
  .strictOptions()
  .parseSync();

async function measure(graph, question, pattern) {
  const signal = AbortSignal.timeout(1000 * flags.timeLimit);
  const start = performance.now();
  const work = await workOf(trigon, graph, question, pattern, signal).catch((error) => {
    if (!signal.aborted) throw error;
    return Infinity;
  });
  return { work, seconds: (performance.now() - start) / 1000 };
}

const row = (first, ...cells) =>
  console.log(`  ${first.padEnd(22)}${cells.map((cell) => cell.padStart(20)).join('')}`);

for (const [name, edgesFor] of Object.entries(FAMILIES)) {
  if (flags._.length > 0 && !flags._.some((part) => name.includes(part))) continue;
  const [small, large] = [1, 10].map((times) => trigon.fromEdges(edgesFor(times * flags.spokes)));
  console.log(`\n${name}: ${small.edges} and ${large.edges} edges`);
  row('', 'most growth', 'most work an edge', 'most seconds');
  for (const question of flags.question) {
    const results = [];
    for (const pattern of GRAPHLETS) {
      const { work, seconds } = await measure(large, question, pattern);
      const growth = work / (await baseOf(trigon, small, question, pattern));
      results.push({ pattern, growth, perEdge: work / large.edges, seconds });
    }
    const worst = (key, digits) => {
      const most = results.reduce((left, right) => (right[key] > left[key] ? right : left));
      return `${most[key].toFixed(digits)} (${most.pattern})`;
    };
    row(question, worst('growth', 1), worst('perEdge', 0), worst('seconds', 2));
    const failed = results.filter(({ growth }) => growth > MOST_GROWTH);
    if (failed.length === 0) continue;
    const texts = failed.map(({ pattern, growth }) => `${pattern} ${growth.toFixed(0)}`);
    console.log(`    OVER ${MOST_GROWTH}: ${texts.join(', ')}`);
  }
}
