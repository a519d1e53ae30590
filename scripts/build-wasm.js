import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root } from './tools.js';

const sources = join(root, 'src/cpu/assembly');
const modules = readdirSync(sources).filter((name) => existsSync(join(sources, name, 'index.ts')));

/** The modules share one memory, so each keeps its constants in a range of its own, below src/cpu/heap.ts's first block. */
const CONSTANT_BYTES = 65_536;

const flags = `-O3 --noAssert --runtime stub --use abort= --enable simd,threads --importMemory --sharedMemory
  --initialMemory 16 --maximumMemory 65536 --noExportMemory --disableWarning 112`.split(/\s+/);

/**
 * @param {string} folder
 * @returns {number}
 */
function lastChange(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return Math.max(...names.map((name) => statSync(join(folder, name)).mtimeMs));
}

/**
 * A module's folder, the shared one, and those that it imports from.
 * @param {string} name
 * @returns {string[]}
 */
function foldersOf(name) {
  const imported = Array.from(sourceOf(name).matchAll(/from '\.\.\/(\w+)\//g), (match) => match[1]);
  return [...new Set([name, 'shared', ...imported])].map((folder) => join(sources, folder)).filter(existsSync);
}

/**
 * @param {string} name
 * @returns {string}
 */
function sourceOf(name) {
  const folder = join(sources, name);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  return files.map((file) => readFileSync(join(folder, file), 'utf8')).join('');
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
 * The names of the parameters of each function that a module exports.
 * @param {string} name
 * @returns {Record<string, string[]>}
 */
function signaturesOf(name) {
  const text = sourceOf(name);
  const module = new WebAssembly.Module(readFileSync(join(root, 'dist/wasm', `${name}.wasm`)));
  return Object.fromEntries(
    WebAssembly.Module.exports(module).map((exported) => {
      const list = new RegExp(`export function ${exported.name}\\(([^)]*)\\)`).exec(text)?.[1] ?? '';
      return [exported.name, Array.from(list.matchAll(/(\w+):/g), (match) => match[1].replace(/^_/, ''))];
    }),
  );
}

/**
 * Compiles each folder of AssemblyScript that changed into dist/wasm, and lists the parameters of their functions,
 * by which src/cpu/pool.ts types every call.
 * @returns {Promise<void>}
 */
export async function buildWasm() {
  mkdirSync(join(root, 'dist/wasm'), { recursive: true });
  for (const [index, name] of modules.entries()) {
    const output = join(root, 'dist/wasm', `${name}.wasm`);
    // A new module may move the constants of the others.
    const changed = Math.max(...foldersOf(name).map(lastChange), statSync(sources).mtimeMs);
    if (existsSync(output) && statSync(output).mtimeMs > changed) continue;
    const { main } = await import('assemblyscript/asc');
    const paths = ['--baseDir', root, `src/cpu/assembly/${name}/index.ts`, '-o', `dist/wasm/${name}.wasm`];
    const words = [...paths, ...flags, '--memoryBase', String(1024 + index * CONSTANT_BYTES)];
    const { error } = await main(words, { readFile, stderr: process.stderr });
    if (error) throw new Error(`AssemblyScript could not compile ${name}: ${error.message}`);
  }
  const signatures = JSON.stringify(Object.fromEntries(modules.map((name) => [name, signaturesOf(name)])));
  writeFileSync(join(root, 'dist/wasm/signatures.ts'), `export const signatures = ${signatures} as const;\n`);
}
