import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { root } from './tools.js';

const entries = {
  windvox: 'src/cli/main.ts',
  'engine-worker': 'src/cli/engine-worker.ts',
  'cpu-thread': 'src/cli/cpu-thread.ts',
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
      rolldownOptions: {
        input: Object.fromEntries(input.filter(([, path]) => existsSync(path))),
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  });
}
