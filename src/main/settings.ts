import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';

export const SETTINGS_VERSION = 1;

const paths = z.catch(z.array(z.string()), []);
const side = z.int().check(z.minimum(320), z.maximum(16384));
/** A field that is damaged falls back alone. */
const schema = z.object({
  /** For the File menu, newest first. */
  recent: paths,
  /** What the user chose lately, so that a recovered document can reach its files again. */
  opened: paths,
  saved: paths,
  /** Where dialogs start. */
  folder: z.catch(z.optional(z.string()), undefined),
  window: z.catch(z.object({ width: side, height: side, maximized: z.boolean() }), {
    width: 1440,
    height: 900,
    maximized: false,
  }),
});

export type SettingValues = z.infer<typeof schema>;

function readText(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

function replaceFile(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.new`, text, { flush: true });
  renameSync(`${path}.new`, path);
}

function parse(text = ''): { version?: unknown } {
  try {
    return { ...(JSON.parse(text.replace(/^\uFEFF/, '')) as object) };
  } catch {
    return {};
  }
}

/** What the app keeps between runs, in the user's folder for app data. */
export class Settings {
  values: SettingValues;
  private readonly path: string;
  private readonly autosavePath: string;
  /** A newer Windvox wrote the file, so it is left as it is and changes last for this run. */
  private readonly foreign: boolean;

  constructor(folder: string) {
    this.path = join(folder, 'settings.json');
    this.autosavePath = join(folder, `autosave.${SETTINGS_VERSION}.json`);
    const stored = parse(readText(this.path));
    this.foreign = typeof stored.version === 'number' && stored.version > SETTINGS_VERSION;
    this.values = z.parse(schema, this.foreign ? {} : stored);
  }

  update(changes: Partial<SettingValues>): void {
    this.values = { ...this.values, ...changes };
    if (this.foreign) return;
    try {
      replaceFile(this.path, `${JSON.stringify({ version: SETTINGS_VERSION, ...this.values }, undefined, 2)}\n`);
    } catch (error) {
      // A full or read-only disk must not stop a file from opening.
      console.warn(`The settings were not saved: ${String(error)}`);
    }
  }

  autosave(text: string | undefined): void {
    if (text === undefined) rmSync(this.autosavePath, { force: true });
    else replaceFile(this.autosavePath, text);
  }

  recover(): string | undefined {
    return readText(this.autosavePath);
  }
}
