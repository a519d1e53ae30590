import { existsSync } from 'node:fs';
import { join } from 'node:path';
import react from '@vitejs/plugin-react';
import { build } from 'vite';
import { root } from './tools.js';

/**
 * One build of the page serves the desktop app and `windvox studio`.
 * @returns {import('vite').UserConfig}
 */
export function rendererConfig() {
  return {
    root: join(root, 'src/renderer'),
    base: './',
    plugins: [react()],
    worker: { format: 'es' },
    build: {
      target: 'es2023',
      outDir: join(root, 'dist/renderer'),
      emptyOutDir: true,
      // The content policy refuses to fetch data: URLs.
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: join(root, 'src/renderer/index.html') },
    },
  };
}

/** @returns {Promise<void>} */
export async function buildRenderer() {
  if (!existsSync(join(root, 'src/renderer/main.tsx'))) return;
  await build({ ...rendererConfig(), configFile: false, logLevel: 'warn' });
}
