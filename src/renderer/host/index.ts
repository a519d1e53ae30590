import type { Bridge } from '../../shell/bridge.ts';
import { createBrowserHost } from './browser-host.ts';
import { createDesktopHost } from './desktop-host.ts';
import type { Host } from './host.ts';

export type { Host, MenuEntry, Picker } from './host.ts';

export function createHost(): Host {
  const bridge = (window as { windvox?: Bridge }).windvox;
  return bridge ? createDesktopHost(bridge, document.baseURI) : createBrowserHost();
}
