import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { classesOf } from './records.js';

const FLAGS = `--runtime stub --noAssert --use abort= --enable simd,threads
  --importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536
  --disableWarning 112 --disableWarning 201 --bindings raw --outFile kernel.wasm -O3`.split(/\s+/);

const FEATURES = ['Atomics', 'BulkMemory', 'BulkMemoryOpt', 'MutableGlobals', 'SignExt', 'SIMD128'];

/** Node 20 inlines no WebAssembly call, so the kernel's small helpers are inlined here. */
function inlineHelpers(binary) {
  const module = binaryen.readBinary(binary);
  module.setFeatures(FEATURES.reduce((all, name) => all | binaryen.Features[name], 0));
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(70);
  binaryen.setOneCallerInlineMaxSize(120);
  module.optimize();
  if (module.getNumDataSegments() > 0) {
    throw new Error('The kernel holds static data, which all threads would share.');
  }
  return module.emitBinary();
}

/** Compiles the kernel. Returns its binary, the TypeScript signatures of its exports, and its classes. */
export async function compileKernel({ keepNames }) {
  const files = new Map();
  const flags = keepNames ? [...FLAGS, '--debug'] : FLAGS;
  let classes;
  const { error, stderr } = await asc.main(['src/kernel/index.ts', ...flags], {
    writeFile: (name, contents) => files.set(name, contents),
    transforms: [
      class {
        afterCompile() {
          classes = classesOf(this.program);
        }
      },
    ],
  });
  if (error) throw new Error(`The kernel does not compile.\n${stderr}`);
  binaryen.setDebugInfo(keepNames);
  const signatures = files.get('kernel.d.ts').matchAll(/export function (\w+\(.*;)/g);
  return {
    binary: inlineHelpers(files.get('kernel.wasm')),
    signatures: [...signatures].map((match) => match[1]),
    classes,
  };
}
