import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { EngineClient, PATIENCE_MILLISECONDS } from '../../src/renderer/engine/client.ts';

const never = () => new Promise(() => {});
const unaborted = new AbortController().signal;

function setUp() {
  const workers = [];
  const onRestart = vi.fn();
  const client = new EngineClient((die) => {
    workers.push({ die, engine: { cancel: vi.fn() }, terminate: vi.fn() });
    return workers.at(-1);
  }, onRestart);
  return { client, workers, onRestart };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('when the worker dies its jobs fail with the cause, and the next job gets a new worker', async () => {
  const { client, workers, onRestart } = setUp();
  const jobs = [client.run(never, unaborted), client.run(never, unaborted)];
  workers[0].die('out of memory');
  for (const outcome of await Promise.all(jobs)) expect(outcome.failure.message).toContain('out of memory');
  expect(onRestart).toHaveBeenCalledExactlyOnceWith('out of memory');
  const { result } = await client.run(async (engine) => ({ status: 'done', result: engine }), unaborted);
  expect(result).toBe(workers[1].engine);
});

test('an abort cancels that job alone, and a worker that obeys is kept', async () => {
  const { client, workers } = setUp();
  const abort = new AbortController();
  const job = client.run(
    (engine) =>
      new Promise((resolve) => engine.cancel.mockImplementation((id) => resolve({ status: 'cancelled', id }))),
    abort.signal,
  );
  void client.run(never, unaborted);
  abort.abort();
  expect(await job).toEqual({ status: 'cancelled', id: 1 });
  await vi.advanceTimersByTimeAsync(3 * PATIENCE_MILLISECONDS);
  expect(workers[0].terminate).not.toHaveBeenCalled();
});

test('a worker that will not stop is replaced', async () => {
  const { client, workers } = setUp();
  const abort = new AbortController();
  const job = client.run(never, abort.signal);
  abort.abort();
  await vi.advanceTimersByTimeAsync(PATIENCE_MILLISECONDS);
  expect(await job).toEqual({ status: 'cancelled' });
  expect(workers[0].terminate).toHaveBeenCalled();
});

test('a long export is not ended for a cancelled job that waits behind it', async () => {
  const { client, workers } = setUp();
  const abort = new AbortController();
  void client.run(never, unaborted);
  void client.run(never, abort.signal);
  abort.abort();
  await vi.advanceTimersByTimeAsync(3 * PATIENCE_MILLISECONDS);
  expect(workers[0].terminate).not.toHaveBeenCalled();
});

test('a call that throws becomes a failure', async () => {
  const outcome = await setUp().client.run(() => Promise.reject(new Error('could not be cloned')), unaborted);
  expect(outcome).toMatchObject({ status: 'failed', failure: { message: 'could not be cloned' } });
});
