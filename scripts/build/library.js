// The library is a module for each entry and each part that loads lazily, and one for all that they share.

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const INDEX = 'src/index.ts';

/**
 * esbuild makes a chunk of the files that the same lazy parts reach. That would cut what always loads
 * into 70 pieces, and double the time of an import. So each part is made to reach all of it, by an
 * import that leaves no code behind.
 */
const oneCore = {
  name: 'one core',
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: `${readFileSync(path, 'utf8')}\nimport ${JSON.stringify(resolve(INDEX))};`,
      loader: 'ts',
    }));
  },
};

/** Returns esbuild's account of what it has bundled. */
export function buildLibrary(bundle) {
  return bundle({
    entryPoints: {
      index: INDEX,
      graphology: 'src/graphology/index.ts',
      reader: 'src/io/thread/serve.ts',
    },
    format: 'esm',
    splitting: true,
    outdir: 'dist',
    plugins: [oneCore],
    logOverride: { 'ignored-bare-import': 'silent' },
  });
}
