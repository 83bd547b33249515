import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort as probePort } from '@parley/runtime';
import { afterAll, onTestFinished, test } from 'vitest';

const fileCleanups = [];
afterAll(async () => {
  for (const cleanup of fileCleanups.splice(0).reverse()) await cleanup();
});

/** Runs when the current test ends, or for something made in `beforeAll`, when the file does. */
export function cleanUp(cleanup) {
  try {
    onTestFinished(cleanup);
  } catch {
    fileCleanups.push(cleanup);
  }
}

export function scratchDir() {
  const dir = mkdtempSync(join(tmpdir(), 'parley-test-'));
  cleanUp(() => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  return dir;
}

export const freePort = () => probePort('127.0.0.1', 0, 'Run the test again');

/** Resolves with the first truthy value of `condition`. A condition that throws is tried again. */
export async function until(condition, timeout = 30_000) {
  let failure: unknown;
  for (const deadline = Date.now() + timeout; Date.now() < deadline; await sleep(15)) {
    try {
      const value = await condition();
      if (value) return value;
      failure = undefined;
    } catch (error) {
      failure = error;
    }
  }
  throw new Error(`never became true: ${condition}`, { cause: failure });
}

export const unique = (prefix = 'id') => `${prefix}-${crypto.randomUUID().slice(0, 8)}`;

/** With `THOROUGH` set, tests that can be long are. */
export const sized = (usual, thorough) => (process.env.THOROUGH ? thorough : usual);

/** Left out with `QUICK` set, so that continuous integration stays under ten minutes on two cores. */
export const slowTest = test.skipIf(process.env.QUICK);
