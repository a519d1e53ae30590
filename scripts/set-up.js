// What `npm test`, `npm run demo` and `npm run bench` do first on a fresh clone. It needs nothing installed but Node.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './tools.js';

export const INSTALL_FLAG = '--install-system-packages';

/**
 * @param {string} command
 * @param {string[]} words
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean}
 */
export function succeeds(command, words, options) {
  return spawnSync(command, words, { cwd: root, stdio: 'inherit', ...options }).status === 0;
}

/**
 * Installs the npm packages unless they are newer than the lock file, and builds.
 * @returns {void}
 */
export function installAndBuild() {
  const installed = join(root, 'node_modules/.package-lock.json');
  const current =
    existsSync(installed) && statSync(installed).mtimeMs >= statSync(join(root, 'package-lock.json')).mtimeMs;
  // `npm ci` builds too, through the `prepare` script. On Windows npm is a batch file, which needs the shell.
  const done = current
    ? succeeds(process.execPath, ['scripts/build.js'])
    : succeeds('npm', ['ci', '--include=dev', '--no-audit', '--no-fund'], { shell: process.platform === 'win32' });
  if (!done) process.exit(1);
}

/**
 * Installs Debian packages, if `CI` is set or the user has asked, and where that needs no password.
 * @param {readonly string[]} names
 * @param {boolean} [asked]
 * @returns {string[]} Those that are still missing.
 */
export function installSystemPackages(names, asked = process.argv.includes(INSTALL_FLAG)) {
  /** @type {() => string[]} */
  const missing = () =>
    names.filter(
      (name) =>
        spawnSync('dpkg-query', ['-W', '-f=${db:Status-Status}', name], { encoding: 'utf8' }).stdout !== 'installed',
    );
  const wanted = missing();
  const inCi = !['', '0', 'false'].includes(process.env.CI ?? '');
  if (wanted.length === 0 || !(asked || inCi)) return wanted;
  const [command, ...asRoot] = [
    ...(process.getuid?.() === 0 ? [] : ['sudo', '-n']),
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
  ];
  if (!succeeds(command, [...asRoot, '--version'], { stdio: 'ignore' })) return wanted;
  console.log(`Installing the system packages ${wanted.join(', ')}`);
  succeeds(command, [...asRoot, 'update', '-qq']);
  succeeds(command, [...asRoot, 'install', '-y', '-qq', '--no-install-recommends', ...wanted], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return missing();
}
