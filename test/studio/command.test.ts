import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { folderWith, naming } from './folder.ts';

const windvox = fileURLToPath(new URL('../../dist/node/windvox.js', import.meta.url));

it('prints only its address, serves the built editor there, and ends on Ctrl-C', async () => {
  const at = folderWith({ 'a.windvox.json': naming([]) });
  const child = spawn(process.execPath, [windvox, 'studio', 'a.windvox.json', '--port', '0', '--no-open'], {
    cwd: at(),
  });
  onTestFinished(() => void child.kill());
  const printed = String(await Promise.race([once(child.stdout, 'data'), once(child, 'close')]));
  expect(printed).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\w+\/\n$/);
  const get = (route) => fetch(new URL(route, printed));
  const script = /src="([^"]+)"/.exec(await (await get('')).text())[1];
  expect((await get(script)).headers.get('Content-Type')).toContain('javascript');
  expect(await (await get('files/start')).text()).toBe(at('a.windvox.json'));
  child.kill('SIGINT');
  expect((await once(child, 'exit'))[1]).toBe('SIGINT');
});

it.each([
  [['--port', 'many'], /--port must be a whole number/],
  [['missing.windvox.json', '--port', '0'], /missing\.windvox\.json/],
])('refuses %j', (words, message) => {
  const { status, stderr, stdout } = spawnSync(process.execPath, [windvox, 'studio', '--no-open', ...words], {
    encoding: 'utf8',
  });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
});
