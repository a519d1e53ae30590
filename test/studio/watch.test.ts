import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { fileAccess } from '../../src/renderer/host/file-access.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

it('tells of a changed file once, after it has held still, and not after the watch has ended', async () => {
  let identity = 'first';
  const changes = [];
  const stop = fileAccess({ peek: async () => identity }).watch(['a.obj'], (path) => changes.push(path));
  await vi.advanceTimersByTimeAsync(2000);
  for (identity of ['growing', 'growing more', 'whole']) await vi.advanceTimersByTimeAsync(500);
  expect(changes).toEqual([]);
  await vi.advanceTimersByTimeAsync(3000);
  expect(changes).toEqual(['a.obj']);
  stop();
  identity = undefined;
  await vi.advanceTimersByTimeAsync(3000);
  expect(changes).toHaveLength(1);
});
