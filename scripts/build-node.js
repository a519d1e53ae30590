import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { root, runTool } from './tools.js';

/**
 * Bundles one entry with its libraries. What it loads with `await import()` becomes chunks in a folder of its name.
 * @param {string} name
 * @param {string} entry
 * @param {'cjs' | 'es'} format
 * @returns {Promise<void>}
 */
async function bundle(name, entry, format) {
  const extension = format === 'es' ? 'mjs' : 'js';
  await build({
    root,
    configFile: false,
    logLevel: 'warn',
    ssr: { noExternal: true, external: ['webgpu'] },
    build: {
      ssr: true,
      target: 'node20',
      outDir: 'dist/node',
      emptyOutDir: false,
      license: { fileName: `${name}/LICENSES.md` },
      rolldownOptions: {
        input: join(root, entry),
        // Only the library's exports matter. Elsewhere, shared code may stay in the entry and save a file.
        preserveEntrySignatures: format === 'es' ? 'strict' : 'allow-extension',
        output: {
          format,
          entryFileNames: `${name}.${extension}`,
          chunkFileNames: `${name}/[name]-[hash].${extension}`,
        },
      },
    },
  });
}

/**
 * Bundles the command line, its workers and the library into dist/node. Each thread has a bundle of its own, in
 * CommonJS: Node starts that in a fraction of the time that a graph of ES modules takes.
 * @returns {Promise<void>}
 */
export async function buildNode() {
  const folder = join(root, 'dist/node');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "commonjs" }\n');
  await bundle('windvox', 'src/cli/main.ts', 'cjs');
  await bundle('engine-worker', 'src/node/engine-worker.ts', 'cjs');
  await bundle('cpu-thread', 'src/node/cpu-thread.ts', 'cjs');
  await bundle('gpu-child', 'src/node/gpu-child.ts', 'cjs');
  await bundle('library', 'src/library/index.ts', 'es');
}

/** The library's entry, and the files whose types it exports. Those import only each other. */
const publicFiles = [
  'src/library/index.ts',
  'src/node/public-types.ts',
  'src/graph/recipes/options.ts',
  ...readdirSync(join(root, 'src/graph/recipes/options')).map((name) => `src/graph/recipes/options/${name}`),
  'src/core/errors.ts',
];

/**
 * Writes the library's typings into dist/types.
 * @returns {Promise<void>}
 */
export async function buildTypes() {
  const flags =
    '--ignoreConfig --declaration --emitDeclarationOnly --noCheck --noResolve --rootDir src --outDir dist/types';
  if (!runTool('typescript', 'tsc', [...flags.split(' '), ...publicFiles]))
    throw new Error('The typings could not be built');
}
