import { join } from 'node:path';
import react from '@vitejs/plugin-react';
import { build } from 'vite';
import { root } from './tools.js';

/**
 * Leaves out harmless warnings: the Draco and LAZ decoders name Node's modules without using them in a page, React libraries
 * have directives for other bundlers, and a busy machine makes plugins slow.
 * @type {import('vite').Rolldown.InputOptions['onLog']}
 */
const onLog = (level, log, tell) => {
  const harmless = ['MODULE_LEVEL_DIRECTIVE', 'PLUGIN_TIMINGS'].includes(log.code ?? '');
  if (!harmless && !/draco3dgltf|laz-perf/.test(log.message)) tell(level, log);
};

/**
 * One build of the page serves the desktop app and `windvox studio`.
 * @returns {import('vite').UserConfig}
 */
export function rendererConfig() {
  return {
    root: join(root, 'src/renderer'),
    base: './',
    plugins: [react()],
    worker: { format: 'es', rolldownOptions: { onLog } },
    build: {
      target: 'es2023',
      outDir: join(root, 'dist/renderer'),
      emptyOutDir: true,
      license: { fileName: 'LICENSES.md' },
      // The content policy refuses to fetch data: URLs.
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: join(root, 'src/renderer/index.html'), onLog },
    },
  };
}

/** @returns {Promise<void>} */
export async function buildRenderer() {
  await build({ ...rendererConfig(), configFile: false, logLevel: 'warn' });
}

/**
 * The main process and the preload script, with their libraries inside.
 * @returns {Pick<import('electron-vite').UserConfig, 'main' | 'preload'>}
 */
export function desktopConfig() {
  /**
   * @param {'main' | 'preload'} name
   * @param {'es' | 'cjs'} format
   */
  const part = (name, format) => ({
    build: {
      outDir: join(root, 'dist/desktop', name),
      externalizeDeps: false,
      license: { fileName: 'LICENSES.md' },
      rolldownOptions: { input: join(root, 'src', name, 'index.ts'), output: { format } },
    },
  });
  // A sandboxed preload script can only be CommonJS.
  return { main: part('main', 'es'), preload: part('preload', 'cjs') };
}

/**
 * Needs no Electron binary.
 * @returns {Promise<void>}
 */
export async function buildDesktop() {
  const { resolveConfig } = await import('electron-vite');
  const configFile = join(root, 'electron.vite.config.ts');
  const { config } = await resolveConfig({ root, configFile, logLevel: 'warn' }, 'build', 'production');
  for (const part of [config?.main, config?.preload]) await build({ ...part, configFile: false });
}
