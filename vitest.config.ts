import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** The folders whose files take longest. Started last, one of them would leave the other cores idle. */
const SLOW_FOLDERS = ['browser', 'crashes', 'cli', 'store', 'http', 'jobs'];

function rankOf({ moduleId }: TestSpecification): number {
  const rank = SLOW_FOLDERS.findIndex((folder) => moduleId.includes(`/test/${folder}/`));
  return rank < 0 ? SLOW_FOLDERS.length : rank;
}

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/setup.ts',
    maxWorkers: '100%',
    // Loading the source anew takes longer than most files' tests. So files share a process; see `setupFiles`.
    isolate: false,
    sequence: { sequencer: SlowFirst },
    // Many tests start real commands and a real Postgres, on machines that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
