import { InputError } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import type { OutputFile } from '../formats/file.ts';
import type { WrittenFile } from './events.ts';
import type { Files, PendingFile } from './files.ts';

/** The files of one job. They appear together or not at all, and none replaces a file that the job reads. */
export class Outputs {
  readonly written: WrittenFile[] = [];
  private readonly files: Files;
  /** Paths by identity, which sees through links and other spellings. */
  private readonly inputs = new Map<string, string>();
  /** The node that writes each path. */
  private readonly claims = new Map<string, string>();
  private pending: { readonly path: string; readonly file: PendingFile }[] = [];

  constructor(files: Files) {
    this.files = files;
  }

  async protect(path: string): Promise<void> {
    const identity = await this.files.identify(path);
    if (identity !== undefined) this.inputs.set(identity, path);
  }

  /** Refuses a path that this node may not write. */
  async claim(path: string, node: string): Promise<void> {
    const input = this.inputs.get((await this.files.identify(path)) ?? '');
    if (input !== undefined)
      throw new InputError(`${path}: the output would replace the input ${input}; choose another name`);
    const place = (await this.files.locate?.(path)) ?? path;
    const other = this.claims.get(place) ?? node;
    if (other !== node) throw new InputError(`${path}: the nodes "${other}" and "${node}" would both write this file`);
    this.claims.set(place, node);
  }

  async prepare(files: readonly OutputFile[], node: string, task: Task): Promise<void> {
    for (const { path } of files) await this.claim(path, node);
    for (const file of files) this.pending.push({ path: file.path, file: await this.files.prepare(file, task) });
  }

  async commit(): Promise<void> {
    while (this.pending.length > 0) {
      const { path, file } = this.pending[0];
      await file.commit();
      this.pending.shift();
      this.written.push({ path, bytes: file.bytes });
    }
  }

  async discard(): Promise<void> {
    await Promise.allSettled(this.pending.map(({ file }) => file.discard()));
    this.pending = [];
  }
}
