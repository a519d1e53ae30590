import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { launchWords, sandboxRemedy } from '../../scripts/launch.js';
import { workspace } from '../support/command.ts';

it("hands a graph to the app, from the user's folder", () => {
  const graph = resolve('/shots/a.windvox.json');
  expect(launchWords('dev', ['a.windvox.json', '--x=y'], '/shots')).toEqual(['dev', '--', graph, '--x=y']);
  expect(launchWords('start', ['a.windvox.json'], '/shots')).toEqual(['.', graph]);
});

it.each([
  ['1', true],
  ['0', false],
])("with AppArmor's restriction at %s, has a remedy for the sandbox: %s", (value, has) => {
  const { path } = workspace({ helper: '', 'kernel/apparmor_restrict_unprivileged_userns': `${value}\n` });
  expect(/chown root .*chmod 4755/.test(sandboxRemedy(path('helper'), path('')) ?? '')).toBe(has);
});

it.skipIf(process.platform === 'win32').each([
  [{}, [], false],
  [{ CI: 'true' }, [], true],
  [{}, ['--install-system-packages'], true],
])('with %j and %j, installs system packages: %s', (env, words, installs) => {
  // Only these stand-ins are on the PATH, so nothing can really be installed.
  const recorder = '#!/bin/sh\necho "$@" >> "$LOG"\n';
  const setUp = new URL('../../scripts/set-up.js', import.meta.url).href;
  const main = `import { installSystemPackages } from ${JSON.stringify(setUp)}; console.log(installSystemPackages(['blender']).join());`;
  const { path } = workspace({ 'bin/sudo': recorder, 'bin/env': recorder, 'main.mjs': main });
  for (const name of ['sudo', 'env']) chmodSync(path(`bin/${name}`), 0o755);
  const options = { env: { ...env, PATH: path('bin'), LOG: path('log') }, encoding: 'utf8' };
  expect(spawnSync(process.execPath, [path('main.mjs'), ...words], options).stdout).toMatch(/blender\n$/);
  expect(existsSync(path('log')) && readFileSync(path('log'), 'utf8').includes('apt-get install')).toBe(installs);
});
