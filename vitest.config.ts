import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages/*,datasets,benchmarks,docs}/test/**/*.test.ts'],
    // Tests run the built packages as Node loads them, so workers and child processes run the same code.
    server: { deps: { external: [/\/dist\//] } },
    globalSetup: 'scripts/bundle-before-tests.mjs',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
