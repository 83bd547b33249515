import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/bench/*.bench.ts'], testTimeout: 900_000, maxWorkers: 1, disableConsoleIntercept: true },
});
