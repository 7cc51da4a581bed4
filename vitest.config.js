import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,js}'],
    exclude: ['**/fixtures/**', '**/node_modules/**'],
    // Tests start real processes. The limit only ends a stuck test; speed is measured in test/bench.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
  },
});
