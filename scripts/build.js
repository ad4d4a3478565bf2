// Builds dist/. With --names the kernel keeps its function names, for profilers.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { buildCommand } from './build/command.js';
import { compileKernel } from './build/kernel.js';
import { buildLibrary } from './build/library.js';
import { bundledLicences } from './build/licences.js';
import { instructionWriters, recordWriters } from './build/records.js';

const keepNames = process.argv.includes('--names');
const { version, dependencies, optionalDependencies } = JSON.parse(
  readFileSync('package.json', 'utf8'),
);
// What every run needs is bundled, for a quick start. The dependencies load when first used.
const external = Object.keys({ ...dependencies, ...optionalDependencies });
const bundle = (options) =>
  build({ bundle: true, platform: 'node', target: 'node20', metafile: true, external, ...options });

function generate(name, source) {
  mkdirSync('src/generated', { recursive: true });
  writeFileSync(`src/generated/${name}.ts`, `// Written by scripts/build.js.\n\n${source}\n`);
}

rmSync('dist', { recursive: true, force: true });

// The kernel and the worker are embedded as strings, so users' bundlers have no files to find.
const { binary, signatures, classes } = await compileKernel({ keepNames });
generate('kernel', `export interface Kernel {\n  ${signatures.join('\n  ')}\n}`);
generate('records', recordWriters(classes));
generate('instructions', instructionWriters(classes));
const embed = async (entry) => {
  const { outputFiles } = await bundle({ entryPoints: [entry], write: false, minify: !keepNames });
  return JSON.stringify(outputFiles[0].text);
};
generate(
  'embedded',
  [
    `export const VERSION: string = '${version}';`,
    `export const KERNEL_BASE64: string = '${Buffer.from(binary).toString('base64')}';`,
    `export const WORKER_SOURCE: string = ${await embed('src/runtime/worker.ts')};`,
  ].join('\n'),
);
// A module of its own, which a bundler can leave out until an algorithm is asked for.
generate(
  'algorithm-worker',
  `export const ALGORITHM_WORKER_SOURCE: string = ${await embed('src/algorithms/worker.ts')};`,
);

// The equations of a census take longer to derive than to use.
const deriving = await bundle({
  entryPoints: ['src/analytics/derive.ts'],
  format: 'esm',
  write: false,
});
const { deriveSystems } = await import(
  `data:text/javascript,${encodeURIComponent(deriving.outputFiles[0].text)}`
);
generate(
  'equations',
  `export const SYSTEMS: Record<string, string> = ${JSON.stringify(deriveSystems())};`,
);

const library = await buildLibrary(bundle);
const command = await buildCommand(bundle, { keepNames });
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', bundledLicences([library, command]));

// The declarations count as CommonJS, which both kinds of module may import under any setting of
// TypeScript's. An ES module gets them through a file of its own kind, and so sees no default export.
mkdirSync('dist/types/graphology', { recursive: true });
writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');
for (const entry of ['index', 'graphology/index'])
  writeFileSync(`dist/types/${entry}.d.mts`, "export * from './index.js';\n");

// Last, so that dist/types/index.d.ts marks a finished build.
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], {
  stdio: 'inherit',
});
