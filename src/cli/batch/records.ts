// What lets a batch resume. Each output has a record of its own, so that shards never write one file. A record holds
// hashes and relative paths and no times: a tree that was copied, moved or checked out again is still up to date.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { version } from '../../../package.json';
import type { GraphDocument } from '../../graph/document.ts';
import type { ReadFile } from '../../graph/events.ts';
import { fileError } from '../../node/file-errors.ts';
import { hashFile } from '../../node/hash-file.ts';
import { nodeFiles } from '../../node/node-files.ts';
import { mapPaths } from './template.ts';

/** Beside the outputs. */
export const STATE_FOLDER = '.windvox';

export interface Finished {
  /** Sidecars too. */
  readonly outputs: readonly string[];
  readonly warnings: readonly string[];
}

/** The hash of each file by its path; null for one that was looked for and missing. */
type Hashes = Record<string, string | null>;

interface Saved {
  readonly settings: string;
  readonly inputs: Hashes;
  readonly outputs: Hashes;
  readonly warnings: readonly string[];
}

export function hashText(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

function recordPath(output: string): string {
  return join(dirname(output), STATE_FOLDER, `${hashText(basename(output))}.json`);
}

/** Whether a batch has written this file, or begun to. */
export function hasRecord(output: string): boolean {
  return fs.existsSync(recordPath(output));
}

/** What an output's own record says of it. A record without settings is that of a bake that did not end. */
function recorded(output: string): { hash?: string | null; ended: boolean } {
  try {
    const { settings, outputs } = JSON.parse(fs.readFileSync(recordPath(output), 'utf8')) as Partial<Saved>;
    return { hash: outputs?.[basename(output)], ended: settings !== undefined };
  } catch {
    return { ended: false };
  }
}

/**
 * `changed` is a file that differs from what a batch wrote in its place. `unsure` is one that a bake may have written
 * just before it was killed.
 */
export async function standingOf(output: string): Promise<'free' | 'changed' | 'unsure'> {
  if (!hasRecord(output) || !fs.existsSync(output) || fs.statSync(output).size === 0) return 'free';
  const { hash, ended } = recorded(output);
  if (hash === (await hashFile(output))) return 'free';
  return ended ? 'changed' : 'unsure';
}

export class ItemRecord {
  private readonly outputs: readonly string[];
  private readonly folder: string;
  private readonly settings: string;

  constructor(document: GraphDocument, outputs: readonly string[], backend = 'auto', frame?: number) {
    this.outputs = outputs;
    this.folder = dirname(outputs[0]);
    const graph = mapPaths(document, ({ path }) => this.keyOf(path));
    this.settings = hashText(JSON.stringify([version, backend, graph, ...(frame === undefined ? [] : [frame])]));
  }

  /** What an earlier run made of this item, if its settings, inputs and outputs are all as it left them. */
  async finished(): Promise<Finished | undefined> {
    try {
      const saved = JSON.parse(fs.readFileSync(recordPath(this.outputs[0]), 'utf8')) as Saved;
      if (saved.settings !== this.settings) return undefined;
      for (const [key, hash] of [...Object.entries(saved.inputs), ...Object.entries(saved.outputs)]) {
        if ((await hashFile(resolve(this.folder, key))) !== hash) return undefined;
      }
      const spelled = (key: string): string => (resolve(key) === key ? key : join(this.folder, key));
      return { outputs: Object.keys(saved.outputs).map(spelled), warnings: [...saved.warnings] };
    } catch {
      // Missing, only begun, or cut short by a kill.
      return undefined;
    }
  }

  /** Makes the folders, and leaves records that keep only the earlier outputs' hashes, whatever happens next. */
  begin(): void {
    for (const output of this.outputs)
      this.write(output, { outputs: { [basename(output)]: recorded(output).hash ?? null } });
  }

  /** `inputs` are the files that the item read, each with what `Files.identify` said of it then. */
  async finish(inputs: readonly ReadFile[], { outputs, warnings }: Finished): Promise<void> {
    const hashes = { inputs: await this.hash(inputs.map(({ path }) => path)), outputs: await this.hash(outputs) };
    for (const { path, identity } of inputs) {
      if ((await nodeFiles().identify(path)) !== identity) throw new Error(`${path} changed while it was baked`);
    }
    const { settings } = this;
    for (const output of this.outputs.slice(1))
      this.write(output, { settings, outputs: { [basename(output)]: hashes.outputs[this.keyOf(output)] } });
    this.write(this.outputs[0], { settings, ...hashes, warnings });
  }

  /** After a failure. An output of an earlier run keeps its record. */
  abandon(): void {
    for (const output of this.outputs) {
      if (hasRecord(output) && !fs.existsSync(output)) fs.rmSync(recordPath(output), { force: true });
    }
  }

  private async hash(paths: readonly string[]): Promise<Hashes> {
    const entries: [string, string | null][] = [];
    for (const path of paths) entries.push([this.keyOf(path), await hashFile(path)]);
    return Object.fromEntries(entries);
  }

  private keyOf(path: string): string {
    return relative(this.folder, path).replaceAll(sep, '/');
  }

  private write(output: string, saved: Partial<Saved>): void {
    const path = recordPath(output);
    try {
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.writeFileSync(path, `${JSON.stringify(saved, undefined, 2)}\n`);
    } catch (error) {
      throw fileError(error, 'write', output);
    }
  }
}
