import { expect, it } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { nodeFiles } from '../../src/node/node-files.ts';
import { workspace } from '../support/command.ts';

it('writes a large file in batches and reads it in parts, under a name of the greatest length', async () => {
  const name = `${'ü'.repeat(125)}.npy`;
  const { path, list } = workspace();
  const whole = Buffer.from(new Uint32Array(5_000_001).map((_, index) => index).buffer);
  const cuts = [0, 0, 7, 3_000_000, 3_000_001, 12_000_000, whole.length];
  const chunks = cuts.slice(1).map((end, index) => whole.subarray(cuts[index], end));
  const files = nodeFiles();
  const pending = await files.prepare({ path: path(name), chunks }, createTask());
  expect([pending.bytes, await files.identify(path(name))]).toEqual([whole.length, undefined]);
  await pending.commit();
  expect(list()).toEqual([name]);
  expect(whole.equals(await files.read(path(name)))).toBe(true);
});

it('leaves nothing when the chunks fail halfway', async () => {
  const { path, list } = workspace();
  function* chunks() {
    yield new Uint8Array(5_000_000);
    throw new Error('halfway');
  }
  await expect(nodeFiles().prepare({ path: path('a.vdb'), chunks: chunks() }, createTask())).rejects.toThrow('halfway');
  expect(list()).toEqual([]);
});
