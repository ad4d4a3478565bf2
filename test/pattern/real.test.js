import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { census, count, readGraph } from '../../src/index.js';
import { REFERENCE, referenceAnswers } from '../support/files.js';
import { THOROUGH } from '../support/rounds.js';

describe.runIf(REFERENCE && THOROUGH)('larger public graphs', () => {
  const graphs = new Map();
  async function read(file) {
    if (!graphs.has(file)) graphs.set(file, await readGraph(join(REFERENCE, file)));
    return graphs.get(file);
  }

  test.for(referenceAnswers('real.tsv'))('$pattern in $file', async ({ file, pattern, copies }) => {
    expect(String(await count(await read(file), pattern))).toBe(copies);
  });

  const rows = referenceAnswers('real-census.tsv');
  test.for([...new Set(rows.map(({ file }) => file))])('the census of %s', async (file) => {
    const found = await census(await read(file), 5);
    expect(found.map(({ name, count }) => ({ file, name, induced: String(count) }))).toEqual(
      rows.filter((row) => row.file === file),
    );
  });
});
