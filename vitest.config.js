import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/seed.js'],
    // Many tests wait for a child process, so none of the cores is kept for the runner.
    maxWorkers: '100%',
    // Files share their worker's modules, so the kernel is compiled and warmed up once.
    isolate: false,
    // The long run has ten times the rounds, and a busy machine doubles their time.
    testTimeout: process.env.TRIGON_THOROUGH ? 600_000 : 120_000,
  },
});
