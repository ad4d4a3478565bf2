// Installs the package outside the checkout, from a tarball and from the committed git history,
// and uses the command, the library and its types in each. Arguments are further Nodes to do that with.
// With TRIGON_REFERENCE, it also counts the triangles of the real graphs there.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';

const REFERENCE = process.env.TRIGON_REFERENCE;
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
  import { count, readGraph } from 'trigon';
  import { transitivity } from 'trigon/graphology';
  // @ts-expect-error The types are real here too.
  transitivity satisfies string;
  readGraph('${KARATE}').then((graph) => count(graph)).then(console.log);
`;
const TSC = [resolve('node_modules/typescript/bin/tsc'), '--strict', '--module'];

/** The last compiler that resolves as Node 10 did under `--module commonjs`. */
const OLDER_TYPESCRIPT = 'typescript@5.9';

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

/** In a gzipped list of numbers with each edge once. A triangle is found from its least vertex. */
function naiveTriangles(file) {
  const later = [];
  for (const line of String(gunzipSync(readFileSync(file)))
    .trim()
    .split('\n')) {
    const [low, high] = line
      .split(' ')
      .map(Number)
      .sort((left, right) => left - right);
    later[low] ??= new Set();
    later[low].add(high);
  }
  let triangles = 0;
  for (const row of later.filter(Boolean))
    for (const second of row) for (const third of later[second] ?? []) triangles += row.has(third);
  return triangles;
}

function countRealGraphs(project, folder) {
  for (const file of readdirSync(folder).map((name) => join(folder, name))) {
    const counted = run(project, 'npx', '--no', 'trigon', 'count', file, '--quiet');
    assert.equal(counted, `${naiveTriangles(file)}\n`, file);
    console.log(`${basename(file)} has ${counted.trim()} triangles.`);
  }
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
    writeFileSync(join(project, 'script.cts'), SCRIPT);
    run(project, 'npm', 'install', source, OLDER_TYPESCRIPT);
    assert.equal(run(project, 'npx', '--no', 'trigon', 'count', KARATE, '--quiet'), '45\n');
    run(project, process.execPath, ...TSC, 'nodenext', 'main.ts');
    run(project, process.execPath, ...TSC, 'node16', 'script.cts');
    const older = ['node_modules/typescript/bin/tsc', '--strict', '--target', 'es2022', '--noEmit'];
    run(project, process.execPath, ...older, '--module', 'commonjs', 'script.cts');
    if (REFERENCE && name === 'tarball') countRealGraphs(project, join(REFERENCE, 'real'));
    for (const node of [process.execPath, ...process.argv.slice(2)]) {
      use(project, node);
      console.log(`The install from ${name} works under Node ${run('.', node, '-v').trim()}.`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
