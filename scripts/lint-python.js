// Lints all Python with Ruff and checks its format. With --write, formats it instead.
// Ruff runs as WebAssembly from npm, so this needs neither Python nor pip.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PositionEncoding, Workspace } from '@astral-sh/ruff-wasm-nodejs';
import { globSync } from 'tinyglobby';
import { root } from './tools.js';

const RULES = ['E', 'W', 'F', 'B', 'UP', 'SIM', 'C4', 'PIE', 'RET'];

/**
 * @param {string[]} select
 * @returns {Workspace}
 */
function ruff(select) {
  // Python 3.10 is that of the oldest Blender that the add-on supports.
  return new Workspace({ 'line-length': 120, 'target-version': 'py310', lint: { select } }, PositionEncoding.Utf16);
}

const [forSource, forTests] = [ruff([...RULES, 'ANN']), ruff(RULES)];
const paths = globSync('**/*.py', { cwd: root, ignore: ['node_modules', 'dist', 'out', 'release', 'output'] });
/** @type {string[]} */
const problems = [];
for (const path of paths.toSorted()) {
  const workspace = path.startsWith('test/') ? forTests : forSource;
  const text = readFileSync(join(root, path), 'utf8');
  if (process.argv.includes('--write')) {
    writeFileSync(join(root, path), workspace.format(text));
    continue;
  }
  /** @type {import('@astral-sh/ruff-wasm-nodejs').Diagnostic[]} */
  const found = workspace.check(text);
  problems.push(...found.map(({ code, message, start_location: at }) => `${path}:${at.row}: ${code} ${message}`));
  if (found.length === 0 && workspace.format(text) !== text) problems.push(`${path}: needs npm run format`);
}
console.log([...problems, `Ruff: ${problems.length} problems in ${paths.length} Python files`].join('\n'));
process.exitCode = problems.length > 0 ? 1 : 0;
