// The entry of the desktop app. The other files are handed Electron's objects, so plain Node can test them.
import { join } from 'node:path';
import { app, BrowserWindow, dialog, ipcMain, Menu, net, protocol, session } from 'electron';
import { startDesktop } from './desktop.ts';

// Not awaited: Electron is never ready while its entry module waits.
void startDesktop(
  { app, BrowserWindow, dialog, ipcMain, Menu, net, protocol, session },
  {
    dist: join(import.meta.dirname, '../..'),
    words: process.argv.slice(1),
    folder: process.cwd(),
    platform: process.platform,
    devServer: app.isPackaged ? undefined : process.env.ELECTRON_RENDERER_URL,
  },
).catch((error: unknown) => {
  dialog.showErrorBox('Windvox could not start', error instanceof Error ? error.message : String(error));
  app.exit(1);
});
