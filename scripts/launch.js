// How scripts/desktop.js starts Electron. Apart from it, so that tests can import this.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';

/**
 * The words for the app. npm runs scripts in the project's folder, so a graph's path starts where the user stood.
 * electron-vite takes a bare word for its own root, and hands on only what follows `--`.
 * @param {'dev' | 'start'} action
 * @param {string[]} words
 * @param {string} folder
 * @returns {string[]}
 */
export function launchWords(action, words, folder) {
  const placed = words.map((word) => (word.startsWith('-') ? word : resolve(folder, word)));
  return action === 'dev' ? ['dev', '--', ...placed] : ['.', ...placed];
}

/** Each of these, at this value, denies Chromium the user namespaces that its sandbox tries first. */
const DENIALS = {
  'kernel/apparmor_restrict_unprivileged_userns': '1',
  'kernel/unprivileged_userns_clone': '0',
  'user/max_user_namespaces': '0',
};

/**
 * What to do where Electron aborts on its sandbox's helper, as on Ubuntu 24.04: npm cannot give that to root.
 * @param {string} helper
 * @param {string} [settings]
 * @returns {string | undefined}
 */
export function sandboxRemedy(helper, settings = '/proc/sys') {
  const denied = Object.entries(DENIALS).some(([name, value]) => {
    const path = resolve(settings, name);
    return existsSync(path) && readFileSync(path, 'utf8').trim() === value;
  });
  const stats = statSync(helper, { throwIfNoEntry: false });
  if (!denied || !stats || (stats.uid === 0 && (stats.mode & 0o4000) !== 0)) return undefined;
  const quoted = `'${helper.replaceAll("'", "'\\''")}'`;
  return `On this system, Electron's sandbox needs its helper to belong to root. Run this once, and start again:
  sudo chown root ${quoted} && sudo chmod 4755 ${quoted}`;
}
