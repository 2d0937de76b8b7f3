import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    maxWorkers: '100%',
    // Many tests start real commands and a real Postgres, on machines that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
