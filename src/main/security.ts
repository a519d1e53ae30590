import type { IpcMainInvokeEvent, Session, WebContents, WebPreferences } from 'electron';

export const SCHEME = 'app';
export const PAGE_URL = `${SCHEME}://bundle/`;

/** One secure origin, which WebGPU and shared memory need. It is not open to other origins. */
export const SCHEME_PRIVILEGES = { standard: true, secure: true, supportFetchAPI: true, stream: true };

/** For "Copy as Command", and for copying and pasting nodes. */
const PERMISSIONS = ['clipboard-read', 'clipboard-sanitized-write'];

export function isOwnUrl(url: string): boolean {
  return url.startsWith(PAGE_URL);
}

export function webPreferences(preload: string): WebPreferences {
  return {
    preload,
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    nodeIntegrationInWorker: false,
    webviewTag: false,
    webSecurity: true,
    // Spelling dictionaries would be fetched from the network.
    spellcheck: false,
    // A long export goes on behind other windows.
    backgroundThrottling: false,
  };
}

/** The page stays where it is, and opens nothing. `mayReload` is for Vite, which reloads what it cannot replace. */
export function lockContents(contents: WebContents, mayReload: boolean): void {
  const stay = (event: { url: string; preventDefault(): void }): void => {
    if (!mayReload || event.url !== PAGE_URL) event.preventDefault();
  };
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-navigate', stay);
  contents.on('will-frame-navigate', stay);
  contents.on('will-attach-webview', (event) => event.preventDefault());
}

export function lockSession(session: Session): void {
  const allowed = (permission: string, url = ''): boolean => PERMISSIONS.includes(permission) && isOwnUrl(url);
  session.setPermissionRequestHandler((_, permission, answer, { requestingUrl }) =>
    answer(allowed(permission, requestingUrl)),
  );
  session.setPermissionCheckHandler((_, permission, __, { requestingUrl }) => allowed(permission, requestingUrl));
}

/** Throws unless the message came from the top frame of the app's own window, showing the app's own page. */
export function checkSender({ sender, senderFrame }: IpcMainInvokeEvent, contents: WebContents): void {
  if (sender === contents && senderFrame?.parent === null && isOwnUrl(senderFrame.url)) return;
  throw new Error('This page may not call the app');
}
