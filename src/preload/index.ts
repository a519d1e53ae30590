// Runs in the sandbox. The page gets these functions, and never `ipcRenderer` itself.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import {
  CALL_CHANNEL,
  DROP_CHANNEL,
  EVENT_CHANNEL,
  type Bridge,
  type DesktopCalls,
  type DesktopEvent,
} from '../shell/bridge.ts';

const call =
  <Result>(name: keyof DesktopCalls) =>
  (argument?: unknown): Promise<Result> =>
    ipcRenderer.invoke(CALL_CHANNEL, name, argument) as Promise<Result>;

const bridge: Bridge = {
  chooseToOpen: call('chooseToOpen'),
  chooseToSave: call('chooseToSave'),
  recent: call('recent'),
  addRecent: call('addRecent'),
  autosave: call('autosave'),
  recover: call('recover'),
  setMenus: call('setMenus'),
  setDocumentState: call('setDocumentState'),
  close: call('close'),
  // Only a file that came from the user has a path, so a page cannot make one up.
  pathOf: (file) => ipcRenderer.invoke(DROP_CHANNEL, webUtils.getPathForFile(file as File)) as Promise<string>,
  onEvent: (listener) => void ipcRenderer.on(EVENT_CHANNEL, (_, event: DesktopEvent) => listener(event)),
};

contextBridge.exposeInMainWorld('windvox', bridge);
