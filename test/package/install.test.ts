import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { root } from '../../scripts/tools.js';
import { npyValues, start, workspace } from '../support/command.ts';
import { objOf } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';

const UNTRACKED = ['.git', '.cache', 'node_modules', 'dist', 'out', 'output', 'release', 'test-results'];

const EXAMPLE = `import { bake, query, type Report } from 'windvox';
const report: Report = await bake('box.obj', 'box.vdb', { resolution: 8, band: 'full' });
const { values } = await query('box.obj', [0, 0, 0], { field: 'sdf' });
// @ts-expect-error The typings know the kinds.
export const wrong = () => bake('box.obj', 'box.vdb', { kind: 'solid' });
console.log(report.voxelSize, values[0].toFixed(2));
`;

/** `npm test` and Vitest describe this checkout in the environment, which a user's shell would not. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_package_|npm_lifecycle_|npm_config_local_prefix|NODE_ENV$|VITEST)/.test(name),
  ),
);

async function succeed(cwd, command, ...words) {
  const { code, stdout, stderr } = await start(command, words, { cwd, env }).ended;
  expect(code, `${command} ${words.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** An empty project, and beside it a copy of the sources: building in the checkout would disturb the other tests. */
function prepare() {
  const space = workspace({ 'package.json': '{ "type": "module" }', 'box.obj': objOf(box()), 'example.ts': EXAMPLE });
  const source = workspace().folder;
  cpSync(root, source, { recursive: true, filter: (path) => !UNTRACKED.includes(relative(root, path)) });
  return { ...space, source };
}

async function expectWorking({ folder, path, bytes }) {
  const windvox = path('node_modules/.bin/windvox');
  expect(readdirSync(path('node_modules')).filter((name) => name.includes('electron'))).toEqual([]);
  expect(existsSync(path('node_modules/windvox/src'))).toBe(false);

  await succeed(folder, windvox, 'bake', 'box.obj', '-o', 'box.npy', '--kind', 'occupancy', '--resolution', '8');
  expect(npyValues(bytes('box.npy')).filter(Boolean)).toHaveLength(512);

  const tsc = join(root, 'node_modules/.bin/tsc');
  await succeed(folder, tsc, 'example.ts', '--strict', '--module', 'nodenext', '--target', 'es2022');
  expect(await succeed(folder, process.execPath, 'example.js')).toBe('0.25 -1.00\n');

  const studio = start(windvox, ['studio', '--port', '0', '--no-open'], { cwd: folder, env });
  onTestFinished(() => void studio.child.kill());
  const url = await vi.waitUntil(() => /http:\S+(?=\s)/.exec(studio.printed.stdout)?.[0], { timeout: 60_000 });
  const page = await (await fetch(url)).text();
  const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], url));
  expect([script.status, script.headers.get('content-type')]).toEqual([200, expect.stringContaining('javascript')]);
}

describe.skipIf(process.platform === 'win32')('installed outside the checkout', { timeout: 900_000 }, () => {
  it('from npm pack, without its optional GPU package', async () => {
    const space = prepare();
    symlinkSync(join(root, 'node_modules'), join(space.source, 'node_modules'));
    // Kernels that are newer than their source are not compiled again.
    mkdirSync(join(space.source, 'dist'));
    cpSync(join(root, 'dist/wasm'), join(space.source, 'dist/wasm'), { recursive: true });
    await succeed(space.source, 'npm', 'pack', '--pack-destination', space.folder);
    const tarball = space.list().find((name) => name.endsWith('.tgz'));
    await succeed(space.folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--omit=optional', `./${tarball}`);
    await expectWorking(space);
  });

  it('from a git URL', async () => {
    const space = prepare();
    const git = (...words) =>
      succeed(
        space.source,
        'git',
        '-c',
        'user.name=Test',
        '-c',
        'user.email=test@example.com',
        '-c',
        'commit.gpgsign=false',
        ...words,
      );
    await git('init', '--template=');
    await git('add', '.');
    await git('commit', '--no-verify', '-m', 'Sources');
    await succeed(
      space.folder,
      'npm',
      'install',
      '--prefer-offline',
      '--no-audit',
      `git+${pathToFileURL(space.source).href}`,
    );
    await expectWorking(space);
  });
});
