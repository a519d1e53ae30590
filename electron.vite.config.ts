import { defineConfig } from 'electron-vite';
import { desktopConfig, rendererConfig } from './scripts/build-app.js';

const DEV_PORT = 7432;

export default defineConfig({
  ...desktopConfig(),
  renderer: {
    ...rendererConfig(),
    // The page comes through the app's own scheme, so hot reload must be told where its socket is.
    server: { port: DEV_PORT, strictPort: true, hmr: { protocol: 'ws', host: 'localhost', clientPort: DEV_PORT } },
  },
});
