import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root } from './tools.js';

/** The modules share one memory, so each keeps its constants in a range of its own, below the heap. */
const memoryBases = { sums: 1024, mesh: 65536, voxels: 126_976 };

const flags = `-O3 --noAssert --runtime stub --use abort= --enable simd,threads --importMemory --sharedMemory
  --initialMemory 2 --maximumMemory 65536 --noExportMemory --disableWarning 112`.split(/\s+/);

/**
 * @param {string} folder
 * @returns {number}
 */
function lastChange(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return Math.max(...names.map((name) => statSync(join(folder, name)).mtimeMs));
}

/**
 * TypeScript allows no decorator on a function, so the linter and formatter could not read `@inline`.
 * The source says `// @inline`, and it becomes the decorator here.
 * @param {string} name
 * @param {string} folder
 * @returns {string | null}
 */
function readFile(name, folder) {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll(/^ *\/\/ @inline\r?$/gm, '@inline') : null;
}

/**
 * Compiles each folder of AssemblyScript that changed into dist/wasm.
 * @returns {Promise<void>}
 */
export async function buildWasm() {
  mkdirSync(join(root, 'dist/wasm'), { recursive: true });
  const shared = lastChange(join(root, 'src/cpu/assembly/shared'));
  for (const [name, memoryBase] of Object.entries(memoryBases)) {
    const source = join(root, 'src/cpu/assembly', name);
    const output = join(root, 'dist/wasm', `${name}.wasm`);
    if (!existsSync(source)) continue;
    if (existsSync(output) && statSync(output).mtimeMs > Math.max(shared, lastChange(source))) continue;
    const { main } = await import('assemblyscript/asc');
    const paths = ['--baseDir', root, `src/cpu/assembly/${name}/index.ts`, '-o', `dist/wasm/${name}.wasm`];
    const words = [...paths, ...flags, '--memoryBase', String(memoryBase)];
    const { error } = await main(words, { readFile, stderr: process.stderr });
    if (error) throw new Error(`AssemblyScript could not compile ${name}: ${error.message}`);
  }
}
