import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { OpenDialogOptions, SaveDialogOptions } from 'electron';
import { ChosenFiles } from '../node/site/chosen-files.ts';
import type { Picker } from '../shell/bridge.ts';
import { DOCUMENT_SUFFIX, isDocumentPath } from '../shell/file-routes.ts';
import { RECENT_FILES, withNewest } from '../shell/recent.ts';
import type { Settings } from './settings.ts';

const REMEMBERED_CHOICES = 50;

/** Native dialogs, over the app's window. */
export interface FileDialogs {
  open(options: OpenDialogOptions): Promise<string | undefined>;
  save(options: SaveDialogOptions): Promise<string | undefined>;
}

/** The user's choices of files: they open the way for the page, and are remembered. */
export class Choices {
  readonly files = new ChosenFiles();
  private readonly settings: Settings;
  private readonly dialogs: FileDialogs;
  private readonly home: string;

  constructor(settings: Settings, dialogs: FileDialogs, home: string) {
    this.settings = settings;
    this.dialogs = dialogs;
    this.home = home;
  }

  /** Lets in the choices of earlier runs. */
  async restore(): Promise<void> {
    const { recent, opened, saved } = this.settings.values;
    // A document is writable only if it can still be read: a newer Windvox may have saved it since.
    for (const path of saved) if (!isDocumentPath(path)) this.files.chooseToSave(path);
    const readable = new Set([...recent, ...opened, ...saved.filter(isDocumentPath)]);
    await Promise.all([...readable].map((path) => this.files.chooseToOpen(path)));
  }

  async open(path: string): Promise<string> {
    await this.files.chooseToOpen(path);
    this.remember('opened', path);
    return path;
  }

  async askToOpen(picker: Picker): Promise<string | undefined> {
    const path = await this.dialogs.open({ ...this.optionsFor(picker), properties: ['openFile'] });
    return path === undefined ? undefined : this.open(path);
  }

  async askToSave(picker: Picker): Promise<string | undefined> {
    const given = await this.dialogs.save({
      ...this.optionsFor(picker),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (given === undefined) return undefined;
    const path = withExtension(given, picker.extensions);
    // The dialog has asked only about replacing the name that was typed.
    if (path !== given && existsSync(path)) return this.askToSave({ ...picker, suggested: path });
    this.files.chooseToSave(path);
    this.remember('saved', path);
    return path;
  }

  recent(): string[] {
    return this.settings.values.recent.filter((path) => existsSync(path));
  }

  /** Recent files are let in at the next start, so only a chosen file may become one. */
  addRecent(path: string): boolean {
    if (!this.files.mayRead(path)) return false;
    this.settings.update({ recent: withNewest(this.settings.values.recent, resolve(path), RECENT_FILES) });
    return true;
  }

  private remember(list: 'opened' | 'saved', path: string): void {
    this.settings.update({
      [list]: withNewest(this.settings.values[list], path, REMEMBERED_CHOICES),
      folder: dirname(path),
    });
  }

  private optionsFor({
    title,
    extensions,
    suggested = '',
  }: Picker): Pick<SaveDialogOptions, 'title' | 'defaultPath' | 'filters'> {
    // Dialogs match only the last part of an extension.
    const endings = [...new Set(extensions.map((extension) => extension.replace(/.*\./, '')))];
    const filters = [
      { name: 'Supported files', extensions: endings },
      { name: 'All files', extensions: ['*'] },
    ];
    return { title, filters, defaultPath: resolve(this.settings.values.folder ?? this.home, suggested) };
  }
}

/** Some systems' dialogs return a name just as it was typed. */
function withExtension(path: string, extensions: readonly string[]): string {
  if (extensions.length === 0 || extensions.some((extension) => path.toLowerCase().endsWith(`.${extension}`)))
    return path;
  return isDocumentPath(`.${extensions[0]}`)
    ? path.replace(/(\.windvox|\.json)?$/i, DOCUMENT_SUFFIX)
    : `${path}.${extensions[0]}`;
}
