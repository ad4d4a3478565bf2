import { expect, test } from 'vitest';
import { WORKER_SOURCE } from '../../src/generated/embedded.js';
import { Control } from '../../src/runtime/control.js';
import { startThread } from '../../src/runtime/platform.js';
import { Region } from '../../src/runtime/region.js';

// The growth has to fall into some microseconds, so each round lets it come a little later.
test('a worker can use memory that grew while it was on its way', async () => {
  const { module } = new Region();
  let settle;
  const hear = (news) => settle(news);
  const worker = startThread(WORKER_SOURCE, hear, hear);
  try {
    for (let job = 0; job < 600; job++) {
      const memory = new WebAssembly.Memory({ initial: 1, maximum: 2, shared: true });
      worker.post({ module, memory });
      for (const until = performance.now() + (job % 100) / 400; performance.now() < until; );
      memory.grow(1);
      const memoryBytes = memory.buffer.byteLength;
      const lastCell = new Int32Array(memory.buffer, memoryBytes - 4).fill(-1);
      const work = { kind: 'calls', entry: 'clearBytes', tasks: [[[memoryBytes - 4, 4]]] };
      const controlCells = Control.forLanes(2).cells;
      const news = await new Promise((resolve) => {
        settle = resolve;
        worker.post({ job, lane: 1, work, scratch: 0, controlCells, memoryBytes });
      });
      expect(news).toMatchObject({ job });
      expect(lastCell[0]).toBe(0);
    }
  } finally {
    await worker.terminate();
  }
});
