import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { root } from './tools.js';

/**
 * Packs the add-on into dist/windvox-blender.zip, which installs as an extension and as a legacy add-on alike.
 * @returns {Promise<void>}
 */
export async function buildBlender() {
  const folder = join(root, 'blender/windvox');
  const names = readdirSync(folder).filter((name) => /\.(py|toml)$/.test(name));
  const paths = [...names.toSorted().map((name) => [name, join(folder, name)]), ['LICENSE', join(root, 'LICENSE')]];
  const files = Object.fromEntries(paths.map(([name, path]) => [`windvox/${name}`, readFileSync(path)]));
  mkdirSync(join(root, 'dist'), { recursive: true });
  // A fixed date makes the same source give the same bytes.
  writeFileSync(join(root, 'dist/windvox-blender.zip'), zipSync(files, { level: 9, mtime: new Date(2000, 0) }));
}
