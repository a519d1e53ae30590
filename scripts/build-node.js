import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { writeCodeCache } from './code-cache.js';
import { root, runTool } from './tools.js';

/** @typedef {import('vite').Rolldown.OutputChunk} Chunk */

/**
 * Bundles one entry with its libraries. What it loads with `await import()` becomes chunks in a folder of its name.
 * @param {string} name
 * @param {string} entry
 * @param {'cjs' | 'es'} format
 * @param {string} [stem] The entry's name, where it is not the folder's.
 * @returns {Promise<Chunk[]>}
 */
async function bundle(name, entry, format, stem = name) {
  const extension = format === 'es' ? 'mjs' : 'js';
  const built = await build({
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
          entryFileNames: `${stem}.${extension}`,
          // src/node/start.ts gives a chunk `require`, and no `import()`.
          dynamicImportInCjs: stem === name,
          chunkFileNames: `${name}/[name]-[hash].${extension}`,
        },
      },
    },
  });
  return [built]
    .flat()
    .flatMap((each) => ('output' in each ? each.output.filter((file) => file.type === 'chunk') : []));
}

/**
 * The command line reads the nodes' declarations and runs none of them, so it loads only its own code and what that
 * imports outright.
 * @param {Chunk[]} chunks
 * @returns {Chunk[]}
 */
function loadedByCommands(chunks) {
  const wanted = new Set(chunks.filter(({ moduleIds }) => moduleIds.some((id) => /src[\\/]cli[\\/]/.test(id))));
  for (const { imports } of wanted) for (const chunk of chunks) if (imports.includes(chunk.fileName)) wanted.add(chunk);
  return [...wanted];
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
  const commands = await bundle('windvox', 'src/cli/main.ts', 'cjs', 'windvox-main');
  const engine = await bundle('engine-worker', 'src/node/engine-worker.ts', 'cjs', 'engine-worker-main');
  writeCodeCache(join(folder, 'windvox.cache'), loadedByCommands(commands));
  writeCodeCache(join(folder, 'engine-worker.cache'), engine);
  await bundle('start', 'src/node/start.ts', 'cjs', 'windvox');
  copyFileSync(join(folder, 'windvox.js'), join(folder, 'engine-worker.js'));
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
