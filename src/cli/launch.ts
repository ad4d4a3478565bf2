#!/usr/bin/env node
// Starts the bundled command from V8's bytecode, since compiling it takes longer than counting a
// small graph. Bytecode fits one release of Node only, so each release keeps a file of its own.

import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** Set by the build. V8 would take the bytecode of any source that is as long as this one. */
declare const BUNDLE_HASH: string;

/** Only the functions that have run are kept, and a statement runs other ones than a count does. */
const occasion = process.argv[2] === 'cypher' ? 'cypher' : 'count';

const bundle = join(__dirname, 'command.cjs');
const bytecode = join(
  __dirname,
  `${occasion}-${BUNDLE_HASH}-${process.version}-${process.platform}-${process.arch}.v8`,
);

/**
 * V8 runs damaged bytecode unchecked, and crashes. So the file holds it twice: comparing the halves
 * takes a third of the time that loading Node's checksums would.
 */
function readBytecode(): Buffer | undefined {
  try {
    const twice = readFileSync(bytecode);
    const once = twice.subarray(0, twice.length >> 1);
    return once.length > 0 && once.equals(twice.subarray(once.length)) ? once : undefined;
  } catch {
    return undefined;
  }
}

/** A folder that cannot be written to only means a slower start. */
function keepBytecode(script: Script): void {
  const draft = `${bytecode}.${process.pid}.tmp`;
  try {
    accessSync(__dirname, constants.W_OK);
    try {
      const once = script.createCachedData();
      writeFileSync(draft, Buffer.concat([once, once]), { flush: true });
      renameSync(draft, bytecode);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {}
}

const cachedData = readBytecode();
const script = new Script(readFileSync(bundle, 'latin1'), { filename: bundle, cachedData });
if ((!cachedData || script.cachedDataRejected) && process.argv[2] === occasion)
  process.once('exit', (status) => status === 0 && keepBytecode(script));
// A script that comes from bytecode cannot import by itself.
script.runInThisContext()(require, __filename, (name: string) => import(name));
