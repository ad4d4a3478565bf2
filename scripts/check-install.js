// Installs the package outside the checkout, from a tarball and from the committed git history,
// and uses the command, the library and its types in each. Arguments are further Nodes to do that with.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const KARATE = 'node_modules/trigon/datasets/karate.txt';
const PROGRAM = `
  import { UndirectedGraph } from 'graphology';
  import { count, readGraph, TrigonError } from 'trigon';
  import { clusteringCoefficient } from 'trigon/graphology';
  const pair = new UndirectedGraph();
  pair.mergeEdge('a', 'b');
  console.log(clusteringCoefficient(pair).a satisfies number);
  const triangles: bigint = await count(await readGraph('${KARATE}'), 'triangle', { threads: 2 });
  // @ts-expect-error The types are real, not \`any\`.
  await count(5).catch((error) => console.log(triangles, error instanceof TrigonError));
`;
const SCRIPT = `
  const { count, readGraph } = require('trigon');
  readGraph('${KARATE}').then(count).then(console.log);
`;
const TSC = [resolve('node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext'];

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

/** Reaches the library, the bytecode, both kinds of worker and the packages that load lazily. */
function use(project, node) {
  const trigon = (...args) => run(project, node, 'node_modules/trigon/dist/trigon.cjs', ...args);
  assert.equal(run(project, node, 'main.js'), '0\n45n true\n');
  assert.equal(run(project, node, 'script.cjs'), '45n\n');
  assert.equal(trigon('count', KARATE, '--algorithm', 'leapfrog', '-q'), '45\n');
  trigon('generate', 'complete', '--vertices', '900', '-o', 'dense.txt', '-q');
  const cliques = trigon('count', 'dense.txt', '-p', 'clique:4', '--threads', '2', '-q');
  assert.equal(cliques, `${(900 * 899 * 898 * 897) / 24}\n`);
  assert.match(trigon('count', '--help'), /--induced/);
  assert.match(trigon('report', KARATE, '-q'), /<svg/);
}

const scratch = mkdtempSync(join(tmpdir(), 'trigon-install-'));
try {
  const tarball = run('.', 'npm', 'pack', '--silent', '--pack-destination', scratch).trim();
  const sources = { tarball: join(scratch, tarball), git: `git+${pathToFileURL(resolve('.'))}` };
  for (const [name, source] of Object.entries(sources)) {
    const project = join(scratch, name);
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(project, 'main.ts'), PROGRAM);
    writeFileSync(join(project, 'script.cjs'), SCRIPT);
    run(project, 'npm', 'install', source);
    assert.equal(run(project, 'npx', '--no', 'trigon', 'count', KARATE, '--quiet'), '45\n');
    run(project, process.execPath, ...TSC, 'main.ts');
    for (const node of [process.execPath, ...process.argv.slice(2)]) {
      use(project, node);
      console.log(`The install from ${name} works under Node ${run('.', node, '-v').trim()}.`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
