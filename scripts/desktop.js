// Runs or packages the desktop app: node scripts/desktop.js dev|start|package [more words]
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { launchWords, sandboxRemedy } from './launch.js';
import { root, runTool } from './tools.js';

const [action, ...words] = process.argv.slice(2);
const WITHOUT_ELECTRON = 'The same editor runs in a browser: npm run studio';

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`${message}\n${WITHOUT_ELECTRON}`);
  process.exit(1);
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 22 || (major === 22 && minor < 12)) {
  fail(`Electron's tools need Node 22.12 or later, and this is ${process.versions.node}.`);
}
// electron-vite does not fetch the binary by itself; electron-builder does.
if (action !== 'package' && !runTool('electron', 'install-electron', []))
  fail("Electron's binary could not be fetched.");

const parts = action === 'dev' ? ['wasm'] : [];
const built =
  spawnSync(process.execPath, [join(root, 'scripts/build.js'), ...parts], { stdio: 'inherit' }).status === 0;
const here = process.env.INIT_CWD ?? process.cwd();
/** @type {Record<string, () => boolean>} */
const actions = {
  dev: () => runTool('electron-vite', 'electron-vite', launchWords('dev', words, here)),
  start: () => runTool('electron', 'electron', launchWords('start', words, here)),
  package: () => runTool('electron-builder', 'electron-builder', ['--publish', 'never', ...words]),
};
process.exitCode = built && actions[action]() ? 0 : 1;

// Said after a failure, and not in place of a try: an AppArmor profile may let this very binary through.
if (built && process.exitCode !== 0 && action !== 'package') {
  const remedy = sandboxRemedy(join(root, 'node_modules/electron/dist/chrome-sandbox'));
  if (remedy) fail(remedy);
}
