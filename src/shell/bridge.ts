// What the page and the desktop app's main process say to each other. Plain data only.

export interface Picker {
  readonly title: string;
  /** Lower case, without the dot. */
  readonly extensions: readonly string[];
  /** The path or name to start with. */
  readonly suggested?: string;
}

export interface MenuEntry {
  readonly label: string;
  /** The command to run. An entry has this or `entries`. */
  readonly id?: string;
  readonly entries?: readonly MenuEntry[];
  /** Shown beside the label, such as `Mod+S`. */
  readonly keys?: string;
  readonly enabled?: boolean;
  readonly checked?: boolean;
  readonly startsGroup?: boolean;
}

export interface DocumentState {
  readonly title: string;
  readonly unsaved: boolean;
}

/** What the page may ask of the main process. */
export interface DesktopCalls {
  chooseToOpen(picker: Picker): Promise<string | undefined>;
  chooseToSave(picker: Picker): Promise<string | undefined>;
  recent(): Promise<string[]>;
  addRecent(path: string): Promise<void>;
  autosave(text: string | undefined): Promise<void>;
  recover(): Promise<string | undefined>;
  setMenus(menus: readonly MenuEntry[]): Promise<void>;
  setDocumentState(state: DocumentState): Promise<void>;
  /** Answers `save-and-close`, once the document is saved. */
  close(): Promise<void>;
}

export type DesktopEvent =
  | { readonly type: 'command'; readonly id: string }
  | { readonly type: 'open'; readonly path: string }
  | { readonly type: 'save-and-close' };

/** What the preload script puts on `window.windvox`. */
export interface Bridge extends DesktopCalls {
  /** Counts a dropped file as chosen. Empty for a file that is not on disk. */
  pathOf(file: Blob): Promise<string>;
  onEvent(listener: (event: DesktopEvent) => void): void;
}

/** The main process answers on these. `dropped` takes a path, so the preload script keeps it from the page. */
export const CALL_CHANNEL = 'windvox:call';
export const DROP_CHANNEL = 'windvox:dropped';
export const EVENT_CHANNEL = 'windvox:event';
