import type { MenuEntry, Picker } from '../../shell/bridge.ts';
import type { PageFiles } from './host-files.ts';

export type { MenuEntry, Picker };

export type Unsubscribe = () => void;

/**
 * All that the editor can do outside its page. It reaches only files that the user chose, or that a chosen document
 * names. What fails is thrown as an `InputError` that names the path.
 */
export interface Host {
  readonly kind: 'desktop' | 'browser';
  /** For the engine's worker, where the page itself holds files. */
  readonly pageFiles?: PageFiles;

  /** The document that was named on the command line. */
  startDocument(): Promise<string | undefined>;
  /** Undefined when the user cancels. A browser needs this to be called from a click or a key press. */
  chooseToOpen(picker: Picker): Promise<string | undefined>;
  chooseToSave(picker: Picker): Promise<string | undefined>;
  /** The paths of dropped files, in order. Give all of one drop together, so that a glTF finds its buffers. */
  dropped(files: readonly File[]): Promise<string[]>;
  /** The system asks for a file to be opened, as when it is dropped on the app's icon. */
  onOpen(open: (path: string) => void): Unsubscribe;

  read(path: string): Promise<Uint8Array>;
  /** Replaces the file whole or not at all. Where a browser may not write, the file is downloaded. */
  save(path: string, text: string): Promise<void>;
  /** Tells of a file that changed, appeared or vanished. */
  watch(paths: readonly string[], onChange: (path: string) => void): Unsubscribe;

  /** Newest first. */
  recent(): Promise<string[]>;
  addRecent(path: string): Promise<void>;
  /** Keeps this text through a crash; undefined forgets it. */
  autosave(text: string | undefined): Promise<void>;
  /** Unsaved work that no open window has. From then on it is this window's autosave. */
  recover(): Promise<string | undefined>;
  /** How many other windows have left such work, where there can be several. */
  abandoned?(): Promise<number>;

  /** Whether to call `setMenus`, which fills a Mac's menu bar. Key presses reach the page either way. */
  readonly nativeMenus: boolean;
  setMenus(menus: readonly MenuEntry[], run: (id: string) => void): void;
  /**
   * Names the window. While `unsaved`, closing it asks first. If the user then chooses to save, `save` is called and
   * the window closes if it resolves to true.
   */
  setDocumentState(state: { title: string; unsaved: boolean }, save: () => Promise<boolean>): void;
}
