import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { root, runTool } from './tools.js';

const entries = {
  windvox: 'src/cli/main.ts',
  'engine-worker': 'src/cli/engine-worker.ts',
  'cpu-thread': 'src/cli/cpu-thread.ts',
  library: 'src/library/index.ts',
};

/**
 * Bundles the command line and its workers into dist/node, libraries included: few files start faster than many.
 * @returns {Promise<void>}
 */
export async function buildNode() {
  const input = Object.entries(entries).map(([name, path]) => [name, join(root, path)]);
  await build({
    root,
    configFile: false,
    logLevel: 'warn',
    ssr: { noExternal: true, external: ['webgpu'] },
    build: {
      ssr: true,
      target: 'node20',
      outDir: 'dist/node',
      license: { fileName: 'LICENSES.md' },
      rolldownOptions: {
        input: Object.fromEntries(input.filter(([, path]) => existsSync(path))),
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  });
}

/** The library's entry, and the files whose types it exports. None of those imports another. */
const publicFiles = [
  'src/library/index.ts',
  'src/library/types.ts',
  'src/graph/recipes/options.ts',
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
