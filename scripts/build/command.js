// The command is a script, which Node starts sooner than a module, and a launcher that caches it.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';

/** Each takes several ways to its answer, so that the functions of all are among the bytecode. */
const WARM_UPS = [
  ['count', 'datasets/rmat10.txt', '-p', 'triangle', '-p', 'a-b,b-c,c-d,d-a,e-a,e-b,e-c'],
  [
    'cypher',
    'datasets/synapses.csv',
    `MATCH (a)-[x]->(b)-[y]->(c)-[*0..1]->(d)-->(a) WHERE x.weight > 1 AND a.side = 'left'
     RETURN a.id AS id, count(*), sum(x.weight * y.weight) AS total ORDER BY total DESC LIMIT 3`,
    '--vertices',
    'datasets/neurons.csv',
  ],
];

/** yargs-parser loads `node:module` for configuration files, which the command has none of. */
const withoutNodeModule = {
  name: 'without node:module',
  setup(build) {
    build.onResolve({ filter: /^node:module$/ }, ({ path, importer }) =>
      importer.includes('yargs-parser') ? { path, namespace: 'unused' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({
      contents: 'export let createRequire;',
    }));
  },
};

/** The function that src/cli/launch.ts calls, in ASCII, which V8 takes without decoding. */
function asFunction(code) {
  const body = code
    .replace(/\bimport\((?=")/g, 'importLibrary(')
    .replace(
      /[\u0080-\uffff]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  return `(function (require, __filename, importLibrary) {${body}})`;
}

/** Returns esbuild's account of what it has bundled. */
export async function buildCommand(bundle, { keepNames }) {
  const options = { format: 'cjs', minify: !keepNames };
  const command = await bundle({
    ...options,
    entryPoints: ['src/cli/main.ts'],
    write: false,
    // For yargs-parser, which is a module.
    define: { 'import.meta.url': '__filename' },
    plugins: [withoutNodeModule],
  });
  const source = asFunction(command.outputFiles[0].text);
  writeFileSync('dist/command.cjs', source);
  const hash = createHash('sha256').update(source).digest('hex').slice(0, 12);
  await bundle({
    ...options,
    entryPoints: ['src/cli/launch.ts'],
    outfile: 'dist/trigon.cjs',
    define: { BUNDLE_HASH: JSON.stringify(hash) },
  });
  for (const args of WARM_UPS)
    execFileSync(process.execPath, ['dist/trigon.cjs', ...args], { stdio: 'pipe' });
  return command;
}
