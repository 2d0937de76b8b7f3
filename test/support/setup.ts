// This runs again for each test file, but what it imports runs once in a process.
import { afterAll, vi } from 'vitest';
import './shared-threads.ts';

// Test files share their process.
afterAll(() => void vi.useRealTimers().restoreAllMocks().unstubAllGlobals().unstubAllEnvs());
