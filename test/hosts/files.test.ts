import fs from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { nodeFiles } from '../../src/node/node-files.ts';
import { Upload } from '../../src/node/site/upload.ts';
import { openSpill } from '../../src/node/spill.ts';
import { workspace } from '../support/command.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const prepare = (files, path, text) => files.prepare({ path, chunks: [Buffer.from(text)] }, createTask());

/** As Windows does while another program has the file open. */
function hold(place, times) {
  const { renameSync } = fs;
  vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (String(to).endsWith(place) && !String(to).includes('.new-') && times-- > 0)
      throw Object.assign(new Error('EPERM'), { code: 'EPERM', syscall: 'rename' });
    renameSync(from, to);
  });
}

it('waits for a scanner to let go of the old output', async () => {
  const { path, text, list } = workspace({ 'a.npy': 'old' });
  hold('a.npy', 3);
  await (await prepare(nodeFiles(), path('a.npy'), 'new')).commit();
  expect([text('a.npy'), list()]).toEqual(['new', ['a.npy']]);
});

it('keeps the result and its sidecar when a viewer does not let go', async () => {
  const { path, text, list } = workspace({ 'a.npy': 'old' });
  hold('a.npy', Infinity);
  const files = nodeFiles();
  const pending = [await prepare(files, path('a.npy'), 'new'), await prepare(files, path('a.npy.json'), '{}')];
  vi.useFakeTimers();
  const failure = pending[0].commit().catch((error) => error.message);
  await vi.runAllTimersAsync();
  const message = await failure;
  for (const file of pending) await file.discard();
  const [, folder, ...others] = list();
  expect(message).toMatch(new RegExp(`holds it open.*${folder}$`));
  expect([text('a.npy'), text(`${folder}/a.npy`), list(folder), others]).toEqual([
    'old',
    'new',
    ['a.npy', 'a.npy.json'],
    [],
  ]);
});

it('writes to a drive that cannot name its real paths', async () => {
  const { path, text } = workspace();
  vi.spyOn(fs.realpathSync, 'native').mockImplementation(() => {
    throw Object.assign(new Error('EISDIR'), { code: 'EISDIR', syscall: 'realpath' });
  });
  await (await prepare(nodeFiles(), path('a.npy'), 'new')).commit();
  expect(text('a.npy')).toBe('new');
});

it('leaves nothing of an upload that is given up, and fails one that has no place', async () => {
  const { path, list } = workspace();
  const piece = () => new Response('piece').body;
  const upload = new Upload(nodeFiles(), path('a.npy'));
  await upload.append(piece());
  await upload.discard();
  expect(list()).toEqual([]);
  await expect(new Upload(nodeFiles(), path('gone/a.npy')).append(piece())).rejects.toThrow(/does not exist/);
});

it('reads back what was spilled, and removes the scratch file', async () => {
  const { path, list } = workspace();
  const spill = await openSpill(path('a.vdb'));
  await spill.append(Uint8Array.of(1, 2, 3));
  expect([...(await spill.read(0, 1))]).toEqual([1]);
  await spill.append(Uint8Array.of(4, 5));
  expect([...(await spill.read(2, 3))]).toEqual([3, 4, 5]);
  await expect(spill.read(4, 2)).rejects.toThrow(/ends early/);
  await spill.close();
  expect(list()).toEqual([]);
});
