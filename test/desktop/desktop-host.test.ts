import { expect, it, vi } from 'vitest';
import { createDesktopHost } from '../../src/renderer/host/desktop-host.ts';

function start() {
  let listener;
  const bridge = {
    onEvent: (given) => void (listener = given),
    pathOf: async (file) => file.place,
    ...Object.fromEntries(['close', 'setMenus', 'setDocumentState'].map((name) => [name, vi.fn(async () => {})])),
  };
  const host = createDesktopHost(bridge, 'app://bundle/');
  const tell = (event) => {
    listener(event);
    return new Promise((done) => setImmediate(done));
  };
  return { host, bridge, tell };
}

it.each([true, false])('closes the window only if saving succeeded: %s', async (saved) => {
  const { host, bridge, tell } = start();
  host.setDocumentState({ title: 'a', unsaved: true }, async () => saved);
  await tell({ type: 'save-and-close' });
  expect(bridge.close).toHaveBeenCalledTimes(Number(saved));
});

it('passes on menu clicks and files to open', async () => {
  const { host, tell } = start();
  const heard = [];
  host.setMenus([], (id) => heard.push(id));
  const stop = host.onOpen((path) => heard.push(path));
  await tell({ type: 'command', id: 'save' });
  await tell({ type: 'open', path: '/a.obj' });
  stop();
  await tell({ type: 'open', path: '/b.obj' });
  expect(heard).toEqual(['save', '/a.obj']);
});

it('names a dropped file that has no path', async () => {
  const { host } = start();
  expect(await host.dropped([{ name: 'a.obj', place: '/a.obj' }])).toEqual(['/a.obj']);
  await expect(host.dropped([{ name: 'web.obj', place: '' }])).rejects.toThrow(
    /^web\.obj is not a file on this computer/,
  );
});
